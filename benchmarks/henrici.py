"""Henrici's (1956) arithmetic on python-flint's polynomials, which have no fractions of their own."""

from __future__ import annotations

from typing import Any, NamedTuple


class Henrici(NamedTuple):
    """A fraction in lowest terms, whose denominator has a positive leading coefficient."""

    above: Any
    below: Any

    @classmethod
    def of(cls, above: Any, below: Any) -> Henrici:
        common = above.gcd(below) * (1 if below.leading_coefficient() > 0 else -1)
        return cls(above / common, below / common)

    def plus(self, other: Henrici) -> Henrici:
        common = self.below.gcd(other.below)
        if common.is_one():
            return Henrici(self.above * other.below + other.above * self.below, self.below * other.below)
        own, others = self.below / common, other.below / common
        above = self.above * others + other.above * own
        cancelled = above.gcd(common)
        return Henrici(above / cancelled, own * (other.below / cancelled))

    def times(self, other: Henrici) -> Henrici:
        first, second = self.above.gcd(other.below), other.above.gcd(self.below)
        return Henrici((self.above / first) * (other.above / second), (self.below / second) * (other.below / first))

    def negated(self) -> Henrici:
        return Henrici(-self.above, self.below)

    def inverse(self) -> Henrici:
        sign = 1 if self.above.leading_coefficient() > 0 else -1
        return Henrici(sign * self.below, sign * self.above)
