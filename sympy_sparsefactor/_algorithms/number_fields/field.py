"""A number field, and polynomials over it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from math import prod
from operator import mul
from typing import Any

import gmpy2

from ..._kernels.integers import from_integers
from ..._kernels.native import Array
from ..._polynomials.packed.arithmetic import total
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from .elimination import first_row_of_inverse

# From this length on, GMP's products repay the conversion from Python's integers.
LEAST_BITS_FOR_GMP = 1000
# Up to this many products of short integers, Python's loops beat the fixed costs of packed multiplication.
_FEW_PRODUCTS = 2500


def to_gmp(array: Array) -> Array:
    return np.frompyfunc(gmpy2.mpz, 1, 1)(array)


def from_gmp(array: Array) -> Any:
    return np.frompyfunc(int, 1, 1)(array)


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

    def ratio(self, a: Array, b: Array) -> tuple[Array, int]:
        """a / b, as an element and its denominator."""
        if not b[1:].any():
            return a, b[0]
        inverse, denominator = first_row_of_inverse(self.matrix(b))
        scale = np.array(inverse, object)
        scale = scale @ self.matrix(a) if a[1:].any() else scale * a[0]
        spare = int(gmpy2.gcd(denominator, *scale))
        return scale // spare, denominator // spare

    def with_lead(self, f: Poly, lead: Array) -> tuple[Array, int]:
        """The rows of the multiple of `f` with this leading coefficient, and their denominator."""
        scale, denominator = self.ratio(lead, f.rows[0])
        return times(f.rows, self.matrix(scale)) if scale[1:].any() else f.rows * scale[0], denominator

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
            # The coordinates of both sides, and the minimal polynomial, are under an eighth of the base.
            bits = sum(height_bits(g.rows) + self.growth for g in (f, *factors)) + pairs.bit_length()
            bits = max(bits, *map(int.bit_length, self.minimal)) + 3
            if (pairs + 4 * len(f.rows)) * (1 + bits * self.degree // 1000) ** 1.5 <= _FEW_PRODUCTS:
                return self._is_product_at(gmpy2.mpz(1) << bits, f, factors)
        return self._is_packed_product(f, factors)

    def _is_packed_product(self, f: Poly, factors: Sequence[Poly]) -> bool:
        """The same with θ as one more variable. Only the factors are scaled and reduced, not their long product."""
        *others, last = sorted(factors, key=lambda g: len(g.rows))
        short = self.product(others or [Poly(Packed.constant(f.support.nvars, 1), self.one[None])])
        # This multiple gives the product the leading coefficient of `f`, times the denominator.
        scale, denominator = self.ratio(f.rows[0], short.rows[0] @ self.matrix(last.rows[0]))
        rows = times(short.rows, self.matrix(scale))
        spare = int(gmpy2.gcd(denominator, *rows.flat))
        rows, parts = rows // spare, []
        exponents = np.column_stack([last.support.exponents(), np.zeros(len(last.rows), np.int64)])
        for coordinates in last.limbs.reshape(*last.rows.shape, -1).swapaxes(0, 1):
            parts.append(Packed.from_terms(exponents, coordinates) * _flattened(Poly(short.support, rows)))
            rows = np.column_stack([0 * rows[:, 0], rows[:, :-1]]) - np.outer(
                rows[:, -1], np.array(self.minimal[:-1], object)
            )
        return total(parts) == _flattened(f).scaled(denominator // spare)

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
    length, degree = f.rows.shape
    exponents = np.empty((length, degree, f.support.nvars + 1), np.int64)
    exponents[..., :-1], exponents[..., -1] = f.support.exponents()[:, None], np.arange(degree)[::-1]
    limbs = f.limbs.reshape(length, degree, -1)[:, ::-1]
    return Packed.from_terms(exponents.reshape(length * degree, -1), limbs.reshape(length * degree, -1))
