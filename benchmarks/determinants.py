"""Times factor_det, counts its probes, and checks every answer against python-flint's."""

from __future__ import annotations

import argparse
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from time import perf_counter
from typing import Any, NamedTuple

import sympy_sparsefactor as sf
from sympy_sparsefactor._shared.phases import recorded_phases

from .flint_forms import normalized, to_packed
from .matrices import PROBLEMS
from .memory import memory
from .problems import matching
from .workloads import MPoly

# FLINT's product is timed only if there are two factors, with at most this many pairs of terms.
_MOST_YARDSTICK_PAIRS = 10**8

_COLUMNS = f"{'':<26}{'factors':>8}{'terms':>9}{'probes':>12}{'seconds':>9}{'peak MB':>9}{'product':>9}{'ratio':>7}"


class ProbeCounter:
    """A listener for options(progress=...)."""

    def __init__(self) -> None:
        self.probes = 0

    def __call__(self, event: Any) -> None:
        if event.stage == "probing" and event.done == event.total:
            self.probes += event.total


class Run(NamedTuple):
    seconds: float
    probes: int
    phases: dict[str, float]
    result: Any


def _run(matrix: Any, threads: int, seed: int) -> Run:
    counter = ProbeCounter()
    with sf.options(strict=True, threads=threads, seed=seed, progress=counter), recorded_phases() as phases:
        start = perf_counter()
        result = sf.factor_det(matrix, *matrix.domain.symbols, sparse=True)
        seconds = perf_counter() - start
    return Run(seconds, counter.probes, phases, result)


def _product_seconds(first: MPoly, second: MPoly) -> float:
    start = perf_counter()
    first * second
    return perf_counter() - start


def measured(name: str, threads: int, repeats: int) -> tuple[str, bool]:
    """A line of the report, and whether every answer was right. The peak is that of the whole process so far."""
    matrix, answer = PROBLEMS[name]()
    runs = [_run(matrix, threads, seed) for seed in range(repeats)]
    peak, best = memory("VmHWM"), min(runs, key=lambda run: run.seconds)
    unit, parts = answer()
    expected = normalized(unit, [(to_packed(part, 0), k) for part, k in parts])
    right = all((run.result[0], {f._packed: k for f, k in run.result[1]}) == expected for run in runs)
    yardstick = f"{'-':>9}{'-':>7}"
    if len(parts) == 2 and len(parts[0][0]) * len(parts[1][0]) <= _MOST_YARDSTICK_PAIRS:
        seconds = min(_product_seconds(parts[0][0], parts[1][0]) for _ in range(repeats))
        yardstick = f"{seconds:>9.3f}{best.seconds / seconds:>6.2f}x"
    sizes = [len(factor) for factor, _ in best.result[1]]
    phases = sorted(best.phases.items(), key=lambda item: -item[1])
    shares = ", ".join(f"{phase} {time / best.seconds:.0%}" for phase, time in phases if time > best.seconds / 100)
    figures = f"{len(sizes):>8}{max(sizes):>9,}{best.probes:>12,}{best.seconds:>9.3f}{peak / 1e6:>9.0f}{yardstick}"
    return f"{name:<26}{figures}  {shares if right else 'WRONG'}", right


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.determinants", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help=f"of these names: {', '.join(PROBLEMS)}")
    parser.add_argument("--skip", nargs="+", default=[], metavar="PATTERN", help="problems to leave out")
    parser.add_argument("--threads", type=int, default=1, help="(default: 1)")
    parser.add_argument("--repeats", type=int, default=1, help="the best run counts, for FLINT too (default: 1)")
    arguments = parser.parse_args(argv)
    names = matching(PROBLEMS, arguments.patterns, arguments.skip)
    if not names:
        parser.error("no problem matches")
    print("terms: of the largest factor; product: FLINT's seconds to multiply the two factors; ratio: ours over that")
    print(_COLUMNS, " phases")
    all_right = True
    for name in names:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as child:
            line, right = child.submit(measured, name, arguments.threads, arguments.repeats).result()
        print(line, flush=True)
        all_right &= right
    return not all_right


if __name__ == "__main__":
    os.environ.setdefault("SYMPY_GROUND_TYPES", "gmpy")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.exit(main())
