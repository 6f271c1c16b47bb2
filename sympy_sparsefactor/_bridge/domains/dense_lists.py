"""Between SymPy's nested dense lists and dictionaries of terms. A list of level k has k + 1 variables."""

from __future__ import annotations

from itertools import chain
from typing import Any

from .grounds import Monomial, Terms

Dense = list[Any]


def to_terms(f: Dense, level: int) -> dict[Monomial, Any]:
    if not level:
        return {(degree,): entry for degree, entry in enumerate(reversed(f)) if entry}
    entries: list[tuple[Monomial, Any]] = [((), f)]
    for depth in range(level, -1, -1):
        zero = zero_of(depth - 1) if depth else None
        entries = [
            ((*prefix, degree), entry)
            for prefix, row in entries
            for degree, entry in enumerate(reversed(row))
            if (entry != zero if depth else entry)
        ]
    return dict(entries)


def from_terms(terms: Terms, level: int, domain: Any) -> Dense:
    """Build the dense list of terms that are in descending lex order."""
    if not terms:
        return zero_of(level)
    dense: Dense = []
    zero = domain.zero
    for monomial, coefficient in terms.items():
        row = dense
        for depth, degree in enumerate(monomial):
            if not row:
                row += [zero] * (degree + 1) if depth == level else [None] * (degree + 1)
            if depth == level:
                row[~degree] = coefficient
            else:
                if row[~degree] is None:
                    row[~degree] = []
                row = row[~degree]
    rows = [dense]
    for depth in range(level - 1, -1, -1):
        below = [entry for row in rows for entry in row if entry is not None]
        for row in rows:
            row[:] = [zero_of(depth) if entry is None else entry for entry in row]
        rows = below
    return dense


def zero_of(level: int) -> Dense:
    zero: Dense = []
    for _ in range(level):
        zero = [zero]
    return zero


def count_entries(f: Dense, level: int) -> int:
    """Count the entries of the innermost lists, with their zeros, since SymPy's arithmetic visits them all."""
    rows: Any = f if level else [f]
    for _ in range(level - 1):
        rows = chain.from_iterable(rows)
    try:
        return sum(map(len, rows))
    except TypeError:  # SymPy lets some lists of the wrong level pass
        return 0
