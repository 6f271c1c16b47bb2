"""One thread against two on large problems, phase by phase, with what Amdahl's law then predicts for more cores."""

from __future__ import annotations

import argparse
from collections import Counter
from collections.abc import Callable
from itertools import product
from random import Random
from statistics import geometric_mean
from typing import Any

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.front import factor_list, gcd
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._shared.phases import recorded_phases

from . import problems
from .contestants import fresh

_LEAST_SHOWN_SHARE = 0.03


def calls() -> dict[str, Callable[[], Any]]:
    """Return the problems. The dense ones have about 195,000 terms, of total degree 44 in four variables."""
    rng, monomials = Random(0), [m for m in product(range(23), repeat=4) if sum(m) <= 22]
    a, b, c = (Packed.from_dict(4, {m: rng.randint(1, 999) * rng.choice((1, -1)) for m in monomials}) for _ in range(3))
    f, g = a * b, a * c
    toeplitz, cyclic = (problems.load(name, 0).inputs[0] for name in ("toeplitz-12", "cyclic-12"))
    return {
        "toeplitz-12": lambda: factor_list(fresh(toeplitz)),
        "cyclic-12": lambda: factor_list(fresh(cyclic)),
        "dense factors": lambda: factor_list(fresh(f)),
        "dense gcd": lambda: gcd(fresh(f), fresh(g)),
        "dense product": lambda: fresh(a) * fresh(b),
    }


def phases_of(call: Callable[[], Any], seeds: int, repeats: int) -> list[Counter[str]]:
    """Return the seconds of each phase on one thread and on two, summed over the best run of each seed."""
    totals = [Counter[str](), Counter[str]()]
    for seed in range(seeds):
        runs: list[list[dict[str, float]]] = [[], []]
        answers = []
        for threads in [1, 2] * repeats:
            with options(threads=threads, seed=seed, strict=True), recorded_phases() as phases:
                answers.append(call())
            runs[threads - 1].append(phases)
        if any(answer != answers[0] for answer in answers):
            raise ArithmeticError("the answer depends on the number of threads")
        for total, own in zip(totals, runs):
            total.update(min(own, key=lambda phases: sum(phases.values())))
    return totals


def serial_share(one: float, two: float) -> float:
    """Return the share of the work that, if it alone were serial, would give these times."""
    return min(max(2 * two / one - 1, 0), 1)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.threads", description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--repeats", type=int, default=3)
    arguments, gains = parser.parse_args(), []
    for name, call in calls().items():
        one, two = phases_of(call, arguments.seeds, arguments.repeats)
        share = serial_share(one.total(), two.total())
        gains.append(one.total() / two.total())
        predicted = ", ".join(f"{1 / (share + (1 - share) / cores):.1f}x on {cores}" for cores in (16, 64))
        print(
            f"{name}: {one.total() / arguments.seeds:.3f} s, {gains[-1]:.2f}x on 2; {share:.0%} serial, so {predicted}"
        )
        for phase, seconds in one.most_common():
            if seconds >= _LEAST_SHOWN_SHARE * one.total():
                serial = serial_share(seconds, two[phase])
                print(f"    {phase:12}{seconds / one.total():5.0%} of the time, {serial:4.0%} serial")
    print(f"geometric mean on two threads: {geometric_mean(gains):.2f}x")


if __name__ == "__main__":
    main()
