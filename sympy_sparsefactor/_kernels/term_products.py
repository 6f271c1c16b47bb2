"""Products and exact quotients of terms that are packed alike, into buffers that grow."""

from __future__ import annotations

from .._deferred import np
from .._limits import check_expansion
from .integers import limbs_for, resized, unsigned
from .memory import batches
from .native import Array, check, ffi, lib, words
from .terms import TermsView, first_rows

_BUFFER, _DIVISION = ffi.typeof("sf_term_buffer *"), ffi.typeof("sf_division *")
_MOST_CELL_WORDS = 1 << 17
_FIRST_BUFFER_WORDS = 1 << 24


class TermBuffer:
    """The terms of a result so far."""

    __slots__ = ("c", "exponent_words", "limbs")

    def __init__(self, capacity: int, width: int, limbs: int) -> None:
        self.c = ffi.new(_BUFFER)
        self._allocate(min(capacity, _FIRST_BUFFER_WORDS // (width + limbs) + 1), width, limbs)

    def _allocate(self, capacity: int, width: int, limbs: int) -> None:
        self.exponent_words, self.limbs = np.empty((capacity, width), np.uint64), np.empty((capacity, limbs), np.uint64)
        self.c[0] = (words(self.exponent_words), words(self.limbs), self.c.length, capacity, limbs)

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


def multiply(a: TermsView, b: TermsView, sum_bits: int) -> tuple[Array, Array]:
    """The product's exponent words and limbs. `a` is the shorter, and `sum_bits` hold every partial sum."""
    products, limbs = len(a.limbs) * len(b.limbs), limbs_for(sum_bits)
    out = TermBuffer(products, a.exponent_words.shape[1], limbs)
    dense_variables = _dense_variables(a, products, limbs)
    while (status := lib.sf_multiply_terms(out.c, a.c, b.c, dense_variables)) == lib.SF_OVERFLOW:
        out.lengthen()
    check(status)
    return out.arrays()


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
        self.quotient = TermBuffer(length + 64, bounds.shape[1], limbs)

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
