"""Counts the probes that factor_blackbox takes, beside the terms of the expanded function and beside lifting alone."""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable
from functools import reduce
from itertools import combinations
from math import prod
from operator import mul
from time import perf_counter
from typing import Any

import numpy as np
import sympy

import sympy_sparsefactor as sf
from sympy_sparsefactor import SparsePoly

from .problems import matching

Powers = list[tuple[SparsePoly, int]]


def poly(nvars: int, terms: int, degree: int, seed: int, bits: int = 8) -> SparsePoly:
    rng = random.Random(seed)
    monomials = {tuple(rng.randint(0, degree) for _ in range(nvars)) for _ in range(terms)}
    return SparsePoly.from_dict(
        {m: rng.choice([-1, 1]) * rng.randint(1, 2**bits) for m in monomials}, gens=f"x:{nvars}"
    )


def toeplitz(size: int) -> Powers:
    x = sympy.symbols(f"x:{size}")
    return sf.factor_det(sympy.Matrix(size, size, lambda i, j: x[abs(i - j)]), *x, sparse=True)[1]


def cyclic(size: int) -> Powers:
    x = sympy.symbols(f"x:{size}")
    return sf.factor_det(sympy.Matrix(size, size, lambda i, j: x[i - j]), *x, sparse=True)[1]


def linear(texts: list[str], nvars: int, k: int = 1) -> Powers:
    return [(SparsePoly.from_text(text, f"x:{nvars}"), k) for text in texts]


PROBLEMS: dict[str, Callable[[], Powers]] = {
    "irreducible, 400 terms": lambda: [(poly(6, 400, 6, 1), 1)],
    "irreducible, 20,000 terms": lambda: [(poly(8, 20_000, 6, 2), 1)],
    "irreducible, 80-bit coefficients": lambda: [(poly(6, 2000, 6, 3, 80), 1)],
    "irreducible, 24 variables": lambda: [(poly(24, 2000, 5, 3), 1)],
    "fraction, 300 over 200 terms": lambda: [(poly(5, 300, 5, 4), 1), (poly(5, 200, 5, 5), -1)],
    "fraction, 5,000 over 3,000 terms": lambda: [(poly(7, 5000, 5, 6), 1), (poly(7, 3000, 5, 7), -1)],
    "fraction, 3,000 terms over 10 small factors": lambda: (
        [(poly(5, 3000, 7, 8), 1)] + [(poly(5, 3, 1, k), -1 - k % 2) for k in range(10)]
    ),
    "3 factors of 7 terms": lambda: [(poly(6, 7, 4, k), 1) for k in range(3)],
    "2 factors of 100 terms": lambda: [(poly(7, 100, 3, k), 1) for k in range(2)],
    "3 factors of 30 terms": lambda: [(poly(8, 30, 3, k), 1) for k in range(3)],
    "5 factors of 12 terms": lambda: [(poly(6, 12, 4, k), 1) for k in range(5)],
    "a cube and a square": lambda: [(poly(6, 20, 3, k), k + 2) for k in range(2)],
    "Toeplitz 9": lambda: toeplitz(9),
    "Toeplitz 10": lambda: toeplitz(10),
    "cyclic 10": lambda: cyclic(10),
    "Vandermonde 8": lambda: linear([f"x{i} - x{j}" for i, j in combinations(range(8), 2)], 8),
}


class Probe:
    """A batched probe of a product of powers, which counts its points."""

    def __init__(self, powers: Powers) -> None:
        self.powers, self.count = powers, 0
        self._reduced: dict[int, Powers] = {}

    def __call__(self, points: Any, p: int) -> Any:
        self.count += len(points)
        if p not in self._reduced:
            self._reduced[p] = [(SparsePoly.from_arrays(*f.to_arrays(), p), k) for f, k in self.powers]
        return np.array([prod(pow(f(*point), k, p) for f, k in self._reduced[p]) % p for point in points.tolist()])


def counted(powers: Powers, seed: int, algorithm: str) -> tuple[int, float]:
    probe, start = Probe(powers), perf_counter()
    with sf.options(strict=True, threads=1, seed=seed, algorithm=algorithm):
        content, factors = sf.factor_blackbox(probe, powers[0][0].gens, batched=True, sparse=True)
    seconds = perf_counter() - start
    assert prod([(f / 1) ** k for f, k in factors], start=content) == prod([(f / 1) ** k for f, k in powers])
    return probe.count, seconds


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.probes", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help=f"of these names: {'; '.join(PROBLEMS)}")
    parser.add_argument("--seeds", type=int, default=3, help="the mean of so many runs counts")
    parser.add_argument("--lifting", action="store_true", help='also count the probes of algorithm="cmshl"')
    command = parser.parse_args(arguments)
    print(
        "| function | terms, expanded | probes | for each term | over those of lifting | seconds |\n"
        + "| --- " * 6
        + "|"
    )
    for name in matching(PROBLEMS, command.patterns, []):
        powers = PROBLEMS[name]()
        sides = [[f ** abs(k) for f, k in powers if k * sign > 0] for sign in (1, -1)]
        terms = sum(len(reduce(mul, side)) for side in sides if side)
        probes, seconds = np.mean([counted(powers, seed, "auto") for seed in range(command.seeds)], axis=0)
        ratio = (
            f"{probes / counted(powers, 0, 'cmshl')[0]:.2f}"
            if command.lifting and len(sides[0]) == len(powers) > 1
            else ""
        )
        print(f"| {name} | {terms:,} | {probes:,.0f} | {probes / terms:.2f} | {ratio} | {seconds:.1f} |", flush=True)


if __name__ == "__main__":
    main()
