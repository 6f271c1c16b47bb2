"""SymPy's `expand`, where it has sums in denominators or is to leave powers of sums alone."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce

from ..._errors import Declined
from . import values
from .exchange import argument_key
from .forest import (
    NO_SUMS,
    Forest,
    Groups,
    Polynomial,
    Powers,
    Sum,
    Term,
    as_sum,
    is_one_power,
    lone,
    merged,
    remembered,
)
from .fractions import fraction

# From this many products of terms on, packing repays its cost.
_PACKED_PAIRS = 1500


def expand(forest: Forest, term: Term, multinomial: bool = True, deep: bool = True) -> Term:
    """With the hint `mul`. Without `deep` there is no `multinomial`."""
    while True:
        before = term
        if not deep:
            term = _multiplied_out(forest, term)
        else:
            term = _deep_mul(forest, _deep_multinomial(forest, term) if multinomial else term)
        if term == before:
            return term


def _deep_multinomial(forest: Forest, term: Term) -> Term:
    factors = [_expanded_power(forest, *power) for power in term[2]]
    return term if factors == [base.power(k) for base, k in term[2]] else forest.rebuilt(term, factors)


@remembered
def _expanded_power(forest: Forest, base: Sum, exponent: int) -> Term:
    result = forest.power(_groupwise(forest, base, _deep_multinomial), exponent)
    if not is_one_power(result):
        return result
    ((base, exponent),) = result[2]
    if abs(exponent) == 1:
        return result
    if base.is_flat and base.size ** min(abs(exponent), 16) >= _PACKED_PAIRS:
        power = values.expanded(forest, values.value(forest, base.power(abs(exponent))))
        groups = {NO_SUMS: _evaluated(forest, power)}
    else:
        groups = reduce(lambda f, g: _product(forest, f, g), [base.groups] * abs(exponent))
    return forest.power(_total(forest, groups), 1 if exponent > 0 else -1)


def _deep_mul(forest: Forest, term: Term) -> Term:
    factors = [forest.power(_expanded_sum(forest, base), k) for base, k in term[2]]
    # A power that has become a product is expanded by itself first.
    factors = [f if k == 1 else _multiplied_out(forest, f) for f, (_, k) in zip(factors, term[2])]
    if is_one_power(term):
        return factors[0]
    is_same = factors == [base.power(k) for base, k in term[2]]
    return _multiplied_out(forest, term if is_same else forest.rebuilt(term, factors))


@remembered
def _expanded_sum(forest: Forest, base: Sum) -> Term:
    return _groupwise(forest, base, _deep_mul)


def _groupwise(forest: Forest, base: Sum, step: Callable[[Forest, Term], Term]) -> Term:
    """The sum with `step` applied to its terms. Integral terms over one finished denominator need no look each."""

    def is_finished(sums: Powers, poly: Polynomial) -> bool:
        if len(sums) != 1:
            return not sums
        ((inner, exponent),) = sums
        is_integral = all(c.denominator == 1 and not m & forest.signs for m, c in poly.items())
        return exponent == -1 and is_integral and step(forest, inner.power(-1)) == inner.power(-1)

    if all(is_finished(sums, poly) for sums, poly in base.groups.items()):
        return base.power()
    return forest.mapped(base, lambda term: step(forest, term))


def _multiplied_out(forest: Forest, term: Term) -> Term:
    """One product with its denominator multiplied out, and then distributed over its sums."""
    if not term[2] or is_one_power(term):
        return term
    above, below = fraction(forest, term)
    if _is_product(forest, below):
        above, below = _multiplied_out(forest, above), _multiplied_out_below(forest, below)
    c, monomial, powers = term = forest.div(above, below)
    sums = [base for base, exponent in powers if exponent == 1]
    if not sums or is_one_power(term):
        return term
    if any(_has_hollow_term(base.groups) for base in sums):
        raise Declined("SymPy leaves a multiple of a hollow product hollow")
    if len(sums) > 2 and any(k > 0 for base in sums for inner in base.groups for _, k in inner):
        sums.sort(key=lambda base: argument_key(forest, base.power()))  # here the grouping matters
    plain = {frozenset([power for power in powers if power[1] != 1]): {monomial: c}}
    return _total(forest, _product(forest, plain, _product_by_halves(forest, sums)))


@remembered
def _multiplied_out_below(forest: Forest, term: Term) -> Term:
    return _multiplied_out(forest, term)


def _is_product(forest: Forest, term: Term) -> bool:
    c, monomial, sums = term
    return (c != 1) + len(sums) + (len(forest.gens) - forest.row(monomial).count(0) if monomial else 0) > 1


def _product_by_halves(forest: Forest, sums: list[Sum]) -> Groups:
    if len(sums) == 1:
        return sums[0].groups
    halves = sums[: len(sums) // 2], sums[len(sums) // 2 :]
    groups = _product(forest, *[_product_by_halves(forest, half) for half in halves])
    if _has_hollow_term(groups):
        term = _total(forest, groups)
        return base.groups if (base := as_sum(term)) else {term[2]: {term[1]: term[0]}}
    return groups


def _has_hollow_term(groups: Groups) -> bool:
    return any(0 in poly and lone(sums) for sums, poly in groups.items())


def _total(forest: Forest, groups: Groups) -> Term:
    """The sum of products that have been collected, but not yet multiplied into a sum that stands alone."""
    hollow = [(c, 0, sums) for sums, poly in groups.items() if lone(sums) and (c := poly.pop(0, 0))]
    rest = forest.collected(groups)
    return forest.add([rest, *map(forest.distributed, hollow)]) if hollow else rest


def _product(forest: Forest, first: Groups, second: Groups) -> Groups:
    groups: Groups = {}
    for sums, f in first.items():
        for other_sums, g in second.items():
            poly = groups.setdefault(merged(sums, other_sums), {})
            short, long = sorted((f, g), key=len)
            if len(short) > 3 and len(f) * len(g) >= _PACKED_PAIRS:
                with suppress(Declined):  # packing would inflate them
                    short, long = {0: 1}, values.expanded(forest, values.packed(forest, f) * values.packed(forest, g))
            for shift, factor in short.items():
                if not poly:
                    poly.update({monomial + shift: c * factor for monomial, c in long.items()})
                    continue
                for monomial, c in long.items():
                    poly[monomial + shift] = poly.get(monomial + shift, 0) + c * factor
    nonzero = {sums: {m: c for m, c in _evaluated(forest, poly).items() if c} for sums, poly in groups.items()}
    return {sums: poly for sums, poly in nonzero.items() if poly}


def _evaluated(forest: Forest, poly: Polynomial) -> Polynomial:
    """With its products of I and of surds multiplied out."""
    if not forest.roots:
        return poly
    result: Polynomial = {}
    for monomial, c in poly.items():
        rational, monomial = forest.roots.evaluation(monomial)
        result[monomial] = result.get(monomial, 0) + c * rational
    return result
