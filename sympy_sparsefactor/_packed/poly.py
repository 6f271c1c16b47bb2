"""The polynomial that every layer above passes around."""

from __future__ import annotations

import operator

from . import arithmetic, multiplication
from .terms import PackedTerms


class Packed(PackedTerms):
    """Packed terms with Python's arithmetic operators, for operands in the same variables and modulus."""

    __slots__ = ()

    def __neg__(self) -> Packed:
        return self.scaled(-1)

    def __add__(self, other: Packed) -> Packed:
        return arithmetic.total((self, other))

    def __sub__(self, other: Packed) -> Packed:
        return arithmetic.total((self, -other))

    def __mul__(self, other: Packed) -> Packed:
        return arithmetic.product((self, other))

    def __pow__(self, exponent: int) -> Packed:
        return multiplication.power(self, operator.index(exponent))


# Polynomials with their multiplicities.
Factors = list[tuple[Packed, int]]
