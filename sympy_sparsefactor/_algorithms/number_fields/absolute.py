"""The absolute factors of a polynomial that is irreducible over QQ or GF(p). They are conjugates of one another.

A factor modulo a prime that has a simple point is the image of one of them. Its coefficients at several primes tell
the field by lattice reduction (Bertone, Cheze and Galligo 2010), whichever conjugate each prime shows.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import count, dropwhile
from math import ceil, gcd, log2
from operator import not_
from random import Random
from typing import NamedTuple

from ..._kernels import polynomials, primes, univariate
from ..._kernels.evaluation import Axis, Progression, evaluate
from ..._kernels.extension_fields import irreducible_polynomial
from ..._kernels.field import prime_field
from ..._polynomials.dense.factor import factor_list as dense_factor_list
from ..._polynomials.dense.lattice import roughly_reduced
from ..._polynomials.dense.modular import centered
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.limits import SECURITY_BITS, check_image, check_lifted_bits
from ..._shared.options import current_options
from ..._steps.attempts.retries import new_generator
from ..._steps.costs.thresholds import LEAST_FIELD_ORDER
from ..._steps.probing.boxes import Grid
from ..._steps.probing.resultant_box import ResultantBox
from ..._steps.reductions.exponent_lattice import direction
from ..elimination.resultants import resultant
from ..front import factor_list
from ..galois_fields.factor import count_factors
from .elimination import first_row_of_inverse
from .field import NumberField, Poly

# A relation is convincing if chance would give one as short with probability about 2^-this.
_EVIDENCE_BITS = 20
# Each try reduces a lattice for this many coefficients, so the next waits until the modulus is this much longer.
_CANDIDATES, _GROWTH = 2, 1.3
_MOST_IMAGES = 6


class Conjugates(NamedTuple):
    """A monic factor for each root c of `minimal`: each monomial has a row of the numerators of 1, c, c^2, ..."""

    minimal: list[int]  # from the constant term up
    monomials: list[tuple[int, ...]]
    rows: list[list[int]]
    denominator: int


def most_conjugates(f: Packed) -> int:
    """Return a multiple of their number, which divides each vertex, since they all have one Newton polytope."""
    exponents = f.exponents()
    bound = gcd(*f.degrees(), *exponents[0].tolist(), *exponents[-1].tolist(), int(exponents.sum(axis=1).max()))
    return 1 if bound == 1 or small.is_evidently_irreducible(f) else bound


def _image(f: Packed, rng: Random) -> tuple[list[tuple[int, int]], Progression | None]:
    """Return the degrees and multiplicities of the factors of an image modulo f's prime, and any simple zero of f."""
    field, degrees = prime_field(f.modulus).scalar, f.degrees()
    v = min([v for v, degree in enumerate(degrees) if degree], key=degrees.__getitem__)
    check_image(degrees[v])
    point, rows = field.random(f.nvars, rng), Axis((np.arange(f.nvars) == v).astype(np.int64), 0, degrees[v] + 1)
    point[v] = field.ones(1)[0]
    image = polynomials.trimmed(field, evaluate(field, f.view, Progression(point), rows).ravel())
    factors = univariate.factor(field, image, rng) if len(image) > 1 else []
    roots = [factor[:1] for factor, k in factors if len(factor) == 2 and k == 1]
    if roots:
        point[v] = field.subtract(field.zeros(1), roots[0])[0]
    return [(len(factor) - 1, k) for factor, k in factors], Progression(point) if roots else None


def smooth_factor(f: Packed, rng: Random) -> Packed | None:
    """Return an absolutely irreducible factor of a polynomial modulo a prime, if one image shows that it has one."""
    if (zero := _image(f, rng)[1]) is None:
        return None
    field = prime_field(f.modulus).scalar
    return next(g for g, _ in factor_list(f)[1] if not field.nonzero(evaluate(field, g.view, zero)).any())


