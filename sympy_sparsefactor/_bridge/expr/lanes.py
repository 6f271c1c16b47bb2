"""A monomial as one Python integer with a signed lane for each generator, so that a product is a sum."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from functools import lru_cache

# The bits of a lane. The first generator has the lowest.
LANE = 64


class Lanes:
    """Conversions between the monomials in so many generators and their rows of exponents."""

    def __init__(self, count: int) -> None:
        self.size, self._layout = LANE // 8 * count, struct.Struct(f"<{count}q")
        # A monomial has a negative exponent just if it has one of these bits.
        self.signs = int.from_bytes((1 << LANE - 1).to_bytes(LANE // 8, "little") * count, "little")

    def row(self, monomial: int) -> tuple[int, ...]:
        """With its top bit set, a negative lane does not borrow from the next."""
        return self._layout.unpack(((monomial + self.signs) ^ self.signs).to_bytes(self.size, "little"))

    def monomial(self, row: Iterable[int]) -> int:
        return (int.from_bytes(self._layout.pack(*row), "little") ^ self.signs) - self.signs


lanes_for = lru_cache(maxsize=64)(Lanes)
