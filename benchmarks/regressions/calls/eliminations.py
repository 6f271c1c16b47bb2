"""Determinants, inverses and resultants that are small, sparse or mostly numbers."""

from __future__ import annotations

import random
from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Matrix, Poly
from sympy.polys.matrices import DomainMatrix

from .registry import Call, sizes, x, y, z

Entry = Callable[[random.Random, int, int, int], Any]


def _symbol(i: int, j: int = 0) -> Any:
    return sp.Symbol(f"a{i}_{j}")


_ENTRIES: dict[str, Entry] = {
    "numbers": lambda rng, n, i, j: rng.randint(-9, 9),
    "one_symbol": lambda rng, n, i, j: x if i == j == 0 else rng.randint(-99, 99),
    "row_of_symbols": lambda rng, n, i, j: _symbol(j) if i == 0 else rng.randint(-99, 99),
    "pencil": lambda rng, n, i, j: x * int(i == j) + rng.randint(-9, 9),
    "general": lambda rng, n, i, j: _symbol(i, j),
    "diagonal": lambda rng, n, i, j: (i + 1) * x * int(i == j),
    "triangular": lambda rng, n, i, j: rng.choice((x, y, z, 1, 0)) if i < j else int(i == j),
    "bidiagonal": lambda rng, n, i, j: x if i == j else 1000 * (j == i + 1),
    "rank_one_update": lambda rng, n, i, j: int(i == j) + _symbol(i) * (j + 1),
    "high_degree": lambda rng, n, i, j: x ** rng.randrange(300) * y ** rng.randrange(300) + i,
    "long": lambda rng, n, i, j: rng.getrandbits(3000) * rng.choice((x, y, 1)),
    "one_long": lambda rng, n, i, j: 7**5000 if i == j == 0 else rng.choice((x, y, z)) + rng.randint(1, 9),
    "fractions": lambda rng, n, i, j: 1 / (x + i + j),
    "cauchy": lambda rng, n, i, j: 1 / (_symbol(i) + j),
}
_ORDERS = {
    "numbers": (3, 20),
    "one_symbol": (3, 4, 6, 25),
    "row_of_symbols": (4, 20),
    "pencil": (2, 3, 4, 12),
    "general": (2, 3, 4),
    "diagonal": (8, 60),
    "triangular": (5, 14),
    "bidiagonal": (6, 40),
    "rank_one_update": (11,),
    "high_degree": (3,),
    "long": (4,),
    "one_long": (4,),
    "fractions": (3, 5),
    "cauchy": (3,),
}
_MATRICES = [(kind, order) for kind, orders in _ORDERS.items() for order in orders]


def _matrix(kind: str, order: int) -> Any:
    rng = random.Random(order)
    return Matrix(order, order, lambda i, j: _ENTRIES[kind](rng, order, int(i), int(j)))


def _repeated(call: Call, size: int) -> Call:
    """A small problem many times, so that a loss shows."""
    return lambda: [call() for _ in range(20 if size < 4 else 5 if size < 9 else 1)]


@sizes(*_MATRICES)
def elimination_det(kind: str, order: int) -> Call:
    return _repeated(DomainMatrix.from_Matrix(_matrix(kind, order)).det, order)


@sizes(*_MATRICES)
def elimination_charpoly(kind: str, order: int) -> Call:
    matrix = DomainMatrix.from_Matrix(_matrix(kind, order))
    return _repeated(lambda: matrix.charpoly(), order)  # a method that is bound now would miss its hook


@sizes(*_MATRICES)
def elimination_solve(kind: str, order: int) -> Call:
    augmented = DomainMatrix.from_Matrix(_matrix(kind, order).row_join(sp.ones(order, 1)))
    return _repeated(augmented.rref_den, order)


@sizes(*_MATRICES)
def elimination_inverse(kind: str, order: int) -> Call:
    return _repeated(_matrix(kind, order).inv, order)


@sizes(("numbers", 4), ("numbers", 12), ("one_symbol", 4), ("diagonal", 60), ("long", 4))
def elimination_det_of_expressions(kind: str, order: int) -> Call:
    return _matrix(kind, order).det


