"""The nodes of a forest. Any expression is a term: a coefficient times a monomial times powers of sums."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from sympy import Expr

from ..._shared.errors import Declined
from .doubles import Double
from .lanes import monomials_of

if TYPE_CHECKING:
    from ..._kernels.native import Array

# An int, an mpq or a Double.
Number = Any
# Sums with their nonzero exponents.
Powers = frozenset[tuple["Sum", int]]
# The monomial has a lane for each generator. A coefficient other than 1 before a lone sum is SymPy's unevaluated
# 2*(x + y), which is called hollow.
Term = tuple[Number, int, Powers]
# The terms of a sum: the coefficient of each monomial, grouped by the powers of sums that go with it.
Groups = dict[Powers, dict[int, Number]]

NO_SUMS: Powers = frozenset()
ZERO: Term = 0, 0, NO_SUMS
ONE: Term = 1, 0, NO_SUMS
UNEVALUATED = "the expression is unevaluated"


class Table(NamedTuple):
    """The terms of a long flat sum, with a row of exponents each and a column for each of the first lanes."""

    exponents: Array
    coefficients: list[Number]


class Sum:
    """A sum of two terms or more. Equal sums of one forest are the same object.

    It is flat if no term has a sum as a factor. `used` has bits in the lane of each generator that occurs at any depth,
    and the lane's sign bit if an exponent is negative. `has_denominators` tells whether a sum has such an exponent.
    """

    __slots__ = ("expr", "groups", "has_denominators", "has_floats", "is_flat", "size", "table", "used")
    groups: Groups

    def __init__(self, size: int, used: int, has_floats: bool, table: Table | None = None) -> None:
        self.size, self.used, self.has_floats, self.table = size, used, has_floats, table
        self.is_flat, self.has_denominators = True, False
        self.expr: Expr | None = None  # SymPy's own, once it has been read or written

    def __getattr__(self, name: str) -> Groups:
        """Make the groups from the table on first use, since a sum that goes straight to the engine needs none."""
        if name != "groups" or self.table is None:
            raise AttributeError(name)
        if len(poly := dict(zip(monomials_of(self.table.exponents), self.table.coefficients))) < self.size:
            raise Declined(UNEVALUATED, self.expr)
        self.groups = {NO_SUMS: poly}
        return self.groups

    def terms(self) -> list[Term]:
        return [(c, monomial, sums) for sums, poly in self.groups.items() for monomial, c in poly.items()]

    def coefficients(self) -> list[Number]:
        return self.table.coefficients if self.table else [c for poly in self.groups.values() for c in poly.values()]

    def power(self, exponent: int = 1) -> Term:
        return 1, 0, frozenset([(self, exponent)])


def number(value: Number) -> Term:
    return value, 0, NO_SUMS


def lone(sums: Powers) -> Sum | None:
    """Return the only sum among these powers, if its exponent is 1."""
    if len(sums) == 1:
        ((base, exponent),) = sums
        if exponent == 1:
            return base
    return None


def as_sum(term: Term) -> Sum | None:
    """Return the sum that a term consists of, if SymPy's expression for it is an Add."""
    return lone(term[2]) if term[2] and not term[1] and term[0] == 1 else None


def as_power(term: Term) -> tuple[Sum, int] | None:
    """Return the base and the exponent of a term that is a sum or a power of one."""
    return next(iter(term[2])) if len(term[2]) == 1 and not term[1] and term[0] == 1 else None


def groups_of(term: Term) -> Groups:
    """Return a copy of the groups of a sum, or the one group of any other term."""
    if base := as_sum(term):
        return {sums: poly.copy() for sums, poly in base.groups.items()}
    return {term[2]: {term[1]: term[0]}}


def is_flat(term: Term) -> bool:
    """Tell whether a term is a flat sum, or has no sum at all."""
    return not term[2] or ((base := as_sum(term)) is not None and base.is_flat)


def is_hollow(term: Term) -> bool:
    return not term[1] and term[0] != 1 and lone(term[2]) is not None


def has_floats(term: Term) -> bool:
    """Tell whether a term has a float as a coefficient, at any depth."""
    return type(term[0]) is Double or any(base.has_floats for base, _ in term[2])


def has_denominators(term: Term) -> bool:
    """Tell whether a sum has a negative exponent in a term, at any depth."""
    return any(exponent < 0 or base.has_denominators for base, exponent in term[2])


def merged(first: Powers, second: Powers) -> Powers:
    """Multiply two products of powers of sums."""
    if not (first and second):
        return first or second
    exponents = dict(first)
    for base, exponent in second:
        if exponent := exponent + exponents.pop(base, 0):
            exponents[base] = exponent
    return frozenset(exponents.items())


def sums_in(terms: Iterable[Term]) -> Iterator[Sum]:
    """Yield each sum that occurs in the terms, at any depth, once."""
    pending = list(seen := {base for term in terms for base, _ in term[2]})
    for base in pending:
        yield base
        if not base.is_flat:
            pending += (inner := {other for sums in base.groups for other, _ in sums} - seen)
            seen |= inner


def powers_of_sums(term: Term) -> Powers:
    """Return each sum that occurs in a term, at any depth, paired with each exponent that it has there."""
    return term[2].union(*[sums for base in sums_in([term]) if not base.is_flat for sums in base.groups])
