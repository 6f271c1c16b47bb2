"""SymPy's measures of size: `count_ops`, and the count by which `dotprodsimp` decides whether to cancel."""

from __future__ import annotations

from collections.abc import Iterator
from inspect import unwrap

import sympy

from ..._shared.errors import Declined
from ..expr.doubles import Double
from ..expr.forest import Forest, remembered
from ..expr.terms import NO_SUMS, ONE, Number, Sum, Term, as_power, as_sum, number
from ..expr.writer import write
from ..patch.internals import counts_exact_fractions
from .fractions import fraction


def _of_number(c: Number) -> int:
    return 0 if type(c) is Double else (c < 0) + (c.denominator > 1)


def _signs_between(terms: list[Term]) -> int:
    """Count the additions and subtractions in a sum, and the sign before its first term if all are negative."""
    return len(terms) - any(c > 0 for c, _, _ in terms)


def count_ops(forest: Forest, term: Term) -> int:
    c, monomial, sums = term
    if not (monomial or sums):
        return _of_number(c)
    count, term = int(c < 0), (abs(c), monomial, sums)
    if c == -1 and (base := as_sum(term)):  # SymPy then overlooks the additions
        return 1 + sum([count_ops(forest, inner) for inner in base.terms()])
    compound = forest.part(monomial, forest.compound)
    exponents = [*filter(None, forest.row(monomial - compound))]
    factors = forest.factors(term) if compound or sums else ()
    may_divide = factors or c.denominator > 1 or monomial & forest.signs
    if may_divide and (c != 1 or len(exponents) + len(factors) > 1):
        above, below = fraction(forest, term, counts_exact_fractions())
        if below != ONE:
            return count + 1 + count_ops(forest, above) + count_ops(forest, below)
    count += len(exponents) + len(factors) - (term[0] == 1) + sum([(k != 1) + (k < -1) for k in exponents])
    return count + sum([_of_factor(forest, factor) for factor in factors])


@remembered
def _of_factor(forest: Forest, factor: Term) -> int:
    if power := as_power(factor):
        return (power[1] != 1) + (power[1] < -1) + _of_sum(forest, power[0])
    if (expr := write(forest, factor)).is_Pow and expr.base.is_Add:
        return 1 + sum(map(sympy.count_ops, expr.args))  # through the hook, since the base may be large
    return unwrap(sympy.count_ops)(expr)


@remembered
def _of_sum(forest: Forest, base: Sum) -> int:
    terms = base.terms()
    return _signs_between(terms) + sum([count_ops(forest, (abs(c), monomial, sums)) for c, monomial, sums in terms])


def algebraic_ops(forest: Forest, root: Term) -> Iterator[tuple[int, bool]]:
    """Yield the operations of each node as `dotprodsimp` counts them, and whether it sees a denominator there.

    It overlooks the denominator of a product whose numerator is an integer, and does not look into functions.
    """
    pending = [root]
    while pending:
        c, monomial, sums = term = pending.pop()
        if not (monomial or sums):
            yield _of_number(c), False
        elif base := as_sum(term):
            yield _signs_between(terms := base.terms()), False
            pending += [(abs(c), monomial, sums) for c, monomial, sums in terms]
        else:
            related = forest.part(monomial, forest.related)
            others = [write(forest, factor) for factor in forest.factors((1, related, NO_SUMS))]
            exponents = [*filter(None, forest.row(monomial - related)), *[k for _, k in sums]]
            above, below = fraction(forest, (abs(c), monomial, sums))
            if (c != 1 or len(exponents) + len(others) > 1) and below != ONE:
                is_integer = above == number(above[0]) and type(c) is not Double
                yield 1 + (c < 0), not is_integer and below[1:] != (0, NO_SUMS)
                pending += [above, below]
            elif c == -1 and len(exponents) + len(others) == 1:
                raise Declined("SymPy counts the arguments of a negated factor, as in sqrt(-x)")
            else:
                powers = [other for other in others if other.is_Pow]
                count = (c < 0) + len(exponents) + len(others) - (abs(c) == 1) + sum([k != 1 for k in exponents])
                is_below = min(exponents, default=0) < 0 or any(p.exp.is_negative is not False for p in powers)
                yield count + len(powers), is_below
                pending += [base.power() for base, _ in sums] + [forest.read(p.base) for p in powers]
