"""Maps from a number field to word-size prime fields, and the way back from the images under several of them.

One root of the minimal polynomial modulo each prime is enough, and one prime in `degree` or more has a root. Primes at
which it splits completely can be as rare as one in `degree` factorial.
"""

from __future__ import annotations

from functools import lru_cache
from random import Random

from ..._kernels import primes, univariate
from ..._kernels.field import prime_field
from ..._kernels.lattice import reduce_lattice
from ..._kernels.native import Array
from ..._polynomials.dense.lattice import WORD_BITS, lll, roughly_reduced
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from .elimination import first_row_of_inverse
from .field import LEAST_BITS_FOR_GMP, NumberField, Poly, from_gmp, height_bits, to_gmp

# The engine is quickest modulo the lifting primes, but there are too few of those for huge coefficients.
_MOST_BITS_OF_LIFTING_PRIMES = 10_000
# The usual chains outlive a call, and their size is quadratic in their length.
_MOST_BITS_KEPT = 4000
# A coefficient is convincing if chance would give one as small with probability about 2^-this.
_EVIDENCE_BITS = 8
# Products of steps grow skew, and past this length would need several rounds of reduction.
_MOST_STEP_BITS = 40
# Up to this many, Python's integers beat the kernels' fixed costs.
_FEW_COORDINATES = 200


class Place:
    """θ -> `root` modulo `p`, as the last of a chain of such maps whose primes multiply to `modulus`.

    Their common kernel is a lattice of determinant `modulus`. An element that is short beside its basis is known from
    its images, by rounding (A. K. Lenstra, Lattices and factorization of polynomials over algebraic number fields).
    """

    # The kernel's basis is _steps @ _basis. The steps are short, and are only multiplied out now and then.
    _steps: Array
    _basis: Array

    def __init__(self, field: NumberField, rng: Random, before: Place | None = None) -> None:
        self.field, self._rng = field, rng
        self.p, self.root = _prime_and_root(field, before.modulus if before else 1, rng)
        self.modulus: int = before.modulus * self.p if before else self.p
        self.powers = np.array([pow(self.root, k, self.p) for k in range(field.degree)], object)
        identity = np.identity(field.degree, object)
        self._steps, self._basis = self._narrowed(*((before._steps, before._basis) if before else (identity, identity)))
        # Threads may race to fill these. Whichever wins, a place agrees with those before it.
        self._following: Place | None = None
        self._rounding: tuple[Array, Array] | None = None

    def _narrowed(self, steps: Array, basis: Array) -> tuple[Array, Array]:
        """A fairly short basis of the elements of a lattice that this map takes to zero."""
        values = steps @ (basis @ self.powers % self.p) % self.p
        pivot = values.nonzero()[0][0]
        step = np.identity(self.field.degree, np.int64)
        step[:, pivot] = values * -pow(int(values[pivot]), -1, self.p) % self.p
        step[pivot, pivot] = self.p
        step = reduce_lattice(step)
        if height_bits(steps) + int(abs(step).sum(axis=1).max()).bit_length() <= _MOST_STEP_BITS:
            return (step @ steps.astype(np.int64)).astype(object), basis
        reduced = roughly_reduced((step.astype(object) @ steps @ basis).tolist())
        return np.identity(len(step), object), np.array(reduced, object)

    def following(self) -> Place:
        place = self._following or Place(self.field, self._rng, self)
        if self.modulus.bit_length() < _MOST_BITS_KEPT:
            self._following = place
        return place

    def image(self, f: Poly) -> Packed:
        """It has all the terms of `f`, and so each factor keeps its leading term and its degrees."""
        if f.rows.size <= _FEW_COORDINATES:
            residues = (f.rows @ self.powers % self.p).astype(np.uint64)
        else:
            scalar = prime_field(self.p).scalar
            coordinates = scalar.residues(f.limbs).reshape(f.rows.shape)
            residues = scalar.matmul(self.powers.astype(np.uint64)[None], coordinates.T)[0]
        if not residues.all():
            raise Unlucky("a coefficient vanishes modulo the prime")
        return Packed(f.support.nvars, f.support.bits, f.support.exponent_words, residues[:, None], self.p)

    def bits_for(self, rows: Array) -> int:
        """The length of a modulus beside which these elements are too short to be chance."""
        return (height_bits(rows) + 1) * self.field.degree + _EVIDENCE_BITS + 1

    def is_short(self, rows: Array) -> bool:
        return self.bits_for(rows) <= self.modulus.bit_length()

    def elements(self, residues: Array) -> Array:
        """A short element for each integer, with the same images under the whole chain."""
        if self._rounding is None:
            skew = self._steps @ self._basis
            basis = roughly_reduced(skew.tolist()) if height_bits(skew) <= WORD_BITS else lll(skew.tolist())[0]
            self._rounding = np.array(basis, object), np.array(first_row_of_inverse(basis)[0], object)
        if self.modulus.bit_length() > LEAST_BITS_FOR_GMP:
            residues = to_gmp(residues)
        vectors, coordinates = self._rounding
        rows = -((np.outer(residues, coordinates) + self.modulus // 2) // self.modulus) @ vectors
        rows[:, 0] += residues
        return from_gmp(rows)


def _prime_and_root(field: NumberField, used: int, rng: Random) -> tuple[int, int]:
    """The root is simple, so that the field's integers have the same images as ZZ[θ]."""
    draw = primes.lifting_field if used.bit_length() < _MOST_BITS_OF_LIFTING_PRIMES else primes.checking_field
    while True:
        residues = draw(rng)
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
