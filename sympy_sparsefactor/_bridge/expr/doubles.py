"""Floats as coefficients, with the roundings that SymPy gives them."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from ..._shared.errors import Declined


class Double:
    """A nonzero float. As in SymPy, it equals no rational, and a rational operand is rounded before it is used."""

    __slots__ = ("value",)
    denominator = 1

    def __init__(self, value: float) -> None:
        if not 1e-300 < abs(value) < 1e300:  # SymPy's floats neither overflow nor underflow
            raise Declined("a float is outside the range of a double")
        self.value = value

    @property
    def numerator(self) -> Double:
        return self

    def __eq__(self, other: object) -> bool:
        return type(other) is Double and self.value == other.value

    def __hash__(self) -> int:
        return hash(self.value)

    def __lt__(self, bound: int) -> bool:
        return self.value < bound

    def __gt__(self, bound: int) -> bool:
        return self.value > bound

    def __neg__(self) -> Double:
        return Double(-self.value)

    def __abs__(self) -> Double:
        return Double(abs(self.value))

    def __add__(self, other: Double | mpq) -> Double | int:
        total = self.value + rounded(other)
        return Double(total) if total else 0

    def __mul__(self, other: Double | mpq) -> Double | int:
        return Double(self.value * rounded(other)) if other else 0

    __radd__, __rmul__ = __add__, __mul__


def rounded(number: Any) -> float:
    """Return the double that is nearest to a coefficient."""
    if type(number) is Double:
        return number.value
    above, below = int(number.numerator), int(number.denominator)
    if abs(above.bit_length() - below.bit_length()) > 900:
        raise Declined("a number beside a float is outside the range of a double")
    return above / below
