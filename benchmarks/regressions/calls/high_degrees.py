"""High degrees and few terms."""

from __future__ import annotations

import random
from functools import partial

import sympy as sp
from sympy import ZZ, cancel, expand, factor, ring
from sympy.polys.matrices import DomainMatrix

from .registry import Call, sizes, x, y, z


@sizes(90_000, 9_000_000)
def sparse_high_degree(n: int = 900_000) -> Call:
    f = expand((x**n + 2) * (x + 3)) / expand((x + 3) * (x + 5))
    return lambda: cancel(f)


@sizes(300, 3000, 30_000)
def sparse_high_degree_in_two(n: int) -> Call:
    _, a, b = ring("a,b", ZZ)
    f, g = (a**n + a * b + b + 2) * (a + b + 3), (a + b + 3) * (a * b + 5 * b + 1)
    return lambda: f.gcd(g)


@sizes(2000, 20_000, 200_000)
def sparse_coprime_pair(n: int) -> Call:
    _, t = ring("t", ZZ)
    return lambda: (t**n + 3 * t**7 + 1).gcd(t ** (n - 1) + t**2 + 2)


@sizes(30, 100, 300)
def low_degree_in_first_variable(n: int) -> Call:
    f = expand(x * (y**n + y + 1) + y ** (2 * n) + y ** (n + 1) + 5 * y - 2)
    return lambda: factor(f)


@sizes(60, 600)
def low_degree_in_first_variable_with_monomial_lead(n: int) -> Call:
    f = expand(x**2 * y**n + x * (y ** (2 * n) + y ** (n + 3) + 1) + y ** (2 * n) + 3 * y**7 + 5)
    return lambda: factor(f)


@sizes(1024, 8192)
def cyclotomic(n: int) -> Call:
    return lambda: factor(x**n + 1)


@sizes(5000, 50_000)
def elimination_in_a_high_power(n: int) -> Call:
    field, t = sp.field("t", ZZ)
    rows = [[t ** (n * ((i * j + i) % 4)) + i + j * j for j in range(5)] for i in range(4)]
    return partial(DomainMatrix(rows, (4, 5), field.to_domain()).rref, method="GJ")


@sizes(12, 120)
def inverse_with_two_high_powers(n: int) -> Call:
    rng = random.Random(1)
    matrix = sp.Matrix(6, 6, lambda i, j: rng.randint(1, 9))
    matrix[0, 0], matrix[1, 1] = x**-n, y**n
    return matrix.inv


@sizes(30, 2000)
def power_that_cancels_unexpanded(n: int) -> Call:
    g = (x + y + z + 1) ** n + z
    return lambda: [cancel((2 * x + 2) * g / (g * z + g * y)), cancel((-2 * g) / g * (y + 1))]


@sizes(20, 120)
def homogeneous_factorization(n: int) -> Call:
    f = x**n + x * y ** (n - 1) + y**n
    return lambda: factor(f)
