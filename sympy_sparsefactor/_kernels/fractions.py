"""Products of powers of records on the small path, laid out as c_kernels/include/small.h says."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any

from .native import check, ffi, lib
from .small import new_words, table_for

# The numerator and denominator of a coefficient, a monomial, and records with their exponents.
Factored = tuple[int, int, tuple[int, ...], list[tuple[bytes, int]]]

ROOM = 15_000  # words for a result
_MOST_EXPONENT = 1 << 20


def encoded(above: int, below: int, monomial: Sequence[int], powers: Sequence[tuple[bytes, int]]) -> bytes:
    """Return a nonzero product as the kernel takes it, or nothing if a number or a record is too long for that."""
    numbers = [*monomial]
    for record, exponent in powers:
        if not record or abs(exponent) > _MOST_EXPONENT:
            return b""
        numbers += exponent, len(record)
    if above.bit_length() > 61 or below >> 61:
        return b""
    return b"".join([struct.pack(f"{len(numbers) + 3}q", len(powers), above, below, *numbers), *[r for r, _ in powers]])


def decoded(out: Any, nvars: int) -> tuple[Factored, bytes]:
    """Return the product that a kernel has written, both taken apart and as it stands."""
    head = tuple(ffi.unpack(out, size := 3 + nvars + 2 * out[0]))
    data, offset, powers = ffi.buffer(out, 8 * size + sum(head[4 + nvars :: 2]))[:], 8 * size, []
    for k in range(3 + nvars, size, 2):
        powers.append((data[offset : (offset := offset + head[k + 1])], head[k]))
    return (head[1], head[2], head[3 : 3 + nvars], powers), data


def _solved(products: bytes, terms: int, factors: int, nvars: int, modulus: int, steps: float) -> Any:
    out = new_words(ROOM)
    if status := lib.sf_add_factored(products, terms, factors, nvars, modulus, table_for(modulus), steps, out, ROOM):
        if status != lib.SF_DECLINED:
            check(status)
        return None
    return out


def added(products: list[bytes], factors: int, nvars: int, modulus: int, steps: float) -> tuple[Factored, bytes] | None:
    """Add up terms, each of which is so many of the encoded products in turn. The sum comes decoded and encoded."""
    out = _solved(b"".join(products), len(products) // factors, factors, nvars, modulus, steps)
    return None if out is None else decoded(out, nvars)


def expanded(product: bytes, nvars: int, modulus: int, steps: float) -> tuple[bytes, bytes] | None:
    """Return the records of the two sides of an encoded product, or None if the small path declines."""
    if (out := _solved(product, 0, 1, nvars, modulus, steps)) is None:
        return None
    data = ffi.buffer(out)
    return data[16 : out[0]], data[out[0] : out[1]]
