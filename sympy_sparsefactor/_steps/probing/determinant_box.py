"""The determinant of a matrix of packed polynomials, as a black box."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from ..._kernels import integers, power_sums
from ..._kernels.determinants import determinants
from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.limits import MAX_COEFFICIENT_BITS
from .boxes import Grid

# Bounds the memory that the entries take along a progression.
_BATCH_VALUES = 1 << 19
_LEAST_BATCH = 64


class DeterminantBox:
    """The terms of an entry that a grid's turns scale alike form a cell, which is evaluated once for all the turns."""

    def __init__(self, rows: Sequence[Sequence[tuple[int, Packed]]], sides: int = 0) -> None:
        """A row has its nonzero entries from left to right, each after its column.

        With right-hand `sides` as further columns, the values have a first axis, as those of `determinants` do.
        """
        entries = [entry for row in rows for _, entry in row]
        self._shape = _, width = len(rows), len(rows) + sides
        self.nvars, self.most_bits = entries[0].nvars, MAX_COEFFICIENT_BITS
        places = np.array([i * width + j for i, row in enumerate(rows) for j, _ in row])
        self._owners = places.repeat([len(entry) for entry in entries])
        terms = [entry.to_dict() for entry in entries]
        self._exponents = np.array([*chain.from_iterable(terms)], np.int64)
        self._limbs = integers.from_integers([c for each in terms for c in each.values()])
        bounds = np.zeros((2, width, self.nvars), np.int64)
        for bound, lines in zip(bounds, np.divmod(self._owners, width)):
            np.maximum.at(bound, lines, self._exponents)
        self.degree_bounds: list[int | None] = bounds.sum(axis=1).min(axis=0).tolist()

    def values(self, field: Field, grid: Grid) -> Array:
        degrees, (size, width) = self._exponents @ grid.weights, self._shape
        order = np.lexsort((degrees, self._owners))
        degrees = degrees[order]
        firsts = np.flatnonzero(np.diff(self._owners, prepend=-1) | np.diff(degrees, prepend=0))
        powers, classes = np.unique(degrees[firsts], return_inverse=True)
        lengths = np.bincount(self._owners[firsts], minlength=size * width).reshape(size, width)
        coefficients = field.residues(self._limbs)
        progression = Progression(grid.first_point(field), grid.ratios)
        starts, ratios = (part[order] for part in term_values(field, self._exponents, progression, coefficients))
        cell_terms, scales = np.diff(firsts, append=len(order)), grid.turned(field, powers).T
        values = field.empty((1 + size * (width - size), len(grid.turns), len(grid.steps)))
        batch = max(_BATCH_VALUES // len(firsts), _LEAST_BATCH)
        for step in range(0, len(grid.steps), batch):
            if step:
                starts = field.multiply(starts, field.power(ratios, batch))
            along = power_sums.evaluate(field, starts, ratios, cell_terms, min(batch, len(grid.steps) - step))
            for turn in range(0, len(grid.turns), batch):
                across = scales[classes, turn : turn + batch]
                values[:, turn : turn + batch, step : step + batch] = determinants(field, lengths, across, along)
        return values if width > size else values[0]
