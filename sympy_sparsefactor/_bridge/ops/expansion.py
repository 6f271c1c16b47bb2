"""The hook on Expr.expand, which SymPy calls on every expression that becomes a polynomial."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from sympy import Add, Mul, cacheit

from ..._errors import Declined
from ..._packed.poly import Packed
from ..domains.products import Product
from ..expr import flat, floats, related, writer
from ..expr.evaluation import evaluate
from ..expr.generators import is_inert, poly_power
from ..expr.reader import Reader, Unreadable
from ..expr.relations import expansion_terms
from ..expr.sizes import OPERATIONS, is_compound, rough_terms
from ..passes import expansion
from ..patch.internals import evaluating
from ..patch.scope import takes_every_size
from ..patch.seams import Function
from ..plan import check_relations, few_related_terms
from .passes import rewritten


def expand(
    stock: Function,
    expr: Any,
    /,
    deep: bool = True,
    modulus: Any = None,
    power_base: bool = True,
    power_exp: bool = True,
    mul: bool = True,
    log: bool = True,
    multinomial: bool = True,
    basic: bool = True,
    **hints: Any,
) -> Any:
    if modulus is not None or hints or not mul or type(expr) not in OPERATIONS or not evaluating():
        return NotImplemented
    if not deep and multinomial:
        return NotImplemented
    expands_arguments = bool(power_base and power_exp and log and basic)
    return _cached_expansion(expr, stock, bool(deep), bool(multinomial), expands_arguments, takes_every_size())


@cacheit
def _cached_expansion(
    expr: Any, stock: Function, deep: bool, multinomial: bool, expands_arguments: bool, every_size: bool
) -> Any:
    """SymPy remembers its expansions, so a repeated call must not even weigh the expression again.

    The hints that `expands_arguments` stands for matter only inside generators.
    """
    if type(expr) is Add and flat.are_evaluated(expr.args, _is_stable):
        return expr
    try:
        if multinomial and is_compound(expr):
            with suppress(Unreadable):
                return _expansion(expr, stock, expands_arguments)
            with suppress(Unreadable):
                return floats.expansion(expr)
        return rewritten(expr, expansion.expand, multinomial, deep)
    except Declined:
        return NotImplemented


def _is_stable(base: Any, exponent: int) -> bool:
    """Whether it is no denominator, and a power of an unknown or a root, exponential or the like that stays."""
    if exponent < 0 or type(base) is Add:
        return False
    return is_inert(base) or (exponent == 1 and (power := poly_power(base)) is not None and power[1] > 0)


def _expansion(expr: Any, stock: Function, expands_arguments: bool) -> Any:
    reader = Reader(expanding=True, rewriting=True)
    root, gens = reader.read(expr), tuple(reader.gens)
    if reader.has_expanded_arguments and not expands_arguments:
        return NotImplemented
    if root.nested and not reader.inert:
        if few_related_terms(rough_terms(expr)):
            return NotImplemented
        check_relations(*expansion_terms(reader, root))
    value = evaluate(reader, root, gens)
    poly = value.expanded().scaled(1 if value else 0)
    if reader.inert:
        result = writer.expression(poly, gens, value.coefficient, value.monomial)
    else:
        result = _in_related_generators(poly, value, gens, stock)
    # SymPy leaves some unevaluated sums as they are.
    return result if root.nested else expr if result == expr else NotImplemented


def _in_related_generators(poly: Packed, value: Product, gens: tuple[Any, ...], stock: Function) -> Any:
    exponents, scale = poly.exponents() + np.array(value.monomial, np.int64), value.coefficient
    coefficients = poly.coefficients() if scale == 1 else [c * scale for c in poly.coefficients()]
    with suppress(related.HasSum):
        return related.expression(exponents, coefficients, gens)
    terms = [Mul(writer.number(c), *writer.powers(gens, row)) for c, row in zip(coefficients, exponents.tolist())]
    return Add(*[stock(term) if _has_sum(term) else term for term in terms])


def _has_sum(term: Any) -> bool:
    return any(f.is_Add or (f.is_Pow and f.base.is_Add and f.exp > 1) for f in Mul.make_args(term))
