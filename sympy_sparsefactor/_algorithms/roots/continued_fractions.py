"""Möbius transformations of a polynomial over ZZ, along the continued fraction of a real root (Vincent 1836).

A polynomial is a list that starts with its leading coefficient. The map (a, b, c, d) takes y to (a y + b) / (c y + d),
and so the positive numbers to the interval between a / c and b / d.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import gmpy2
from gmpy2 import mpfr, mpz

from .discs import arithmetic

Map = tuple[Any, Any, Any, Any]

_GUARD_BITS, _MOST_ROUGH_STEPS = 32, 20


def transformed(f: Sequence[Any], m: Map) -> list[Any]:
    """Return (c y + d)^n f((a y + b) / (c y + d)), by Horner's rule with a large power of two for y."""
    a, b, c, d = m
    bits = max(map(abs, f)).bit_length() + len(f) * max(abs(a) + abs(b), abs(c) + abs(d)).bit_length() + len(f) + 1
    value, power, offsets = mpz(0), mpz(1), mpz(0)
    for coefficient in f:
        value = (value * a << bits) + value * b + power * coefficient
        power, offsets = (power * c << bits) + power * d, offsets << bits | 1
    half = mpz(1) << bits - 1  # added to each digit, so that none is negative
    return [digit - half for digit in reversed(gmpy2.unpack(value + (offsets << bits - 1), bits))]


def has_one_variation(f: Sequence[Any]) -> bool:
    """Tell whether the signs change once, between ends that are not zero. Then there is one positive root."""
    return bool(f[0] and f[-1]) and len(list(groupby([c > 0 for c in f if c]))) == 2


def _positive_root(f: Sequence[Any], bits: int) -> Any:
    """Estimate the root by Newton's method on the logarithms of both variable and quotient of the terms of each sign.

    That curve's slope is between 1 and the degree, and no sum cancels.
    """
    first = next(k for k, c in enumerate(f) if c * f[0] < 0)
    y, precision, parts = mpfr(1), _GUARD_BITS, (f[:first], f[first:])
    for _ in range(_MOST_ROUGH_STEPS + bits.bit_length()):
        with arithmetic(precision + _GUARD_BITS):
            sums = []
            for part in parts:
                value = slope = mpfr(0)
                for c in part:
                    slope, value = slope * y + value, value * y + c
                sums.append((value, y * slope / value))
            (high, high_slope), (low, low_slope) = sums
            shift = len(f) - first
            step = gmpy2.log(-low / (high * y**shift)) / (shift + high_slope - low_slope)
            y *= gmpy2.exp(step)
        if (right := -2 * gmpy2.get_exp(step) if step else 2 * precision) >= precision >= bits:
            break
        precision = min(max(precision, 2 * right), bits)
    return y


def advanced(f: Sequence[Any], m: Map, width: Any) -> tuple[list[Any], Map] | None:
    """Follow f's one positive root through its last whole partial quotient that leaves an interval at least so wide.

    Return f and the map there, or None if the estimate of the root has misled us, as it may for a rational one.
    """
    a, b, c, d = m
    most = abs(a * d - b * c) * width.denominator // width.numerator  # of c d
    above, below = _positive_root(f, int(most).bit_length() + _GUARD_BITS).as_integer_ratio()
    p, q, r, s = mpz(1), mpz(0), mpz(0), mpz(1)
    while below:
        quotient, rest = divmod(above, below)
        top, bottom = q + quotient * p, s + quotient * r
        if (c * top + d * bottom) * (c * (top + p) + d * (bottom + r)) > most:
            break
        (p, q, r, s), above, below = (top, top + p, bottom, bottom + r), below - rest, rest
    g = transformed(f, (p, q, r, s))
    return (g, (a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s)) if has_one_variation(g) else None
