"""Additive data that tell which p-adic factors belong together.

For a factor g of f over ZZ, f g' / g has integer coefficients about as small as those of f; for a product of p-adic
factors it is the sum of theirs (Belabas, van Hoeij, Klueners and Steel, Factoring polynomials over global fields).
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice, pairwise, repeat
from operator import mul

from gmpy2 import invert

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
    return _columns([_series(f, g, map(mul, g[1:], range(1, len(g))), modulus) for g in factors])


def high_traces(f: Dense, factors: list[Dense], modulus: int) -> Iterator[list[int]]:
    """Coefficients deg f - 2, deg f - 3, ... of f g' / g, for each g."""
    f, reversals = f[::-1], [g[::-1] for g in factors]
    columns = _columns([_series(f, g, map(mul, g, range(len(g) - 1, 0, -1)), modulus) for g in reversals])
    next(columns)  # the leading coefficient only tells the degree
    return columns


def _columns(series: list[Iterator[int]]) -> Iterator[list[int]]:
    return map(list, zip(*series))


def _series(f: Dense, g: Dense, derivative: Iterator[int], modulus: int) -> Iterator[int]:
    """The power series f * derivative / g."""
    unit, tail = invert(g[0], modulus), g[1:]
    ratio: Dense = []  # its latest coefficient first
    for c in islice(chain(derivative, repeat(0)), len(f) - 1):
        ratio.insert(0, (c - sum(map(mul, tail, ratio))) * unit % modulus)
        yield sum(map(mul, f, ratio)) % modulus
