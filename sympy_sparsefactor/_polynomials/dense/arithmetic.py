"""Arithmetic in ZZ[x]. Products and quotients go through one big integer (Kronecker substitution)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from gmpy2 import gcd, mpz, pack, unpack

from ..._kernels.memory import reserve_for_gmp
from . import long_integers

Dense = list[int]

# Up to this length, shifting the whole value for each coefficient costs less than packing twice.
_MOST_FOR_HORNER = 16


def trimmed(a: Sequence[int]) -> Dense:
    length = len(a)
    while length and not a[length - 1]:
        length -= 1
    return list(a[:length])


def height_bits(a: Dense) -> int:
    return max(max(a), -min(a)).bit_length()


def primitive(a: Dense) -> tuple[int, Dense]:
    """The signed content of a nonzero polynomial, and its primitive part with positive leading coefficient."""
    content = int(gcd(*a)) if a[-1] > 0 else -int(gcd(*a))
    return content, a if content == 1 else [c // content for c in a]


def derivative(a: Dense) -> Dense:
    return [i * a[i] for i in range(1, len(a))]


def subtract(a: Dense, b: Dense) -> Dense:
    return trimmed([c - d for c, d in zip_longest(a, b, fillvalue=0)])


def inflated(a: Dense, k: int) -> Dense:
    """a(x^k)."""
    result = [0] * ((len(a) - 1) * k + 1)
    result[::k] = a
    return result


def to_integer(a: Dense, bits: int) -> int:
    """a(2^bits), for coefficients below 2^(bits - 1) in magnitude."""
    reserve_for_gmp(len(a) * bits)
    if len(a) <= _MOST_FOR_HORNER:
        value = mpz(0)
        for c in reversed(a):
            value = (value << bits) + c
        return value
    half = mpz(1) << (bits - 1)
    return pack([c + half for c in a], bits) - pack([half] * len(a), bits)


def from_integer(value: int, bits: int) -> Dense:
    """The polynomial with coefficients in [-2^(bits - 1), 2^(bits - 1)) whose value at 2^bits is given."""
    half = mpz(1) << (bits - 1)
    offset = pack([half] * (value.bit_length() // bits + 2), bits)
    return trimmed([c - half for c in unpack(value + offset, bits)])


def product(factors: Sequence[Dense]) -> Dense:
    """Multiply one or more nonzero polynomials."""
    if len(factors) == 1:
        return factors[0]
    bits = sum([sum(map(abs, a)).bit_length() for a in factors]) + 1
    values = [to_integer(a, bits) for a in factors]
    reserve_for_gmp(sum(map(len, factors)) * bits)
    for k in range(0, 2 * len(factors) - 2, 2):
        values.append(long_integers.product(values[k], values[k + 1]))
    return from_integer(values[-1], bits)


def quotient(a: Dense, b: Dense) -> Dense | None:
    """a / b, or None if the primitive polynomial b does not divide a."""
    if not a:
        return []
    if len(b) > len(a) or a[-1] % b[-1] or (b[0] and a[0] % b[0]):
        return None
    spare = height_bits(b) + len(b).bit_length() + 1
    bits = max(height_bits(a) + len(b).bit_length(), spare) + 8
    while True:
        value, remainder = long_integers.divide(to_integer(a, bits), to_integer(b, bits))
        if remainder:
            return None
        result = from_integer(value, bits)
        # With no carry between the coefficients of result * b, equal values mean equal polynomials.
        if height_bits(result) + spare <= bits:
            return result
        bits += bits // 2
