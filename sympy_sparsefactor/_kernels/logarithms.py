"""Discrete logarithms: Pohlig-Hellman on the smooth part of a field's group, or else baby and giant steps."""

from __future__ import annotations

from functools import lru_cache
from math import prod

import gmpy2

from .._shared.deferred import np
from .._shared.options import thread_count
from .field import Field
from .integers import unsigned
from .native import Array, check, ffi, lib, pointer, words

_PRIMES = [p for p in range(2, 1024) if gmpy2.is_prime(p)]
_MOST_CAPACITY = 2**62
_MOST_MERGED_RADIX = 128
_BABY_STEPS, _GIANT_STEPS = 2**15, 2**5


def _small_prime_factors(n: int) -> list[int]:
    """With repeats and in ascending order, for as long as their product fits a logarithm."""
    factors, product = [], 1
    for p in _PRIMES:
        if n == 1:
            break
        while n % p == 0 and product * p <= _MOST_CAPACITY:
            factors.append(p)
            n, product = n // p, product * p
    return factors


def _merged(primes: list[int]) -> list[int]:
    """Radices with the same product. The large ones come last, where a digit needs the fewest tables."""
    radices = [1]
    for p in primes:
        if radices[-1] * p <= _MOST_MERGED_RADIX:
            radices[-1] *= p
        else:
            radices.append(p)
    return sorted(radices)


class LogarithmBase:
    """An element `base`, of shape [1], whose first `capacity` powers are distinct, with tables to tell them apart."""

    def __init__(self, field: Field) -> None:
        self._field = field
        group_order, reach = field.order - 1, _BABY_STEPS * _GIANT_STEPS
        primes = _small_prime_factors(group_order)
        self.capacity = max(prod(primes), min(group_order, reach))
        if self.capacity == prod(primes):
            radices, giant_steps, cofactor = _merged(primes), 0, group_order // self.capacity
        else:
            radices, giant_steps, cofactor = [-(-self.capacity // _GIANT_STEPS)], _GIANT_STEPS, 1
            primes = primes if self.capacity == group_order else []
        digits, slot_bits = len(radices), (4 * radices[-1] - 1).bit_length()
        self.base = field.empty(1)
        powers = field.empty(sum(radix * (digits - j) for j, radix in enumerate(radices)))
        slots = np.empty(digits << slot_bits, np.uint32)
        self._arrays = ffi.new("int64_t[]", radices), words(self.base), words(powers), pointer(slots)
        members = [self._arrays[0], digits, giant_steps, self.capacity, *self._arrays[1:], slot_bits]
        self._tables = ffi.new("sf_logarithm_tables *", members)
        distinct = list(set(primes))
        check(lib.sf_prepare_logarithms(self._tables, distinct, len(distinct), *unsigned(cofactor), field.c))

    def logarithms(self, values: Array) -> Array:
        """The k < capacity for which base^k is each value. Unlucky if some value has none."""
        out, elements = np.empty(values.shape, np.int64), words(np.ascontiguousarray(values))
        check(lib.sf_logarithms(pointer(out), elements, out.size, self._tables, thread_count(), self._field.c))
        return out


@lru_cache(maxsize=16)
def logarithm_base(field: Field) -> LogarithmBase:
    return LogarithmBase(field)
