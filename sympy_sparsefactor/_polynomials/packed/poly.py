"""The polynomial that every layer above passes around."""

from __future__ import annotations

import operator

from ..._kernels.small import DIFFERENCE, SUM
from . import arithmetic, multiplication, small
from .terms import PackedTerms


class Packed(PackedTerms):
    """Packed terms with Python's arithmetic operators, for operands in the same variables and modulus."""

    __slots__ = ()

    def __neg__(self) -> Packed:
        return self.scaled(-1)

    def __add__(self, other: Packed) -> Packed:
        found = small.arithmetic(SUM, self, other)
        return arithmetic.total((self, other)) if found is None else found

    def __sub__(self, other: Packed) -> Packed:
        found = small.arithmetic(DIFFERENCE, self, other)
        return arithmetic.total((self, -other)) if found is None else found

    def __mul__(self, other: Packed) -> Packed:
        arithmetic.check_same_ring(self, other)
        return multiplication.multiply(self, other)

    def __pow__(self, exponent: int) -> Packed:
        return multiplication.power(self, operator.index(exponent))


# Polynomials with their multiplicities.
Factors = list[tuple[Packed, int]]
