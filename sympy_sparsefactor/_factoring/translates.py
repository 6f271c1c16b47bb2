"""Splitting a sparse product without an image, as c_kernels/small/translates.c does, at any length and height."""

from __future__ import annotations

from math import isqrt

from .._errors import InexactDivision
from .._kernels.integers import to_integers
from .._kernels.terms import partners
from .._packed.division import LongQuotient, exact_quotient
from .._packed.poly import Packed
from .._reductions.monomials import strip_monomial
from .piece import Piece

# Up to this many terms, summing Python's integers costs less than a division that fails.
_MOST_SUMMED = 200


def split_by_translates(f: Packed) -> list[Piece] | None:
    """Two divisors of a primitive f, which may share a factor, or None.

    Where few products of terms collide, f = g h is one translate of g for each term of h. Its two greatest terms have
    the ratio of two terms of one factor, say h. So the terms that have a partner in that ratio are a translate of g.
    """
    if len(f) < 4:
        return None
    # Long divisors are left to lifting, and so are dense inputs, in which nearly every term has a partner.
    last, too_many = len(f) - 1, 16 * isqrt(len(f))
    for pair in (0, 1), (last - 1, last), (0, 2), (last - 2, last):
        found = partners(f.view, *pair, too_many)
        if len(found) == too_many:
            return None
        if not f.modulus:
            # Products that wrap around refute most pairs at once.
            low_words = f.limbs[:, 0]
            found = found[low_words[found[:, 0]] * low_words[pair[1]] == low_words[found[:, 1]] * low_words[pair[0]]]
        higher, lower = map(f.coefficient, pair)
        values = iter(to_integers(f.limbs[found.ravel()]))
        candidates = zip(found[:, 0].tolist(), values, values)
        rows = [row for row, a, b in candidates if not _reduced(a * lower - b * higher, f.modulus)]
        if len(rows) > 1:
            divisor = strip_monomial(f.take(rows).primitive()[1])[0]
            if not f.modulus and len(f) <= _MOST_SUMMED and not _sum_divides(divisor, f):
                continue
            try:
                return [Piece(divisor, 1, False), Piece(exact_quotient(f, divisor, only_short=True), 1, False)]
            except (InexactDivision, LongQuotient):
                continue
    return None


def _sum_divides(divisor: Packed, f: Packed) -> bool:
    """A test at the point of ones, which spares most failing divisions."""
    value = sum(divisor.coefficients())
    return not (sum(f.coefficients()) % value if value else sum(f.coefficients()))


def _reduced(value: int, modulus: int) -> int:
    return value % modulus if modulus else value
