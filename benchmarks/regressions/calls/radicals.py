"""Generators whose products simplify, and algebraic numbers."""

from __future__ import annotations

import random
from functools import partial, reduce
from math import prod

import sympy as sp
from sympy import QQ, Add, I, cancel, expand, ring

from .registry import Call, random_element, sizes, x, y


@sizes(2000, 20_000)
def power_of_a_gaussian_number(n: int) -> Call:
    return lambda: expand((1 + 2 * I) ** n)


@sizes(20_000)
def cancel_with_a_gaussian_power(n: int) -> Call:
    return lambda: cancel((1 + I) ** n * x / (x + 1))


@sizes(200)
def small_expansions_with_radicals(n: int) -> Call:
    values = [(x + k * I) * (y + I) for k in range(2, n)] + [(sp.sqrt(x + y + 1) + sp.sqrt(x + 2) + 1) ** 9]
    return lambda: list(map(expand, values))


@sizes(7, 12)
def nested_squares_of_numbers(n: int) -> Call:
    f = reduce(lambda inner, k: inner**2 + k + sp.sqrt(2), range(n), I)
    return lambda: expand(f)


@sizes(10, 16)
def product_of_exponentials(n: int) -> Call:
    return partial(expand, prod(1 + sp.exp(k * x) for k in range(1, n)))


@sizes(16, 20)
def product_of_square_roots(n: int) -> Call:
    return partial(expand, prod(1 + sp.sqrt(k) for k in range(2, n)))


@sizes(3, 4)
def one_number_of_a_large_field(n: int) -> Call:
    generator = Add(*[sp.sqrt(sp.prime(k + 1)) for k in range(n)])
    return partial(QQ.algebraic_field(generator).from_sympy, generator)


@sizes(30, 100)
def sparse_product_over_a_large_field(terms: int) -> Call:
    rng, elements = random.Random(0), ring("x:6", QQ.algebraic_field(sp.root(2, 24)))[0]
    f, g = (random_element(rng, elements, 1000, terms) for _ in range(2))
    return lambda: f * g


@sizes(24, 60)
def gcd_and_quotient_over_a_large_field(degree: int) -> Call:
    rng, elements = random.Random(0), ring("a,b", QQ.algebraic_field(sp.root(2, degree)))[0]
    a, b, c, d = (random_element(rng, elements, *size) for size in [(2, 3), (2, 3), (2, 3), (20, 60)])
    f, g, multiple = a * b, a * c, a * d
    return lambda: [f.gcd(g), multiple.div(a)]
