"""Dense polynomials over a field.

A polynomial is an array [length], lowest coefficient first and with no leading zero; zero has length 0. A batch of
polynomials of one degree is [length, lanes]. A batch whose lanes give results of different degrees is Unlucky.

For a single polynomial, `monic`, `gcd` and `squarefree` are scalar or check themselves in scalar arithmetic, so a
faulty vector kernel makes them Unlucky and not wrong.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from functools import partial, reduce
from itertools import groupby
from math import prod
from typing import Any

from .._shared.deferred import np
from .._shared.errors import Unlucky
from .._shared.options import thread_count
from .field import Field
from .native import Array, check, ffi, lib, words

_MOST_LANES_OF_ONE_BLOCK = 16
_LEAST_BATCHED_PRODUCTS = 3
_ONE = (1).to_bytes(8, sys.byteorder)


def _apply(field: Field, operation: int, rows: int, a: Array, b: Array, shape_length: int = 1) -> tuple[Array, Any]:
    """The result of one kernel operation in `rows` rows, and the integers that describe its shape."""
    batch = a.shape[1:]
    if b.shape[1:] != batch:
        raise ValueError(f"batches of shapes {a.shape} and {b.shape} differ in their lanes")
    lanes = prod(batch)
    out, shape = field.empty((rows, *batch)), ffi.new("int64_t[]", shape_length)
    threads = thread_count() if lanes > _MOST_LANES_OF_ONE_BLOCK else 1
    operands = words(np.ascontiguousarray(a)), len(a), words(np.ascontiguousarray(b)), len(b)
    check(lib.sf_poly_batch(words(out), rows, shape, shape_length, operation, *operands, lanes, threads, field.c))
    return out, shape


def _lead(a: Array) -> Array:
    if not len(a):
        raise ZeroDivisionError("the zero polynomial has no leading coefficient")
    return a[-1:]


def _is_monic(a: Array) -> bool:
    lead = _lead(a)
    return bool(lead.tobytes() == _ONE.ljust(lead.itemsize, b"\0") * lead.size)


def trimmed(field: Field, a: Array) -> Array:
    """`a` without its leading zeros. Unlucky if the lanes then differ in degree."""
    if not len(a) or np.count_nonzero(field.nonzero(a[-1:])) * len(a) == a.size:
        return a
    nonzero = field.nonzero(a).reshape(len(a), -1)
    rows = np.flatnonzero(nonzero.any(axis=1))
    if not len(rows):
        return a[:0]
    if not nonzero[rows[-1]].all():
        raise Unlucky("the polynomials of a batch differ in degree")
    return a[: rows[-1] + 1]


def monic(field: Field, a: Array) -> Array:
    """`a` over its leading coefficient; zero stays zero."""
    if not len(a) or _is_monic(a):
        return a
    field = field.scalar if a.ndim == 1 else field
    return field.multiply(a, field.invert(a[-1:]))


def multiply(field: Field, a: Array, b: Array, most_rows: int = sys.maxsize) -> Array:
    """Return the product of two polynomials, without its coefficients of degree `most_rows` and above."""
    return _apply(field, lib.SF_POLY_PRODUCT, min(len(a) + len(b) - 1, most_rows) if len(a) and len(b) else 0, a, b)[0]


def product(field: Field, factors: Iterable[Array]) -> Array:
    """Return the product of one or more single polynomials. Many of one length are multiplied in pairs, as a batch."""
    rest = []
    for _, (*alike,) in groupby(sorted(factors, key=len), len):
        while (half := len(alike) // 2) >= _LEAST_BATCHED_PRODUCTS:
            rest += alike[2 * half :]
            alike = [*multiply(field, np.array(alike[:half]).T, np.array(alike[half : 2 * half]).T).T]
        rest += alike
    return reduce(partial(multiply, field), rest)


def reciprocal(field: Field, a: Array) -> Array:
    """Return the power series 1 / a, to the order of `a`. It is Unlucky if the constant term is zero."""
    unit = field.invert(a[:1])
    return field.multiply(_apply(field, lib.SF_POLY_RECIPROCAL, len(a), field.multiply(a, unit), a[:0])[0], unit)


def divide(field: Field, a: Array, b: Array) -> tuple[Array, Array]:
    """The quotient and the remainder."""
    inverse = None if _is_monic(b) else field.invert(b[-1:])
    both = _apply(field, lib.SF_POLY_DIVISION, len(a), a, b if inverse is None else field.multiply(b, inverse))[0]
    quotient = both[len(b) - 1 :]
    return quotient if inverse is None else field.multiply(quotient, inverse), trimmed(field, both[: len(b) - 1])


def quotient(field: Field, a: Array, b: Array) -> Array:
    """The quotient by a monic `b`, whatever the remainder."""
    return _apply(field, lib.SF_POLY_DIVISION, len(a), a, b)[0][len(b) - 1 :]


def gcd(field: Field, a: Array, b: Array) -> Array:
    """The monic gcd. The inputs may have leading zeros."""
    out, shape = _apply(field, lib.SF_POLY_GCD, max(len(a), len(b)), a, b)
    return out[: shape[0]]


def invert_modulo(field: Field, a: Array, m: Array) -> Array:
    """1 / a modulo m. Unlucky if they are not coprime."""
    _lead(m)
    return trimmed(field, _apply(field, lib.SF_POLY_INVERSE, len(m) - 1, a, monic(field, m))[0])


def derivative(field: Field, a: Array) -> Array:
    return trimmed(field, _apply(field, lib.SF_POLY_DERIVATIVE, max(len(a) - 1, 0), a, a[:0])[0])


def unpack_parts(rows: Array, shape: Any) -> list[tuple[Array, int]]:
    """Cut up polynomials that a kernel wrote one after another: `shape` is a count, then (length, multiplicity)s."""
    parts, start = [], 0
    for i in range(shape[0]):
        end = start + shape[2 * i + 1]
        parts.append((rows[start:end], shape[2 * i + 2]))
        start = end
    return parts


def squarefree(field: Field, a: Array) -> list[tuple[Array, int]]:
    """The monic square-free parts of a nonzero `a`, one for each multiplicity that occurs, in ascending order."""
    _lead(a)
    parts = _apply(field, lib.SF_POLY_SQUAREFREE, 2 * len(a), monic(field, a), a[:0], shape_length=2 * len(a))
    return sorted(unpack_parts(*parts), key=lambda part: part[1])


def power(field: Field, a: Array, k: int) -> Array:
    """a^k, for k >= 1."""
    result = a
    for bit in bin(k)[3:]:
        result = multiply(field, result, result)
        if bit == "1":
            result = multiply(field, result, a)
    return result


def root(field: Field, a: Array, k: int) -> Array | None:
    """The monic k-th root of a monic `a`, or None if there is none."""
    if k == 1 or len(a) <= 1:
        return a
    if (len(a) - 1) % k:
        return None
    parts = squarefree(field, a)
    if any(multiplicity % k for _, multiplicity in parts):
        return None
    return product(field, [power(field, part, multiplicity // k) for part, multiplicity in parts])
