"""A number field, and polynomials over it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import prod
from operator import mul
from typing import Any

import gmpy2
import numpy as np

from .._kernels.integers import from_integers
from .._kernels.native import Array
from .._packed.poly import Packed
from .elimination import first_row_of_inverse

# From this length on, GMP's products repay the conversion from Python's integers.
LEAST_BITS_FOR_GMP = 1000
# Up to this many products of short integers, Python's loops beat the fixed costs of packed multiplication.
_FEW_PRODUCTS = 2500

to_gmp, from_gmp = np.frompyfunc(gmpy2.mpz, 1, 1), np.frompyfunc(int, 1, 1)


def times(a: Array, b: Array) -> Array:
    """a @ b, for arrays of Python's integers."""
    if not b.size or height_bits(b) <= LEAST_BITS_FOR_GMP // 4:
        return a @ b
    return from_gmp(to_gmp(a) @ to_gmp(b))


class Poly:
    """A nonzero polynomial over a number field, up to a constant factor.

    It has the monomials of `support`, whose own coefficients mean nothing, and a nonzero element in each of `rows`.
    """

    def __init__(self, support: Packed, rows: Array) -> None:
        self.support, self.rows = support, rows
        self._limbs: Array | None = None

    @classmethod
    def from_terms(cls, exponents: Array, rows: Array) -> Poly:
        """From distinct exponents in any order. Zero rows are dropped."""
        kept = np.flatnonzero((rows != 0).any(axis=1))
        return cls.numbered(Packed.from_terms(exponents[kept], kept + 1), rows)

    @classmethod
    def numbered(cls, support: Packed, rows: Array) -> Poly:
        """From a polynomial whose coefficient k stands for the k-th of the rows, counted from 1."""
        return cls(support, rows[support.limbs[:, 0] - 1])

    @property
    def limbs(self) -> Array:
        """The coordinates of all the rows, as the kernels take integers."""
        if self._limbs is None:
            self._limbs = from_integers(self.rows.ravel().tolist())
        return self._limbs

    @property
    def is_constant(self) -> bool:
        return not self.support.extents.high.any()


def height_bits(rows: Array) -> int:
    return max(map(int.bit_length, rows.ravel().tolist()))


