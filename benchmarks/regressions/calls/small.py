"""Many calls, each of which SymPy answers sooner."""

from __future__ import annotations

import random
from itertools import pairwise

import sympy as sp
from sympy import GF, ZZ, I, Poly, expand, ring, together

from .registry import Call, random_element, sizes, x, y, z


@sizes(3000)
def tiny_gcds_in_four_variables(n: int = 300) -> Call:
    _, a, b, c, d = ring("a,b,c,d", ZZ)
    pairs = [((a + k * b) * (c + d), (c + d) * (a + 2 * k * b + 1)) for k in range(2, n)]
    return lambda: [f.gcd(g) for f, g in pairs]


@sizes((1, 200, 3), (2, 12, 2), (3, 4, 3), (6, 1, 2), (6, 3, 4), (10, 1, 3))
def small_gcds(variables: int, degree: int, terms: int) -> Call:
    rng, elements = random.Random(0), ring(f"x:{variables}", ZZ)[0]
    triples = [[random_element(rng, elements, degree, terms) for _ in range(3)] for _ in range(50)]
    pairs = [(a * b, a * c) for a, b, c in triples] + [(b, c) for _, b, c in triples]
    return lambda: [f.gcd(g) for f, g in pairs]


@sizes(1, 2, 4)
def small_poly_calls(variables: int) -> Call:
    rng, elements = random.Random(0), ring(f"x:{variables}", ZZ)[0]
    polys = [Poly(random_element(rng, elements, 1, 2).as_expr(), *elements.symbols) for _ in range(100)]
    return lambda: [(f.gcd(g), f.lcm(g), f.sqf_list(), f.sqf_part(), f.factor_list()) for f, g in pairwise(polys)]


@sizes(1, 2, 5)
def small_fraction_arithmetic(variables: int) -> Call:
    rng, field = random.Random(0), sp.field(f"x:{variables}", ZZ)[0]
    values = [field.new(*[random_element(rng, field.ring, 1, 2) for _ in range(2)]) for _ in range(60)]
    return lambda: [(f + g, f * g, f / f) for f, g in pairwise(values)]


@sizes(100_000)
def tiny_ring_products(n: int) -> Call:
    _, a, b = ring("a,b", ZZ)
    return lambda: sum(len(a * b) for _ in range(n))


@sizes(300)
def tiny_expansions(n: int) -> Call:
    values = [f for k in range(2, n) for f in (x + y + k, x * (y + z + k), x * (y + k) + z)]
    return lambda: [(expand(f), f.diff(x), together(f)) for f in values]


@sizes(1, 2)
def small_gcds_modulo_a_prime(variables: int) -> Call:
    rng, elements = random.Random(0), ring(f"x:{variables}", GF(7))[0]
    polys = [random_element(rng, elements, 16 // variables**2, 3) for _ in range(200)]
    return lambda: [f.gcd(g) for f, g in pairwise(polys)]


@sizes(100)
def small_gaussian_calls(n: int) -> Call:
    polys = [Poly(x**3 + k * I * x + 1, x) for k in range(1, n)]
    return lambda: [f.gcd(g) for f, g in pairwise(polys)]
