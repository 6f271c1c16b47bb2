"""Polynomials over the rationals that are known only by their values modulo primes."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.limits import MAX_PROBED_BITS

# Bounds the memory that the points of one call of a probe take.
_BATCH_COORDINATES = 1 << 20


class Grid(NamedTuple):
    """The points start * ratios^j * base^(k weights), for each turn k and step j, modulo one prime."""

    start: Array
    ratios: Array
    steps: range
    base: int
    weights: Array
    turns: range

    @classmethod
    def line(cls, start: Array, ratios: Array, steps: range) -> Grid:
        return cls(start, ratios, steps, 1, np.zeros(len(start), np.int64), range(1))

    @property
    def size(self) -> int:
        return len(self.turns) * len(self.steps)

    def first_point(self, field: Field) -> Array:
        """The point of the first step, before any turn."""
        return field.multiply(self.start, field.power(self.ratios, self.steps.start))

    def turned(self, field: Field, exponents: Array) -> Array:
        """[turns, len(exponents)]: base^(k exponents)."""
        ratios = powers(field, self.base, exponents)
        return field.geometric(ratios, len(self.turns), field.power(ratios, self.turns.start))

    def pieces(self, count: int) -> tuple[int, list[Grid]]:
        """The longer axis, and at most `count` grids that lie side by side along it."""
        axis = int(len(self.steps) >= len(self.turns))
        whole = self.steps if axis else self.turns
        count = min(count, len(whole))
        parts = [whole[len(whole) * i // count : len(whole) * (i + 1) // count] for i in range(count)]
        return axis, [self._replace(steps=part) if axis else self._replace(turns=part) for part in parts]


def powers(field: Field, base: int, exponents: Array) -> Array:
    """The powers of a nonzero residue, for exponents of either sign."""
    p, lowest = field.characteristic, int(exponents.min(initial=0))
    remaining = exponents - lowest
    result = field.elements([pow(base, lowest, p)]).repeat(len(exponents))
    for shift in range(0, int(remaining.max(initial=0)).bit_length(), 8):
        table = field.geometric(field.elements([pow(base, 1 << shift, p)]), 256)[:, 0]
        result = field.multiply(result, table[remaining >> shift & 255])
    return result


class BlackBox(Protocol):
    """It is pickled on its way to other processes, and its values depend on nothing but the prime and the point."""

    nvars: int
    degree_bounds: list[int | None]  # in each variable
    most_bits: int  # no integer that is recovered from its values may be longer

    def values(self, field: Field, grid: Grid) -> Array:
        """[turns, steps], in a prime field below 2^50."""


class FunctionBox:
    """The `BlackBox` of probe(point, p). A `batched` probe takes many points, as the rows of an array."""

    def __init__(self, probe: Callable[[Any, int], Any], degree_bounds: list[int | None], batched: bool) -> None:
        self._probe, self._batched = probe, batched
        self.nvars, self.degree_bounds, self.most_bits = len(degree_bounds), degree_bounds, MAX_PROBED_BITS

    def values(self, field: Field, grid: Grid) -> Array:
        if grid.size > 1 and grid.size * self.nvars > _BATCH_COORDINATES:
            axis, halves = grid.pieces(2)
            return np.concatenate([self.values(field, half) for half in halves], axis)
        along = field.geometric(grid.ratios, len(grid.steps), grid.first_point(field))
        points = field.multiply(grid.turned(field, grid.weights)[:, None], along).reshape(grid.size, self.nvars)
        p = field.characteristic
        if self._batched:
            values = _read_batch(field, self._probe(points, p), grid.size)
        else:
            values = _read_integers(field, [self._probe(tuple(point), p) for point in points.tolist()])
        return values.reshape(len(grid.turns), len(grid.steps))


def _read_batch(field: Field, answer: Any, count: int) -> Array:
    # NumPy would turn a list of large integers of both signs into floats.
    values = answer if isinstance(answer, np.ndarray) else np.array(answer, object)
    if values.shape != (count,):
        raise ValueError(f"the probe must return one value for each of {count} points, not the shape {values.shape}")
    if values.dtype in (np.int64, np.uint64):
        return (values % values.dtype.type(field.characteristic)).astype(np.uint64)
    return _read_integers(field, values.tolist())


def _read_integers(field: Field, values: list[Any]) -> Array:
    try:
        return field.elements(map(operator.index, values))
    except TypeError:
        return field.elements(map(_read_integer, values))


def _read_integer(value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"the probe must return integers, not {type(value).__name__} ({reprlib.repr(value)})") from None
