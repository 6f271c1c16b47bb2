"""Times a black box whose probes are slow on local Dask clusters of one worker and of several."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter
from typing import Any

import sympy
from distributed import Client, LocalCluster

import sympy_sparsefactor as sf
from sympy_sparsefactor._shared.phases import recorded_phases


def toeplitz_probe(point: tuple[int, ...], p: int) -> int:
    """The symmetric Toeplitz determinant, by elimination in plain Python."""
    rows, value = [[point[abs(i - j)] for j in range(len(point))] for i in range(len(point))], 1
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0]), None)
        if place is None:
            return 0
        pivot, *tail = rows.pop(place)
        value, inverse = (-1) ** place * value * pivot % p, pow(pivot, -1, p)
        tail = [b * inverse % p for b in tail]
        rows = [[(a - row[0] * b) % p for a, b in zip(row[1:], tail)] for row in rows]
    return value


@contextmanager
def local_client(workers: int) -> Iterator[Any]:
    """Single-threaded worker processes, reachable only from this machine."""
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.cluster", description=__doc__)
    parser.add_argument("--size", type=int, default=11, help="of the Toeplitz matrix (default: 11)")
    parser.add_argument("--workers", type=int, default=2, help="(default: 2)")
    arguments = parser.parse_args(argv)
    gens = sympy.symbols(f"x:{arguments.size}")
    expected = sf.factor_det(sympy.Matrix(len(gens), len(gens), lambda i, j: gens[abs(i - j)]), *gens, sparse=True)
    times = []
    for workers in (1, arguments.workers):
        with (
            local_client(workers) as client,
            sf.options(strict=True, threads=1, seed=0, executor=client.get_executor()),
        ):
            sf.factor_blackbox(toeplitz_probe, gens[:6])  # the workers import their modules
            with recorded_phases() as phases:
                start = perf_counter()
                result = sf.factor_blackbox(toeplitz_probe, gens, sparse=True)
                times.append(perf_counter() - start)
        if result != expected:
            print(f"workers: {workers}  WRONG")
            return 1
        serial = times[-1] - phases["probe"]
        print(f"workers: {workers}  {times[-1]:.2f} s  serial {serial:.2f} s  speed-up {times[0] / times[-1]:.2f}x")
    return 0


if __name__ == "__main__":
    sys.exit(main())
