"""Dense interpolation on a grid, one variable after another: Brown (1971), with every point of the grid at once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import prod
from random import Random

from ..._kernels import power_sums
from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.phases import phase
from ..images.source import Columns, Source
from .frame import Frame, Interpolants

# From a batch of images of each source to the rows of the parts, [layout.rows, points].
Decomposition = Callable[[list[Array]], Array]

# A smaller grid costs less than the calls that would narrow it.
LEAST_NARROWED_POINTS = 150


class Grid:
    """The points a (1, b, b^2, ...) in each free variable of a frame, as many as a part has exponents of it."""

    def __init__(self, field: Field, frame: Frame, sources: Sequence[Source], rng: Random) -> None:
        self._field, self._frame = field, frame
        self._point, ratios = field.random((2, len(frame.radices)), rng)
        shape = frame.radices[frame.free].tolist()
        # For each variable, b^e from the lowest exponent on. Negative ones make the images monic at every point.
        self._nodes = [
            field.geometric(ratios[v : v + 1], size, field.power(ratios[v : v + 1], -int(frame.origin[v]))).ravel()
            for v, size in zip(frame.free, shape)
        ]
        weights = np.zeros_like(frame.weights)
        weights[frame.free] = [prod(shape[k + 1 :]) for k in range(len(shape))]
        columns = Columns(weights, -int(weights @ frame.origin), prod(shape))
        self._sources = [source.images(field, Progression(self._point), columns)[:, :, 0] for source in sources]

    @phase("solve")
    def interpolate(self, layout: RowLayout, decompose: Decomposition) -> Interpolants:
        """Find the polynomials of a layout from their images. Unlucky if two points coincide."""
        frame, field, found = self._frame, self._field, []
        windows = self._windows(layout, decompose)
        sizes = [size for size, _ in windows]
        matrices = [field.geometric(nodes, size) for nodes, size in zip(self._nodes, sizes)]
        images = decompose(
            [self._along_each(matrices, source).reshape(source.shape[1], -1) for source in self._sources]
        )
        # Without a narrower window than the frame's, all the parts can be solved at once.
        is_whole = sizes == list(map(len, self._nodes))
        for index, (start, end) in enumerate(
            pairwise([*layout.starts[: 1 if is_whole else None].tolist(), layout.rows])
        ):
            lows = [of_parts[index] for _, of_parts in windows]
            nodes = [nodes[low : low + size] for nodes, low, size in zip(self._nodes, lows, sizes)]
            inverses = [power_sums.vandermonde_inverse(field, each) for each in nodes]
            coefficients = self._along_each(inverses, images[start:end].T).reshape(end - start, *sizes)
            places = field.nonzero(coefficients).nonzero()
            found.append((places[0] + start, np.transpose(places[1:]) + lows, coefficients[places]))
        rows, free_exponents, values = map(np.concatenate, zip(*found))
        exponents = np.zeros((len(rows), len(frame.radices)), np.int64)
        exponents[:, frame.free] = free_exponents
        return frame.assemble(field, self._point, layout, rows, exponents, values)

    def _windows(self, layout: RowLayout, decompose: Decomposition) -> list[tuple[int, list[int]]]:
        """For each free variable, return how many exponents span any part, and the lowest for each part.

        The parts on one line through the grid's corner in each direction show them.
        """
        field, sizes = self._field, list(map(len, self._nodes))
        if len(sizes) < 2 or prod(sizes) < LEAST_NARROWED_POINTS:
            return [(size, [0] * len(layout)) for size in sizes]
        images, windows = decompose(list(map(self._lines, self._sources))), []
        for nodes, line in zip(self._nodes, np.split(images, np.cumsum(sizes[:-1]), axis=1)):
            occurs = field.nonzero(field.matmul(power_sums.vandermonde_inverse(field, nodes), line.T))
            occurs = np.logical_or.reduceat(occurs, layout.starts, axis=1)
            lows = occurs.argmax(axis=0)
            size = int((len(nodes) - occurs[::-1].argmax(axis=0) - lows).max())
            windows.append((size, np.minimum(lows, len(nodes) - size).tolist()))
        return windows

    def _lines(self, source: Array) -> Array:
        """Return a source's images [powers of t, points] on those lines, one line after another."""
        field, rows, lines = self._field, source.shape[1], []
        for nodes in self._nodes:
            source = source.reshape(len(nodes), -1, rows)
            across = source.swapaxes(0, 1).reshape(source.shape[1], -1)
            line = field.matmul(field.ones((1, len(across))), across).reshape(len(nodes), rows)
            lines.append(field.matmul(field.geometric(nodes, len(nodes)), line))
            source = field.matmul(field.ones((1, len(nodes))), source.reshape(len(nodes), -1))
        return np.concatenate(lines).T

    def _along_each(self, matrices: Sequence[Array], data: Array) -> Array:
        """Apply each matrix to the first axis of data[*shape, rows], which then moves to the end."""
        for matrix in matrices:
            data = self._field.matmul(matrix, data.reshape(matrix.shape[1], -1)).T
        return data
