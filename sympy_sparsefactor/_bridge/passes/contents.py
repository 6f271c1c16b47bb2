"""SymPy's passes that take out what the terms of a sum share: `together` and `factor_terms`."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from math import gcd, lcm

from gmpy2 import mpq

from ..._errors import Declined
from .forest import (
    NO_SUMS,
    Forest,
    Number,
    Powers,
    Sum,
    Term,
    as_sum,
    has_integer,
    is_one_power,
    lone,
    merged,
    number,
    remembered,
)


def _content(numbers: Collection[Number]) -> Number:
    above, below = gcd(*[c.numerator for c in numbers]), lcm(*[c.denominator for c in numbers])
    return above if below == 1 else mpq(above, below)


@remembered
def primitive(forest: Forest, base: Sum) -> tuple[Number, Sum]:
    if (content := _content(base.coefficients())) == 1:
        return 1, base
    inverse = 1 / mpq(content)
    groups = {sums: {m: c * inverse for m, c in poly.items()} for sums, poly in base.groups.items()}
    if any(poly.get(0) == -1 and lone(sums) for sums, poly in groups.items()):
        raise Declined("a sum is a term of another")
    return content, forest.interned(groups, base.size)


def as_content_primitive(forest: Forest, term: Term, clear: bool = True, radical: bool = False) -> tuple[Number, Term]:
    c, monomial, sums = term
    if not c:
        return 1, term
    content, factors = abs(c), []
    for power in sums:
        scale, factor = _content_of_power(forest, *power, clear, radical)
        content *= scale
        factors.append(factor)
    return content, forest.rebuilt((1 if c > 0 else -1, monomial, NO_SUMS), factors)


@remembered
def _content_of_power(forest: Forest, base: Sum, exponent: int, clear: bool, radical: bool) -> tuple[Number, Term]:
    if exponent != 1:
        content, rest = 1, forest.keep_coeff(*_content_of_power(forest, base, 1, clear, radical))
        if not as_sum(rest):
            content, rest = as_content_primitive(forest, rest, clear, radical)
        return mpq(content) ** exponent, forest.power(rest, exponent)
    part = partial(as_content_primitive, forest, clear=clear, radical=radical)
    if (total := as_sum(forest.mapped(base, lambda term: forest.keep_coeff(*part(term))))) is None:
        raise Declined("a sum collapses when its terms lose their contents")
    content, total = primitive(forest, total)
    if not clear and content.denominator > 1 and has_integer(total, inverse := mpq(1, content.denominator)):
        content, rest = content.numerator, forest.scaled(total, inverse)
    else:
        rest = total.power()
    return content, _with_surd_outside(forest, rest) if radical else rest


def _with_surd_outside(forest: Forest, term: Term) -> Term:
    """A sum as the product of the surd that its terms share, and of what that leaves."""
    base, roots = as_sum(term), forest.roots
    if not (base and roots and (surd := roots.common_surd([m for poly in base.groups.values() for m in poly]))):
        return term
    return forest.mul((1, surd, NO_SUMS), forest.add([forest.div(inner, (1, surd, NO_SUMS)) for inner in base.terms()]))


@remembered
def _primitive_powers(forest: Forest, sums: Powers) -> tuple[Number, Powers]:
    scale, exponents = mpq(1), dict[Sum, int]()
    for base, exponent in sums:
        content, base = primitive(forest, base)
        if exponents.get(base, 0) * exponent < 0:
            raise Declined("SymPy keeps this sum both above and below")
        scale *= mpq(content) ** exponent
        exponents[base] = exponents.get(base, 0) + exponent
    return scale, frozenset(exponents.items())


def _shared(exponents: Collection[int]) -> tuple[int, int]:
    """The exponent of one base in the common factor, and in the common denominator of what that leaves."""
    low, high = min(exponents), max(exponents)
    common = low if low > 0 else high if high < 0 else 0
    return common, max(common - low, 0)


def _gcd_terms(forest: Forest, terms: list[Term], is_primitive: bool, clear: bool, fraction: bool) -> Term:
    for index, (c, monomial, sums) in enumerate(terms):
        if not c:
            raise Declined("a term has become zero")
        if sums:
            scale, sums = _primitive_powers(forest, sums)
            terms[index] = c * scale, monomial, sums
    coefficients, monomials, all_sums = zip(*terms)
    scale, powers = _content(coefficients), list(map(dict, set(all_sums)))
    of_gens = list(map(_shared, zip(*map(forest.row, monomials))))
    of_sums = {base: _shared([each.get(base, 0) for each in powers]) for base in set().union(*powers)}
    common, below = (
        (1, forest.monomial([k[i] for k in of_gens]), frozenset([(base, k[i]) for base, k in of_sums.items() if k[i]]))
        for i in (0, 1)
    )
    if not fraction:
        below = number(1)
    shift, other_sums = below[1] - common[1], merged(below[2], frozenset([(base, -k) for base, k in common[2]]))
    inverse = 1 if scale == 1 else 1 / mpq(scale)
    terms = [(c * inverse, monomial + shift, merged(sums, other_sums)) for c, monomial, sums in terms]
    above = forest.add([forest.distributed(term) if term[2] else term for term in terms])
    outside = forest.mul(number(scale), common)
    if (total := as_sum(above)) and not is_primitive:
        content, total = primitive(forest, total)
        outside, above = forest.mul(outside, number(content)), total.power()
    scale = outside[0]
    if total and not clear and scale.denominator > 1 and has_integer(total, inverse := mpq(1, scale.denominator)):
        scale, above = scale.numerator, forest.scaled(total, inverse)
    return forest.keep_coeff(scale, forest.div(forest.mul((1, *outside[1:]), above), below), clear)


def together(forest: Forest, term: Term, fraction: bool = True) -> Term:
    if not term[2]:
        return term
    return forest.rebuilt(term, [forest.power(_together(forest, base, fraction), k) for base, k in term[2]])


@remembered
def _together(forest: Forest, base: Sum, fraction: bool) -> Term:
    return _gcd_terms(forest, [together(forest, term, fraction) for term in base.terms()], False, True, fraction)


def factor_terms(
    forest: Forest, term: Term, radical: bool = False, clear: bool = False, fraction: bool = False, sign: bool = True
) -> Term:
    return _factor_terms(forest, term, radical, clear, fraction, sign) if term[2] else term


@remembered
def _factor_terms(forest: Forest, term: Term, radical: bool, clear: bool, fraction: bool, sign: bool) -> Term:
    def inner(part: Term) -> Term:
        return factor_terms(forest, part, radical, clear, fraction, sign)

    if is_one_power(term) and not lone(term[2]):
        ((base, exponent),) = term[2]
        return forest.power(inner(base.power()), exponent)
    content, rest = as_content_primitive(forest, term, clear, radical)
    if total := as_sum(rest):
        terms = list(map(inner, total.terms()))
        if all(c < 0 for c, _, _ in terms):
            content, terms = -content, list(map(forest.neg, terms))
        rest = _gcd_terms(forest, terms, True, clear, fraction)
    else:
        rest = forest.rebuilt(rest, [inner(base.power(exponent)) for base, exponent in rest[2]])
    return forest.keep_coeff(content, rest, clear, sign)
