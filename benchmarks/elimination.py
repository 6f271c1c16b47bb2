"""Times factor_resultant on Heron's systems, and row reduction beside Gauss-Jordan elimination on python-flint."""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable
from functools import partial
from typing import Any

import sympy
from flint import fmpz_mpoly_ctx
from sympy.polys.matrices import DomainMatrix

import sympy_sparsefactor as sf

from .determinants import ProbeCounter
from .fractions import best
from .henrici import Henrici
from .systems import box_identities, heron

Row = dict[int, Henrici]


def gauss_jordan(rows: list[Row]) -> dict[int, Row]:
    def subtract(row: Row, multiple: Henrici, other: Row) -> None:
        for j, entry in other.items():
            term = multiple.negated().times(entry)
            row[j] = row[j].plus(term) if j in row else term
            if row[j].above == 0:
                del row[j]

    solved: dict[int, Row] = {}
    for row in map(dict, rows):
        for j in [j for j in row if j in solved]:
            subtract(row, row.pop(j), solved[j])
        if row:
            inverse = row.pop(pivot := min(row)).inverse()
            row = {j: entry.times(inverse) for j, entry in row.items()}
            for earlier in solved.values():
                if pivot in earlier:
                    subtract(earlier, earlier.pop(pivot), row)
            solved[pivot] = row
    return solved


def matrix_of(shape: tuple[int, int], names: str, entry: Callable[..., Any]) -> Any:
    field = sympy.ZZ.frac_field(*sympy.symbols(names, seq=True))
    rows = [[field.convert(entry(i, j, *field.gens)) for j in range(shape[1])] for i in range(shape[0])]
    return DomainMatrix(rows, shape, field).to_sparse()


def linear_form(i: int, j: int, *gens: Any) -> Any:
    rng = random.Random(100 * i + j)
    return sum([rng.randint(-3, 3) * gen for gen in (*gens, 1)])


SYSTEMS: dict[str, Callable[[], Any]] = {
    **{f"box_identities({n})": partial(box_identities, n) for n in (5, 7, 9)},
    "dense 8 x 9, linear in 3 parameters": partial(matrix_of, (8, 9), "a b c", linear_form),
    "dense 16 x 17, linear in 1 parameter": partial(matrix_of, (16, 17), "a", linear_form),
    "Cauchy 6 x 7": partial(matrix_of, (6, 7), "a b", lambda i, j, a, b: 1 / (i * a + j * b + 1)),
    "tridiagonal 30 x 31": partial(
        matrix_of, (30, 31), "a b", lambda i, j, a, b: linear_form(i, j, a, b) * int(abs(i - j) < 2)
    ),
}


def time_system(name: str) -> None:
    matrix = SYSTEMS[name]()
    context = fmpz_mpoly_ctx.get(tuple(map(str, matrix.domain.symbols)), "lex")

    def on_flint(m: Any) -> list[Row]:
        rows = m.to_sdm().values()
        return [
            {j: Henrici(*[context.from_dict(dict(f)) for f in (v.numer, v.denom)]) for j, v in row.items()}
            for row in rows
        ]

    baseline, expected = best(gauss_jordan, partial(on_flint, matrix))
    with sf.enabled():
        seconds, (reduced, pivots) = best(lambda _: matrix.rref())
    assert {p: {j: v for j, v in row.items() if j != p} for p, row in zip(pivots, on_flint(reduced))} == expected
    print(f"| {name} | {baseline:.3f} s | {seconds:.3f} s | {baseline / seconds:.1f}x |", flush=True)


def time_heron(n: int) -> None:
    (equations, unknowns), counter = heron(n), ProbeCounter()
    seconds, (_, factors) = best(lambda _: sf.factor_resultant(equations, *unknowns, sparse=True))
    with sf.options(progress=counter):
        sf.factor_resultant(equations, *unknowns, sparse=True)
    print(f"| heron({n}) | {[len(f) for f, _ in factors]} | {seconds:.2f} s | {counter.probes:,} |", flush=True)


def main(arguments: list[str] | None = None) -> None:
    argparse.ArgumentParser("python -m benchmarks.elimination", description=__doc__).parse_args(arguments)
    with sf.options(threads=1, strict=True):
        print("| system | terms of the factors | time | probes |\n" + "| --- " * 4 + "|")
        for n in 3, 4, 5:
            time_heron(n)
        print("\n| system | python-flint | `rref` | our speed |\n" + "| --- " * 4 + "|")
        for name in SYSTEMS:
            time_system(name)


if __name__ == "__main__":
    main()
