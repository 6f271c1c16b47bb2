"""Fraction-free elimination on small matrices and polynomials of large integers."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import dropwhile, zip_longest
from operator import mul, not_

from gmpy2 import divexact, mpz


def _triangular(matrix: Iterable[Iterable[int]]) -> list[list[int]]:
    """The rows from their pivots on, for independent leading columns (Bareiss, Math. Comp., 1968).

    The last pivot is the determinant, up to sign.
    """
    rows, done, previous = [list(map(mpz, row)) for row in matrix], [], 1
    while rows:
        top = rows.pop(next(i for i, row in enumerate(rows) if row[0]))
        rows = [[divexact(top[0] * a - row[0] * b, previous) for a, b in zip(row[1:], top[1:])] for row in rows]
        done.append(top)
        previous = top[0]
    return done


def resultant(a: list[int], b: list[int]) -> int:
    """Up to sign, for coefficients from the highest down and a longer `a`, by subresultants (Collins, 1967).

    >>> abs(int(resultant([1, 0, -2], [3, 1])))
    17
    """
    lead, scale = mpz(1), mpz(1)
    while len(b := list(dropwhile(not_, b))) > 1:
        gap, rest = len(a) - len(b), a
        for _ in range(gap + 1):
            rest = [c * b[0] - d * rest[0] for c, d in zip_longest(rest[1:], b[1:], fillvalue=0)]
        divisor = lead * scale**gap
        a, b, lead = b, [divexact(c, divisor) for c in rest], b[0]
        scale = divexact(lead**gap, scale ** (gap - 1))
    return divexact(b[0] ** (len(a) - 1), scale ** (len(a) - 2)) if b else 0


def first_row_of_inverse(matrix: Iterable[Iterable[int]]) -> tuple[list[int], int]:
    """The numerators of the first row of the matrix's inverse, and their positive denominator.

    >>> first_row_of_inverse([[1, 2], [3, 4]])
    ([-4, 2], 2)
    """
    rows = _triangular([*column, int(i == 0)] for i, column in enumerate(zip(*matrix)))
    denominator, solution = abs(rows[-1][0]), list[int]()
    for pivot, *others, target in reversed(rows):
        solution.insert(0, int((target * denominator - sum(map(mul, others, solution))) // pivot))
    return solution, int(denominator)
