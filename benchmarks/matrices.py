"""Matrices whose determinants factor, each with its factorization found by other means."""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import sympy
from sympy.polys.matrices import DomainMatrix

from . import workloads
from .workloads import MPoly


class Problem(NamedTuple):
    matrix: DomainMatrix
    # A unit and powers whose product is the determinant. They take long to find, and need not be irreducible.
    answer: Callable[[], tuple[int, list[tuple[MPoly, int]]]]


def _ring(count: int) -> Any:
    return sympy.ZZ[sympy.symbols(workloads.ring(count).names())]


def _square(ring: Any, size: int, entry: Callable[[int, int], Any]) -> DomainMatrix:
    return DomainMatrix([[ring(entry(i, j)) for j in range(size)] for i in range(size)], (size, size), ring)


def _once_each(parts: Callable[[random.Random, int], list[MPoly]], n: int) -> tuple[int, list[tuple[MPoly, int]]]:
    return 1, [(part, 1) for part in parts(random.Random(0), n)]


def toeplitz(n: int) -> Problem:
    ring = _ring(n)
    return Problem(_square(ring, n, lambda i, j: ring.gens[abs(i - j)]), partial(_once_each, workloads.toeplitz, n))


def circulant(n: int) -> Problem:
    ring = _ring(n)
    return Problem(_square(ring, n, lambda i, j: ring.gens[(j - i) % n]), partial(_once_each, workloads.cyclic, n))


def vandermonde(n: int) -> Problem:
    ring = _ring(n)
    return Problem(_square(ring, n, lambda i, j: ring.gens[i] ** j), partial(_once_each, workloads.vandermonde, n))


def _resultant_parts(x: Any, z: Any) -> tuple[list[tuple[Any, int]], list[tuple[Any, int]]]:
    """The factors of two quintics in z."""
    first, second = (sum(c * z**i for i, c in enumerate(x[start : start + 4])) for start in (0, 4))
    return [(first, 1), (z - x[8], 2)], [(second, 1), (z**2 + x[9] * z + x[10], 1)]


def resultant(size: int) -> Problem:
    """Sylvester's matrix of f(h) and g(h). Its determinant is that of the quintics f and g, to the degree of h."""
    ring, inner = _ring(11), size // 10
    outer, z = sympy.ring("z", ring)
    x = [outer.ground_new(gen) for gen in ring.gens]
    composed = []
    for (a, j), (b, k) in _resultant_parts(x, z**inner + z + 1):
        composed.append(a**j * b**k)

    def entry(row: int, column: int) -> Any:
        which, shift = divmod(row, size // 2)
        return composed[which].get((size // 2 + shift - column,), 0)

    def answer() -> tuple[int, list[tuple[MPoly, int]]]:
        *x, z = workloads.ring(12).gens()
        (f, g), small = _resultant_parts(x, z), workloads.ring(11)
        return 1, [(a.resultant(b, 11).project_to_context(small), inner * j * k) for a, j in f for b, k in g]

    return Problem(_square(ring, size, entry), answer)


def disguised(make: Callable[[int], Problem], n: int) -> Problem:
    """Between two dense integer matrices of determinant 1, which leave no symmetry and no zero to see."""
    (matrix, answer), rng = make(n), random.Random(n)

    def unimodular() -> DomainMatrix:
        lower, upper = (_square(sympy.ZZ, n, lambda i, j: rng.randint(-2, 2) if j < i else int(i == j)) for _ in "lu")
        return (lower * upper.transpose()).convert_to(matrix.domain)

    return Problem(unimodular() * matrix * unimodular(), answer)


_SIZES = {toeplitz: (9, 11, 13), circulant: (8, 10, 12), vandermonde: (8, 12)}

PROBLEMS: dict[str, Callable[[], Problem]] = {
    **{f"{make.__name__}-{n}": partial(make, n) for make, sizes in _SIZES.items() for n in sizes},
    **{f"disguised-{make.__name__}-{n}": partial(disguised, make, n) for make, sizes in _SIZES.items() for n in sizes},
    "resultant-40": partial(resultant, 40),
    "disguised-toeplitz-16": partial(disguised, toeplitz, 16),
}
