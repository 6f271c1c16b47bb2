"""The results as a picture: a line for each problem, with each contestant's time on it."""

from __future__ import annotations

from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure

from .suites import Row

LABELS = {
    "auto": "sympy-sparsefactor",
    "flint": "FLINT",
    "yardstick": "FLINT, multiplying the factors",
    "sympy": "SymPy",
    "walk": "a bare walk",
}


def save(rows: list[Row], path: Path) -> None:
    rows = sorted(rows, key=lambda row: (row.suite, row.terms))
    figure = Figure(figsize=(9, 1.6 + 0.2 * len(rows)), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="seconds (an arrow marks a time-out)")
    results = [row.ours | row.peers for row in rows]
    for i, (name, marker) in enumerate(zip(dict.fromkeys(name for found in results for name in found), cycle("osD^v"))):
        for status, shape, label in [("ok", marker, LABELS.get(name, name)), ("timeout", ">", None)]:
            places = [y for y, found in enumerate(results) if name in found and found[name].status == status]
            axes.scatter([results[y][name].seconds for y in places], places, 22, f"C{i}", marker=shape, label=label)
    axes.set_yticks(range(len(rows)), [f"{row.name} ({row.terms:,} terms)" for row in rows], fontsize=8)
    axes.set_ylim(len(rows), -1)
    axes.grid(alpha=0.3)
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    figure.savefig(path)
