"""Spreading each coefficient in t over several cells, so that each cell has few terms and needs few images.

The cell of a term is its power of a second dense variable u, modulo u^size - 1. The images are then taken at the
roots of unity, and a discrete Fourier transform goes there and back.
"""

from __future__ import annotations

from random import Random

import numpy as np

from .._kernels.field import Field
from .._kernels.native import Array
from .source import Columns, Source

MOST_CELLS = 1024


def spreading_weights(source: Source, span: float, rng: Random) -> Array:
    """Random weights that tell many terms apart, and give u a degree of about `span` if one variable allows that."""
    degrees, tags = source.degrees.tolist(), source.weights.nonzero()[0].tolist()
    # Weights that are a multiple of those of t would tell nothing apart.
    variables = [v for v, degree in enumerate(degrees) if degree and [v] != tags]
    rng.shuffle(variables)
    weights, weight, following = [0] * len(degrees), 1, 2
    for variable in variables:
        size = min(weight, int(span // degrees[variable]))
        if size:
            weights[variable] = rng.choice((size, -size))
            span -= size * degrees[variable]
            weight, following = following, weight + following
    if not any(weights):
        weights[min(variables, key=degrees.__getitem__)] = 1
    return np.array(weights, np.int64)


def possible_sizes(field: Field, most: float) -> list[int]:
    """The orders of the field's roots of unity, up to `most`."""
    group = field.order - 1
    return [size for size in range(1, int(max(1, min(most, MOST_CELLS))) + 1) if group % size == 0]


class Spread:
    def __init__(self, field: Field, weights: Array, size: int, rng: Random) -> None:
        self.field, self.size, self.columns = field, size, Columns(weights, 0, size)
        if size > 1:
            self._roots = _roots_of_unity(field, size, rng)
            self._forward = self.powers(0, size)
            self._backward = field.multiply(self._forward[-np.arange(size)], field.invert(field.elements([size])))

    def powers(self, low: int, count: int) -> Array:
        """[size, count]: `count` powers of each root of unity, from the power `low` up."""
        return self._roots[np.arange(self.size)[:, None] * np.arange(low, low + count) % self.size]

    def to_values(self, cells: Array) -> Array:
        """From cells to values at the roots of unity, along the first axis."""
        return cells if self.size == 1 else self.field.matmul(self._forward, cells)

    def to_cells(self, values: Array) -> Array:
        return values if self.size == 1 else self.field.matmul(self._backward, values)


def _roots_of_unity(field: Field, size: int, rng: Random) -> Array:
    while True:
        candidates = field.power(field.random(8, rng), (field.order - 1) // size)
        powers = field.geometric(candidates, size)
        primitive = field.nonzero(candidates) & (powers[1:] != powers[0]).all(axis=0)
        if primitive.any():
            return powers[:, primitive.argmax()]