class NumberField:
    """QQ(θ) for a root θ of a monic irreducible integer polynomial, which is given from its constant term up.

    An element of ZZ[θ] is its coordinates in 1, θ, θ^2, ..., as an array of Python's integers.
    """

    def __init__(self, minimal: tuple[int, ...]) -> None:
        self.minimal, self.degree = minimal, len(minimal) - 1
        self.one = np.array([1] + [0] * (self.degree - 1), object)
        self.theta = self.matrix(self.one, 2)[1]
        # Its product with any algebraic integer of the field is in ZZ[θ].
        self.different = np.array([k * c for k, c in enumerate(minimal)][1:], object)
        self._powers = self.matrix(self.one, 2 * self.degree - 1)
        # A product of two elements has at most this many bits more than both together.
        self.growth = height_bits(self._powers) + 2 * self.degree.bit_length()

    def matrix(self, a: Array, count: int = 0) -> Array:
        """a, aθ, aθ^2, ...: by default, so many that b @ matrix(a) is the product of a and b."""
        rows = [a.tolist()]
        for _ in range((count or self.degree) - 1):
            *lower, top = rows[-1]
            rows.append([c - top * m for c, m in zip([0, *lower], self.minimal)])
        return np.array(rows, object)

    def with_lead(self, f: Poly, lead: Array) -> tuple[Array, int]:
        """The rows of the multiple of `f` with this leading coefficient, and their denominator."""
        if not f.rows[0, 1:].any():
            return f.rows @ self.matrix(lead) if lead[1:].any() else f.rows * lead[0], f.rows[0, 0]
        inverse, denominator = first_row_of_inverse(self.matrix(f.rows[0]))
        scale = np.array(inverse, object)
        scale = scale @ self.matrix(lead) if lead[1:].any() else scale * lead[0]
        spare = int(gmpy2.gcd(denominator, *scale))
        return times(f.rows, self.matrix(scale // spare)), denominator // spare

    def monic(self, f: Poly) -> Poly:
        """The least multiple with a rational leading coefficient."""
        return primitive(Poly(f.support, self.with_lead(f, self.one)[0]))

    def product(self, polys: Sequence[Poly]) -> Poly:
        return reduce(self._multiply, polys)

    def power(self, f: Poly, exponent: int) -> Poly:
        """For a positive exponent."""
        result = f
        for bit in bin(exponent)[3:]:
            result = self.product([result, result, f] if bit == "1" else [result, result])
        return result

    def _multiply(self, f: Poly, g: Poly) -> Poly:
        product = _flattened(f) * _flattened(g)
        exponents = product.exponents()
        starts = np.append(True, (exponents[1:, :-1] != exponents[:-1, :-1]).any(axis=1))
        unreduced = np.zeros((starts.sum(), len(self._powers)), object)
        unreduced[starts.cumsum() - 1, exponents[:, -1]] = np.array(product.coefficients(), object)
        rows = unreduced[:, : self.degree] + times(unreduced[:, self.degree :], self._powers[self.degree :])
        return Poly.from_terms(exponents[starts, :-1], rows)

    def is_product(self, f: Poly, factors: Sequence[Poly]) -> bool:
        """Whether `f` is a constant times the product, by exact multiplication."""
        pairs = prod(len(g.rows) for g in factors)
        if pairs <= _FEW_PRODUCTS:
            # The coordinates of both sides are under an eighth of the base.
            bits = sum(height_bits(g.rows) + self.growth for g in (f, *factors)) + pairs.bit_length() + 3
            if (pairs + 4 * len(f.rows)) * (1 + bits * self.degree // 1000) ** 1.5 <= _FEW_PRODUCTS:
                return self._is_product_at(gmpy2.mpz(1) << bits, f, factors)
        g = self.product(factors)
        if not f.support.has_monomials_of(g.support):
            return False
        if not f.rows[0, 1:].any() and not g.rows[0, 1:].any():
            return np.array_equal(f.rows * g.rows[0, 0], g.rows * f.rows[0, 0])
        return np.array_equal(times(f.rows, self.matrix(g.rows[0])), times(g.rows, self.matrix(f.rows[0])))

    def _is_product_at(self, base: Any, f: Poly, factors: Sequence[Poly]) -> bool:
        """The same modulo m(base), with `base` for θ. That takes no element to zero that is short beside the base."""
        powers = np.array([base**k for k in range(self.degree + 1)], object)
        powers, modulus = powers[:-1], sum(map(mul, self.minimal, powers))
        degrees = f.support.degrees()
        if degrees != list(map(sum, zip(*(g.support.degrees() for g in factors)))):
            return False
        width = max(degrees).bit_length()
        weights = [1 << width * i for i in reversed(range(len(degrees)))]

        def image(g: Poly) -> dict[int, Any]:
            return dict(zip([sum(map(mul, monomial, weights)) for monomial in g.support.to_dict()], g.rows @ powers))

        product = image(factors[0])
        for g in factors[1:]:
            terms, product = product.items(), {}
            for monomial, c in image(g).items():
                for other, d in terms:
                    product[monomial + other] = product.get(monomial + other, 0) + c * d
        target = image(f)
        a, b = product[max(product)] % modulus, target[max(target)]
        return not any((target.get(k, 0) * a - product.get(k, 0) * b) % modulus for k in {*target, *product})


def primitive(f: Poly) -> Poly:
    return Poly(f.support, f.rows // int(gmpy2.gcd(*f.rows.flat)))


def _flattened(f: Poly) -> Packed:
    """Over ZZ, with θ as one more variable."""
    terms, powers = f.rows.nonzero()
    return Packed.from_terms(np.column_stack([f.support.exponents()[terms], powers]), f.rows[terms, powers].tolist())
