"""Additive data that tell which p-adic factors belong together.

For a factor g of f over ZZ, f g' / g has integer coefficients about as small as those of f; for a product of p-adic
factors it is the sum of theirs (Belabas, van Hoeij, Klueners and Steel, Factoring polynomials over global fields).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice, pairwise
from operator import mul, neg
from typing import Any

from gmpy2 import invert, mpz

from .arithmetic import Dense
from .hulls import half_hull


def trace_bits(f: Dense) -> list[int]:
    """Entry j bounds the bit length of coefficient j of f g' / g for every factor g; f(0) is not zero.

    Coefficient j of f / (x - root) is a sum over the terms of f above j, and also over the others. Whatever the root,
    one of the two has no summand larger than the upper hull of f's coefficients at j + 1.
    """
    hull = half_hull([(i, c.bit_length()) for i, c in enumerate(f) if c][::-1])[::-1]
    sums = ((len(f) - 1) ** 2).bit_length()
    return [
        sums + y0 - (y0 - y1) * step // (x1 - x0)
        for (x0, y0), (x1, y1) in pairwise(hull)
        for step in range(1, x1 - x0 + 1)
    ]


def low_traces(f: Dense, factors: list[Dense], modulus: int) -> Iterator[list[int]]:
    """Coefficients 0, 1, ... of f g' / g, for each g. The constant terms are units."""
    return _columns(f, factors, [map(mul, g[1:], range(1, len(g))) for g in factors], modulus)


def high_traces(f: Dense, factors: list[Dense], modulus: int) -> Iterator[list[int]]:
    """Coefficients deg f - 2, deg f - 3, ... of f g' / g, for each g. The leading one would only tell the degree."""
    reversals = [g[::-1] for g in factors]
    derivatives = [map(mul, g, range(len(g) - 1, 0, -1)) for g in reversals]
    return islice(_columns(f[::-1], reversals, derivatives, modulus), 1, None)


def _columns(f: Dense, factors: list[Dense], derivatives: list[Any], modulus: int) -> Iterator[list[int]]:
    """Yield each coefficient of the series T = f g' / g, for all g at once, from the recurrence g T = f g'."""
    weights = [list(chain.from_iterable(zip(map(neg, slope), g[1:]))) for g, slope in zip(factors, derivatives)]
    units, column = [invert(-g[0], modulus) for g in factors], [0] * len(factors)
    histories: list[Dense] = [[] for _ in factors]  # of f and T in turn, the latest first
    for c in map(mpz, f[:-1]):
        for history, trace in zip(histories, column):
            history[:0] = c, trace
        yield (column := [sum(map(mul, w, h)) * unit % modulus for w, h, unit in zip(weights, histories, units)])
