"""Chinese remaindering, one prime at a time."""

from __future__ import annotations

from collections.abc import Iterable

from gmpy2 import mpz

from .modular import centered


class Remainders:
    """`count` integers, known modulo a growing product of primes."""

    def __init__(self, count: int) -> None:
        self._values, self.modulus = [mpz(0)] * count, 1

    def include(self, residues: Iterable[int], p: int) -> None:
        if self.modulus % p:
            modulus, inverse = mpz(self.modulus), pow(self.modulus, -1, p)
            self._values = [v + (r - v % p) * inverse % p * modulus for v, r in zip(self._values, residues)]
            self.modulus *= p

    def balanced(self) -> list[int]:
        modulus = mpz(self.modulus)
        return [int(centered(value, modulus)) for value in self._values]
