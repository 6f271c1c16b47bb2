"""Maps from a number field to word-size prime fields, and the way back from the images under several of them.

One root of the minimal polynomial modulo each prime is enough, and one prime in `degree` or more has a root. Primes at
which it splits completely can be as rare as one in `degree` factorial.
"""

from __future__ import annotations

from functools import lru_cache
from random import Random

import numpy as np

from .._dense.lattice import Basis, lll, roughly_reduced
from .._errors import Unlucky
from .._kernels import primes, univariate
from .._kernels.native import Array
from .._packed.poly import Packed
from .elimination import first_row_of_inverse
from .field import NumberField, Poly, height_bits

# The engine is quickest modulo the lifting primes, but there are too few of those for huge coefficients.
_MOST_BITS_OF_LIFTING_PRIMES = 10_000
# The usual chains outlive a call, and their size is quadratic in their length.
_MOST_BITS_KEPT = 4000
# A coefficient is convincing if chance would give one as small with probability about 2^-this.
_EVIDENCE_BITS = 8


class Place:
    """θ -> `root` modulo `p`, as the last of a chain of such maps whose primes multiply to `modulus`.

    Their common kernel is a lattice of determinant `modulus`. An element that is short beside its basis is known from
    its images, by rounding (A. K. Lenstra, Lattices and factorization of polynomials over algebraic number fields).
    """

    def __init__(self, field: NumberField, rng: Random, modulus: int = 1, kernel: Basis | None = None) -> None:
        self.field, self._rng = field, rng
        self.p, self.root = _prime_and_root(field, modulus, rng)
        self.modulus = modulus * self.p
        self.powers = np.array([pow(self.root, k, self.p) for k in range(field.degree)], object)
        self._kernel = self._narrowed(np.array(kernel or field.matrix(field.one), object))
        # Threads may race to fill these. Whichever wins, a place agrees with those before it.
        self._following: Place | None = None
        self._rounding: tuple[Array, Array] | None = None

    def _narrowed(self, basis: Array) -> Basis:
        """A short basis of the elements of a lattice that this map takes to zero."""
        values = basis @ self.powers % self.p
        pivot = values.nonzero()[0][0]
        steps = self.field.matrix(self.field.one)
        steps[:, pivot] = values * -pow(values[pivot], -1, self.p) % self.p
        steps[pivot, pivot] = self.p
        return roughly_reduced((np.array(roughly_reduced(steps.tolist()), object) @ basis).tolist())

    def following(self) -> Place:
        place = self._following or Place(self.field, self._rng, self.modulus, self._kernel)
        if self.modulus.bit_length() < _MOST_BITS_KEPT:
            self._following = place
        return place

    def image(self, f: Poly) -> Packed:
        """It has all the terms of `f`, and so each factor keeps its leading term and its degrees."""
        residues = (f.rows @ self.powers % self.p).astype(np.int64)
        if not residues.all():
            raise Unlucky("a coefficient vanishes modulo the prime")
        return f.support.with_coefficients(residues).reduced(self.p)

    def bits_for(self, rows: Array) -> int:
        """The length of a modulus beside which these elements are too short to be chance."""
        return (height_bits(rows) + 1) * self.field.degree + _EVIDENCE_BITS + 1

    def is_short(self, rows: Array) -> bool:
        return self.bits_for(rows) <= self.modulus.bit_length()

    def elements(self, residues: Array) -> Array:
        """A short element for each integer, with the same images under the whole chain."""
        if self._rounding is None:
            basis = lll(self._kernel)[0]
            self._rounding = np.array(basis, object), np.array(first_row_of_inverse(basis)[0], object)
        vectors, coordinates = self._rounding
        rows = -((np.outer(residues, coordinates) + self.modulus // 2) // self.modulus) @ vectors
        rows[:, 0] += residues
        return rows


def _prime_and_root(field: NumberField, used: int, rng: Random) -> tuple[int, int]:
    """The root is simple, so that the field's integers have the same images as ZZ[θ]."""
    draw = primes.lifting_field if used.bit_length() < _MOST_BITS_OF_LIFTING_PRIMES else primes.checking_field
    while True:
        residues = draw(rng).scalar
        p = residues.characteristic
        for factor, multiplicity in univariate.factor(residues, residues.elements(field.minimal), rng):
            if len(factor) == 2 and multiplicity == 1 and used % p:
                return p, p - int(factor[0])


def first_place(field: NumberField, attempt: int, rng: Random) -> Place:
    """Every first attempt starts on the same chain, so that its primes are found and its lattices reduced once."""
    return Place(field, rng) if attempt else _usual_place(field.minimal)


@lru_cache(maxsize=32)
def _usual_place(minimal: tuple[int, ...]) -> Place:
    return Place(NumberField(minimal), Random(0))
