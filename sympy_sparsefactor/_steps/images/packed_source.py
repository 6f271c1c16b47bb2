"""Images of a packed polynomial."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from ..._kernels.evaluation import NO_AXIS, Axis, Face, Progression, evaluate, integer_image, top_face
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._kernels.terms import TermsView
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.limits import check_image
from ..._shared.phases import phase
from .source import Columns
from .weights import regularizing_weights

_SAMPLE_TERMS = 256
_MOST_LIMBS_REDUCED_AGAIN = 4


class PackedSource:
    """The `Source` of a polynomial whose top `face` under `weights` is one term.

    If `elements` are set, they take the place of its terms, with coefficients in the field of its images.
    """

    elements: TermsView | None = None

    def __init__(self, poly: Packed, weights: Array, face: Face) -> None:
        self.poly, self.modulus, self.size = poly, poly.modulus, len(poly)
        self.degrees, self.weights, self.degree = poly.extents.high, weights, face.high - face.low
        self.lead_index = int(face.indices[0])
        self.lead_coefficient = poly.coefficient(self.lead_index)
        self.lead = poly.exponents(face.indices)[0]
        self.rows = Axis(weights, -face.low, self.degree + 1)
        self._residues: tuple[int, TermsView] = 0, poly.view
        self._sample: Array | None = None

    @property
    def sample(self) -> Array:
        """The exponents of terms from all over the polynomial."""
        if self._sample is None:
            self._sample = self.poly.exponents(slice(None, None, self.size // _SAMPLE_TERMS + 1))
        return self._sample

    def _terms_in(self, field: Field) -> TermsView:
        """Long coefficients are reduced once for all the images modulo a prime."""
        poly, p = self.poly, field.characteristic
        if poly.limbs.shape[1] > _MOST_LIMBS_REDUCED_AGAIN and not self.modulus and self._residues[0] != p:
            residues = field.residues(poly.limbs)[:, None]
            self._residues = p, TermsView(poly.nvars, poly.bits, poly.exponent_words, residues)
        return self._residues[1]

    @phase("evaluate")
    def images(
        self, field: Field, progression: Progression, columns: Columns | None = None, steps: range = range(1)
    ) -> Array:
        axis = NO_AXIS
        if columns is not None:
            axis = Axis(columns.weights, -columns.low - int(columns.weights @ self.lead), columns.size)
        check_image(self.degree, axis.size * self.rows.size)
        terms = self.elements or self._terms_in(field)
        return evaluate(field, terms, progression, self.rows, axis, steps, self.lead_index, terms is self.elements)

    @phase("evaluate")
    def integer_image(self, point: list[int], rng: Random) -> list[int]:
        check_image(self.degree)
        sixteenths_of_bits = np.array([(value**16).bit_length() for value in point])
        monomial_bits = top_face(self.poly.view, sixteenths_of_bits).high // 16 + 1
        bits = self.poly.height_bits + self.size.bit_length() + monomial_bits
        return integer_image(self.poly.view, point, self.rows, bits)


def packed_sources(polys: Sequence[Packed], rng: Random) -> list[PackedSource]:
    """Sources under the same weights, for polynomials without monomial content."""
    weights, faces = regularizing_weights(polys, rng)
    return [PackedSource(poly, weights, face) for poly, face in zip(polys, faces)]
