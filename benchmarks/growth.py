"""How the time grows with the degree of sparse products, and with the length of coefficients beside python-flint's."""

from __future__ import annotations

import argparse
import multiprocessing
import random
from collections.abc import Callable
from functools import partial
from math import prod
from statistics import geometric_mean

from sympy_sparsefactor import SparsePoly, options

from .handover import Shape, best_of, draw, to_flint

DRAWS = 8
# FLINT takes minutes on some products with long coefficients. A time-out counts as this many seconds.
FLINT_CAP = 4


def factoring_seconds(parts: list[SparsePoly]) -> float:
    """The factors must multiply to the input, and be at least as many as the parts."""
    f = prod(parts[1:], start=parts[0])
    seconds, (content, factors) = best_of(f.factor_list)
    if content * prod(g**k for g, k in factors) != f or sum(k for g, k in factors if len(g) > 1) < len(parts):
        raise ArithmeticError("the factors are wrong")
    return seconds


def curve_and_line(n: int, rng: random.Random) -> list[SparsePoly]:
    x, y = (SparsePoly.from_dict({monomial: 1}) for monomial in [(1, 0), (0, 1)])
    return [x**n + y ** (n - 1) + x * y + 1, x + y + 2]


def two_random(n: int, rng: random.Random) -> list[SparsePoly]:
    return [draw(Shape(degree=n, terms=11), rng) for _ in range(2)]


def two_dense(n: int, rng: random.Random) -> list[SparsePoly]:
    return [draw(Shape(nvars=2, degree=n, terms=n * n), rng) for _ in range(2)]


def by_degree(make: Callable[[int, random.Random], list[SparsePoly]], low: int, high: int, draws: int) -> None:
    first, last = (
        geometric_mean(factoring_seconds(make(n, random.Random(seed))) for seed in range(draws)) for n in (low, high)
    )
    print(f"{make.__name__:16} {1000 * first:8.2f} ms at {low}, {1000 * last:8.2f} ms at {high}: {last / first:.1f}x")


def _flint_factoring(f: SparsePoly) -> float:
    return best_of(to_flint(f).factor)[0]


def flint_factoring_seconds(f: SparsePoly) -> float:
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(_flint_factoring, [f]).get(FLINT_CAP)
        except multiprocessing.TimeoutError:
            return FLINT_CAP


def over_flint(bits: int, seed: int) -> tuple[float, float]:
    """Our time over FLINT's, for factoring a dozen terms of about that many bits, and for a gcd of two such."""
    rng = random.Random(f"{bits}/{seed}")
    a, b, c = (draw(Shape(terms=terms, bits=bits // 2), rng) for terms in (4, 3, 3))
    f, g = a * b, a * c
    their_f, their_g = to_flint(f), to_flint(g)
    (ours, common), (theirs, expected) = best_of(partial(f.gcd, g)), best_of(partial(their_f.gcd, their_g))
    if to_flint(common) != expected * common.to_dict()[max(common.to_dict())]:
        raise ArithmeticError("the gcd is wrong")
    return factoring_seconds([a, b]) / flint_factoring_seconds(f), ours / theirs


def main() -> None:
    argparse.ArgumentParser("python -m benchmarks.growth", description=__doc__).parse_args()
    with options(threads=1, strict=True):
        factoring_seconds(two_dense(50, random.Random(0)))  # loads the general path, which no figure should include
        by_degree(curve_and_line, 100, 1000, 1)
        by_degree(two_random, 30, 300, DRAWS)
        by_degree(two_dense, 15, 150, DRAWS)
        for bits in 1000, 10_000, 100_000:
            ratios = zip(("factor", "gcd"), zip(*[over_flint(bits, seed) for seed in range(DRAWS)]))
            cells = [f"{name} {geometric_mean(each):.2f}x, at worst {max(each):.2f}x" for name, each in ratios]
            print(f"{bits:7} bits, our time over FLINT's:", "; ".join(cells))


if __name__ == "__main__":
    main()
