"""The engine's rational functions, for hooks, which must never take longer than SymPy would."""

from __future__ import annotations

from typing import Any

from ..._algorithms.fractions import products
from ..._algorithms.front import Cofactors
from ..._polynomials.packed.poly import Packed
from .. import plan
from . import quicker


class Product(products.Product):
    """A product that factors nothing unasked, and leaves to SymPy a gcd or a sum at which that is quicker."""

    __slots__ = ()
    factors_denominators = False

    @staticmethod
    def _cofactors(f: Packed, g: Packed) -> Cofactors:
        return quicker.cofactors(f, g)

    @staticmethod
    def _check_sum(factors: list[list[Packed]], multiples: list[int], coefficients: list[Any]) -> None:
        """Decline a sum if its longest coefficient dwarfs those that the terms really have."""
        heights = [sum([f.height_bits for f in polys]) for polys in factors]
        bits = max([height + multiple.bit_length() for height, multiple in zip(heights, multiples)])
        if bits > plan.SPARE_BITS:
            own = max(c.numerator.bit_length() + c.denominator.bit_length() for c in coefficients)
            lengths = [max(map(len, polys), default=1) for polys in factors]
            total_bits = sum(length * height for length, height in zip(lengths, heights)) + own * len(coefficients)
            plan.check_coefficients(bits, total_bits / sum(lengths))
