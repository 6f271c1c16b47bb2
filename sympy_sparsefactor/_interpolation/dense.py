"""Dense interpolation on a grid, one variable after another: Brown (1971), with every point of the grid at once."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from random import Random

from .._deferred import np
from .._images.source import Columns, Source
from .._kernels import power_sums
from .._kernels.evaluation import Progression
from .._kernels.field import Field
from .._kernels.hensel import RowLayout
from .._kernels.native import Array
from .._phases import phase
from .frame import Frame, Interpolants


class Grid:
    """The points a (1, b, b^2, ...) in each free variable of a frame, as many as that has possible exponents."""

    def __init__(self, field: Field, frame: Frame, rng: Random) -> None:
        self._field, self._frame = field, frame
        self._point, ratios = field.random((2, len(frame.radices)), rng)
        self._shape = frame.radices[frame.free].tolist()
        # For each variable, b^e from the lowest exponent on. Negative ones make the images monic at every point.
        self._nodes = [
            field.geometric(ratios[v : v + 1], size, field.power(ratios[v : v + 1], -int(frame.origin[v]))).ravel()
            for v, size in zip(frame.free, self._shape)
        ]

    def images(self, source: Source) -> Array:
        """[degree + 1, points]: the source's monic images."""
        frame, field = self._frame, self._field
        weights = np.zeros_like(frame.weights)
        weights[frame.free] = [prod(self._shape[k + 1 :]) for k in range(len(self._shape))]
        columns = Columns(weights, -int(weights @ frame.origin), prod(self._shape))
        coefficients = source.images(field, Progression(self._point), columns)
        matrices = [field.geometric(nodes, len(nodes)) for nodes in self._nodes]
        return self._along_each_variable(matrices, coefficients).reshape(source.degree + 1, -1)

    @phase("solve")
    def interpolate(self, layout: RowLayout, images: Array) -> Interpolants:
        """The polynomials of a layout, from their images [layout.rows, points]. Unlucky if two points coincide."""
        frame, field = self._frame, self._field
        inverses = [power_sums.vandermonde_inverse(field, nodes) for nodes in self._nodes]
        coefficients = self._along_each_variable(inverses, images.T).reshape(layout.rows, *self._shape)
        places = field.nonzero(coefficients).nonzero()
        exponents = np.zeros((len(places[0]), len(frame.radices)), np.int64)
        exponents[:, frame.free] = np.transpose(places[1:])
        return frame.assemble(field, self._point, layout, places[0], exponents, coefficients[places])

    def _along_each_variable(self, matrices: Sequence[Array], data: Array) -> Array:
        """Applies each matrix to the first axis of data[*shape, rows], which then moves to the end."""
        for matrix in matrices:
            data = self._field.matmul(matrix, data.reshape(len(matrix), -1)).T
        return data
