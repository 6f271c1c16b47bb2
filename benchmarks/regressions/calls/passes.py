"""The passes of simplify, where a forest is built in vain or is no lighter than SymPy's trees."""

from __future__ import annotations

from functools import partial, reduce
from itertools import pairwise

import sympy as sp
from sympy import Add

from .registry import Call, sizes, x, y, z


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


@sizes(300)
def passes_beside_new_functions(n: int) -> Call:
    sums = [sp.sin(k * x + y) + z for k in range(2, n)]
    return lambda: [(e.diff(z), e.as_numer_denom()) for e in sums]


@sizes(100)
def passes_on_products_of_new_functions(n: int) -> Call:
    sums = [sp.sin(k * x + y) * sp.cos(k * y) * z + x * sp.exp(k * z) + sp.sqrt(x + k) * y for k in range(2, n)]
    return lambda: [(e.diff(z), e.as_numer_denom(), sp.count_ops(e), sp.expand(e), sp.powsimp(e)) for e in sums]


@sizes(200)
def jacobian_with_trigonometry(n: int) -> Call:
    v = sp.symbols(f"v:{n}")
    column = sp.Matrix([sp.sin(v[i] + v[i - 2]) * sp.cos(v[i] + 2 * v[i - 1]) + v[i] for i in range(n)])
    return partial(column.jacobian, v[:5])


@sizes(190)
def diff_by_absent_symbols(n: int) -> Call:
    v = sp.symbols(f"v:{n}")
    energy = Add(*[(p - q) ** 2 / (p + q) for p, q in pairwise(v)])
    return lambda: [energy.diff(s) for s in sp.symbols("s:200")]


@sizes(48)
def diff_of_nested_floats(depth: int) -> Call:
    f = sp.horner(sp.Poly([0.5, *range(1, depth + 1)], x))
    return lambda: f.diff(x).is_Add
