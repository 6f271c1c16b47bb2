"""Polynomials modulo an integer of any size. Coefficients are in [0, modulus), and leading zeros are allowed."""

from __future__ import annotations

from operator import mul

from gmpy2 import mpz, pack, unpack

from ..._kernels.memory import reserve_for_gmp
from . import long_integers
from .arithmetic import Dense

# Divisors up to this degree divide faster one coefficient at a time than through a reciprocal.
LONG_DIVISION_DEGREE = 20


def product(a: Dense, b: Dense, length: int | None = None) -> Dense:
    """The first `length` coefficients, by default all, of the unreduced product."""
    if length is None:
        length = len(a) + len(b) - 1
    a, b = a[:length], b[:length]
    bits = max(a).bit_length() + max(b).bit_length() + min(len(a), len(b)).bit_length()
    reserve_for_gmp((len(a) + len(b)) * bits)
    result = unpack(long_integers.product(pack(a, bits), pack(b, bits)), bits)[:length]
    return result + [0] * (length - len(result))


def multiply(a: Dense, b: Dense, modulus: int, length: int | None = None) -> Dense:
    return [c % modulus for c in product(a, b, length)]


def centered(value: int, modulus: int) -> int:
    value %= modulus
    return value - modulus if 2 * value > modulus else value


class Divisor:
    """A monic polynomial, ready for divisions whose quotients have at most `longest` coefficients."""

    def __init__(self, poly: Dense, modulus: int, longest: int) -> None:
        self.poly, self.modulus, self.degree = poly, modulus, len(poly) - 1
        self.reciprocal = self._reciprocal(longest) if self.degree > LONG_DIVISION_DEGREE else None

    def _reciprocal(self, length: int) -> Dense:
        """The inverse of the reversed polynomial as a power series, by Newton's iteration."""
        if length == 1:
            return [mpz(1)]
        known = self._reciprocal((length + 1) // 2)
        error = [-c % self.modulus for c in product(self.poly[::-1], known, length)[len(known) :]]
        return known + multiply(known, error, self.modulus, len(error))

    def quotient(self, a: Dense) -> Dense:
        """The quotient of a longer polynomial, whose coefficients may be any integers."""
        modulus, degree = self.modulus, self.degree
        top = a[: degree - 1 : -1]
        if self.reciprocal:
            return multiply([c % modulus for c in top], self.reciprocal, modulus, len(top))[::-1]
        tail = self.poly[-2::-1]
        result: Dense = []
        for c in top:
            result.append((c - sum(map(mul, tail, reversed(result)))) % modulus)
        return result[::-1]

    def remainder(self, a: Dense) -> Dense:
        """Exactly `degree` coefficients, for `a` with at least as many."""
        if len(a) == self.degree:
            return [c % self.modulus for c in a]
        return [(c - d) % self.modulus for c, d in zip(a, product(self.quotient(a), self.poly, self.degree))]
