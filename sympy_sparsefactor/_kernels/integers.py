"""Vectors of integers as uint64[N, limbs] arrays of two's complement, least significant word first."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Sequence
from typing import Any

from gmpy2 import gcd

from .._shared.deferred import np
from .._shared.errors import InexactDivision
from .memory import batches, copied
from .native import Array, check, ffi, lib, words

# So many words need no batches.
_FEW_WORDS = 1 << 16


def limbs_for(bits: int) -> int:
    return (bits + 63) >> 6


def from_integers(values: Sequence[Any]) -> Array:
    """Integers of any type, in the fewest limbs that hold them."""
    try:
        return np.frombuffer(array("q", values), np.uint64).reshape(-1, 1)
    except OverflowError:
        integers = [operator.index(value) for value in values]
    limbs = limbs_for(max(max(integers), ~min(integers), 0).bit_length() + 1)
    if len(integers) * limbs <= _FEW_WORDS:
        return _as_words(integers, limbs).astype(np.uint64)
    out = np.empty((len(integers), limbs), np.uint64)
    for rows in batches(*out.shape):
        out[rows] = _as_words(integers[rows], limbs)
    return out


def _as_words(integers: list[int], limbs: int) -> Array:
    # Not a bytearray: Python 3.14 reports a SystemError when there is no room for one.
    data = b"".join([value.to_bytes(8 * limbs, "little", signed=True) for value in integers])
    return np.frombuffer(data, "<u8").reshape(-1, limbs)


def to_integers(vector: Array) -> list[int]:
    size, values = 8 * vector.shape[1], []
    for rows in batches(*vector.shape):
        if size == 8:
            values += vector[rows, 0].view(np.int64).tolist()
        else:
            data = vector[rows].astype("<u8", copy=False).tobytes()
            values += [int.from_bytes(data[i : i + size], "little", signed=True) for i in range(0, len(data), size)]
    return values


def integer_at(vector: Array, index: int) -> int:
    return int.from_bytes(vector[index].astype("<u8", copy=False).tobytes(), "little", signed=True)


def words_of(value: int, count: int) -> Array:
    """The `count` words of a nonnegative integer that fits in them, least significant first."""
    return np.frombuffer(value.to_bytes(8 * count, "little"), "<u8").astype(np.uint64)


def unsigned(value: int) -> tuple[Any, int]:
    """A nonnegative integer as a kernel takes it: its words and their number."""
    count = limbs_for(value.bit_length())
    if count <= 1:
        return (value,), 1
    return words(words_of(value, count)), count


def signed_bits(vector: Array) -> int:
    """The fewest bits of two's complement, sign included, that hold every entry."""
    return lib.sf_signed_bits(words(vector), vector.shape[1], len(vector))


def resized(vector: Array, limbs: int) -> Array:
    if limbs == vector.shape[1]:
        return vector
    out = np.empty((len(vector), limbs), np.uint64)
    for rows in batches(len(vector), limbs):
        lib.sf_resize_integers(words(out[rows]), limbs, words(vector[rows]), vector.shape[1], rows.stop - rows.start)
    return out


def trimmed(vector: Array) -> Array:
    """The same integers in the fewest limbs."""
    return vector if vector.shape[1] == 1 else resized(vector, limbs_for(signed_bits(vector)))


def negated(vector: Array) -> Array:
    vector = resized(vector, limbs_for(signed_bits(vector) + 1))
    out = np.empty_like(vector)
    check(lib.sf_negate_integers(words(out), words(vector), vector.shape[1], len(vector)))
    return out


def scaled(vector: Array, factors: Array) -> Array:
    """The products with one factor, or with one for each entry."""
    length, limbs = vector.shape
    out_limbs = limbs_for(signed_bits(vector) + signed_bits(factors))
    out = np.empty((length, out_limbs), np.uint64)
    step = len(factors) != 1
    check(
        lib.sf_scale_integers(
            words(out), out_limbs, words(vector), limbs, length, words(factors), factors.shape[1], step
        )
    )
    return out


def _divide(out: Any, vector: Array, divisor: int) -> int:
    """How many entries come before the first that the positive `divisor` does not divide."""
    done = ffi.new("size_t *")
    check(lib.sf_divide_integers(out, done, words(vector), vector.shape[1], len(vector), *unsigned(divisor)))
    return done[0]


def divided(vector: Array, divisor: int) -> Array:
    """The exact quotients by a nonzero integer."""
    out = vector
    if abs(divisor) != 1:
        out = np.empty_like(vector)
        if _divide(words(out), vector, abs(divisor)) < len(vector):
            raise InexactDivision("the division leaves a remainder")
    return out if divisor > 0 else negated(out)


def content(vector: Array, common: int = 0) -> int:
    """Return the gcd of the nonzero entries and of `common`."""
    while len(vector) and (common := int(gcd(common, *to_integers(vector[:: len(vector) // 4 + 1])))) != 1:
        vector = vector[_divide(ffi.NULL, vector, common) :]
    return common


def reduced(vector: Array, modulus: int) -> Array:
    """The residues in [0, modulus)."""
    length, limbs = vector.shape
    out_limbs = limbs_for(modulus.bit_length() + 1)
    out = np.empty((length, out_limbs), np.uint64)
    check(lib.sf_reduce_integers(words(out), out_limbs, words(vector), limbs, length, *unsigned(modulus)))
    return out


def combined(known: Array, modulus: int, residues: Array, p: int) -> Array:
    """The vector in [0, modulus p) that is `known` in [0, modulus), and `residues` modulo a coprime p below 2^62."""
    gaps = reduced(scaled(residues - reduced(known, p), from_integers([pow(modulus, -1, p)])), p)
    out = resized(known, limbs_for((modulus * p).bit_length() + 1))
    out = copied(out, np.uint64) if out is known else out
    check(lib.sf_add_multiples(words(out), out.shape[1], words(gaps), len(out), *unsigned(modulus)))
    return out


def centered_multiple(residues: Array, scale: int, modulus: int) -> tuple[Array, int]:
    """The residues of least magnitude of `scale * residues`, and a largest one."""
    out, largest = reduced(scaled(residues, from_integers([scale])), modulus), ffi.new("size_t *")
    length, limbs = out.shape
    check(lib.sf_center_integers(words(out), largest, limbs, length, words(words_of(modulus, limbs))))
    return out, integer_at(out, largest[0])
