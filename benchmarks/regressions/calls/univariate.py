"""Problems in one variable, which SymPy gives to python-flint where it has that."""

from __future__ import annotations

import random
from math import prod
from typing import Any

import sympy as sp
from sympy import ZZ, Poly, factor, ring

from .registry import Call, random_element, sizes, x


@sizes(255)
def univariate_modulo_2(n: int = 1023) -> Call:
    return Poly(x**n - 1, modulus=2).factor_list


@sizes((2, 255), (32003, 60), (2**127 - 1, 20))
def univariate_expression_modulo(p: int, n: int) -> Call:
    f = x**n + x ** (n // 3) + x + 1
    return lambda: factor(f, modulus=p)


@sizes(4, 5)
def swinnerton_dyer(n: int) -> Call:
    f = sp.swinnerton_dyer_poly(n, x)
    return lambda: factor(f)


@sizes(3, 12)
def univariate_factorizations(degree: int) -> Call:
    rng, elements = random.Random(0), ring([x], ZZ)[0]
    polys: list[Any] = [prod(random_element(rng, elements, degree, degree) for _ in range(2)) for _ in range(40)]
    return lambda: [f.factor_list() for f in polys]


@sizes((0, 300, 2000), (0, 3000, 20), (32003, 1000, 14))
def univariate_gcd_of_expressions(p: int, degree: int, bits: int) -> Call:
    rng, elements = random.Random(0), ring([x], ZZ)[0]
    a, b, c = (random_element(rng, elements, degree, 12, bits) for _ in range(3))
    f, g, flags = (a * b).as_expr(), (a * c).as_expr(), {"modulus": p} if p else {}
    return lambda: sp.gcd(f, g, **flags)


@sizes(100_000)
def univariate_gcd_of_sparse_expressions(n: int) -> Call:
    return lambda: sp.gcd(x**n + x + 1, x ** (n - 1) + x**7 + 2)
