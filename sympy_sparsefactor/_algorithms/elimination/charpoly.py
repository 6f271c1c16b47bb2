"""Characteristic polynomials of matrices of rational functions."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import add

from ..._polynomials.packed.poly import Packed
from .bounds import Matrix, simplest_first
from .coefficients import coefficients_of, joined
from .determinant import determinant, quickest
from .rings import Element, Ring


def charpoly(matrix: Matrix, denominators: Sequence[Packed]) -> list[Packed]:
    """The coefficients of det(t diag(denominators) - matrix), from that of the highest power of t down."""
    size, nvars = len(matrix), denominators[0].nvars
    t, zero = Packed.variable(nvars + 1, 0), Packed.constant(nvars + 1, 0)

    def eliminate(ring: Ring) -> Packed:
        """With one denominator d, this is the characteristic polynomial of the matrix at d t."""
        order = simplest_first(matrix)
        coefficients = berkowitz([[ring.element(entries[i][j]) for j in order] for i in order], ring)
        scaled = ring.element(t * joined(denominators[:1]))
        return ring.packed(reduce(lambda value, c: value * scaled + c, coefficients))

    entries = [[joined([entry]) if entry else zero for entry in row] for row in matrix]
    pencil = [[-entry if entry else entry for entry in row] for row in entries]
    for i, denominator in enumerate(denominators):
        pencil[i][i] += t * joined([denominator])
    if len(set(denominators)) == 1:
        operations = size**2 * sum([bool(entry) for row in matrix for entry in row]) // 4
        return coefficients_of(quickest(pencil, eliminate, operations))
    return coefficients_of(determinant(pencil))


def berkowitz(matrix: Sequence[Sequence[Element]], ring: Ring) -> list[Element]:
    """The coefficients of det(t - matrix), without a division (Berkowitz 1984).

    If a row r, a column c and a corner a border the matrix A, its polynomial is multiplied by the series
    t - a - r c / t - r A c / t^2 - ..., and the negative powers of t cancel.
    """

    def dot(row: list[tuple[int, Element]], vector: Sequence[Element]) -> Element:
        return reduce(add, [entry * vector[j] for j, entry in row if vector[j]], ring.zero)

    coefficients = [ring.one]
    for k, border in enumerate(matrix):
        *inner, last = ([(j, entry) for j, entry in enumerate(row[:k]) if entry] for row in matrix[: k + 1])
        series, vector = [ring.one, -border[k]], [row[k] for row in matrix[:k]]
        while len(series) < k + 2 and last and any(vector):
            series.append(-dot(last, vector))
            vector = [dot(row, vector) for row in inner] if len(series) < k + 2 else []
        terms = [(i, c) for i, c in enumerate(series) if c]
        coefficients = [dot([(n - i, c) for i, c in terms if 0 <= n - i <= k], coefficients) for n in range(k + 2)]
    return coefficients
