"""Many symbols."""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from math import prod

import sympy as sp
from sympy import ZZ, Add, Poly, cancel, expand, factor, ring, symbols, together
from sympy.polys.matrices import DomainMatrix

from .registry import Call, sizes, x, y


@sizes(40)
def matrix_of_many_symbols(n: int = 12) -> Call:
    return sp.Matrix(n, n, symbols(f"a:{n * n}")).to_DM


@sizes(300)
def system_of_many_symbols(n: int = 100) -> Call:
    unknowns, c = symbols(f"x:{n}"), symbols(f"c:{n}")
    return lambda: sp.linsolve([c[k] * unknowns[k] - k - 1 for k in range(n)], unknowns)


@sizes(300, 30_000)
def derivative_in_many_symbols(n: int = 3000) -> Call:
    v = symbols(f"x:{n}")
    f = Add(*[a * b for a, b in pairwise(v)])
    return lambda: f.diff(v[0])


@sizes(5000)
def derivative_by_an_absent_symbol(n: int) -> Call:
    return partial(Add(*[y**k for k in range(n)]).diff, x)


@sizes(400, 40_000)
def long_linear_sum(n: int = 4000) -> Call:
    f = Add(*[(k + 2) * v for k, v in enumerate(symbols(f"x:{n}"))])
    return lambda: expand(f)


@sizes(30, 200)
def product_of_linear_sums(n: int) -> Call:
    f = Add(*symbols(f"x:{n}")) * Add(*symbols(f"y:{n}"))
    return lambda: expand(f)


@sizes(30, 300, 2000)
def sum_of_small_products(n: int) -> Call:
    f = Add(*[a * (b + 2) for a, b in pairwise(symbols(f"x:{n}"))])
    return lambda: expand(f)


@sizes(300, 3000)
def together_in_many_symbols(n: int) -> Call:
    f = Add(*[2 * a * b for a, b in pairwise(symbols(f"x:{n}"))])
    return lambda: together(f)


@sizes(30, 300)
def cancel_in_many_symbols(n: int) -> Call:
    v = symbols(f"x:{n}")
    f = Add(*[a * b for a, b in pairwise(v)]) / (v[0] + v[-1] + 1)
    return lambda: cancel(f)


@sizes(30, 300)
def factor_of_many_small_sums(n: int) -> Call:
    f = prod(a + 2 * b + 1 for a, b in pairwise(symbols(f"x:{n}")))
    return lambda: factor(f)


@sizes(100, 800)
def poly_in_one_of_many_symbols(n: int) -> Call:
    f = Add(*[c * x**k for k, c in enumerate(symbols(f"c:{n}"))])
    return lambda: Poly(f, x).as_expr()


@sizes(100, 1000)
def ring_arithmetic_in_many_symbols(n: int) -> Call:
    _, *v = ring(f"x:{n}", ZZ)
    f, g = sum(v[:40]), sum(v[-40:])
    return lambda: [f * g, (v[0] * sum(v)).div(v[0])]


@sizes(30, 200)
def small_gcds_in_a_wide_ring(n: int) -> Call:
    _, *v = ring(f"x:{n}", ZZ)
    return lambda: [((a + b) * (a + 1)).gcd((a + b) * (b + 2)) for a, b in pairwise(v[:20])]


@sizes(8, 40)
def elimination_with_few_parameters(n: int) -> Call:
    field, *v = sp.field("a:d", ZZ)
    rows = [[field(i + 2) if i == j else field(int(j == i + 1)) for j in range(n)] + [v[i % 4] + 1] for i in range(n)]
    matrix = DomainMatrix(rows, (n, n + 1), field.to_domain())
    return lambda: [matrix.rref(method=method) for method in ("GJ", "GJ_dense")]


@sizes(10, 60)
def inverse_of_a_diagonal(n: int) -> Call:
    return sp.diag(*[1 / (v + 1) for v in symbols(f"a:{n}")]).inv
