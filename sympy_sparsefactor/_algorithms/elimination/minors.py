"""Expansion by minors, each computed once (Gentleman and Johnson 1976).

It never divides, and multiplies only by entries. So it beats elimination in many variables, although a full matrix has
2^n minors to expand.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from math import comb, inf
from operator import mul, or_

from ..._polynomials.packed.poly import Packed
from ..._shared.limits import MAX_TERMS
from .bounds import Bound, Matrix, parity
from .rings import OPERATION_COST, Element, Polynomials, pair_cost

# Nonzero minors on the same rows, by their sets of columns as masks of bits.
Minors = dict[int, Element]

# More minors of one order than this would fill the memory.
_MOST_MINORS = 200_000


class Expansion:
    """The order in which to take the rows of a square matrix, and what that is likely to cost."""

    def __init__(self, matrix: Matrix, bounds: Sequence[Bound]) -> None:
        self._matrix, self._ring = matrix, Polynomials(matrix[0][0].nvars, bits=sum([row.bits for row in bounds]))
        self._masks = [sum([1 << j for j, entry in enumerate(row) if entry]) for row in matrix]
        self._rows: dict[int, list[tuple[int, Element, Element]]] = {}
        self._order = list(self._narrow_order())
        # In nanoseconds: if every minor were short, and if each had all the terms that it can.
        self.least_cost = self.most_cost = 0.0
        size, seen, count, terms = len(matrix), 0, 1, 1
        growing = accumulate([bounds[i] for i in self._order], mul)
        for k, (i, later, bound) in enumerate(zip(self._order, self._later(self._order), growing)):
            # A minor has used k of the columns seen, and so about this share of the row's.
            free = 1 - k * (self._masks[i] & seen).bit_count() / (seen.bit_count() * self._masks[i].bit_count() or 1)
            row_terms = free * sum(map(len, matrix[i]))
            self.least_cost += count * free * self._masks[i].bit_count() * 2 * OPERATION_COST
            self.most_cost += count * row_terms * terms * 3 * pair_cost(bound.bits, bounds[i].bits)
            seen |= self._masks[i]
            count = comb((seen & later).bit_count(), max(k + 1 - size + (later | ~seen % (1 << size)).bit_count(), 0))
            terms = min(bound.terms, int(terms * max(row_terms, 1)), MAX_TERMS)
            if count > _MOST_MINORS:
                self.least_cost = inf
                break
        self.most_cost += self.least_cost
        self.terms = terms  # about the most that the determinant can have

    def _narrow_order(self) -> Iterator[int]:
        """Each time the row that brings the fewest new columns, and of those the shortest."""
        left, seen = {i: sum(map(len, row)) for i, row in enumerate(self._matrix)}, 0
        while left:
            yield (best := min([((self._masks[i] | seen).bit_count(), terms, i) for i, terms in left.items()])[2])
            seen |= self._masks[best]
            del left[best]

    def _later(self, order: Sequence[int]) -> list[int]:
        """For each row, the columns that have entries in the rows after it."""
        return list(accumulate([self._masks[i] for i in order[:0:-1]], or_, initial=0))[::-1]

    def _row(self, i: int) -> list[tuple[int, Element, Element]]:
        if i not in self._rows:
            elements = [(1 << j, self._ring.element(entry)) for j, entry in enumerate(self._matrix[i]) if entry]
            self._rows[i] = [(bit, entry, -entry) for bit, entry in elements]
        return self._rows[i]

    def _extended(self, minors: Minors, i: int, later: int, spare: int = 0) -> Minors:
        """The minors with row i below, but for those that lack over `spare` columns which no later row can supply."""
        needed, row, zero, result = ~later % (1 << len(self._matrix)), self._row(i), self._ring.zero, Minors()
        for columns, minor in minors.items():
            for bit, entry, negated in row:
                if not columns & bit and (needed & ~(wider := columns | bit)).bit_count() <= spare:
                    term = minor * (negated if (columns & -bit).bit_count() % 2 else entry)
                    result[wider] = result.get(wider, zero) + term
        return {columns: minor for columns, minor in result.items() if minor}

    def determinant(self) -> Packed:
        minors = {0: self._ring.one}
        for i, later in zip(self._order, self._later(self._order)):
            minors = self._extended(minors, i, later)
        return sum(minors.values(), self._ring.zero).packed().scaled((-1) ** parity(self._order))

    def adjugate(self) -> list[list[Packed]]:
        """For two rows or more. The expansions that each leave out one row share the minors above that row."""
        size, order, swaps = len(self._matrix), self._order, parity(self._order)
        columns, above, zero = {}, {0: self._ring.one}, self._ring.zero
        for k, (omitted, later) in enumerate(zip(order, self._later(order))):
            minors = above
            for i, after in zip(order[k + 1 :], self._later(order[k + 1 :])):
                minors = self._extended(minors, i, after, spare=1)
            found = [minors.get((1 << size) - 1 - (1 << j), zero).packed() for j in range(size)]
            columns[omitted] = [minor.scaled((-1) ** (swaps + j + k)) for j, minor in enumerate(found)]
            above = self._extended(above, omitted, later, spare=1) if k + 1 < size else {}
        return [[columns[i][j] for i in range(size)] for j in range(size)]
