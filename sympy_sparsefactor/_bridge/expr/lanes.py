"""A monomial as one Python integer with a signed lane for each generator, so that a product is a sum."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from functools import lru_cache

from ..._kernels.native import Array
from ..._shared.deferred import np

# The bits of a lane. The first generator has the lowest.
LANE = 64
FULL_LANE = (1 << LANE) - 1


class Lanes:
    """Conversions between the monomials in so many generators and their rows of exponents."""

    def __init__(self, count: int) -> None:
        self.count, self._size, self._layout = count, LANE // 8 * count, struct.Struct(f"<{count}q")
        # A monomial has a negative exponent just if it has one of these bits.
        self.signs = int.from_bytes((1 << LANE - 1).to_bytes(LANE // 8, "little") * count, "little")

    def row(self, monomial: int) -> tuple[int, ...]:
        # With its top bit set, a negative lane does not borrow from the next.
        return self._layout.unpack(((monomial + self.signs) ^ self.signs).to_bytes(self._size, "little"))

    def monomial(self, row: Iterable[int]) -> int:
        return (int.from_bytes(self._layout.pack(*row), "little") ^ self.signs) - self.signs

    def array(self, monomials: Iterable[int]) -> Array:
        """Return the rows of many monomials at once."""
        signs, size = self.signs, self._size
        data = b"".join([((monomial + signs) ^ signs).to_bytes(size, "little") for monomial in monomials])
        return np.frombuffer(data, "<i8").reshape(-1, self.count)


lanes_for = lru_cache(maxsize=64)(Lanes)


def monomials_of(exponents: Array) -> list[int]:
    """Return the monomial for each row of an array."""
    signs, size = lanes_for(exponents.shape[1]).signs, LANE // 8 * exponents.shape[1]
    data = exponents.astype("<i8", order="C").tobytes()
    return [
        (int.from_bytes(data[start : start + size], "little") ^ signs) - signs for start in range(0, len(data), size)
    ]
