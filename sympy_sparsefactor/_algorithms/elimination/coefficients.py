"""Between a polynomial and its coefficients in the first variable, of which the leading one comes first."""

from __future__ import annotations

from collections.abc import Sequence

from ..._polynomials.packed.poly import Packed


def joined(coefficients: Sequence[Packed]) -> Packed:
    """In one more variable than the coefficients have."""
    terms = {(k, *row): c for k, f in enumerate(reversed(coefficients)) if f for row, c in f.to_dict().items()}
    return Packed.from_dict(coefficients[0].nvars + 1, terms)


def coefficients_of(f: Packed) -> list[Packed]:
    """Of a nonzero polynomial."""
    parts: list[dict[tuple[int, ...], int]] = [{} for _ in range(f.degrees()[0] + 1)]
    for row, c in f.to_dict().items():
        parts[~row[0]][row[1:]] = c
    return [Packed.from_dict(f.nvars - 1, terms) for terms in parts]
