"""Dense gcds in one variable over a number field."""

from __future__ import annotations

from functools import cache

from .._shared.deferred import np
from .integers import from_integers, signed_bits
from .native import Array, check, ffi, lib, pointer, words
from .primes import long_prime

# The kernel's time is quadratic in the number of its primes.
_MOST_PRIMES, _MOST_DIGIT_STEPS = 1024, 1 << 30


@cache
def _primes(count: int) -> tuple[int, ...]:
    return tuple(map(long_prime, range(count)))


def gcd(elements: Array, f_length: int, growth: int) -> tuple[int, Array] | None:
    """The length of the gcd and, unless that is 1, the rows of the gcd and both cofactors; or None.

    `elements` has the rows of Python's integers that c_kernels/include/number_field.h describes.
    """
    integers, (total, degree) = from_integers(elements.ravel().tolist()), elements.shape
    count = 1 << ((4 * signed_bits(integers) + 3 * growth) // 61 + 3).bit_length()
    if count > _MOST_PRIMES or elements.size * count**2 > _MOST_DIGIT_STEPS:
        return None
    primes, digits, sizes = _primes(count), np.empty(count * elements.size, np.int64), ffi.new("size_t[2]")
    shape = integers.shape[1], degree, f_length, total - 2 - f_length
    status = lib.sf_number_field_gcd(pointer(digits), sizes, words(integers), *shape, growth, primes, count)
    if status == lib.SF_DECLINED:
        return None
    check(status)
    length, used = sizes
    if length == 1:
        return 1, elements[:0]
    *lower, top = digits[: used * (total - length) * degree].reshape(used, -1, degree)
    rows = top.astype(object)
    for k in reversed(range(used - 1)):
        rows = rows * primes[k] + lower[k]
    return length, rows
