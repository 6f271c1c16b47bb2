"""SymPy's two ways to find a numerator and a denominator: as they stand, and by cross-multiplying the terms of sums."""

from __future__ import annotations

import sympy
from sympy import Expr

from ..expr.forest import Forest, remembered
from ..expr.terms import NO_SUMS, ONE, Sum, Term, as_power, merged, number
from ..expr.writer import write
from .contents import primitive


def fraction(forest: Forest, term: Term, exact: bool = False) -> tuple[Term, Term]:
    """Split a product. With `exact`, SymPy leaves the two sides unevaluated, and a symbolic exponent has no sign."""
    c, monomial, sums = term
    related = forest.part(monomial, forest.related)
    sides = forest.sides((c, monomial - related, sums))
    if not related:
        return sides if exact else (forest.distributed(sides[0]), forest.distributed(sides[1]))
    columns = zip(
        sides, *[forest.asked(factor, sympy.fraction, exact) for factor in forest.factors((1, related, NO_SUMS))]
    )
    above, below = (
        _unevaluated(column)
        if exact
        else forest.mul(number(column[0][0]), (1, column[0][1], column[0][2]), *column[1:])
        for column in columns
    )
    return above, below


def _unevaluated(factors: tuple[Term, ...]) -> Term:
    c, monomial, sums = ONE
    for factor in factors:
        c, monomial, sums = c * factor[0], monomial + factor[1], merged(sums, factor[2])
    return c, monomial, sums


def as_numer_denom(forest: Forest, term: Term) -> tuple[Term, Term]:
    above, below = forest.sides((term[0], term[1] - forest.part(term[1], forest.compound), NO_SUMS))
    if not (factors := forest.factors(term)):
        return above, below
    numerators, denominators = zip(*[_sides_of_factor(forest, factor) for factor in factors])
    return forest.rebuilt(above, numerators), forest.rebuilt(below, denominators)


def _sympy_sides(expr: Expr) -> tuple[Expr, Expr]:
    return expr.as_numer_denom()


@remembered
def _sides_of_factor(forest: Forest, factor: Term) -> tuple[Term, Term]:
    if not (power := as_power(factor)):
        return forest.asked(factor, _sympy_sides)
    base, exponent = power
    if exponent == 1:
        return _sides_of_sum(forest, base)
    above, below = _sides_of_factor(forest, base.power())
    if _is_nonpositive(forest, below):
        above, below = forest.neg(above), forest.neg(below)
    if exponent < 0:
        above, below = below, above
    return forest.power(above, abs(exponent)), forest.power(below, abs(exponent))


def _sides_of_sum(forest: Forest, base: Sum) -> tuple[Term, Term]:
    is_whole = not base.used & forest.signs and forest.is_fixed(base, lambda f: _sides_of_factor(forest, f)[0])
    if is_whole and all(c.denominator == 1 for c in base.coefficients()):
        return base.power(), ONE
    content, base = primitive(forest, base)
    over: dict[Term, list[Term]] = {}
    for term in forest.terms(base):
        above, below = as_numer_denom(forest, term)
        over.setdefault(below, []).append(above)
    if len(over) == 1:
        ((below, parts),) = over.items()
        above = forest.add([forest.keep_coeff(content.numerator, part) for part in parts])
    else:
        sides = list(over)
        parts = [forest.add(part) if len(part) > 1 else part[0] for part in over.values()]
        above = forest.add([forest.mul(*sides[:i], part, *sides[i + 1 :]) for i, part in enumerate(parts)])
        above, below = forest.keep_coeff(content.numerator, above), forest.mul(*sides)
    return above, forest.keep_coeff(content.denominator, below)


def _is_nonpositive(forest: Forest, term: Term) -> bool:
    """Tell whether SymPy knows a term to be at most 0. It is asked only where its assumptions may say so."""
    if not term[1] and not term[2]:
        return not term[0] > 0
    may_be_signed = any(gen.is_extended_real or gen.is_imaginary for gen in forest.generators_in([term]))
    return may_be_signed and not _is_positive(forest, term) and bool(write(forest, term).is_nonpositive)


def _is_positive(forest: Forest, term: Term) -> bool:
    """Tell whether a term is evidently positive, for the signs of all its coefficients and generators."""
    if term[0] < 0 or not all(gen.is_positive for gen, k in zip(forest.gens, forest.row(term[1])) if k):
        return False
    return all(_has_positive_terms(forest, base) for base, _ in term[2])


@remembered
def _has_positive_terms(forest: Forest, base: Sum) -> bool:
    return all(_is_positive(forest, term) for term in base.terms())