def splitting_degree(f: Packed) -> int:
    """Return the k for which an irreducible polynomial modulo p has its absolute factors over GF(p^k). There are k."""
    bound, rng = most_conjugates(f), new_generator()
    if bound == 1 or direction(f) is not None:
        return bound
    for _ in range(_MOST_IMAGES * (1 if f.modulus > LEAST_FIELD_ORDER else 3)):
        if (bound := gcd(bound, *[degree for degree, k in _image(f, rng)[0] if k == 1])) == 1:
            return 1
    return count_factors(f, irreducible_polynomial(f.modulus, bound))


def conjugates(f: Packed) -> Conjugates | None:
    """Return the absolute factors of a primitive irreducible polynomial over ZZ, or None if it is its own."""
    if most_conjugates(f) == 1:
        return None
    if (step := direction(f)) is not None:
        return _on_line(f, step.tolist())
    search = None
    for factor in _modular_factors(f):
        if factor.degrees() == f.degrees():
            return None
        # An unlucky prime splits a factor further, or loses one of its terms.
        if search is None or (sum(factor.degrees()), len(factor)) > (
            sum(search.support.degrees()),
            len(search.support),
        ):
            search = _Search(f, factor)
        if factor.has_monomials_of(search.support) and (found := search.with_image(factor)):
            return found
    raise AssertionError("the primes never end")


