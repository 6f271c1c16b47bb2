"""SymPy's first derivative by a symbol, by the product rule and the chain rule."""

from __future__ import annotations

from inspect import unwrap

from sympy import Derivative, Expr

from ..._shared.errors import Declined
from ..expr.forest import Forest, remembered
from ..expr.lanes import FULL_LANE, LANE
from ..expr.terms import NO_SUMS, ZERO, Sum, Term, as_power, as_sum, number


def diff(forest: Forest, term: Term, lane: int) -> Term:
    """Differentiate a term by the symbol in a lane."""
    if base := as_sum(term):
        return _of_sum(forest, base, lane)
    factors, changed, unit = forest.factors(term), [], 1 << LANE * lane
    if exponent := forest.part(term[1], FULL_LANE * unit) // unit:
        own = exponent, (exponent - 1) * unit, NO_SUMS
        if not factors:
            return term[0] * exponent, term[1] - unit, NO_SUMS
        # SymPy's product still has the other symbols apart from this one's derivative.
        changed.append(forest.rebuilt((term[0], term[1] - exponent * unit, NO_SUMS), [own, *factors]))
    for index, factor in enumerate(factors):
        if (derivative := _of_factor(forest, factor, lane)) != ZERO:
            changed.append(forest.rebuilt(term, [*factors[:index], derivative, *factors[index + 1 :]]))
    return changed[0] if len(changed) == 1 else forest.add(changed)


@remembered
def _of_sum(forest: Forest, base: Sum, lane: int) -> Term:
    if not base.used & (FULL_LANE << LANE * lane | forest.compound):
        return ZERO
    return forest.add([diff(forest, term, lane) for term in forest.terms(base)])


def _sympy_diff(expr: Expr, symbol: Expr) -> Expr:
    if any(inner.canonical != inner for inner in expr.atoms(Derivative)):
        raise Declined("SymPy reorders the variables of this derivative", expr)
    return unwrap(Expr.diff)(expr, symbol) if expr.is_Pow else expr.diff(symbol)


@remembered
def _of_factor(forest: Forest, factor: Term, lane: int) -> Term:
    if not (power := as_power(factor)):
        return forest.asked(factor, _sympy_diff, forest.gens[lane])
    base, exponent = power
    inner = _of_sum(forest, base, lane)
    if exponent == 1 or inner == ZERO:
        return inner
    return forest.mul(factor, forest.div(forest.mul(inner, number(exponent)), base.power()))
