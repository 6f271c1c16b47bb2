"""SymPy's two ways to find a numerator and a denominator: as they stand, and by cross-multiplying the terms of sums."""

from __future__ import annotations

from gmpy2 import mpq

from .contents import primitive
from .exchange import write
from .forest import NO_SUMS, ONE, Forest, Sum, Term, number, remembered


def fraction(forest: Forest, term: Term) -> tuple[Term, Term]:
    c, monomial, sums = term
    up, down = forest.sides(monomial)
    if not sums:
        return (c.numerator, up, sums), (c.denominator, down, sums)
    above = frozenset([(base, k) for base, k in sums if k > 0])
    below = frozenset([(base, -k) for base, k in sums if k < 0])
    return forest.distributed((c.numerator, up, above)), forest.distributed((c.denominator, down, below))


def as_numer_denom(forest: Forest, term: Term) -> tuple[Term, Term]:
    above, below = fraction(forest, (term[0], term[1], NO_SUMS))
    if not term[2]:
        return above, below
    numerators, denominators = zip(*[_sides_of_power(forest, *power) for power in term[2]])
    return forest.rebuilt(above, numerators), forest.rebuilt(below, denominators)


@remembered
def _sides_of_power(forest: Forest, base: Sum, exponent: int) -> tuple[Term, Term]:
    if exponent == 1:
        return _sides_of_sum(forest, base)
    above, below = _sides_of_power(forest, base, 1)
    if _is_nonpositive(forest, below):
        above, below = forest.neg(above), forest.neg(below)
    if exponent < 0:
        above, below = below, above
    return forest.power(above, abs(exponent)), forest.power(below, abs(exponent))


def _sides_of_sum(forest: Forest, base: Sum) -> tuple[Term, Term]:
    if base.is_flat and all(c.denominator == 1 and not m & forest.signs for m, c in base.groups[NO_SUMS].items()):
        return base.power(), ONE
    content, base = primitive(forest, base)
    over: dict[Term, list[Term]] = {}
    for term in base.terms():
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
    """Whether SymPy knows that from its assumptions, which it is asked only where they may say so."""
    if not term[1] and not term[2]:
        return term[0] <= 0
    if not (forest.roots or _has_assumptions(forest)) or _is_positive(forest, term):
        return False
    expr = write(forest, term)
    return bool((_has_assumptions(forest) or expr.is_number) and expr.is_nonpositive)


@remembered
def _has_assumptions(forest: Forest) -> bool:
    """Whether a generator has any that bear on signs, I and the surds aside."""
    return any(gen.is_extended_real or gen.is_imaginary for gen in forest.gens[1:] if not gen.is_Pow)


def _is_positive(forest: Forest, term: Term) -> bool:
    """Evidently, for the signs of all its coefficients and generators."""
    if term[0] < 0 or not all(gen.is_positive for gen, k in zip(forest.gens, forest.row(term[1])) if k):
        return False
    return all(_has_positive_terms(forest, base) for base, _ in term[2])


@remembered
def _has_positive_terms(forest: Forest, base: Sum) -> bool:
    return all(_is_positive(forest, term) for term in base.terms())


def normal(forest: Forest, term: Term) -> Term:
    above, below = as_numer_denom(forest, term)
    if below == number(below[0]) and below[0]:
        return above[0] / mpq(below[0]), above[1], above[2]
    return forest.div(above, below)
