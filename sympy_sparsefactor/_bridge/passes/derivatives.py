"""SymPy's first derivative, by the product rule and the chain rule."""

from __future__ import annotations

from ..expr.lanes import LANE
from .forest import NO_SUMS, ZERO, Forest, Sum, Term, as_sum, number, remembered


def diff(forest: Forest, term: Term, lane: int) -> Term:
    """By the generator in that lane, on which no other depends."""
    if base := as_sum(term):
        return _of_sum(forest, base, lane)
    c, monomial, sums = term
    changed = []
    if exponent := forest.row(monomial)[lane]:
        # SymPy's product still has the other generators apart from this one's derivative.
        unit = 1 << LANE * lane
        own = exponent, (exponent - 1) * unit, NO_SUMS
        changed.append(forest.rebuilt((c, monomial - exponent * unit, sums), [own, *[s.power(k) for s, k in sums]]))
    for power in sums:
        others = [base.power(k) for base, k in sums - {power}]
        changed.append(forest.rebuilt(term, [_of_power(forest, *power, lane), *others]))
    return changed[0] if len(changed) == 1 and c == 1 and not monomial else forest.add(changed)


@remembered
def _of_sum(forest: Forest, base: Sum, lane: int) -> Term:
    return forest.add([diff(forest, term, lane) for term in base.terms()])


def _of_power(forest: Forest, base: Sum, exponent: int, lane: int) -> Term:
    inner = _of_sum(forest, base, lane)
    if exponent == 1 or inner == ZERO:
        return inner
    return forest.mul(base.power(exponent), forest.div(forest.mul(inner, number(exponent)), base.power()))
