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
_MOST_FIRST_POLES = 40
# Stands for the value at a pole. It is no residue.
POLE = 2**63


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
    """The values of probe(point, p), which may be lists. A `batched` probe takes many points, as the rows of an array.

    Its `values` have a third axis for the entries, and are POLE where the probe raises ZeroDivisionError.
    """

    def __init__(self, probe: Callable[[Any, int], Any], degree_bounds: list[int | None], batched: bool) -> None:
        self._probe, self._batched = probe, batched
        self.nvars, self.degree_bounds, self.most_bits = len(degree_bounds), degree_bounds, MAX_PROBED_BITS
        self.shape: tuple[int, ...] = ()  # of one value

    def measure(self, draw: Callable[[], tuple[int, Array]]) -> None:
        """Find the shape of the values, at some prime and point that `draw` gives."""
        for tries in range(_MOST_FIRST_POLES, -1, -1):
            p, point = draw()
            try:
                answer = self._probe(point[None] if self._batched else tuple(point.tolist()), p)
            except ZeroDivisionError:
                if not tries:
                    raise
            else:
                self.shape = (answer if isinstance(answer, np.ndarray) else np.array(answer, object)).shape[
                    self._batched :
                ][:1]
                return

    def values(self, field: Field, grid: Grid) -> Array:
        if grid.size > 1 and grid.size * self.nvars > _BATCH_COORDINATES:
            axis, halves = grid.pieces(2)
            return np.concatenate([self.values(field, half) for half in halves], axis)
        along = field.geometric(grid.ratios, len(grid.steps), grid.first_point(field))
        points = field.multiply(grid.turned(field, grid.weights)[:, None], along).reshape(grid.size, self.nvars)
        values = self._of_batch(field, points) if self._batched else self._one_by_one(field, points)
        return values.reshape(len(grid.turns), len(grid.steps), -1)

    def _one_by_one(self, field: Field, points: Array) -> Array:
        p, answers, poles = field.characteristic, [], []
        for point in points.tolist():
            try:
                answers.append(self._probe(tuple(point), p))
            except ZeroDivisionError:
                poles.append(len(answers))
                answers.append([0] * self.shape[0] if self.shape else 0)
        if self.shape:
            if not all(
                isinstance(answer, list | tuple | np.ndarray) and len(answer) == self.shape[0] for answer in answers
            ):
                raise ValueError(f"the probe must return a list of {self.shape[0]} values at every point")
            answers = [value for answer in answers for value in answer]
        values = _read_integers(field, answers).reshape(len(points), -1)
        values[poles] = POLE
        return values

    def _of_batch(self, field: Field, points: Array) -> Array:
        """A batch with a pole is halved until that stands alone."""
        try:
            answer = self._probe(points.copy(), field.characteristic)
        except ZeroDivisionError:
            if len(points) == 1:
                return np.full((1, *self.shape), POLE, np.uint64)
            return np.concatenate([self._of_batch(field, half) for half in np.array_split(points, 2)])
        # NumPy would turn a list of large integers of both signs into floats.
        values = answer if isinstance(answer, np.ndarray) else np.array(answer, object)
        if values.shape != (len(points), *self.shape):
            raise ValueError(
                f"the probe must return one value for each of {len(points)} points, not the shape {values.shape}"
            )
        if values.dtype in (np.int64, np.uint64):
            return (values % values.dtype.type(field.characteristic)).astype(np.uint64)
        return _read_integers(field, values.ravel().tolist()).reshape(values.shape)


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
