"""Primes, and above all those just under 2^50, the largest that the vector kernels take."""

from __future__ import annotations

from functools import lru_cache
from math import gcd
from random import Random

import gmpy2

from .field import PRIME_BITS, Field, prime_field

_CHECKING_PRIMES = 16 * 10**12  # there are more primes of that many bits than this

# Roots of unity of many orders serve the NTT and the cyclic images; a smooth p - 1 makes logarithms cheap.
_SHARED_DIVISOR = 2**24 * 3 * 5
_MOST_COFACTOR = (2**PRIME_BITS - 2) // _SHARED_DIVISOR
_TINY_PRIMES, _SMALL_PRIMES = int(gmpy2.primorial(47)), gmpy2.primorial(1024)
# The greatest of the primes that `lifting_field` draws.
_FIRST_PRIME = 4_473_896 * _SHARED_DIVISOR + 1


is_prime = lru_cache(maxsize=64)(gmpy2.is_prime)


@lru_cache(maxsize=256)
def prime_below(bound: int) -> int:
    """The greatest prime under `bound`, which is at least 3. (gmpy2 has `prev_prime` only with GMP 6.3 or later.)"""
    return next(n for n in range(bound - 1, 1, -1) if gmpy2.is_prime(n))


@lru_cache(maxsize=4096)
def long_prime(index: int) -> int:
    """Distinct primes just under 2^62, the largest that the small path takes."""
    return int(gmpy2.next_prime(2**62 - (index + 1) * 2**20))


def first_field() -> Field:
    """The lifting field to try first. It is always the same, so that its tables are made once."""
    return prime_field(_FIRST_PRIME)


def lifting_field(rng: Random) -> Field:
    """One of about 95,000 primes for which 2^24 divides p - 1, and no prime above 1024 does."""
    while True:
        cofactor = _MOST_COFACTOR // 2 + int(rng.random() * (_MOST_COFACTOR // 2))  # far quicker than `randrange`
        p = cofactor * _SHARED_DIVISOR + 1
        if gcd(p, _TINY_PRIMES) == 1 and gmpy2.powmod(_SMALL_PRIMES, 22, cofactor) == 0 and gmpy2.is_prime(p):
            return prime_field(p)


def checking_field(rng: Random) -> Field:
    """A prime drawn uniformly from all those of 50 bits."""
    while True:
        p = rng.getrandbits(PRIME_BITS - 1) | 1 << PRIME_BITS - 1 | 1
        if gmpy2.is_prime(p):
            return Field(p)


def chance_of_vanishing(degree: int, height_bits: float) -> float:
    """At most how often a nonzero polynomial of this total degree and height is zero at a point of a checking field."""
    return degree / 2 ** (PRIME_BITS - 1) + height_bits // (PRIME_BITS - 1) / _CHECKING_PRIMES
