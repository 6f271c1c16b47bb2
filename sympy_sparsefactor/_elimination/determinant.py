"""Determinants, and the choice among elimination, expansion by minors and interpolation."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import reduce
from math import inf
from operator import mul

from .._packed.arithmetic import total
from .._packed.poly import Packed
from .bounds import Bound, Matrix, parity, simplest_first
from .interpolation import interpolated_determinant, interpolation_cost
from .minors import Expansion
from .rings import Integers, OverBudget, Ring, ring_for

# Nanoseconds from which the columns are measured too, since they may bound the determinant better than the rows.
_WORTH_A_SECOND_BOUND = 10_000_000


def determinant(matrix: Matrix) -> Packed:
    """The determinant of a square matrix with one row or more."""
    return quickest(matrix, lambda ring: bareiss(matrix, ring), len(matrix) ** 3)


def quickest(matrix: Matrix, eliminate: Callable[[Ring], Packed], operations: int) -> Packed:
    """The determinant, by a method of its own or by `eliminate`, which takes about so many operations in a ring.

    How far an elimination swells is hard to foresee. So it runs first, for part of the time that another method takes.
    """
    nvars = matrix[0][0].nvars
    bounds = [Bound.of_row(row, nvars) for row in matrix]
    bound, expansion = reduce(mul, bounds), Expansion(matrix, bounds)
    if expansion.most_cost > _WORTH_A_SECOND_BOUND:
        bound = min(bound, Bound.of_rows(zip(*matrix), nvars), key=lambda either: either.box * either.signed_bits)
    interpolation = interpolation_cost(matrix, bound)
    budget = min(expansion.least_cost, interpolation / 3)
    ring = ring_for(bound, budget)
    if budget == inf or operations * ring.operation_cost < budget:
        with suppress(OverBudget):
            return eliminate(ring)
    return interpolated_determinant(matrix, bound) if interpolation < expansion.most_cost else expansion.determinant()


def adjugate_by_minors(matrix: Matrix) -> tuple[list[list[Packed]], Packed] | None:
    """The adjugate and the determinant, for two rows or more. None if elimination is likely to be quicker."""
    size, bounds = len(matrix), [Bound.of_row(row, matrix[0][0].nvars) for row in matrix]
    bound, expansion = reduce(mul, bounds), Expansion(matrix, bounds)
    ring, likely = ring_for(bound), expansion.terms
    # The last steps of an elimination multiply minors of nearly full size, twice for each entry.
    swell = 0 if isinstance(ring, Integers) else ring.pair_cost * (likely / 2) ** 2
    if size * expansion.most_cost / 2 > size**2 * (size * ring.operation_cost + swell):
        return None
    adjugate = expansion.adjugate()
    return adjugate, total([entry * row[0] for entry, row in zip(matrix[0], adjugate)])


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
