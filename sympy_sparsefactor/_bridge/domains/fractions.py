"""The elements of SymPy's fields of rational functions over ZZ and QQ, to packed form and back."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..._polynomials.packed.poly import Packed
from .grounds import Integers, Terms

# A numerator and a denominator over ZZ.
Quotient = tuple[Packed, Packed]


def to_quotient(pack: Callable[[int, Terms], tuple[Any, Packed]], element: Any) -> Quotient:
    nvars = element.field.ngens
    (above, numerator), (below, denominator) = pack(nvars, element.numer), pack(nvars, element.denom)
    return numerator.scaled(int(below.denominator)), denominator.scaled(int(above.denominator))


def from_quotient(ground: Integers, field: Any, numerator: Packed, denominator: Packed) -> Any:
    """From coprime parts. The sign follows the ring's own monomial order."""
    if not len(numerator):
        return field.zero
    above, below = (field.ring.dtype(ground.unpack(part)) for part in (numerator, denominator))
    return field.raw_new(-above, -below) if below.is_negative else field.raw_new(above, below)
