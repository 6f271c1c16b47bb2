"""The hook on Expr.expand, which SymPy calls on every expression that becomes a polynomial."""

from __future__ import annotations

from typing import Any

from sympy import Add, Mul, cacheit

from ..expressions import writer
from ..expressions.evaluation import value_of
from ..expressions.generators import evaluating
from ..expressions.reader import Reader
from ..expressions.sizes import is_compound, rough_terms
from ..scope import takes_every_size
from ..seams import Function
from ..thresholds import few_terms

_DEFAULT_HINTS = {"deep": True, "modulus": None} | dict.fromkeys(
    ("power_base", "power_exp", "mul", "log", "multinomial", "basic"), True
)


def expand(stock: Function, expr: Any, *args: Any, **hints: Any) -> Any:
    plain = not args and all(name in _DEFAULT_HINTS and _DEFAULT_HINTS[name] is hints[name] for name in hints)
    if plain and is_compound(expr) and not few_terms(rough_terms(expr)) and evaluating():
        try:
            if (result := _expanded(expr, stock)) is not None:
                return result
        except ValueError:  # SymPy's expansion has none of our limits
            if takes_every_size():
                raise
    return stock(expr, *args, **hints)


@cacheit
def _expanded(expr: Any, stock: Function) -> Any:
    reader = Reader(expanding=True)
    if (read := value_of(expr, reader)) is None:
        return None
    (root, value), gens = read, tuple(reader.gens)
    poly = value.expanded().scaled(1 if value else 0)
    if reader.inert:
        result = writer.expression(poly, gens, value.coefficient, value.monomial)
    else:
        rows = zip(writer.rationals(poly, value.coefficient), poly.exponents() + value.monomial)
        terms = [Mul(c, *writer.powers(gens, row)) for c, row in rows]
        # The square of the root of a sum is a sum again.
        result = Add(*[stock(term) if _has_sum(term) else term for term in terms])
    # SymPy leaves some unevaluated sums as they are.
    return result if root.nested else expr if result == expr else None


def _has_sum(term: Any) -> bool:
    return any(f.is_Add or (f.is_Pow and f.base.is_Add and f.exp > 1) for f in Mul.make_args(term))
