"""Packed exponents, and the linear passes over a polynomial's terms."""

from __future__ import annotations

from typing import NamedTuple

from .._shared.deferred import np
from .._shared.options import thread_count
from .integers import limbs_for, signed_bits
from .memory import batches
from .native import Array, check, ffi, lib, pointer, words

_TERMS = ffi.typeof("sf_terms *")
_LEAST_THREADED_WORDS = 1 << 19


class TermsView:
    """An `sf_terms` pointer, `c`, with the arrays that it points into."""

    __slots__ = ("_buffers", "bits", "c", "exponent_words", "limbs", "nvars")

    def __init__(self, nvars: int, bits: int, exponent_words: Array, limbs: Array) -> None:
        self.nvars, self.bits, self.exponent_words, self.limbs = nvars, bits, exponent_words, limbs
        self._buffers = words(exponent_words), words(limbs)
        length, width = exponent_words.shape
        self.c = ffi.new(_TERMS, (*self._buffers, length, nvars, bits, width, limbs.shape[1]))


class Extents(NamedTuple):
    """Each variable's least and greatest exponent, and how many terms reach them. Zeros for the zero polynomial."""

    low: Array
    high: Array
    terms_at_low: Array
    terms_at_high: Array


def words_for(nvars: int, bits: int) -> int:
    return -(-nvars // (64 // bits)) or 1


def pack(exponents: Array, bits: int) -> Array:
    """Packs an integer array [N, nvars] of any type and layout, whose entries fit in `bits`."""
    length, nvars = exponents.shape
    width = words_for(nvars, bits)
    out = np.empty((length, width), np.uint64)
    for rows in batches(length, nvars):
        part = np.ascontiguousarray(exponents[rows], np.int64)
        part = part if part.flags.aligned else part.copy()
        check(lib.sf_pack_exponents(words(out[rows]), width, bits, pointer(part), len(part), nvars))
    return out


def packed_words(monomial: list[int], bits: int) -> list[int]:
    """Return the words of a Laurent monomial, which add to those of others as the exponents do."""
    per_word, row = 64 // bits, [0] * words_for(len(monomial), bits)
    for variable, exponent in enumerate(monomial):
        if exponent:
            row[variable // per_word] += exponent << (per_word - 1 - variable % per_word) * bits
    return row


def pack_few(monomials: list[list[int]], bits: int) -> Array:
    """As `pack`, for a few lists. Words wrap around, so adding one to a packed monomial also works with negatives."""
    return np.array([[word % 2**64 for word in packed_words(monomial, bits)] for monomial in monomials], np.uint64)


def unpack(terms: TermsView) -> Array:
    out = np.empty((len(terms.limbs), terms.nvars), np.int64)
    check(lib.sf_unpack_exponents(pointer(out), terms.c))
    return out


def repack(terms: TermsView, bits: int) -> Array:
    """The exponent words with other `bits`, which must hold them."""
    return terms.exponent_words if bits == terms.bits else move_variables(terms, terms.nvars, bits, None)


def move_variables(terms: TermsView, nvars: int, bits: int, targets: Array | None) -> Array:
    """The exponent words with variable v as variable targets[v] of `nvars`, or dropped if that is negative."""
    width = words_for(nvars, bits)
    out = np.zeros((len(terms.limbs), width), np.uint64)
    check(lib.sf_repack_exponents(words(out), width, bits, ffi.NULL if targets is None else pointer(targets), terms.c))
    return out


def exponent_bits(exponent_words: Array, bits: int) -> int:
    """The fewest bits that would hold the exponents."""
    return lib.sf_exponent_bits(words(exponent_words), exponent_words.size, bits)


def extents(terms: TermsView) -> Extents:
    out = np.empty((4, terms.nvars), np.int64)
    threads = thread_count() if terms.exponent_words.size >= _LEAST_THREADED_WORDS else 1
    check(lib.sf_extents(pointer(out), terms.c, threads))
    out.setflags(write=False)
    return Extents(out[0], out[1], out[2], out[3])


def collect(terms: TermsView) -> tuple[Array, Array]:
    """The exponent words and limbs in descending order, with repeats summed and zeros dropped."""
    if lib.sf_is_canonical(terms.c):
        return terms.exponent_words, terms.limbs
    count = len(terms.limbs)
    width = limbs_for(signed_bits(terms.limbs) + count.bit_length())
    exponent_words, limbs = np.empty_like(terms.exponent_words), np.empty((count, width), np.uint64)
    length = ffi.new("size_t *")
    check(lib.sf_collect_terms(words(exponent_words), words(limbs), width, length, terms.c))
    return first_rows(exponent_words, length[0]), first_rows(limbs, length[0])


def partners(terms: TermsView, higher: int, lower: int, most: int) -> Array:
    """int64[up to `most`, 2]: the first pairs of rows whose packed monomials differ as the two given ones do."""
    pairs, count = np.empty((most, 2), np.int64), ffi.new("size_t *")
    check(lib.sf_find_partners(pointer(pairs), count, most, terms.c, higher, lower))
    return pairs[: count[0]]


def first_rows(buffer: Array, count: int) -> Array:
    """The filled part of a buffer, copied where a view would keep much unused memory alive."""
    return buffer[:count] if 2 * count >= len(buffer) else buffer[:count].copy()
