"""Exact division, which gives up on an inexact one as early as it can."""

from __future__ import annotations

from collections.abc import Iterable
from math import prod
from operator import gt, sub

from gmpy2 import mpz

from ..._kernels import integers, terms
from ..._kernels.small import QUOTIENT
from ..._kernels.term_products import Division
from ..._shared.errors import InexactDivision
from ..dense import long_integers
from . import kronecker, small
from .arithmetic import check_same_ring
from .divisibility import may_divide, refutation_cost
from .multiplication import product_nanoseconds, view_with_bits
from .poly import Packed

_LEAST_KRONECKER_WORDS = 100
_LEAST_SUSPICIOUS_WORDS = 50_000


class LongQuotient(Exception):
    """A quotient has outgrown the cost of testing divisibility by remainders of images."""


def exact_quotient(f: Packed, g: Packed, only_short: bool = False) -> Packed:
    """f / g. Raises InexactDivision if g does not divide f, and ZeroDivisionError if it is zero.

    With `only_short`, raises LongQuotient instead of building a quotient that dwarfs the operands.
    """
    check_same_ring(f, g)
    if not len(g):
        raise ZeroDivisionError("polynomial division by zero")
    if not len(f):
        return f
    if (found := small.arithmetic(QUOTIENT, f, g)) is not None:
        return found
    if len(g) == 1 and not g.exponent_words.any():
        return f.divided(g.coefficient(0))
    low, high = (f.extents.low - g.extents.low).tolist(), (f.extents.high - g.extents.high).tolist()
    if min(low) < 0 or any(map(gt, low, high)) or not _last_terms_divide(f, g):
        raise InexactDivision("the division leaves a remainder")
    if f.modulus:
        leading, monic = g.primitive()
        return _merged_quotient(f, monic, low, high, only_short).divided(leading)
    quotient = _dense_quotient(f, g, map(sub, high, low)) if g.limbs.size >= _LEAST_KRONECKER_WORDS else None
    if quotient is not None:
        return quotient
    if g.coefficient(0) > 0:
        return _merged_quotient(f, g, low, high, only_short)
    return -_merged_quotient(f, -g, low, high, only_short)


def _last_terms_divide(f: Packed, g: Packed) -> bool:
    """The merge would reach these last of all."""
    return bool(f.modulus) or mpz(f.coefficient(-1)) % g.coefficient(-1) == 0


def _dense_quotient(f: Packed, g: Packed, spans: Iterable[int]) -> Packed | None:
    """The quotient by Kronecker substitution, if that is the quicker way and it succeeds."""
    slot_bits = max(f.height_bits, g.height_bits) + 2 * len(g).bit_length() + 8
    substitution = kronecker.Substitution(f.extents.high - f.extents.low, slot_bits)
    if substitution.bits > long_integers.MOST_BITS_AT_ONCE:
        return None
    likely_terms = prod(span + 1 for span in spans) * len(f) // substitution.slots
    limbs = integers.limbs_for(max(f.height_bits - g.height_bits, 1))
    if 2 * substitution.nanoseconds() > likely_terms * len(g) * product_nanoseconds(limbs, g.limbs.shape[1]):
        return None
    return kronecker.divide(f, g, substitution)


def _merged_quotient(f: Packed, g: Packed, low: list[int], high: list[int], only_short: bool) -> Packed:
    """f / g with exponents from `low` to `high`, for g with a positive leading coefficient that is 1 modulo p."""
    divisor = view_with_bits(g, f.bits)
    negated = terms.TermsView(f.nvars, f.bits, divisor.exponent_words, integers.trimmed(integers.negated(g.limbs)))
    bounds = terms.pack_few([low, high], f.bits) + divisor.exponent_words[0]
    heights = f.height_bits, g.height_bits
    division = Division(f.view, negated, bounds, f.modulus or g.coefficient(0), bool(f.modulus), heights)
    is_plausible = False
    while shown_bits := division.advance():
        # Mignotte's bound on the coefficients of a factor.
        too_large = shown_bits > f.height_bits + len(f).bit_length() + sum(high) - sum(low) + 1
        size = division.quotient.limbs.size
        is_suspect = not is_plausible and size > _LEAST_SUSPICIOUS_WORDS and size > refutation_cost(f, g)
        if is_suspect and only_short and not too_large:
            raise LongQuotient
        if too_large or (is_suspect and not (is_plausible := may_divide(f, g))):
            raise InexactDivision("the division leaves a remainder")
    return Packed.from_sorted(f.nvars, f.bits, *division.quotient.arrays(), f.modulus)
