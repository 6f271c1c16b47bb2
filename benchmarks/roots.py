"""Times the roots of random polynomials on stock SymPy and under enable(), and compares the results."""

from __future__ import annotations

import argparse
import multiprocessing
from collections.abc import Callable
from contextlib import nullcontext
from random import Random
from statistics import geometric_mean
from time import perf_counter
from typing import Any

import sympy as sp

import sympy_sparsefactor as sf

CALLS: dict[str, Callable[[Any], Any]] = {
    "`all_roots`": lambda f: f.all_roots(),
    "`real_roots`": lambda f: f.real_roots(),
    "30 digits of every root": lambda f: [root.evalf(30) for root in f.all_roots()],
}


def polynomials(degree: int, rng: Random) -> dict[str, Any]:
    x, matrix = sp.Symbol("x"), sp.randMatrix(degree, min=-9, max=9, prng=rng)
    return {
        "random": sp.Poly([rng.randint(1, 99), *[rng.randint(-99, 99) for _ in range(degree)]], x),
        "symmetric matrix": sp.Poly((matrix + matrix.T).charpoly(x).all_coeffs(), x),
    }


def _run(call: str, f: Any, is_ours: bool) -> tuple[float, str]:
    with sf.enabled() if is_ours else nullcontext(), sf.options(threads=1):
        CALLS[call](sp.Poly([1, 0, 0, -4, 2, 1] if is_ours else [1, 0, -2], f.gen))  # the imports
        start = perf_counter()
        result = CALLS[call](f)
        return perf_counter() - start, sp.srepr(result)


def timed(call: str, f: Any, is_ours: bool, cap: float) -> tuple[float, str | None]:
    """Run a call in a process of its own, since SymPy keeps the intervals that it has found."""
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(_run, (call, f, is_ours)).get(cap)
        except multiprocessing.TimeoutError:
            return cap, None


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.roots", description=__doc__)
    parser.add_argument("degrees", nargs="*", type=int, default=[8, 15, 30])
    parser.add_argument("--cap", type=float, default=20, help="the seconds after which a call is stopped")
    args, speeds = parser.parse_args(arguments), {call: list[float]() for call in CALLS}
    print("| call | polynomial | degree | stock, ms | ours, ms | our speed |\n" + "| --- " * 6 + "|")
    for degree in args.degrees:
        for name, f in polynomials(degree, Random(degree)).items():
            for call, ratios in speeds.items():
                (theirs, expected), (ours, found) = (timed(call, f, is_ours, args.cap) for is_ours in (False, True))
                if expected not in (None, found):
                    raise ArithmeticError(f"{call} differs on {f}")
                ratios.append(theirs / ours)
                times = f"{'over ' * (expected is None)}{1000 * theirs:.1f} | {1000 * ours:.1f}"
                print(f"| {call} | {name} | {degree} | {times} | {theirs / ours:.1f}x |", flush=True)
    for call, ratios in speeds.items():
        print(f"{call}: {geometric_mean(ratios):.1f}x stock, and {min(ratios):.1f}x at worst")
    print(f"all: {geometric_mean([ratio for ratios in speeds.values() for ratio in ratios]):.1f}x")


if __name__ == "__main__":
    main()
