"""Bounds on the minors of a matrix of polynomials."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from math import comb, log2, prod
from operator import mul

from ..._polynomials.packed.poly import Packed

Matrix = Sequence[Sequence[Packed]]


def simplest_first(matrix: Matrix) -> list[int]:
    """The places of the rows, by their numbers of monomials. An elimination in this order stays small for longer."""
    counts = [len(set().union(*[entry.to_dict() for entry in row if entry])) for row in matrix]
    return sorted(range(len(matrix)), key=counts.__getitem__)


def parity(order: Sequence[int]) -> int:
    """0 for an even permutation, and 1 for an odd one."""
    return sum([i > j for k, j in enumerate(order) for i in order[:k]]) % 2


@dataclass(frozen=True)
class Bound:
    """What the minors on some rows can be like. The bound for two sets of rows is the product of theirs."""

    degrees: list[int]
    total_degrees: tuple[int, int]  # the least and the greatest of a term
    products: int  # of one monomial from each row
    bits: float  # of a coefficient, by Hadamard's inequality on the unit torus (Goldstein and Graham 1974)
    monomials: int = 0  # the hash of those of a single row

    @classmethod
    def of_row(cls, row: Iterable[Packed], nvars: int) -> Bound:
        entries = [entry.to_dict() for entry in row if entry]
        monomials = set().union(*entries) or {(0,) * nvars}
        totals, squares = list(map(sum, monomials)), sum([sum(map(abs, terms.values())) ** 2 for terms in entries])
        degrees, bits = list(map(max, zip(*monomials))), log2(squares or 1) / 2
        return cls(degrees, (min(totals), max(totals)), len(monomials), bits, hash(frozenset(monomials)))

    @classmethod
    def of_matrix(cls, rows: Sequence[Mapping[int, Packed]], nvars: int) -> Bound:
        """Bound all the minors by the rows and by the columns, and take the better in each respect."""
        columns: dict[int, list[Packed]] = {}
        for row in rows:
            for j, entry in row.items():
                columns.setdefault(j, []).append(entry)
        first, second = cls.of_rows([row.values() for row in rows], nvars), cls.of_rows(columns.values(), nvars)
        degrees, products = list(map(min, first.degrees, second.degrees)), min(first.products, second.products)
        return cls(degrees, first.total_degrees, products, min(first.bits, second.bits))

    @classmethod
    def of_rows(cls, rows: Iterable[Iterable[Packed]], nvars: int) -> Bound:
        bounds = [cls.of_row(row, nvars) for row in rows] or [cls.of_row([], nvars)]
        # Among rows with the same monomials, it does not matter which row gives which.
        alike = Counter([(bound.monomials, bound.products) for bound in bounds])
        return replace(reduce(mul, bounds), products=prod([comb(m + k - 1, k) for (_, m), k in alike.items()]))

    def __mul__(self, other: Bound) -> Bound:
        (a, b), (c, d) = self.total_degrees, other.total_degrees
        degrees = [i + j for i, j in zip(self.degrees, other.degrees)]
        return Bound(degrees, (a + c, b + d), self.products * other.products, self.bits + other.bits)

    def __pow__(self, k: int) -> Bound:
        low, high = self.total_degrees
        products = comb(self.products + k - 1, k)
        return Bound([k * degree for degree in self.degrees], (k * low, k * high), products, k * self.bits)

    @property
    def signed_bits(self) -> int:
        """Enough for any coefficient and its sign, whatever the rounding of `bits`."""
        return int(self.bits) + 3

    @property
    def box(self) -> int:
        """The number of monomials within the degrees."""
        return prod([degree + 1 for degree in self.degrees])

    @property
    def terms(self) -> int:
        present, (low, high) = sum(map(bool, self.degrees)), self.total_degrees
        return min(self.products, self.box, comb(high + present, present) - (low and comb(low - 1 + present, present)))
