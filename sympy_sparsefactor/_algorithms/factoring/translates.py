"""Splitting a sparse product without an image, as c_kernels/small/translates.c does, at any length and height."""

from __future__ import annotations

from collections.abc import Sequence
from math import isqrt
from random import Random

from ..._kernels.integers import to_integers
from ..._kernels.terms import partners
from ..._polynomials.packed.division import LongQuotient, exact_quotient
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import InexactDivision
from ..._steps.attempts.check import is_product
from ..._steps.reductions.monomials import strip_monomial
from .piece import Piece

Pair = tuple[int, int]

# The pairs of rows whose ratios are tried. Products of terms collide least at the two ends.
ALL_TRIES = (0, 1), (-2, -1), (0, 2), (-3, -1)
# Up to this many terms, summing Python's integers costs less than a division that fails.
_MOST_SUMMED = 200
# From this many terms on, a check at random points costs less than a division over ZZ.
_LEAST_EVALUATED = 30_000
# Python's loop spends on a partner about what a division does on this many terms.
_PARTNER_COST = 20


def is_long(f: Packed) -> bool:
    """Whether one try costs little beside the passes of lifting, however low the degrees are."""
    return not f.modulus and len(f) >= _LEAST_EVALUATED


def split_by_translates(f: Packed, rng: Random, tries: Sequence[Pair] = ALL_TRIES) -> list[Piece] | None:
    """Two divisors of a primitive f, which may share a factor, or None.

    Where few products of terms collide, f = g h is one translate of g for each term of h. Its two greatest terms have
    the ratio of two terms of one factor, say h. So the terms that have a partner in that ratio are a translate of g.
    """
    if len(f) < 4:
        return None
    # Long divisors are left to lifting, and so are dense inputs, in which nearly every term has a partner.
    too_many = 16 * isqrt(len(f))
    for higher, lower in tries:
        if (rows := _partnered(f, (higher % len(f), lower % len(f)), too_many)) is None:
            return None
        if len(rows) > 1:
            if is_long(f) and (both := _both_translates(f, rows, too_many, rng)):
                return [Piece(part, 1, False) for part in both]
            divisor = _translate(f, rows)
            if not f.modulus and len(f) <= _MOST_SUMMED and not _sum_divides(divisor, f):
                continue
            try:
                cofactor = exact_quotient(f, divisor, only_short=True)
            except (InexactDivision, LongQuotient):
                continue
            return [Piece(divisor, 1, False), Piece(cofactor, 1, False)]
    return None


def _partnered(f: Packed, pair: Pair, too_many: int) -> list[int] | None:
    """The rows that have a partner in the ratio of this pair of rows, or None if `too_many` monomials do."""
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
    return [row for row, a, b in candidates if not _reduced(a * lower - b * higher, f.modulus)]


def _translate(f: Packed, rows: list[int]) -> Packed:
    return strip_monomial(f.take(rows).primitive()[1])[0]


def _both_translates(f: Packed, rows: list[int], too_many: int, rng: Random) -> list[Packed] | None:
    """Two checked divisors, with no division. The `rows` of a translate of one give the ratios that find the other.

    A collision hides a term of one translate, but seldom the same term of a second, from two other rows.
    """
    if not _PARTNER_COST < len(rows) <= len(f) // _PARTNER_COST:
        return None
    too_many += len(f) // len(rows)
    others = _partnered(f, (rows[0], rows[1]), too_many)
    if others is None or len(others) < 4:
        return None
    parts = [_translate(f, rows), _translate(f, others)]
    if len(rows) * len(others) != len(f):
        for index, ratio in enumerate([others, rows]):
            if not (again := _partnered(f, (ratio[2], ratio[3]), too_many)):
                return None
            parts[index] = Packed.from_dict(f.nvars, parts[index].to_dict() | _translate(f, again).to_dict())
    may_be_whole = len(parts[0]) * len(parts[1]) >= len(f)
    return parts if may_be_whole and is_product(f, [(part, 1) for part in parts], rng) else None


def _sum_divides(divisor: Packed, f: Packed) -> bool:
    """A test at the point of ones, which spares most failing divisions."""
    value = sum(divisor.coefficients())
    return not (sum(f.coefficients()) % value if value else sum(f.coefficients()))


def _reduced(value: int, modulus: int) -> int:
    return value % modulus if modulus else value
