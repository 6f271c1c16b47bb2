"""Long coefficients, and many denominators."""

from __future__ import annotations

import random
from functools import partial

import sympy as sp
from sympy import QQ, ZZ, ZZ_I, Add, Integer, Poly, Rational, cancel, expand, factor, ring, symbols, together

from .registry import Call, denominators, random_element, sizes, x, y, z


@sizes(500, 50_000)
def long_coefficients(n: int = 5000) -> Call:
    h = (3**n + 1) * x + (5**n + 1) * y + 1
    f = expand(h * (x + y + 1)) / expand(h * (x - y + 2))
    return lambda: cancel(f)


@sizes(100, 1000, 10_000)
def ring_gcds_with_long_coefficients(bits: int) -> Call:
    rng, elements = random.Random(bits), ring("a,b,c", ZZ)[0]
    triples = [[random_element(rng, elements, 2, 5, bits) for _ in range(3)] for _ in range(10)]
    pairs = [(a * b, a * c) for a, b, c in triples]
    return lambda: [f.gcd(g) for f, g in pairs]


@sizes(1000, 10_000, 100_000)
def poly_gcd_with_long_coefficients(bits: int) -> Call:
    rng, elements = random.Random(bits), ring([x, y], ZZ)[0]
    a, b, c = (Poly(random_element(rng, elements, 2, 5, bits).as_expr(), x, y) for _ in range(3))
    f, g, square = a * b, a * c, a * a * b
    return lambda: [f.gcd(g), f.lcm(g), square.sqf_list(), square.sqf_part(), sp.gcd(f.as_expr(), g.as_expr())]


@sizes(300, 3000)
def factor_with_long_coefficients(bits: int) -> Call:
    f = expand((x + (2**bits + 1) * y + 1) * (x - y + 3**bits))
    return lambda: factor(f)


@sizes(10_000, 1_000_000)
def product_with_one_long_coefficient(n: int = 100_000) -> Call:
    _, a, b = ring("a,b", ZZ)
    f, g = (sum(v**k for k in range(1, 100)) + 3**n for v in (a, b))
    return lambda: f * g


@sizes(10_000, 1_000_000)
def quotient_with_one_long_coefficient(n: int) -> Call:
    _, a, b = ring("a,b", ZZ)
    f = (sum(a**k for k in range(1, 200)) + 3**n) * (b + 1)
    return lambda: f.exquo(b + 1)


@sizes(60, 600)
def product_with_many_denominators(n: int = 250) -> Call:
    rng, (_, a, b) = random.Random(1), ring("a,b", QQ)
    f, g = (sum(QQ(rng.getrandbits(30), rng.getrandbits(30) + 1) * v**k for k in range(n)) for v in (a, b))
    return lambda: f * g


@sizes(40, 200)
def gaussian_product_with_one_long_coefficient(n: int) -> Call:
    _, a, b = ring("a,b", ZZ_I)
    f, g = (sum(v**k * ZZ_I(k, 1) for k in range(1, n)) + 3**30_000 for v in (a, b))
    return lambda: f * g


@sizes(10_000, 10_000_000)
def sum_with_one_long_coefficient(n: int = 1_000_000) -> Call:
    f = Add(*[x**k for k in range(1, 1000)]) + Integer(3) ** n * y
    return lambda: expand(f)


@sizes(10_000, 1_000_000)
def rewriting_with_one_long_coefficient(n: int) -> Call:
    f = Add(*[x**k for k in range(1, 1000)]) + Integer(3) ** n * y
    return lambda: [expand(f * (z + 1)), together(f), cancel(f), Poly(f), f.diff(x)]


@sizes(10_000, 1_000_000)
def expansion_with_one_long_term(n: int) -> Call:
    f = (x + y + 1) ** 40 + Integer(3) ** n * z * (x + 1)
    return lambda: expand(f)


@sizes(300, 3000)
def expansion_with_many_denominators(n: int) -> Call:
    f = Add(*[Rational(1, q) * x**k for k, q in enumerate(denominators(n))])
    return lambda: [expand(f), expand(f * (y + 1))]


@sizes(100, 1000)
def sum_of_products_with_many_denominators(n: int) -> Call:
    f = Add(*[Rational(1, q) * x**k * (y + k) for k, q in enumerate(denominators(n), 1)])
    return lambda: expand(f)


@sizes(16, 22)
def power_with_one_long_coefficient(n: int) -> Call:
    return ((3**3000 * x + y + z + 1) ** n).expand


@sizes(10, 14)
def gcd_with_many_denominators(n: int) -> Call:
    v = symbols(f"a:{n}")
    f = Poly.from_list([1 / (a + 1) for a in v], x, domain=ZZ.frac_field(*v))
    return lambda: f.gcd(f)


@sizes(20_000)
def quotient_of_one_term(terms: int) -> Call:
    g = random_element(random.Random(0), ring("a,b,c", ZZ)[0], 30, terms)
    return partial((3 * g).div, g)
