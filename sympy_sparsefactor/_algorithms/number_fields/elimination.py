"""Fraction-free elimination on small matrices of large integers."""

from __future__ import annotations

from collections.abc import Iterable
from operator import mul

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
