"""Whole problems on small polynomials, each in one call. A polynomial is a record, as c_kernels/include/small.h says.

A call takes a few microseconds, so this module counts every Python step.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import chain
from typing import Any, Literal, TypeVar

from . import instruction_sets
from .native import Array, check, ffi, lib
from .terms import TermsView

SUM, DIFFERENCE = lib.SF_SMALL_SUM, lib.SF_SMALL_DIFFERENCE
PRODUCT, QUOTIENT = lib.SF_SMALL_PRODUCT, lib.SF_SMALL_QUOTIENT
GCD, COFACTORS = lib.SF_SMALL_GCD, lib.SF_SMALL_COFACTORS
PACKED, FACTORS, SQUAREFREE = lib.SF_SMALL_PACKED, lib.SF_SMALL_FACTORS, lib.SF_SMALL_SQUAREFREE

# The length, bits, variables and modulus.
HEADER = struct.Struct("4Q")
MODULUS_LIMIT = 1 << 64
# An unpacked record has a word for each exponent.
UNPACKED_BITS = 64

_LEAST_UNTABULATED = 256
# A result that outgrows its room is computed again. Room that is not cleared is free until malloc starts to map it.
_SPARE_BYTES = 100_000
_new_unset = ffi.new_allocator(should_clear_after_alloc=False)
_INSTRUCTION_SET = instruction_sets.AVAILABLE[instruction_sets.CHOSEN]
_CONVERSION_STEPS = 1e6
_read_word, _read_entry = struct.Struct("q").unpack_from, struct.Struct("2q").unpack_from
_Poly = TypeVar("_Poly")
_WORDS, _BYTES = ffi.typeof("int64_t[]"), ffi.typeof("char[]")
_NULL, _new, _unpack, _solve = ffi.NULL, ffi.new, ffi.unpack, lib.sf_solve_small


@lru_cache(maxsize=32)
def _zech_table(p: int) -> Any:
    table = _new("sf_zech_table *")
    check(lib.sf_make_zech_table(p, table))
    return table


def table_for(modulus: int) -> Any:
    """Return what the small path takes beside a modulus."""
    return _zech_table(modulus) if modulus and modulus < _LEAST_UNTABULATED else _NULL


new_words = partial(_new_unset, _WORDS)


def solve(operation: int, f: bytes, g: bytes, modulus: int, steps: float, seed: int = 0, room: int = 0) -> bytes | None:
    """Return the record or the list that an operation gives, or None if it is declined. `g` may be empty.

    An inexact QUOTIENT raises InexactDivision.
    """
    table = _zech_table(modulus) if modulus and modulus < _LEAST_UNTABULATED else _NULL
    out = _new_unset(_BYTES, room := room or 2 * (len(f) + len(g)) + _SPARE_BYTES)
    if (size := _solve(operation, f, g, table, _INSTRUCTION_SET, steps, seed, out, room)) > 0:
        return _unpack(out, size)
    if -size == lib.SF_OVERFLOW:  # the same seed gives the same results again
        return solve(operation, f, g, modulus, steps, seed, ffi.cast("size_t *", out)[0])
    if -size != lib.SF_DECLINED:
        check(-size)
    return None


def listed(
    data: bytes, modulus: int, make: Callable[[bytes], _Poly]
) -> tuple[int, list[tuple[_Poly, int]], list[tuple[_Poly, int]]]:
    """Decode a list from `solve` into its content, its finished polynomials and those that may split further.

    `make` builds each polynomial from its record, and each is paired with its multiplicity.
    """
    finished, left, start, size = [], [], 8, len(data)
    while start < size:
        multiplicity, end = _read_entry(data, start)
        if multiplicity > 0:
            finished.append((make(data[start + 16 : end]), multiplicity))
        else:
            left.append((make(data[start + 16 : end]), -multiplicity))
        start = end
    (content,) = _read_word(data)
    return content % MODULUS_LIMIT if modulus else content, finished, left


def is_evidently_irreducible(view: TermsView, variables: list[int], modulus: int, steps: float) -> bool:
    """Tell whether the exponents show that a polynomial in these variables is irreducible."""
    table, verdict, p = table_for(modulus), _new("int *"), min(modulus, MODULUS_LIMIT - 1)
    check(lib.sf_is_evidently_irreducible(verdict, view.c, variables, len(variables), p, table, steps))
    return bool(verdict[0])


def long_gcd(f: bytes, f_limbs: int, g: bytes, g_limbs: int, steps: float) -> bytes | None:
    """The gcd in ZZ[x] of records with several words to a coefficient, as such a record. None if it is declined."""
    out = _new(_BYTES, room := 2 * (len(f) + len(g)))
    if (size := lib.sf_long_gcd(f, f_limbs, g, g_limbs, steps, out, room)) > 0:
        return _unpack(out, size)
    if -size != lib.SF_DECLINED:
        check(-size)
    return None


def unpacked_record(
    nvars: int, monomials: Collection[Iterable[int]], coefficients: Iterable[Any], modulus: int = 0
) -> bytes | None:
    """From terms in any order, with exponents that are not negative. None if a number is no integer of one word."""
    length = len(monomials)
    numbers = chain.from_iterable(monomials) if nvars else [0] * length
    try:
        layout = f"4Q{length * (nvars or 1)}q{length}{'Q' if modulus >> 63 else 'q'}"
        words = [c % modulus for c in coefficients] if modulus >> 62 else coefficients
        return struct.pack(layout, length, UNPACKED_BITS, nvars, modulus, *numbers, *words)
    except (struct.error, TypeError):
        return None


def canonical_record(nvars: int, terms: Mapping[tuple[int, ...], Any], modulus: int = 0) -> bytes | None:
    """From a dictionary of terms. None if they are too large, or are not terms at all."""
    record = unpacked_record(nvars, terms, terms.values(), modulus)
    return record and solve(PACKED, record, b"", modulus, _CONVERSION_STEPS)


def record_of_arrays(exponents: Array, limbs: Array, modulus: int) -> bytes | None:
    """As `canonical_record`, from exponents [N, nvars] that are not negative and coefficients [N, limbs]."""
    length, nvars = exponents.shape
    if not nvars or limbs.shape[1] > 1 or modulus >> 63:
        return None
    record = HEADER.pack(length, UNPACKED_BITS, nvars, modulus) + exponents.astype("i8").tobytes() + limbs.tobytes()
    return solve(PACKED, record, b"", modulus, _CONVERSION_STEPS)


def sorted_record(nvars: int, bits: int, words: list[int], coefficients: Iterable[Any], modulus: int) -> bytes | None:
    """From canonical terms whose monomials have one word each. None if a coefficient or the modulus has more."""
    try:
        layout = f"{4 + len(words)}Q{len(words)}{'Q' if modulus else 'q'}"
        return struct.pack(layout, len(words), bits, nvars, modulus, *words, *coefficients)
    except struct.error:
        return None


def constant_record(nvars: int, value: int, modulus: int) -> bytes | None:
    """From a value that is reduced already. None if that or the modulus is too long."""
    if (not modulus and not -(1 << 62) < value < 1 << 62) or modulus >= MODULUS_LIMIT:
        return None
    if not value:
        return HEADER.pack(0, 1, nvars, modulus)
    return struct.pack(f"4Q{8 * (-(-nvars // 64) or 1)}x{'Q' if modulus else 'q'}", 1, 1, nvars, modulus, value)


def variable_record(nvars: int, index: int, modulus: int) -> bytes:
    """For up to 64 variables."""
    return struct.pack("6Q", 1, 1, nvars, modulus, 1 << 63 - index, 1)


def moved_record(record: bytes, nvars: int, targets: Sequence[int]) -> bytes:
    """Return a record in `nvars` variables, with variable v as targets[v]. It is canonical if the targets ascend."""
    length, bits, _, _ = HEADER.unpack_from(record)
    out = _new(_BYTES, HEADER.size + 8 * length * (nvars // (64 // bits) + 2))
    return _unpack(out, lib.sf_move_record(record, nvars, targets, out))


def _coefficient_format(record: bytes) -> Literal["q", "Q"]:
    return "Q" if HEADER.unpack_from(record)[3] else "q"


def coefficients_of(record: bytes, length: int) -> list[int]:
    return memoryview(record)[len(record) - 8 * length :].cast(_coefficient_format(record)).tolist()


def with_coefficients(record: bytes, coefficients: Collection[int]) -> bytes | None:
    """Return the record of the same monomials with other reduced coefficients, or None if one is too long."""
    try:
        words = struct.pack(f"{len(coefficients)}{_coefficient_format(record)}", *coefficients)
    except struct.error:
        return None
    return record[: len(record) - len(words)] + words


def terms_of(record: bytes) -> tuple[Iterable[tuple[int, ...]], list[int]]:
    """The monomials and the coefficients of a record."""
    numbers = memoryview(record).cast("q").tolist()
    length, bits, nvars, modulus = numbers[:4]
    end = len(numbers) - length
    if modulus < 0:
        numbers[end:] = coefficients_of(record, length)
    if not nvars:
        return [()] * length, numbers[end:]
    if bits != UNPACKED_BITS:
        exponents = _new(_WORDS, length * nvars)
        lib.sf_unpack_record(record, exponents)
        return zip(*[iter(ffi.unpack(exponents, length * nvars))] * nvars), numbers[end:]
    return zip(*[iter(numbers[4:end])] * nvars), numbers[end:]
