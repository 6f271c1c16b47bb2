"""The coordinates in which factors are interpolated, and the way back from them to polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..images.source import Source


class Interpolant(NamedTuple):
    """A polynomial over a field that has been found from images, with its exponents in the coordinates of a `Frame`.

    So it is known up to a monomial. Its terms rise in t to the leading one, whose coefficient is 1.
    """

    exponents: Array
    coefficients: Array

    def packed(self, field: Field) -> Packed:
        """Without the monomial. The coefficients must lie in the prime field."""
        exponents = self.exponents - np.asfortranarray(self.exponents).min(axis=0)  # NumPy is slow across short rows
        if field.characteristic >> 63 == 0 and field.dtype == np.uint64:
            return Packed.from_terms(exponents, self.coefficients.view(np.int64), field.characteristic)
        return Packed.from_terms(exponents, field.integers(self.coefficients), field.characteristic)


# One entry for each polynomial of a layout: None for one that is left to be found by division.
Interpolants = list[Interpolant | None]


class Frame:
    """The box in which the exponents of any divisor of the sources lie, once it is divided by its leading term.

    Those may be negative, so each is stored plus `origin`, and is then at least 0 and less than its variable's entry
    in `radices`. The power of t determines the exponent of one variable, the `implied` one. So only the `free`
    variables are interpolated.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self.weights = sources[0].weights
        self.origin = np.maximum.reduce([source.lead for source in sources])
        self.radices = self.origin + np.maximum.reduce([source.degrees - source.lead for source in sources]) + 1
        self.implied = int(np.where(self.weights != 0, self.radices, 0).argmax())
        self.free = [v for v, radix in enumerate(self.radices.tolist()) if radix > 1 and v != self.implied]

    def rows_of(self, exponents: Array, layout: RowLayout, index: int) -> Array:
        """The rows of the layout that hold these terms of its polynomial `index`."""
        return (exponents - self.origin) @ self.weights + (layout.starts[index] + layout.degrees[index])

    def ratios_of(self, field: Field, exponents: Array, ratios: Array, additive: bool = False) -> Array:
        """The ratios along a progression of the terms with these exponents."""
        with_origin = np.concatenate([exponents, self.origin[None]])
        progression = Progression(field.ones(len(ratios)), ratios, additive)
        return term_values(field, with_origin, progression, divisor=len(exponents))[1][:-1]

    def assemble(
        self, field: Field, point: Array, layout: RowLayout, rows: Array, exponents: Array, values: Array
    ) -> Interpolants:
        """Builds the polynomials of a layout from terms that have been interpolated, in rising `rows`.

        Each term has its exponents in the free variables, with zeros for the others, and its value at `point`.
        """
        implied, remainders = np.divmod(
            int(self.origin @ self.weights) - layout.depths[rows] - exponents @ self.weights, self.weights[self.implied]
        )
        if remainders.any() or implied.view(np.uint64).max() >= self.radices[self.implied]:
            raise Unlucky("an interpolated term does not fit its power of t")
        exponents[:, self.implied] = implied
        tops = np.flatnonzero(layout.depths[rows] == 0)
        if (np.diff(rows[tops]) == 0).any():
            # A leading coefficient of several terms ends with the one that the polynomial was divided by.
            order = tops[np.lexsort(((exponents[tops] == self.origin).all(axis=1), rows[tops]))]
            exponents[tops], values[tops] = exponents[order], values[order]
        coefficients, _ = term_values(field, exponents, Progression(field.invert(point)), values, len(exponents) - 1)
        bounds = [*rows.searchsorted(layout.starts).tolist(), len(rows)]
        # Without its constant term in t, a polynomial would pass for a proper divisor of itself, times a monomial.
        if any(a < b and rows[a] != start for a, b, start in zip(bounds, bounds[1:], layout.starts.tolist())):
            raise Unlucky("a polynomial has lost its last coefficient")
        return [Interpolant(exponents[a:b], coefficients[a:b]) if a < b else None for a, b in pairwise(bounds)]