def _on_line(f: Packed, step: list[int]) -> Conjugates:
    """Split a polynomial in one Laurent monomial, whose factors have two terms."""
    pivot = next(v for v, e in enumerate(step) if e)
    check_image(degree := f.degrees()[pivot] // step[pivot])
    minimal = [0] * (degree + 1)
    for monomial, c in f.to_dict().items():
        minimal[monomial[pivot] // step[pivot]] = c
    monomials = [tuple([max(sign * e, 0) for e in step]) for sign in (1, -1)]
    return Conjugates(minimal, monomials, [[1], [0, -1]], 1)


@lru_cache(maxsize=256)
def _prime(index: int) -> int:
    """Return the same primes on every call, so that the field's generator does not depend on the seed."""
    return primes.lifting_field(Random(index)).characteristic


def _modular_factors(f: Packed) -> Iterator[Packed]:
    rng, seen = Random(0), set[int]()
    for p in map(_prime, count()):
        if p not in seen and len(image := f.reduced(p)) == len(f) and (factor := smooth_factor(image, rng)):
            yield factor
        seen.add(p)


class _Search:
    """The coefficients of one monic factor modulo more and more primes, until they tell its field and their values."""

    def __init__(self, f: Packed, first: Packed) -> None:
        self._f, self.support, self._degree = f, first, sum(f.degrees()) // sum(first.degrees())
        self._residues, self._modulus, self._due_bits = [0] * len(first), 1, 0.0
        # A generator is sought among the coefficients, and then among sums of them all with ever greater weights.
        self._candidates, self._next = list[int](), count(1)

    def with_image(self, factor: Packed) -> Conjugates | None:
        p, modulus = factor.modulus, self._modulus
        inverse = pow(modulus, -1, p)
        self._residues = [a + (b - a) * inverse % p * modulus for a, b in zip(self._residues, factor.coefficients())]
        self._modulus *= p
        check_lifted_bits(bits := self._modulus.bit_length())
        if bits < self._due_bits or self._degree < 2:
            return None
        self._due_bits, untried, self._candidates = bits * _GROWTH, self._candidates, []
        while len(self._candidates) < _CANDIDATES:
            index = untried.pop(0) if untried else next(self._next)
            minimal = self._minimal(root := self._candidate(index))
            if minimal is None or len(minimal) > self._degree:
                self._candidates.append(index)
                if minimal and (found := self._over(minimal, root)):
                    return found
            elif index > len(self._residues) + self._degree**2 * len(self._residues):
                return None  # so few primes have misled us
        return None

    def _candidate(self, index: int) -> int:
        if index < len(self._residues):
            return -self._residues[index] % self._modulus
        base = index - len(self._residues) + 1
        return -sum(c * pow(base, k, self._modulus) for k, c in enumerate(self._residues[1:])) % self._modulus

    def _relations(self, root: int, size: int) -> list[list[int]]:
        """Return a short basis of the polynomials of this length that vanish at a residue."""
        rows = [[self._modulus] + [0] * (size - 1)]
        rows += [
            [int(centered(-pow(root, k, self._modulus), self._modulus))] + [int(j == k) for j in range(1, size)]
            for k in range(1, size)
        ]
        return roughly_reduced(rows)

    def _is_short(self, vector: list[int]) -> bool:
        return len(vector) * (max(map(abs, vector)).bit_length() + 1) + _EVIDENCE_BITS < self._modulus.bit_length()

    def _minimal(self, root: int) -> list[int] | None:
        """Return the likely minimal polynomial of a candidate, whose degree divides that of the field."""
        for degree in range(1, self._degree + 1):
            if self._degree % degree == 0:
                shortest = min(self._relations(root, degree + 1), key=lambda row: max(map(abs, row)))
                if self._is_short(shortest) and shortest[-1] and [k for _, k in dense_factor_list(shortest)[1]] == [1]:
                    return [int(c) // (gcd(*shortest) * (1 if shortest[-1] > 0 else -1)) for c in shortest]
        return None

    def _over(self, minimal: list[int], root: int) -> Conjugates | None:
        """By Gauss's lemma each coefficient, times f's leading one and the derivative of the monic minimal polynomial,
        is an integer polynomial in the root of about f's height. So rounding in the lattice of relations finds it."""
        f, modulus, degree, lead = self._f, self._modulus, self._degree, minimal[-1]
        if gcd(lead, modulus) > 1:
            return None
        slope = sum(k * c * pow(root, k - 1, modulus) for k, c in enumerate(minimal) if k)
        scale = f.coefficient(0) * pow(lead, -1, modulus) * slope % modulus
        basis = self._relations(root, degree)
        coordinates, determinant = first_row_of_inverse(basis)
        residues = np.array([c * scale % modulus for c in self._residues], object)
        rows = -((2 * np.outer(residues, np.array(coordinates, object)) + determinant) // (2 * determinant)) @ np.array(
            basis, object
        )
        rows[:, 0] += residues
        if not all(any(row) and self._is_short(row) for row in rows.tolist()):
            return None
        # The field's generator is the root times `lead`, which is an algebraic integer.
        powers = np.array([lead**k for k in range(degree)], object)
        field = NumberField((*[c * power for c, power in zip(minimal, powers[::-1].tolist())], 1))
        rows, denominator = field.with_lead(Poly(self.support, rows * powers[::-1]), field.one)
        if not _is_norm(f, field, self.support, rows, denominator):
            return None
        return Conjugates(minimal, list(self.support.to_dict()), (rows * powers).tolist(), int(denominator))


def _is_norm(f: Packed, field: NumberField, support: Packed, rows: np.ndarray, denominator: int) -> bool:
    """Tell whether the conjugates of a monic polynomial multiply to f over its leading coefficient."""
    exponents, scale, rng = support.exponents(), denominator**field.degree, new_generator()
    columns = list(dropwhile(not_, [Packed.from_terms(exponents, list(map(int, column))) for column in rows.T[::-1]]))
    minimal = [Packed.constant(f.nvars, c) for c in field.minimal[::-1]]
    if len(columns) < 2:
        return False
    if current_options().proof:
        return resultant(minimal, columns).scaled(f.coefficient(0)) == f.scaled(scale)
    height = (
        field.degree * (max(g.height_bits for g in columns) + field.growth + len(support).bit_length()) + f.height_bits
    )
    box = ResultantBox(minimal, columns)
    for _ in range(ceil(SECURITY_BITS / -log2(primes.chance_of_vanishing(sum(f.degrees()), 2 * height)))):
        residues = primes.checking_field(rng).scalar
        point = residues.random(f.nvars, rng)
        try:
            norm = box.values(residues, Grid.line(point, point, range(1))).item()
        except Unlucky:
            return False
        if (
            norm * f.coefficient(0) - scale * evaluate(residues, f.view, Progression(point)).item()
        ) % residues.characteristic:
            return False
    return True
