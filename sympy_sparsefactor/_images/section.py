"""Sections: images in t and in a second variable u, on a surface through a point."""

from __future__ import annotations

from random import Random
from typing import NamedTuple

import numpy as np

from .._kernels.evaluation import Progression
from .._kernels.field import Field
from .._kernels.native import Array
from .source import Source, all_columns
from .spread import spreading_weights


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
    """A section of a degree in u up to about `span`."""
    columns = all_columns(source, spreading_weights(source, span, rng))
    image = source.images(field, Progression(point), columns)
    kept = occupied_range(field, image)
    return Section(columns.weights, columns.low + kept.start, image[kept])


def occupied_range(field: Field, columns: Array) -> slice:
    """From the first column that is not zero to the last."""
    occupied = np.flatnonzero(field.nonzero(columns).reshape(len(columns), -1).any(axis=1))
    return slice(int(occupied[0]), int(occupied[-1]) + 1)
