"""The factors of the bases of products. The same denominators come again and again, so short ones are remembered."""

from __future__ import annotations

from functools import lru_cache

from ..._kernels.small import FACTORS
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Factors, Packed
from .. import front

_MOST_REMEMBERED, _MOST_REMEMBERED_TERMS = 4096, 64
# Beyond this degree, factoring a denominator may take far longer than all the gcds that it would save.
_MOST_FACTORED_DEGREE = 300


def irreducible_factors(base: Packed) -> Factors:
    """Factor a primitive polynomial without monomial content, and mark the factors as irreducible."""
    if base.is_irreducible:
        return [(base, 1)]
    if base.length <= _MOST_REMEMBERED_TERMS and (record := base.record):
        return factors_of_record(record)
    return _marked(front.factor_list(base)[1])


def affordable_factors(base: Packed) -> Factors:
    """Do as `irreducible_factors` does, but leave unsplit what is of a high degree and too hard for the small path."""
    if base.is_irreducible or 1 << base.bits <= _MOST_FACTORED_DEGREE or max(base.degrees()) <= _MOST_FACTORED_DEGREE:
        return irreducible_factors(base)
    found = small.pieces(FACTORS, base)
    return _marked(found[1]) + found[2] if found else [(base, 1)]


@lru_cache(maxsize=_MOST_REMEMBERED)
def factors_of_record(record: bytes) -> Factors:
    return _marked(front.factor_list(Packed.from_record(record))[1])


def _marked(factors: Factors) -> Factors:
    for factor, _ in factors:
        factor.is_irreducible = True
    return factors
