"""Determinants, and the choice among elimination, expansion by minors and interpolation."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from math import inf
from operator import mul

from ..._polynomials.packed.arithmetic import total
from ..._polynomials.packed.poly import Packed
from .bounds import Bound, Matrix, parity, simplest_first
from .interpolation import Values, interpolated, interpolation_cost, is_singular
from .minors import Expansion
from .rings import Integers, OverBudget, Ring, ring_for

Adjugate = tuple[Matrix, Packed]

# Nanoseconds from which the columns are measured too, since they may bound the determinant better than the rows, and
# from which it is first tested for zero.
_WORTH_A_SECOND_BOUND = 10_000_000


def determinant(matrix: Matrix) -> Packed:
    """The determinant of a square matrix with one row or more."""
    return quickest(matrix, lambda ring: bareiss(matrix, ring), len(matrix) ** 3)


def quickest(
    matrix: Matrix, eliminate: Callable[[Ring], Packed], operations: int, values: Values | None = None
) -> Packed:
    """The determinant, by a method of its own or by `eliminate`, which takes about so many operations in a ring.

    How far an elimination swells is hard to foresee. So it runs first, for part of the time that another method takes.
    """
    nvars, values = matrix[0][0].nvars, values or Values.of_matrix(matrix)
    bounds = [Bound.of_row(row, nvars) for row in matrix]
    bound, expansion = reduce(mul, bounds), Expansion(matrix, bounds)
    if expansion.most_cost > _WORTH_A_SECOND_BOUND:
        bound = Bound.of_matrix([dict(enumerate(row)) for row in matrix], nvars)
    interpolation = interpolation_cost(values, bound)
    if min(interpolation, expansion.most_cost) > _WORTH_A_SECOND_BOUND and is_singular(values, bound):
        return Packed.constant(nvars, 0)
    budget = min(expansion.least_cost, interpolation / 3)
    ring = ring_for(bound, budget)
    if budget == inf or operations * ring.operation_cost < budget:
        with suppress(OverBudget):
            return eliminate(ring)
    return interpolated(values, bound)[0] if interpolation < expansion.most_cost else expansion.determinant()


def adjugate(matrix: Matrix, eliminate: Callable[[Ring], Adjugate]) -> Adjugate:
    """Return the adjugate and the determinant, or the negatives of both, by minors or by `eliminate`.

    The matrix has two rows or more. The adjugate of a singular one may be empty.
    """
    size, nvars = len(matrix), matrix[0][0].nvars
    bound = Bound.of_matrix([{j: entry for j, entry in enumerate(row) if entry} for row in matrix], nvars)
    expansion, ring = Expansion(matrix, [Bound.of_row(row, nvars) for row in matrix]), ring_for(bound)
    if size * expansion.most_cost > _WORTH_A_SECOND_BOUND and is_singular(Values.of_matrix(matrix), bound):
        return [], Packed.constant(nvars, 0)
    # The last steps of an elimination multiply minors of nearly full size, twice for each entry.
    swell = 0 if isinstance(ring, Integers) else ring.pair_cost * (min(expansion.terms, bound.terms) / 2) ** 2
    if size * expansion.most_cost / 2 > size**2 * (size * ring.operation_cost + swell):
        return eliminate(ring)
    if size**3 * ring.operation_cost < (budget := size * expansion.least_cost / 8):  # terms may cancel
        with suppress(OverBudget):
            return eliminate(ring_for(bound, budget))
    minors = expansion.adjugate()
    return minors, total([entry * row[0] for entry, row in zip(matrix[0], minors)])


def bareiss(matrix: Matrix, ring: Ring) -> Packed:
    """Fraction-free elimination (Bareiss 1968), in which every entry is a minor."""
    order = simplest_first(matrix)
    rows = [[ring.element(entry) for entry in matrix[i]] for i in order]
    swaps, divisor = parity(order), ring.one
    while rows:
        place = next((j for j, entry in enumerate(rows[0]) if entry), None)
        if place is None:
            return ring.packed(ring.zero)
        top, *rows = rows
        pivot, swaps = top.pop(place), swaps + place
        for row in rows:
            lead = row.pop(place)
            row[:] = [ring.exquo(pivot * a - lead * b, divisor) if a or (lead and b) else a for a, b in zip(row, top)]
        divisor = pivot
    return ring.packed(-divisor if swaps % 2 else divisor)
