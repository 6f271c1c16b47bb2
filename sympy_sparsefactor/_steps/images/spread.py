"""Spreading each coefficient in t over several cells, so that each cell has few terms and needs few images.

The cell of a term is its power of a second dense variable u, modulo u^size - 1. Lifts and gcds run on the values at
the roots of unity, and a discrete Fourier transform changes between those and the cells. The method is our own.
"""

from __future__ import annotations

from functools import lru_cache
from math import isqrt
from random import Random

from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._shared.deferred import np
from .source import Columns, Source

MOST_CELLS = 1024


def spreading_weights(source: Source, span: float, rng: Random) -> Array:
    """Random weights that tell many terms apart, and give u a degree of at most `span` if one variable allows that.

    They grow geometrically, like the place values of digits.
    """
    degrees, tags = source.degrees.tolist(), source.weights.nonzero()[0].tolist()
    # Weights that are a multiple of those of t would tell nothing apart.
    variables = [v for v, degree in enumerate(degrees) if degree and [v] != tags]
    rng.shuffle(variables)
    growth = max(1.6, (span / degrees[variables[-1]]) ** (1 / len(variables)))
    weights, place_value = [0] * len(degrees), 1.0
    needed = sum(degrees[variable] for variable in variables)
    # If every variable can have a weight, those to come keep their share of the span.
    reserved = needed if needed <= span else 0
    for variable in variables:
        reserved = max(0, reserved - degrees[variable])
        size = int(min(place_value + 0.5, (span - reserved) // degrees[variable]))
        if size:
            weights[variable] = rng.choice((size, -size))
            span -= size * degrees[variable]
            place_value *= growth
    if not any(weights):
        weights[min(variables, key=degrees.__getitem__)] = 1
    return np.array(weights, np.int64)


@lru_cache(maxsize=64)
def possible_sizes(field: Field) -> list[int]:
    """Orders of the field's roots of unity, no closer together than is worth comparing."""
    sizes, candidates, order = [1], np.arange(1, MOST_CELLS + 1), field.order - 1
    for size in candidates[order % (candidates.astype(object) if order >> 63 else candidates) == 0].tolist():
        if size >= 1.3 * sizes[-1]:
            sizes.append(size)
    return sizes


@lru_cache(maxsize=MOST_CELLS)
def transform_stages(size: int) -> tuple[int, int]:
    """A transform costs the sum of these for each value. Small ones are quicker in one stage."""
    first = max(k for k in range(1, isqrt(size) + 1) if size % k == 0) if size > 32 else 1
    return first, size // first


class Spread:
    """A variable u with these weights, taken modulo u^size - 1, and the transforms between its powers and its
    values.
    """

    def __init__(self, field: Field, weights: Array, size: int) -> None:
        self.field, self.size, self.columns = field, size, Columns(weights, 0, size)

    def values_of(self, columns: Array, low: int) -> Array:
        """The values at the roots of unity, from the coefficients of u^low, u^(low + 1), ... along the first axis."""
        first = low % self.size
        turns = -(-(first + len(columns)) // self.size)
        wrapped = self.field.zeros((turns * self.size, *columns.shape[1:]))
        wrapped[first : first + len(columns)] = columns
        cells = self.field.matmul(self.field.ones((1, turns)), wrapped.reshape(turns, self.size, *columns.shape[1:]))
        return self.to_values(cells[0])

    def to_values(self, cells: Array) -> Array:
        """From cells to values at the roots of unity, along the first axis."""
        return self._transform(cells, 1)

    def to_cells(self, values: Array) -> Array:
        return self._transform(values, -1)

    def _transform(self, data: Array, sign: int) -> Array:
        if self.size == 1:
            return data
        field, (inner, outers) = self.field, _stages(self.field, self.size, sign)
        if len(outers) == 1:
            return field.matmul(outers[0], data)
        halfway = field.matmul(inner, data.reshape(len(inner), -1, *data.shape[1:]))
        result = field.empty(data.shape)
        for k, outer in enumerate(outers):
            result[k :: len(outers)] = field.matmul(outer, halfway[k])
        return result


@lru_cache(maxsize=32)
def _stages(field: Field, size: int, sign: int) -> tuple[Array, Array]:
    """One step of Cooley and Tukey's algorithm as matrices, with the twiddles and the scale in the second stage."""
    roots, (first, second) = _roots_of_unity(field, size), transform_stages(size)
    inner = roots[sign * second * np.outer(np.arange(first), np.arange(first)) % size]
    outputs = np.arange(size).reshape(second, first).T
    outers = roots[sign * outputs[:, :, None] * np.arange(second) % size]
    return inner, outers if sign == 1 else field.multiply(outers, field.invert(field.elements([size])))


@lru_cache(maxsize=32)
def _roots_of_unity(field: Field, size: int) -> Array:
    """The powers of a primitive one."""
    field, rng = field.scalar, Random(size)  # with a faulty vector kernel, the search might not end
    while True:
        candidates = field.power(field.random(8, rng), (field.order - 1) // size)
        powers = field.geometric(candidates, size)
        primitive = field.nonzero(candidates) & (powers[1:] != powers[0]).all(axis=0)
        if primitive.any():
            return powers[:, primitive.argmax()]
