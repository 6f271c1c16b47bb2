"""Times the named algorithms beside "auto". They take turns in one process, so that a changing load favours none."""

from __future__ import annotations

import argparse
import signal
from math import inf
from time import perf_counter

from sympy_sparsefactor import options
from sympy_sparsefactor._shared.options import ALGORITHMS

from . import problems
from .contestants import Trial, our_factor
from .workloads import PROBLEMS

# A named algorithm is stopped once it has taken this many times as long as "auto".
PATIENCE = 2
LEAST_ROUNDS, MOST_ROUNDS, ENOUGH_SECONDS = 2, 15, 2.0


def _stop(*_: object) -> None:
    raise TimeoutError


def seconds_of(trial: Trial, algorithm: str, seed: int, cap: float) -> float:
    """Infinite if the algorithm is stopped. A `cap` of 0 is none."""
    start = perf_counter()
    try:
        with options(algorithm=algorithm, threads=1, strict=True, seed=seed):
            signal.setitimer(signal.ITIMER_REAL, cap)
            try:
                result = trial.run()
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
    except TimeoutError:
        return inf
    seconds = perf_counter() - start
    if not trial.is_right(result):
        raise ArithmeticError(f"{algorithm} gave a wrong answer")
    return seconds


def best_times(trial: Trial) -> dict[str, float]:
    best, start = dict.fromkeys(ALGORITHMS, inf), perf_counter()
    for seed in range(MOST_ROUNDS):
        for algorithm in ALGORITHMS:
            cap = 0 if algorithm == "auto" else PATIENCE * best["auto"]
            best[algorithm] = min(best[algorithm], seconds_of(trial, algorithm, seed, cap))
        if seed + 1 >= LEAST_ROUNDS and perf_counter() - start > ENOUGH_SECONDS:
            break
    return best


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.algorithms", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="names of problems, or patterns (default: all)")
    parser.add_argument("--skip", nargs="+", default=[], metavar="PATTERN", help="problems to leave out")
    arguments = parser.parse_args()
    signal.signal(signal.SIGALRM, _stop)
    print(f"{'milliseconds':24}", *(f"{name:>10}" for name in (*ALGORITHMS, "auto/best")))
    for name in problems.matching(PROBLEMS, arguments.patterns, arguments.skip):
        best = best_times(our_factor(problems.load(name, 0)))
        cells = ["-" if seconds == inf else f"{1000 * seconds:.1f}" for seconds in best.values()]
        ratio = best["auto"] / min(best.values())
        print(f"{name:24}", *(f"{cell:>10}" for cell in cells), f"{ratio:9.2f}x", flush=True)


if __name__ == "__main__":
    main()
