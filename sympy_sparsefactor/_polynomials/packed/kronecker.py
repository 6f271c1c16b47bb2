"""Dense products and quotients by Kronecker substitution: a polynomial becomes one integer, for GMP to work on."""

from __future__ import annotations

from math import prod
from typing import Any

from ..._kernels.memory import reserve_for_gmp
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..dense import long_integers
from .terms import PackedTerms, Poly


class Substitution:
    """Gives each monomial of a box a slot of whole bytes. Exponents count from their least in each polynomial."""

    def __init__(self, spans: Array, coefficient_bits: int) -> None:
        self._variables = np.flatnonzero(spans).tolist()
        self._sides = (spans[self._variables] + 1).tolist()
        self.slots = prod(self._sides)
        self._slot_bytes = (coefficient_bits + 7) // 8
        self.slot_bits = 8 * self._slot_bytes
        self.bits = self.slots * self.slot_bits

    def nanoseconds(self) -> int:
        """Roughly what a product that fills the box costs."""
        return 200_000 + 3 * self.bits * (self.bits // long_integers.MOST_BITS_AT_ONCE + 1)

    def _bias(self, slots: int) -> Any:
        """Half of each slot's range. Adding it makes the slots nonnegative, so that none borrows from the next."""
        return long_integers.from_bytes((bytes(self._slot_bytes - 1) + b"\x80") * slots)

    def integer(self, f: PackedTerms) -> Any:
        places = np.zeros(len(f), np.int64)
        for variable, side in zip(self._variables, self._sides):
            places = places * side + (f.exponents_of(variable) - f.extents.low[variable])
        data = f.limbs.astype("<u8", copy=False).view(np.uint8)[:, : self._slot_bytes]
        table = np.zeros((places[0] + 1, self._slot_bytes), np.uint8)
        table[places] = _sign_extended(data, self._slot_bytes)
        table[:, -1] ^= 0x80
        return long_integers.from_bytes(table.ravel().data) - self._bias(len(table))

    def terms(self, value: Any, low: Array) -> tuple[Array, Array] | None:
        """The exponents and limbs that an integer stands for, or None if it does not fit the box."""
        biased = value + self._bias(self.slots)
        if biased < 0 or biased.bit_length() > self.bits:
            return None
        table = np.empty((self.slots, self._slot_bytes), np.uint8)
        long_integers.write_bytes(table.ravel().data, biased)
        table[:, -1] ^= 0x80
        places = np.flatnonzero(table.any(axis=1))[::-1]
        limbs = _sign_extended(table[places], -(-self._slot_bytes // 8) * 8).view("<u8")
        exponents = np.tile(low.astype(np.int32), (len(places), 1))
        for variable, side in zip(self._variables[::-1], self._sides[::-1]):
            places, offsets = np.divmod(places, side)
            exponents[:, variable] += offsets
        return exponents, limbs


def _sign_extended(data: Array, width: int) -> Array:
    out = np.empty((len(data), width), np.uint8)
    out[:, : data.shape[1]] = data
    out[:, data.shape[1] :] = (data[:, -1:] >> 7) * np.uint8(255)
    return out


def multiply(f: Poly, g: Poly, substitution: Substitution) -> Poly:
    """f * g, by a substitution that holds the product."""
    reserve_for_gmp(substitution.bits)
    value = long_integers.product(substitution.integer(f), substitution.integer(g))
    found = substitution.terms(value, f.extents.low + g.extents.low)
    if found is None:
        raise OverflowError("the product does not fit its substitution")
    return f.from_terms(*found, f.modulus)


def divide(f: Poly, g: Poly, substitution: Substitution) -> Poly | None:
    """f / g over ZZ by a substitution that holds both, or None if that does not show the division to be exact."""
    reserve_for_gmp(substitution.bits)
    value, remainder = long_integers.divide(substitution.integer(f), substitution.integer(g))
    found = None if remainder else substitution.terms(value, f.extents.low - g.extents.low)
    if found is None:
        return None
    quotient = f.from_terms(*found)
    # The integers agree, so the polynomials do if the substitution also holds quotient * g.
    sum_bits = quotient.height_bits + g.height_bits + min(len(quotient), len(g)).bit_length()
    fits = sum_bits <= substitution.slot_bits and (quotient.extents.high + g.extents.high <= f.extents.high).all()
    return quotient if fits else None
