"""Times whole programs on stock SymPy and under plain enable(), each in a fresh process, and compares their results."""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
import warnings
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from statistics import geometric_mean
from time import process_time
from typing import Any

from ..forks import choose_ground_types, fingerprint, in_child, load_backend
from ..memory import limit_memory

# The module that the programs with each prefix need. It is imported before the clock starts.
CLIENTS = {
    "lcapy": "lcapy",
    "symcirc": "symcirc",
    "einstein": "einsteinpy.symbolic",
    "pydy": "pydy.models",
    "symfem": "symfem",
    "control": "sympy.physics.control",
    "markov": "sympy.stats",
}
# Runs are repeated, each side in turn, until stock's have taken this long together. The best of each side counts.
ENOUGH_SECONDS, MOST_RUNS = 2, 3

SUITES = "programs", "described", "reports", "harder"
# A hook is timed on this many programs, in which it serves for the greatest share of the time.
PROGRAMS_PER_HOOK = 3

# Processor seconds, and the fingerprint of the result, which is None after the cap.
Run = tuple[float, int | None]


def suites() -> dict[str, dict[str, Callable[[], Any]]]:
    from . import described, ordinary, other_fields, reports

    def functions(module: Any) -> dict[str, Callable[[], Any]]:
        return {
            name: value for name, value in vars(module).items() if getattr(value, "__module__", 0) == module.__name__
        }

    programs = functions(ordinary) | functions(other_fields)
    rational = {name: reports.CASES[name] for name in reports.RATIONAL}
    harder = {name: case for name, case in reports.CASES.items() if name not in rational}
    return {"programs": programs, "described": functions(described), "reports": rational, "harder": harder}


def run(name: str, program: Callable[[], Any], enabled: bool, without: str = "") -> Run:
    """`without` names hooks that stay off."""
    import sympy_sparsefactor
    from sympy_sparsefactor._bridge import switch

    from .reports import CHECKS

    warnings.simplefilter("ignore")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["XDG_CACHE_HOME"] = cache  # symfem would reuse an earlier run's matrices
        import_module(CLIENTS.get(name.split("_")[0], "sympy"))
        if enabled:
            switch._BACKEND[:] = [seam for seam in switch._BACKEND if seam.name not in without.split()]
            sympy_sparsefactor.enable()
        limit_memory()
        start = process_time()
        result = program()
        return process_time() - start - CHECKS["seconds"], fingerprint(result)


def best_runs(sides: list[Callable[[], Run]], cap: float) -> list[Run]:
    runs: list[list[Run]] = []
    while len(runs) < MOST_RUNS and sum(row[0][0] for row in runs) < ENOUGH_SECONDS:
        runs.append([in_child(side, cap) or (cap, None) for side in sides])
    return [min(column, key=lambda each: each[0]) for column in zip(*runs)]


def compare(name: str, program: Callable[[], Any], cap: float, without: str) -> float | None:
    """Prints a line. Returns how many times as fast enable() is, or None if its result is missing or another."""
    other = partial(run, name, program, bool(without), without)
    (theirs, expected), (ours, found) = best_runs([other, partial(run, name, program, True)], cap)
    fault = "NO ANSWER" if found is None else "DIFFERS" if expected not in (None, found) else ""
    before = f"{'over ' * (expected is None)}{theirs:.3f} s"
    print(f"{name:28}{before:>16}{ours:10.3f} s{theirs / ours:9.1f}x  {fault or without}".rstrip(), flush=True)
    return None if fault else theirs / ours


def served_shares(name: str, program: Callable[[], Any]) -> dict[str, float]:
    """Return the share of a program's time for which each hook serves."""
    import sympy_sparsefactor
    from sympy_sparsefactor._bridge import switch

    for seam in switch._BACKEND:
        seam.operation = seam.operation and seam.name
    with sympy_sparsefactor.report() as report:
        seconds, _ = run(name, program, True)
    return {hook: tally.seconds / seconds for hook, tally in report._served.items()}


def uses_of_hooks(programs: dict[str, Callable[[], Any]], cap: float) -> list[tuple[str, str]]:
    """Pair each hook with the programs in which it serves for the greatest share of the time."""
    served = {name: in_child(partial(served_shares, name, program), cap) or {} for name, program in programs.items()}
    return [
        (hook, name)
        for hook in sorted(set().union(*served.values()))
        for name in sorted(served, key=lambda name: -served[name].get(hook, 0))[:PROGRAMS_PER_HOOK]
        if hook in served[name]
    ]


def main(argv: list[str]) -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.programs", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="names of programs, or patterns (default: all)")
    parser.add_argument("--suites", nargs="*", default=SUITES[:3], choices=SUITES)
    parser.add_argument("--cap", type=float, default=25, metavar="SECONDS")
    parser.add_argument("--flint", action="store_true", help="let SymPy use python-flint")
    parser.add_argument(
        "--hooks", action="store_true", help="time the programs that use each hook most, without it and with it"
    )
    arguments = parser.parse_args(argv)
    choose_ground_types(arguments.flint)
    load_backend()

    from .. import reports
    from .hooks import CALLS

    found, failed = suites(), False
    everything = {
        name: program
        for suite in [*map(found.get, arguments.suites), CALLS, reports.OVER_THE_RATIONALS | reports.LIKE_THEM]
        for name, program in (suite or {}).items()
        if any(fnmatchcase(name, pattern) for pattern in arguments.patterns)
        and find_spec(CLIENTS.get(name.split("_")[0], "sympy").split(".")[0])
    }
    for suite in ["hooks"] if arguments.hooks else arguments.suites:
        print(f"\n{suite:28}{'without' if arguments.hooks else 'stock':>16}{'enable()':>12}")
        pairs = uses_of_hooks(everything, arguments.cap) if arguments.hooks else [("", name) for name in found[suite]]
        gains = [compare(name, everything[name], arguments.cap, off) for off, name in pairs if name in everything]
        failed |= None in gains
        if answered := list(filter(None, gains)):
            print(f"geometric mean {geometric_mean(answered):.1f}x on {len(answered)}, least {min(answered):.2f}x")
    return failed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
