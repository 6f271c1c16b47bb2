"""Products and exact quotients of terms that are packed alike, into buffers that grow."""

from __future__ import annotations

from typing import Any

from .._shared.deferred import np
from .._shared.limits import check_expansion
from .._shared.options import thread_count
from .integers import limbs_for, resized, unsigned
from .memory import batches, joined
from .native import Array, check, ffi, lib, words
from .terms import TermsView, first_rows

_BUFFER, _DIVISION = ffi.typeof("sf_term_buffer *"), ffi.typeof("sf_division *")
_MOST_CELL_WORDS = 1 << 17
_FIRST_BUFFER_WORDS = 1 << 24
_LEAST_PRODUCTS_OF_A_PART, _LEAST_TERMS_OF_A_PART = 200_000, 100
_PARTS_PER_THREAD, _SAMPLES_PER_PART = 4, 64


class TermBuffer:
    """The terms of a result so far."""

    __slots__ = ("c", "exponent_words", "limbs")

    def __init__(self, c: Any, capacity: int, width: int, limbs: int, sharers: int = 1) -> None:
        self.c = c
        self._allocate(min(capacity, _FIRST_BUFFER_WORDS // sharers // (width + limbs) + 1), width, limbs)

    def _allocate(self, capacity: int, width: int, limbs: int) -> None:
        self.exponent_words, self.limbs = np.empty((capacity, width), np.uint64), np.empty((capacity, limbs), np.uint64)
        self.c[0] = (words(self.exponent_words), words(self.limbs), self.c.length, capacity, limbs, False)

    def _move(self, capacity: int, limbs: int) -> None:
        length, exponent_words, old_limbs = self.c.length, self.exponent_words, self.limbs
        check_expansion(length, exponent_words.shape[1], 64 * (limbs - 1))
        self._allocate(capacity, exponent_words.shape[1], limbs)
        for part in batches(length, exponent_words.shape[1] + limbs):
            self.exponent_words[part], self.limbs[part] = exponent_words[part], resized(old_limbs[part], limbs)

    def lengthen(self) -> None:
        self._move(len(self.limbs) * (4 if self.limbs.size < _FIRST_BUFFER_WORDS // 4 else 2), self.c.limbs)

    def widen(self, limbs: int) -> None:
        if limbs > self.c.limbs:
            self._move(len(self.limbs), limbs)

    def arrays(self) -> tuple[Array, Array]:
        return first_rows(self.exponent_words, self.c.length), first_rows(self.limbs, self.c.length)


def _dense_variables(terms: TermsView, products: int, sum_limbs: int) -> int:
    """How many of the last variables to sum in an array: one that stays in cache, and that the work pays for."""
    cell_bits = (min(4 * products, _MOST_CELL_WORDS) // sum_limbs >> 1).bit_length()
    in_last_word = terms.nvars and (terms.nvars - 1) % (64 // terms.bits) + 1
    return min(in_last_word, cell_bits // terms.bits)


def _cuts(a: TermsView, b: TermsView, count: int) -> Array:
    """Return the monomials that cut a * b into `count` parts with about equally many products of terms."""
    size = _SAMPLES_PER_PART * count if count > 1 else 0
    # Steps of irrational length spread the pairs of terms evenly.
    places = np.outer(np.arange(size), [0.7548776662, 0.5698402910]) % 1 * [len(a.limbs), len(b.limbs)]
    first, second = places.astype(np.intp).T
    sample = a.exponent_words[first] + b.exponent_words[second]
    return sample[np.lexsort(sample.T[::-1])[::-1][_SAMPLES_PER_PART::_SAMPLES_PER_PART]]


def multiply(a: TermsView, b: TermsView, sum_bits: int) -> tuple[Array, Array]:
    """Return the product's exponent words and limbs. `a` is the shorter, and `sum_bits` hold every partial sum."""
    products, limbs, width = len(a.limbs) * len(b.limbs), limbs_for(sum_bits), a.exponent_words.shape[1]
    # Each part starts with a search for every term of `a`.
    count = min(products // _LEAST_PRODUCTS_OF_A_PART, len(b.limbs) // _LEAST_TERMS_OF_A_PART)
    threads = thread_count() if count > 1 else 1
    count = min(count, _PARTS_PER_THREAD * threads) if threads > 1 else 1
    buffers, cuts = ffi.new("sf_term_buffer[]", count), words(_cuts(a, b, count) if count > 1 else a.exponent_words)
    parts = [TermBuffer(buffers + k, products // count * min(count, 2), width, limbs, count) for k in range(count)]
    dense_variables = _dense_variables(a, products // count, limbs)
    while True:
        check(lib.sf_multiply_terms(buffers, count, cuts, a.c, b.c, dense_variables, threads))
        check_expansion(sum([part.c.length for part in parts]), width, 64 * (limbs - 1))
        if not (full := [part for part in parts if not part.c.is_complete]):
            break
        for part in full:
            part.lengthen()
    if count == 1:
        return parts[0].arrays()
    exponent_words = joined([part.exponent_words[: part.c.length] for part in parts])
    return exponent_words, joined([part.limbs[: part.c.length] for part in parts])


class Division:
    """An exact division that stops whenever its quotient outgrows the room, so that the caller can give up.

    `bounds` are the floor and ceiling of c_kernels/include/term_products.h, `scalar` is the modulus or the divisor's
    positive leading coefficient, and the heights are signed widths.
    """

    def __init__(
        self,
        dividend: TermsView,
        negated_divisor: TermsView,
        bounds: Array,
        scalar: int,
        is_modulus: bool,
        heights: tuple[int, int],
    ) -> None:
        self._operands = dividend, negated_divisor
        length, divisor_length = len(dividend.limbs), len(negated_divisor.limbs)
        self._dividend_bits, self._product_bits = heights[0], heights[1] + divisor_length.bit_length()
        scalar_words, scalar_limbs = unsigned(scalar)
        self._buffers = words(bounds[0]), words(bounds[1]), ffi.new("sf_word[]", list(scalar_words))
        self._c = ffi.new(_DIVISION, (*self._buffers, scalar_limbs, is_modulus))
        limbs = self._allow(scalar.bit_length() + 1 if is_modulus else max(heights[0] - heights[1], 0) + 4)
        self._c.dense_variables = _dense_variables(dividend, max(length, divisor_length**2 // 4), self._c.sum_limbs)
        self.quotient = TermBuffer(ffi.new(_BUFFER), length + 64, bounds.shape[1], limbs)

    def _allow(self, bits: int) -> int:
        """Let the quotient's coefficients have `bits`, and as many more as cost nothing. Returns their limbs."""
        self._c.sum_limbs = limbs_for(max(self._dividend_bits, bits + self._product_bits) + 1)
        self._c.quotient_bits = min(64 * limbs_for(bits), 64 * self._c.sum_limbs - self._product_bits - 1)
        return limbs_for(bits)

    def advance(self) -> int:
        """Returns 0 once the quotient is complete. Else makes room, and returns a width that the quotient has shown."""
        allowed = self._c.quotient_bits
        status = lib.sf_divide_terms(self.quotient.c, self._c, self._operands[0].c, self._operands[1].c)
        if status != lib.SF_OVERFLOW:
            check(status)
            return 0
        needed = self._c.quotient_bits
        if needed == allowed:
            self.quotient.lengthen()
            return 1
        self.quotient.widen(self._allow(needed + needed // 4))
        return needed
