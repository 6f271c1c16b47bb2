"""SymPy's measures of size: `count_ops`, and the count by which `dotprodsimp` decides whether to cancel."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress

from sympy import cacheit
from sympy import count_ops as sympy_count_ops

from .forest import NO_SUMS, ONE, Forest, Sum, Term, as_sum, number, remembered
from .fractions import fraction

_of_generator = cacheit(sympy_count_ops)


def count_ops(forest: Forest, term: Term) -> int:
    c, monomial, sums = term
    if not (monomial or sums):
        return (c < 0) + (c.denominator > 1)
    if base := as_sum(term):
        return _of_sum(forest, base)
    count, term = int(c < 0), (abs(c), monomial, sums)
    if c == -1 and (base := as_sum(term)):  # SymPy then overlooks the additions
        return 1 + sum([count_ops(forest, inner) for inner in base.terms()])
    row = forest.row(monomial)
    exponents = [*filter(None, row), *[k for _, k in sums]]
    if (c != 1 or len(exponents) > 1) and (c.denominator > 1 or min(exponents) < 0):
        above, below = fraction(forest, term)
        return count + 1 + count_ops(forest, above) + count_ops(forest, below)
    count += len(exponents) - (abs(c) == 1) + sum([(k != 1) + (k < -1) for k in exponents])
    return count + sum(compress(_of_gens(forest), row)) + sum([_of_sum(forest, base) for base, _ in sums])


@remembered
def _of_gens(forest: Forest) -> list[int]:
    return [_of_generator(gen) if gen.args else 0 for gen in forest.gens]


@remembered
def _of_sum(forest: Forest, base: Sum) -> int:
    terms = base.terms()
    count = len(terms) - any(c > 0 for c, _, _ in terms)
    return count + sum([count_ops(forest, (abs(c), monomial, sums)) for c, monomial, sums in terms])


def algebraic_ops(forest: Forest, root: Term) -> Iterator[tuple[int, bool]]:
    """The operations of each node as `dotprodsimp` counts them, and whether it sees a denominator there.

    It overlooks the denominator of a product whose numerator is an integer.
    """
    pending = [root]
    while pending:
        c, monomial, sums = term = pending.pop()
        if not (monomial or sums):
            yield (c < 0) + (c.denominator > 1), False
        elif base := as_sum(term):
            terms = base.terms()
            yield len(terms) - any(c > 0 for c, _, _ in terms), False
            pending += [(abs(c), monomial, sums) for c, monomial, sums in terms]
        else:
            exponents = [*filter(None, forest.row(monomial)), *[k for _, k in sums]]
            above, below = fraction(forest, (abs(c), monomial, sums))
            if (c != 1 or len(exponents) > 1) and below != ONE:
                yield 1 + (c < 0), above != number(above[0]) and below[1:] != (0, NO_SUMS)
                pending += [above, below]
            else:
                powers = sum([k != 1 for k in exponents]) + forest.has_surd(monomial)
                yield (c < 0) + len(exponents) - (abs(c) == 1) + powers, min(exponents) < 0
                pending += [base.power() for base, _ in sums]
