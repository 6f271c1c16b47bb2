"""Factoring the determinant of a matrix of rational functions."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache, reduce
from math import gcd
from typing import NamedTuple

from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Factors, Packed
from ..._steps.probing.determinant_box import DeterminantBox
from ..._steps.reductions.monomials import Deflation
from ..factoring.factor import factor_list
from ..gcd.gcd import cofactors
from .black_box import factor_box
from .blocks import diagonal_blocks

# The nonzero entries of a row of polynomials, each after its column.
Row = tuple[tuple[int, Packed], ...]


class Placed(NamedTuple):
    """A polynomial in a few of many variables, whose indices these are. It costs nothing for the others."""

    poly: Packed
    variables: tuple[int, ...]

    def among(self, variables: Sequence[int]) -> Packed:
        """In ascending variables that include its own."""
        if self.variables == variables:
            return self.poly
        return self.poly.embedded(len(variables), [bisect_left(variables, v) for v in self.variables])

    def narrowed(self) -> Placed:
        """Without the variables that it does not depend on."""
        present = [v for v, degree in enumerate(self.poly.degrees()) if degree]
        if len(present) == len(self.variables):
            return self
        return Placed(self.poly.with_variables(present), tuple([self.variables[v] for v in present]))


# A nonzero numerator and a denominator, in the same variables.
Entry = tuple[Placed, Placed]


def factor_determinant(matrix: Sequence[Mapping[int, Entry]]) -> tuple[Fraction, list[tuple[Placed, int]]]:
    """The content, and the irreducible factors in no fixed order. The denominator's have negative multiplicities.

    Each row maps columns to its nonzero entries. Each factor is in the ascending variables that it depends on.
    """
    sign, blocks = diagonal_blocks(matrix)
    content, multiplicities = Fraction(sign), Counter[Placed]()
    # Equal blocks are factored once, and small ones first, since any singular block settles the matter.
    factored, factored_block, among = cache(factor_list), cache(_factor_block), cache(Placed.among)
    for rows, columns in sorted(blocks, key=lambda block: len(block[0])):
        places = {column: place for place, column in enumerate(columns)}
        block = [sorted((places[j], entry) for j, entry in matrix[i].items() if j in places) for i in rows]
        # With one idle variable, a matrix of numbers is probed like any other.
        variables = tuple(sorted({v for row in block for _, (above, _) in row for v in above.variables})) or (0,)
        cleared, powers = [], []
        for row in block:
            entries, common, denominators = _cleared([(among(a, variables), among(b, variables)) for _, (a, b) in row])
            cleared.append(tuple(zip([column for column, _ in row], entries)))
            content *= common
            powers += [(factored(denominator), -1) for denominator in denominators]
        for (unit, factors), exponent in [(factored_block(tuple(cleared)), 1), *powers]:
            content *= Fraction(unit) ** exponent
            for factor, multiplicity in factors:
                multiplicities[Placed(factor, variables).narrowed()] += multiplicity * exponent
        if not content:
            return content, []
    return content, [(factor, k) for factor, k in multiplicities.items() if k]


def _factor_block(block: Sequence[Row]) -> tuple[Fraction | int, Factors]:
    if len(block) == 1:
        return factor_list(block[0][0][1])
    deflation = Deflation(list(dict.fromkeys(entry for row in block for _, entry in row)))
    if not deflation.gains:
        return factor_box(DeterminantBox(block))
    content, factors = factor_box(DeterminantBox([[(j, deflation.deflate(f)) for j, f in row] for row in block]))
    # With x^k for x, a factor may split further.
    return content, [(g, j * k) for f, k in factors for g, j in factor_list(deflation.inflate(f))[1]]


def _cleared(row: list[tuple[Packed, Packed]]) -> tuple[tuple[Packed, ...], int, list[Packed]]:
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
