"""Factoring the determinant of a matrix of rational functions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, reduce
from itertools import chain
from math import gcd

import numpy as np

from .._factoring.factor import factor_list
from .._gcd.gcd import cofactors
from .._packed.division import exact_quotient
from .._packed.poly import Factors, Packed
from .._probing.determinant_box import DeterminantBox
from .._reductions.monomials import Deflation
from .black_box import factor_box
from .blocks import diagonal_blocks

# A numerator and a denominator.
Entry = tuple[Packed, Packed]


def factor_determinant(matrix: Sequence[Sequence[Entry]]) -> tuple[Fraction, Factors]:
    """The content, and the irreducible factors in no fixed order. The denominator's have negative multiplicities."""
    nonzero = np.array([[len(numerator) > 0 for numerator, _ in row] for row in matrix], bool)
    sign, blocks = diagonal_blocks(nonzero.reshape(len(matrix), len(matrix)))
    content, multiplicities, factored = Fraction(sign), Counter[Packed](), cache(factor_list)

    def include(unit: Fraction | int, factors: Factors, exponent: int) -> None:
        nonlocal content
        content *= Fraction(unit) ** exponent
        for factor, multiplicity in factors:
            multiplicities[factor] += multiplicity * exponent

    # Equal blocks are factored once, and small ones first, since any singular block settles the matter.
    cleared: Counter[tuple[tuple[Packed, ...], ...]] = Counter()
    for rows, columns in sorted(blocks, key=lambda block: len(block[0])):
        lines = [_cleared([matrix[i][j] for j in columns.tolist()]) for i in rows.tolist()]
        cleared[tuple(entries for entries, _, _ in lines)] += 1
        for _, common, denominators in lines:
            include(common, [], 1)
            for denominator in denominators:
                include(*factored(denominator), -1)
    for block, repeats in cleared.items():
        unit, factors = factored(block[0][0]) if len(block) == 1 else _factor_block(block)
        include(unit, factors, repeats)
        if not content:
            return content, []
    return content, [(factor, k) for factor, k in multiplicities.items() if k]


def _factor_block(block: Sequence[Sequence[Packed]]) -> tuple[Fraction, Factors]:
    deflation = Deflation([entry for entry in dict.fromkeys(chain(*block)) if len(entry)])
    if not deflation.gains:
        return factor_box(DeterminantBox(block))
    content, factors = factor_box(DeterminantBox([list(map(deflation.deflate, row)) for row in block]))
    # With x^k for x, a factor may split further.
    return content, [(g, j * k) for f, k in factors for g, j in factor_list(deflation.inflate(f))[1]]


def _cleared(row: list[Entry]) -> tuple[tuple[Packed, ...], int, list[Packed]]:
    """A row of polynomials without a common integer, which is this row over an integer and times some polynomials."""
    denominators = dict.fromkeys(denominator for _, denominator in row)
    one = Packed.constant(row[0][0].nvars, 1)
    entries, parts = [numerator for numerator, _ in row], []
    if list(denominators) != [one]:

        def widened(multiple: Packed, denominator: Packed) -> Packed:
            parts.append(cofactors(multiple, denominator)[2])
            return multiple * parts[-1]

        multiple = reduce(widened, denominators, one)
        quotients = {denominator: exact_quotient(multiple, denominator) for denominator in denominators}
        entries = [numerator * quotients[denominator] for numerator, denominator in row]
    common = gcd(*(entry.content() for entry in entries))
    return tuple(entry.divided(common) for entry in entries), common, parts
