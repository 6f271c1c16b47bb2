"""SymPy's `powsimp`. With integer exponents it only merges opposite sums, and moves coefficients into sums."""

from __future__ import annotations

from ..._errors import Declined
from .exchange import argument_key
from .forest import Forest, Term, as_sum, is_one_power, number, remembered


def powsimp(forest: Forest, term: Term, deep: bool = False, combine: str = "all") -> Term:
    return _powsimp(forest, term, deep, combine) if term[2] else term


@remembered
def _powsimp(forest: Forest, term: Term, deep: bool, combine: str) -> Term:
    def inner(part: Term) -> Term:
        return powsimp(forest, part, deep, combine)

    if base := as_sum(term):
        return forest.mapped(base, inner)
    if is_one_power(term):
        if deep:
            ((base, exponent),) = term[2]
            term = forest.power(inner(base.power()), exponent)
    else:
        term = forest.rebuilt(term, [inner(base.power(exponent)) for base, exponent in term[2]])
    if not term[2] or is_one_power(term):
        return term
    if combine == "base":
        return _by_exponents(forest, term)
    if deep and any(inner(base.power()) != base.power() for base, _ in term[2]):
        raise Declined("a second pass changes a base")
    term = _without_opposites(forest, term)
    return term if combine == "exp" else powsimp(forest, term, deep, "base")


def _without_opposites(forest: Forest, term: Term) -> Term:
    """Of a sum and its negative, the later argument takes the exponent of the earlier."""
    exponents, sign = dict(term[2]), 1
    for base, _ in term[2] if len({base.size for base in exponents}) < len(exponents) else ():
        if base in exponents and (other := as_sum(forest.scaled(base, -1))) in exponents:
            pair = sorted([base, other], key=lambda each: argument_key(forest, each.power(exponents[each])))
            exponents[pair[1]] += (moved := exponents.pop(pair[0]))
            sign *= -1 if moved % 2 else 1
    return forest.rebuilt(term, [number(sign), *[base.power(k) for base, k in exponents.items() if k]])


def _by_exponents(forest: Forest, term: Term) -> Term:
    """SymPy multiplies the bases that share an exponent, and so a coefficient into the only other first power."""
    c, monomial, sums = term
    firsts = [base for base, exponent in sums if exponent == 1]
    # I and a surd have the exponent 1/2.
    if c != 1 and len(firsts) == 1 and forest.row(monomial)[1:].count(1) == forest.has_surd(monomial):
        return forest.mul(forest.scaled(firsts[0], c), (1, monomial, sums - firsts[0].power()[2]))
    return forest.distributed(term)
