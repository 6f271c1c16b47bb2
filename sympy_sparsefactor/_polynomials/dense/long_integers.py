"""Arithmetic on integers of millions of bits. GMP cannot be interrupted, so it gets them in pieces."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpz

# GMP gets no product or dividend longer than this.
MOST_BITS_AT_ONCE = 1 << 24


def product(a: Any, b: Any) -> Any:
    """a * b, by Karatsuba's method down to what GMP may have."""
    if a.bit_length() < b.bit_length():
        a, b = b, a
    if a.bit_length() + b.bit_length() <= MOST_BITS_AT_ONCE or b.bit_length() <= 64:
        return a * b
    half = a.bit_length() // 2
    a_high, a_low = _split(a, half)
    if b.bit_length() <= half:
        return (product(a_high, b) << half) + product(a_low, b)
    b_high, b_low = _split(b, half)
    high, low = product(a_high, b_high), product(a_low, b_low)
    return (((high << half) + product(a_high + a_low, b_high + b_low) - high - low) << half) + low


def divide(a: Any, b: Any) -> tuple[Any, Any]:
    """divmod(a, b), half of the quotient at a time (Burnikel and Ziegler 1998)."""
    quotient_bits = a.bit_length() - b.bit_length()
    if 2 * a.bit_length() <= MOST_BITS_AT_ONCE or quotient_bits <= 64 or b.bit_length() <= 64:
        return divmod(a, b)
    if b.bit_length() > quotient_bits + 64:
        # The leading bits alone give the quotient to within one.
        spare = b.bit_length() - quotient_bits - 32
        estimate, _ = divide(a >> spare, b >> spare)
        correction, remainder = divmod(a - product(estimate, b), b)
        return estimate + correction, remainder
    half = quotient_bits // 2
    a_high, a_low = _split(a, half)
    high, remainder = divide(a_high, b)
    low, remainder = divide((remainder << half) + a_low, b)
    return (high << half) + low, remainder


def _split(a: Any, bits: int) -> tuple[Any, Any]:
    high = a >> bits
    return high, a - (high << bits)


def from_bytes(data: bytes | memoryview) -> Any:
    """The unsigned integer that has these little-endian bytes."""
    if len(data) <= MOST_BITS_AT_ONCE // 4:
        return mpz.from_bytes(bytes(data), "little")
    view, half = memoryview(data), len(data) // 2
    return (from_bytes(view[half:]) << 8 * half) + from_bytes(view[:half])


def write_bytes(out: memoryview, value: Any) -> None:
    """The inverse of `from_bytes`."""
    if len(out) <= MOST_BITS_AT_ONCE // 4:
        out[:] = value.to_bytes(len(out), "little")
        return
    half = len(out) // 2
    high, low = _split(value, 8 * half)
    write_bytes(out[:half], low)
    write_bytes(out[half:], high)
