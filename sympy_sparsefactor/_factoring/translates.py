"""Splitting a sparse product without an image, as c_kernels/small/translates.c does, at any length and height."""

from __future__ import annotations

from math import isqrt

import numpy as np

from .._errors import InexactDivision
from .._kernels.integers import to_integers
from .._packed.division import LongQuotient, exact_quotient
from .._packed.poly import Packed
from .._reductions.monomials import strip_monomial
from .piece import Piece

# Ctrl-C cannot stop a sort, and one of this length takes about a tenth of a second.
_MOST_TERMS = 1_000_000
_MOST_SUMMED = 2000
_MULTIPLIER = 0x9E3779B97F4A7C15


def split_by_translates(f: Packed) -> list[Piece] | None:
    """Two divisors of a primitive f, which may share a factor, or None.

    Where few products of terms collide, f = g h is one translate of g for each term of h. Its two greatest terms have
    the ratio of two terms of one factor, say h. So the terms that have a partner in that ratio are a translate of g.
    """
    if not 4 <= len(f) <= _MOST_TERMS:
        return None
    # A hash that is linear in the exponents. A collision only wastes a division.
    multipliers = [pow(_MULTIPLIER, k, 2**64) for k in range(f.exponent_words.shape[1])]
    keys = f.exponent_words @ np.array(multipliers, np.uint64)
    order = keys.argsort() if len(multipliers) > 1 else np.arange(len(f))[::-1]
    ascending = keys[order]
    for pair in [0, 1], [-2, -1], [0, 2], [-3, -1]:
        wanted = ascending + np.diff(keys[pair])
        places = ascending.searchsorted(wanted).clip(max=len(f) - 1)
        found = ascending[places] == wanted
        # Long divisors are left to lifting, and so are dense inputs, in which nearly every term has a partner.
        if np.count_nonzero(found) > 16 * isqrt(len(f)):
            return None
        higher, lower = map(f.coefficient, pair)
        firsts, partners = order[found], order[places[found]]
        pairs = zip(firsts.tolist(), to_integers(f.limbs[firsts]), to_integers(f.limbs[partners]))
        rows = [row for row, a, b in pairs if not _reduced(a * lower - b * higher, f.modulus)]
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
