"""Compares the processor time of SymPy's own tests under plain enable() with their time without it.

    python -m tests.bridge.sympy_timing [SUITE ...] [-- PYTEST_ARGUMENT ...]

Each file runs both ways from the same forked state. The two runs start each test together and share one core, so that
a change in the host's speed favours neither. It fails if the total is longer when enabled, or if a test passes only one
way. This module is also the pytest plugin.
"""

import multiprocessing
import os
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

    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    sympy_suites.calls.clear()
    if backend == "enabled":
        sympy_suites.turn_on(backend)
    for item, following in zip(items, [*items[1:], None]):
        pipe.recv()
        seed(0)
        random.seed(0)
        start = time.process_time()
        reports = runtestprotocol(item, log=False, nextitem=following)
        pipe.send((time.process_time() - start, any(report.failed for report in reports)))
    pipe.send(sympy_suites.calls)


def in_step(items):
    """Each test's time and whether it failed, without the backend and with it, and the calls that reached it."""
    children, pipes = [], []
    for backend in ("off", "enabled"):
        ours, theirs = multiprocessing.Pipe()
        child = multiprocessing.get_context("fork").Process(target=run_file, args=(items, backend, theirs), daemon=True)
        child.start()
        theirs.close()
        children.append(child)
        pipes.append(ours)
    results = []
    for _ in items:
        for pipe in pipes:
            pipe.send("start")
        results.append([pipe.recv() for pipe in pipes])
    _, calls = (pipe.recv() for pipe in pipes)
    for child in children:
        child.join()
    return *zip(*results), calls


def row(name, off, enabled, calls=""):
    print(f"{name[-72:]:72} {off:8.2f} s {enabled:8.2f} s {enabled / max(off, 1e-6):6.2f}x {calls:>8}", flush=True)


def pytest_runtestloop(session):
    from sympy_sparsefactor import SparsePoly

    # A process pays for the import and the first call once, so the forks should not each pay again.
    SparsePoly.from_dict({(2, 2, 0): 1, (0, 0, 2): -1, (0, 0, 1): -2, (0, 0, 0): -1}).factor_list()

    totals, losses, changed = defaultdict(lambda: (0, 0, 0)), [], []
    print(f"\n{'':72} {'stock':>10} {'enabled':>10} {'ratio':>7} {'calls':>8}")
    for module, group in groupby(session.items, lambda item: item.module.__name__):
        items = list(group)
        off, enabled, calls = in_step(items)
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
