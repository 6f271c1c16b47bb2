"""The coordinates in which factors are interpolated, and the way back from them to polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .._errors import Unlucky
from .._images.source import Source
from .._kernels.evaluation import Progression, term_values
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._kernels.native import Array
from .._packed.poly import Packed


class Lifted(NamedTuple):
    """A polynomial over a field, times a monomial. Its terms rise in t to the leading one, whose coefficient is 1."""

    digits: Array
    coefficients: Array

    def packed(self, field: Field) -> Packed:
        """Without the monomial. The coefficients must lie in the prime field."""
        exponents = self.digits - self.digits.min(axis=0)
        if field.characteristic >> 63 == 0 and field.dtype == np.uint64:
            return Packed.from_terms(exponents, self.coefficients.view(np.int64), field.characteristic)
        return Packed.from_terms(exponents, field.integers(self.coefficients), field.characteristic)


# One entry for each polynomial of a stack: None for one that is left to be found by division.
Lifts = list[Lifted | None]


class Frame:
    """Divided by its leading term, any divisor of the sources has exponents digits - origin, 0 <= digits < radices.

    The power of t determines one variable's exponent, so only the `free` variables are interpolated.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self.weights = sources[0].weights
        self.origin = np.maximum.reduce([source.lead for source in sources])
        self.radices = self.origin + np.maximum.reduce([source.degrees - source.lead for source in sources]) + 1
        self.implied = int(np.where(self.weights != 0, self.radices, 0).argmax())
        self.free = [v for v, radix in enumerate(self.radices.tolist()) if radix > 1 and v != self.implied]

    def rows_of(self, digits: Array, stack: Stack, index: int) -> Array:
        """The rows of the stack that hold these terms of its polynomial `index`."""
        return (digits - self.origin) @ self.weights + (stack.starts[index] + stack.degrees[index])

    def ratios_of(self, field: Field, digits: Array, ratios: Array, additive: bool = False) -> Array:
        """The ratios along a progression of the terms with these digits."""
        with_origin = np.concatenate([digits, self.origin[None]])
        progression = Progression(field.ones(len(ratios)), ratios, additive)
        return term_values(field, with_origin, progression, divisor=len(digits))[1][:-1]

    def assemble(self, field: Field, point: Array, stack: Stack, rows: Array, digits: Array, values: Array) -> Lifts:
        """Polynomials from their terms' rising `rows`, free `digits` (the others are zero) and `values` at `point`."""
        implied, remainders = np.divmod(
            int(self.origin @ self.weights) - stack.depths[rows] - digits @ self.weights, self.weights[self.implied]
        )
        if remainders.any() or implied.view(np.uint64).max() >= self.radices[self.implied]:
            raise Unlucky("an interpolated term does not fit its power of t")
        digits[:, self.implied] = implied
        coefficients, _ = term_values(field, digits, Progression(field.invert(point)), values, len(digits) - 1)
        bounds = [*rows.searchsorted(stack.starts).tolist(), len(rows)]
        # Without its constant term in t, a polynomial would pass for a proper divisor of itself, times a monomial.
        if any(a < b and rows[a] != start for a, b, start in zip(bounds, bounds[1:], stack.starts.tolist())):
            raise Unlucky("a polynomial has lost its last coefficient")
        return [Lifted(digits[a:b], coefficients[a:b]) if a < b else None for a, b in pairwise(bounds)]
