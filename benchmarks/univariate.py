"""Factors and gcds of random dense polynomials in one variable modulo primes, beside python-flint's."""

from __future__ import annotations

import argparse
import random
from functools import partial
from statistics import geometric_mean
from typing import Any

import flint

from sympy_sparsefactor import SparsePoly, options

from .handover import best_of

PRIMES, DEGREES = [2, 3, 5, 32003, 2**61 - 1], [100, 1000, 5000]
# The time varies with the degrees of the factors, so the quick sizes get several draws.
DRAWN_COEFFICIENTS = 1000


def _ours(f: Any, p: int) -> SparsePoly:
    return SparsePoly.from_dict({(k,): int(c) for k, c in enumerate(f.coeffs())}, p)


def speeds(p: int, degree: int, rng: random.Random) -> tuple[float, float, float, float]:
    """Our seconds and FLINT's for factoring, and then for a gcd of half the degree."""

    def draw(n: int) -> Any:
        values = [*(rng.randrange(p) for _ in range(n)), 1]
        return flint.nmod_poly(values, p) if p < 2**64 else flint.fmpz_mod_poly_ctx(p)(values)

    f, common = draw(degree), draw(degree // 2)
    a, b = (common * draw(degree - degree // 2) for _ in range(2))
    (ours, found), (theirs, expected) = best_of(_ours(f, p).factor_list), best_of(f.factor)
    ours_gcd, divisor = best_of(partial(_ours(a, p).gcd, _ours(b, p)))
    theirs_gcd, expected_divisor = best_of(partial(a.gcd, b))
    if dict(found[1]) != {_ours(g, p): k for g, k in expected[1]} or divisor != _ours(expected_divisor, p):
        raise ArithmeticError(f"an answer of degree {degree} modulo {p} is wrong")
    return ours, theirs, ours_gcd, theirs_gcd


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.univariate", description=__doc__)
    parser.add_argument("--primes", type=int, nargs="+", default=PRIMES)
    parser.add_argument("--degrees", type=int, nargs="+", default=DEGREES)
    args = parser.parse_args()
    print(f"{'ms: ours, FLINT':28}{'factor':>30}{'gcd':>30}")
    ratios = []
    with options(threads=1, strict=True):
        for p in args.primes:
            for degree in args.degrees:
                rng = random.Random(f"{p}/{degree}")
                draws = [speeds(p, degree, rng) for _ in range(max(1, DRAWN_COEFFICIENTS // degree))]
                times = [1000 * geometric_mean(column) for column in zip(*draws)]
                ratios.append((times[1] / times[0], times[3] / times[2]))
                cells = (f"{a:11.3f}{b:11.3f}{b / a:7.2f}x" for a, b in (times[:2], times[2:]))
                print(f"{p!s:20.20}{degree:8}", *cells, sep="", flush=True)
    for label, summary in ("geometric mean", geometric_mean), ("worst", min):
        print(f"{label:28}", *(f"{summary(column):29.2f}x" for column in zip(*ratios)), sep="")


if __name__ == "__main__":
    main()
