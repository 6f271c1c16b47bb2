"""The passes of simplify, where a light tree is made in vain or is no lighter than SymPy's."""

from __future__ import annotations

from functools import partial, reduce

import sympy as sp
from sympy import Add

from .registry import Call, sizes, x, y


@sizes(300)
def passes_on_tiny_expressions(n: int) -> Call:
    values = [k * x * y for k in range(2, n)] + [x + k for k in range(2, n)] + [x**k for k in range(2, n)]
    return lambda: [list(map(step, values)) for step in (sp.count_ops, sp.signsimp, sp.factor_terms, sp.expand_mul)]


@sizes(300)
def passes_on_tiny_numbers(n: int) -> Call:
    values = [f for root in (sp.I, sp.sqrt(2)) for k in range(2, n) for f in (k * root, k + root, k * root * x)]
    steps = sp.count_ops, sp.signsimp, sp.factor_terms, sp.expand_mul, sp.together
    return lambda: [list(map(step, values)) for step in steps]


@sizes(4, 12)
def passes_with_many_surds(n: int) -> Call:
    f = Add(*[sp.sqrt(sp.prime(k + 1)) * x**k for k in range(n)])
    return lambda: [step(f**2 / (f + y)) for step in (sp.count_ops, sp.factor_terms, sp.expand, sp.cancel)]


@sizes(10, 30)
def powsimp_with_a_root_at_the_bottom(depth: int) -> Call:
    f = reduce(lambda inner, k: Add(*[x**j for j in range(k % 5 + 8)]) + y * inner, range(depth), sp.sqrt(y) + 1)
    return partial(sp.powsimp, f, combine="exp")


@sizes(150, 1000)
def simplify_in_many_symbols(n: int) -> Call:
    return partial(sp.simplify, Add(*sp.symbols(f"v:{n}")))


@sizes(10**6)
def simplify_with_high_degrees(n: int) -> Call:
    return partial(sp.simplify, (x**n + y) / (y * x**n + 1) + x)


@sizes(20_000)
def passes_with_one_long_coefficient(bits: int) -> Call:
    f = (Add(*[x**k * y for k in range(100)]) + 3**bits) * Add(*[y**k for k in range(30)]) / (x + y)
    return lambda: [sp.expand(f), sp.factor_terms(f)]


@sizes(1000)
def equals_with_a_high_power(n: int) -> Call:
    return partial(((x + 1) ** n * y).equals, 0)