def _pair(kind: str, n: int) -> list[Any]:
    rng = random.Random(n)
    operands = {
        "sparse": lambda k: x ** (n - k) + y * x**2 + z * x + y + z + k + 1,
        "unbalanced": lambda k: sum(x**i * (y + i) for i in range(3 if k else n)),
        "mostly_numbers": lambda k: y + sum(rng.randint(1, 99) * x**i for i in range(n + 1)),
        "high_degree": lambda k: sum(y ** rng.randrange(10**5) * x**i for i in range(n + 1)),
        "long": lambda k: sum(rng.getrandbits(3000) * rng.choice((y, z, 1)) * x**i for i in range(n + 1)),
        "shared_factor": lambda k: (x + k * y + 1) * sum(_symbol(i) * x**i for i in range(n)),
    }
    return [Poly(operands[kind](k), x) for k in range(2)]


_PAIRS = [("sparse", 8), ("sparse", 24), ("unbalanced", 6), ("unbalanced", 80), ("high_degree", 3), ("long", 4)]
_PAIRS += [
    ("mostly_numbers", 4),
    ("mostly_numbers", 6),
    ("mostly_numbers", 25),
    ("shared_factor", 3),
    ("shared_factor", 9),
]


@sizes(*_PAIRS)
def elimination_resultant(kind: str, n: int) -> Call:
    f, g = _pair(kind, n)
    return _repeated(lambda: f.rep.resultant(g.rep), n if kind not in ("high_degree", "long") else 9)


@sizes(*_PAIRS)
def elimination_subresultants(kind: str, n: int) -> Call:
    f, g = _pair(kind, n)
    return _repeated(lambda: f.subresultants(g), n if kind not in ("high_degree", "long") else 9)


@sizes(20, 60)
def elimination_discriminant_of_trinomial(n: int) -> Call:
    return Poly(x**n + (y + z) ** 2 * x + z * (y + 1), x).discriminant


@sizes("numbers", "radicals", "short", "high_degree")
def elimination_over_ex(kind: str) -> Call:
    a = {"numbers": 3, "radicals": sp.sqrt(2), "short": y, "high_degree": y**20_000}[kind]
    f, g = (Poly(expr, x, domain=sp.EX) for expr in (x**2 + a * x + 1, x + a))
    return _repeated(lambda: (f * g, f.div(g), f.gcd(g), g.invert(f)), 4)


@sizes(2, 30)
def elimination_poly_with_fractions(count: int) -> Call:
    """Each coefficient has a denominator of its own."""
    expr = sum(x**k / (_symbol(k % 12) + k) for k in range(1, count + 1))
    return lambda: Poly(expr, x)


@sizes(3, 60)
def elimination_over_ex_with_fractions(count: int) -> Call:
    f = Poly(sum(x**k / (_symbol(k % 12) + k) for k in range(count + 1)), x, domain=sp.EX)
    return lambda: (f * Poly(x**2, x, domain=sp.EX), f.subresultants(Poly(x, x, domain=sp.EX)))


@sizes(3, 12)
def elimination_resultant_with_fractions(count: int) -> Call:
    f = Poly(sum(x**k / (_symbol(k) + k) for k in range(count + 1)), x)
    return lambda: f.resultant(Poly(x**2, x, domain=f.domain))


@sizes((10, 1), (12, 1), (12, 2))
def determinant_with_equal_columns(n: int, equal: int) -> Call:
    matrix = sp.Matrix(n, n, lambda i, j: sp.Symbol(f"m{i}_{max(j, 1) if equal == 1 else j % 2 if j < 3 else j}"))
    return lambda: matrix.det()


@sizes((16, 0), (16, 1), (14, 2), (14, 3))
def inverse_of_integers_with_monomials(n: int, kind: int) -> Call:
    """They are a common factor, a factor of each row, or added to one column or one row."""
    rng, high = random.Random(1), (x * y * z) ** 5
    changes = [lambda c, i, j: c * x**3 * y**2, lambda c, i, j: c * x**i * y**2]
    changes += [lambda c, i, j: c + high * int(j == 0), lambda c, i, j: c + high * int(i == 0)]
    matrix = sp.Matrix(n, n, lambda i, j: changes[kind](rng.randint(-9, 9), i, j))
    return lambda: matrix.inv()


@sizes(60)
def inverse_of_triangular(n: int) -> Call:
    matrix = sp.Matrix(n, n, lambda i, j: sp.Symbol(f"v{j}") if i <= j else 0)
    return lambda: matrix.inv()
