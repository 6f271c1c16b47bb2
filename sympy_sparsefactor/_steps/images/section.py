"""Sections: images in t and in a second variable u, on a surface through a point."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._shared.deferred import np
from .source import Source, all_columns
from .spread import spreading_weights

_MOST_DRAWS = 3


class Section(NamedTuple):
    """The monic image [columns, degree + 1, 1] where each x is its value times u^weight, from the power u^low up."""

    weights: Array
    low: int
    image: Array

    @property
    def span(self) -> int:
        """The degree in u."""
        return len(self.image) - 1


def random_section(source: Source, field: Field, point: Array, span: float, rng: Random) -> Section:
    """A section of a degree in u up to about `span`.

    One whose terms lie on a line is univariate in disguise, and would group nothing. So it is drawn again, and wider.
    """
    for draw in range(_MOST_DRAWS):
        weights = spreading_weights(source, span * (1 + draw / 2), rng)
        columns = all_columns(source, weights)
        if columns.low + columns.size == 1:
            # Without negative powers of u, a true factor's series in z ends, and is quicker to lift.
            columns = all_columns(source, -weights)
        image = source.images(field, Progression(point), columns)
        if not _is_on_line(field.nonzero(image[:, :, 0])):
            break
    kept = occupied_range(field, image)
    return Section(columns.weights, columns.low + kept.start, image[kept])


def _is_on_line(occupied: Array) -> bool:
    if not 0 < np.count_nonzero(occupied) <= occupied.shape[1]:
        return False
    u, t = (powers - powers[0] for powers in occupied.nonzero())
    return bool((u * t[-1] == t * u[-1]).all())


def occupied_range(field: Field, columns: Array) -> slice:
    """From the first column that is not zero to the last."""
    occupied = np.flatnonzero(field.nonzero(columns).reshape(len(columns), -1).any(axis=1))
    return slice(int(occupied[0]), int(occupied[-1]) + 1)
