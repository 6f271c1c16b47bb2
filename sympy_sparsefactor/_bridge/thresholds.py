"""The sizes below which SymPy is quicker, so that under enable() it keeps the work.

`python -m benchmarks.thresholds` prints the timings that they come from.
"""

from __future__ import annotations

from collections.abc import Iterable
from math import prod

from .scope import leave_to_sympy, takes_every_size

# SymPy's algorithms are dense: their time follows the box of exponents, the product of each degree plus one.
BOXES = {"factorization": 6, "square-free factorization": 100, "gcd": 128}
# Over other domains its gcd is a remainder sequence, and its coefficients are slower.
BOXES_ELSEWHERE = {"factorization": 3, "square-free factorization": 8, "gcd": 16}
# They also recurse through every variable of a ring, whether it occurs or not.
VARIABLES = 4
# Terms of an expression that is expanded, factored, put over a common denominator, read or written.
EXPRESSION_TERMS = 3
# Pairs of terms in a product of ring elements, and terms of a dividend. These two apply in strict mode too.
PRODUCT_PAIRS = 500
DIVIDEND_TERMS = 150
# Terms of a polynomial over ZZ_I whose gcd with a monomial is wanted.
GAUSSIAN_TERMS = 24
# Pairs of terms in an operation on two fractions, and rows of a matrix of fractions.
FRACTION_PAIRS = 36
MATRIX_ROWS = 4
# Terms from which NumPy reads or writes a sum sooner than a Python loop does.
BULK_TERMS = 100


def degrees(monomials: Iterable[tuple[int, ...]]) -> list[int]:
    return list(map(max, zip(*monomials)))


def is_small(operation: str, degrees: list[int], boxes: dict[str, int] = BOXES) -> bool:
    """Whether SymPy keeps a problem with these degrees in its variables."""
    if len(degrees) >= VARIABLES or prod(d + 1 for d in degrees) >= boxes[operation] or takes_every_size():
        return False
    leave_to_sympy(operation, "the input is small", multivariate=False)
    return True


def few_terms(count: int) -> bool:
    return count < EXPRESSION_TERMS and not takes_every_size()
