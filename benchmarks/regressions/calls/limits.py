"""Beyond our limits."""

from __future__ import annotations

import sympy as sp
from sympy import ZZ, cancel, expand, ring, together
from sympy.polys.factortools import dmp_zz_factor

from .registry import Call, sizes, x, y


@sizes(10_000_001)
def high_degree_cancel(n: int = 1_000_001) -> Call:
    return lambda: cancel((x**n + 1) / (x**2 + x + 3))


@sizes(10_000_001)
def high_degree_ring_gcd(n: int = 1_000_001) -> Call:
    _, t = ring("t", ZZ)
    return lambda: (t**n + 1).gcd(t**2 + t + 3)


@sizes(31, 70)
def wide_exponents(bits: int = 30) -> Call:
    f = x ** (2**bits) + x ** -(2**bits) + 1
    return lambda: [together(f), expand(f * (y + 1)), f.diff(x), sp.factor_terms(2 * f)]


@sizes(20_000, 2_000_000)
def high_degree_fractions(n: int) -> Call:
    _, t = sp.field("t", ZZ)
    f, g = (t**n + t**3 + t + 1) / (t**3 + t**2 + t + 3), (t**3 + t**2 + 2 * t + 1) / (t**3 + 2 * t**2 + t + 5)
    return lambda: [f + g, f * g]


@sizes()
def keyword_arguments() -> Call:
    return lambda: dmp_zz_factor([[ZZ(1)], [], [ZZ(-1), ZZ(0), ZZ(0)]], 1, K=ZZ)
