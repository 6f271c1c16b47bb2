"""The hook on Expr.expand, which SymPy calls on every expression that becomes a polynomial."""

from __future__ import annotations

from math import comb
from typing import Any

from sympy import Add, Integer, Mul, Pow, cacheit

from . import writer
from .evaluation import evaluate
from .generators import evaluating
from .reader import Reader, Unreadable
from .scope import takes_every_size
from .seams import Function
from .thresholds import few_terms

OPERATIONS = (Add, Mul, Pow)
_MANY = 12
_DEFAULT_HINTS = {"deep": True, "modulus": None} | dict.fromkeys(
    ("power_base", "power_exp", "mul", "log", "multinomial", "basic"), True
)


def is_compound(expr: Any) -> bool:
    """Whether this is a sum, a product, or an integer power of a sum."""
    kind = type(expr)
    return kind is Add or kind is Mul or (kind is Pow and type(expr.base) is Add and expr.exp.is_Integer)


def rough_terms(expr: Any, depth: int = 3) -> int:
    """About how many terms the expansion has, from the top few levels. Anything deeper counts as large."""
    kind = type(expr)
    if kind not in OPERATIONS:
        return 1
    if kind is Pow:
        base, exponent = expr._args
        if type(base) is not Add or not isinstance(exponent, Integer):
            return 1
        power = min(abs(exponent.p), _MANY)
        return comb(rough_terms(base, depth) - 1 + power, power)
    if kind is Add:
        if not depth or len(expr._args) > _MANY:
            return _MANY
        return sum([rough_terms(term, depth - 1) for term in expr._args])
    count = 1
    for factor in expr._args:
        if type(factor) is not Mul:
            count *= rough_terms(factor, depth)
    return count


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
    try:
        root = reader.read(expr)
        gens = tuple(reader.gens)
        value = evaluate(reader, root, gens)
    except Unreadable:
        return None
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
