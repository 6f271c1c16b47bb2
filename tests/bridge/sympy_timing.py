"""Compares the processor time of SymPy's own tests under plain enable() with their time without it.

    python -m tests.bridge.sympy_timing [SUITE ...] [-- PYTEST_ARGUMENT ...]

Each file runs both ways, back to back and from the same forked state, so that a changing load favours neither. It
fails if the total is longer when enabled, or if a test passes only one way. This module is also the pytest plugin.
"""

import multiprocessing
import random
import sys
import time
from collections import defaultdict
from itertools import groupby

import pytest
from _pytest.runner import runtestprotocol

from . import sympy_suites

SHOWN = 12


def run_file(items, backend, pipe):
    from sympy.core.random import seed

    sympy_suites.calls.clear()
    if backend == "enabled":
        sympy_suites.turn_on(backend)
    results = []
    for item, following in zip(items, [*items[1:], None]):
        seed(0)
        random.seed(0)
        start = time.process_time()
        reports = runtestprotocol(item, log=False, nextitem=following)
        results.append((time.process_time() - start, any(report.failed for report in reports)))
    pipe.send((results, sympy_suites.calls))


def in_fork(items, backend):
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=run_file, args=(items, backend, theirs))
    child.start()
    theirs.close()
    result = ours.recv()
    child.join()
    return result


def row(name, off, enabled, calls=""):
    print(f"{name[-72:]:72} {off:8.2f} s {enabled:8.2f} s {enabled / max(off, 1e-6):6.2f}x {calls:>8}", flush=True)


def pytest_runtestloop(session):
    from sympy_sparsefactor import SparsePoly

    # A process pays for the import and the first call once, so the forks should not each pay again.
    SparsePoly.from_dict({(2, 2, 0): 1, (0, 0, 2): -1, (0, 0, 1): -2, (0, 0, 0): -1}).factor_list()

    totals, losses, changed = defaultdict(lambda: (0, 0, 0)), [], []
    print(f"\n{'':72} {'stock':>10} {'enabled':>10} {'ratio':>7} {'calls':>8}")
    for index, (module, group) in enumerate(groupby(session.items, lambda item: item.module.__name__)):
        items = list(group)
        runs = {backend: in_fork(items, backend) for backend in ("off", "enabled")[:: (-1) ** index]}
        (off, _), (enabled, calls) = runs["off"], runs["enabled"]
        for item, (before, failed_before), (after, failed_after) in zip(items, off, enabled):
            losses.append((f"{module}::{item.name}", before, after))
            if failed_before != failed_after and item.name not in sympy_suites.DIFFERENCES:
                changed.append(f"{module}::{item.name}")
        figures = sum(seconds for seconds, _ in off), sum(seconds for seconds, _ in enabled), calls.total()
        sympy_suites.calls.update(calls)
        row(module, *figures)
        for name in (module.split(".")[1], "total"):
            totals[name] = tuple(map(sum, zip(totals[name], figures)))
    print("\nThe tests that lost most:")
    for loss in sorted(losses, key=lambda loss: loss[1] - loss[2])[:SHOWN]:
        row(*loss)
    print()
    for name in sorted(totals):
        row(name, *totals[name])
    if changed or totals["total"][1] > totals["total"][0]:
        pytest.exit(f"these pass only one way: {changed}" if changed else "slower when enabled", 1)
    return True


if __name__ == "__main__":
    sys.exit(sympy_suites.main(["--backend=off", *sys.argv[1:]], "-s", "-p", __spec__.name))
