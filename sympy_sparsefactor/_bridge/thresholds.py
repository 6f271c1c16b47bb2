"""The sizes below which SymPy is quicker, so that under enable() it keeps the work.

`python -m benchmarks.thresholds` prints the timings that they come from.
"""

from __future__ import annotations

from .scope import leave_to_sympy, takes_every_size

# Factorization, square-free factorization and gcd, by the measure of `is_small`.
ALGORITHM_SIZE = 8
# Pairs of terms in a product of ring elements, or in an exact division.
TERM_PAIRS = 200
# Terms of a sum that is expanded, put over a common denominator, or written as an expression.
EXPRESSION_TERMS = 4
# Rows of a matrix of rational functions that is reduced to echelon form.
MATRIX_ROWS = 3


def is_small(operation: str, terms: int, degrees: list[int]) -> bool:
    """Whether SymPy keeps a problem with this many terms in all, and these degrees in its variables."""
    # SymPy's algorithms are dense, and its heuristic gcd has integers as long as the box of exponents is large.
    box = 1
    for degree in degrees:
        box *= degree + 1
        if box >= ALGORITHM_SIZE:
            return False
    if takes_every_size():
        return False
    leave_to_sympy(operation, "the input is small", multivariate=False)
    return True


def is_small_matrix(rows: int) -> bool:
    return rows < MATRIX_ROWS and not takes_every_size()


def few_terms(count: int) -> bool:
    return count < EXPRESSION_TERMS and not takes_every_size()
