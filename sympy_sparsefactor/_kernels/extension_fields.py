"""Extensions of small prime fields, large enough to draw random points from."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, count
from random import Random
from typing import Any

from .._shared.deferred import np
from .._shared.errors import LimitExceeded
from . import instruction_sets, polynomials, univariate
from .field import WORD_PRIME_LIMIT, Field, prime_field
from .native import Array, ffi, lib, words

# x^k + x + 1 is irreducible for these k, and 2^k - 1 has no prime factor above 1321.
BINARY_DEGREES = (30, 60)
# The logarithms of a tabulated base are 16-bit numbers, and its digits get at least a byte each of a word.
LARGEST_TABULATED = 2**15
MOST_BASE_DEGREE = 8
MOST_HEIGHT = 6
# A product in a tabulated base costs about as much as this many in GF(p).
TABULATED_SLOWNESS = 3
# About one constant in `height` gives a field, unless the trinomial's discriminant rules them all out.
MOST_CONSTANTS = 100


class BinaryField(Field):
    slowness = 2

    def __init__(self, degree: int, instruction_set: str = instruction_sets.CHOSEN) -> None:
        self._describe(2, degree, 1)
        lib.sf_init_binary_field(self.c, instruction_sets.AVAILABLE[instruction_set])


class Tower(Field):
    """B[y] / (y^height - y - constant), which may not be a field, over the base B = GF(p^base_degree)."""

    def __init__(
        self, p: int, base_degree: int, height: int, constant: int, instruction_set: str = instruction_sets.CHOSEN
    ) -> None:
        self.height, self.constant = height, constant
        self.slowness = 16 if base_degree > 1 or height > 2 else 6
        self._tower = tower = ffi.new("sf_tower *", (height, constant))
        # After the fold, each term has added at most 2 height - 1 products to a coefficient, or `constant` times more.
        packed_terms = (2**64 // p - 2 * p) // (height * (constant + 2) * p * p)
        if base_degree > 1:
            self._describe(p, base_degree * height, 1)
            self._tables = _tables(p, base_degree)
            tower.logarithms, tower.powers, tower.spread, tower.gather = self._tables
            tower.all_ones = (p**base_degree - 1) // (p - 1)
            tower.most_terms = ((2 ** _digit_bits(base_degree) - 1) // (p - 1) - 2) // (2 * height - 1)
            lib.sf_init_tabulated_tower(self.c, tower, p**base_degree)
        elif _fits_one_product(p, height):
            self._describe(p, height, 1)
            self.slowness, tower.most_terms = 4, min(packed_terms, 2 ** (64 // height) - 2)
            lib.sf_init_kronecker_tower(self.c, tower)
        elif packed_terms and p.bit_length() <= 64 // height:
            self._describe(p, height, 1)
            tower.most_terms = packed_terms
            lib.sf_init_packed_tower(self.c, tower)
        else:
            self._describe(p, height, height)
            tower.most_terms = min(2**30, (2**128 // p**2 - 2) // (2 * height - 1))
            lib.sf_init_word_tower(self.c, tower)
        lib.sf_vectorize_tower(self.c, tower, instruction_sets.AVAILABLE[instruction_set])
        if self.c.scalar_ops:
            self.slowness = 4 if base_degree == 1 else 10

    def is_field(self) -> bool:
        """Rabin's test: y has the period `height` under Frobenius, and differs from its conjugates by units."""
        y = self.zeros(1)
        y.view(np.uint64)[min(1, self.words - 1)] = 1 if self.words > 1 else 1 << 64 // self.height
        base_order, conjugate = self.characteristic ** (self.degree // self.height), y
        for _ in range(self.height - 1):
            conjugate = self.power(conjugate, base_order)
            if self.integers(self.power(self.subtract(conjugate, y), self.order - 1)) != [1]:
                return False
        return self.integers(self.power(conjugate, base_order)) == self.integers(y)


class GeneralExtension(Field):
    """GF(p)[y] modulo the monic irreducible `minimal`, with a whole element of GF(p) for each coefficient."""

    def __init__(self, p: int, minimal: tuple[int, ...]) -> None:
        self._base, self.minimal = prime_field(p).scalar, minimal
        base, degree = self._base, len(minimal) - 1
        if degree * base.words > lib.sf_most_words():
            raise LimitExceeded(f"GF({p}^{degree}) exceeds the limit of {lib.sf_most_words()} words for an element")
        self._describe(p, degree, degree * base.words)
        self.slowness = 4 * base.slowness * degree**2
        modulus, powers = base.elements(minimal), base.zeros((degree - 1, degree))
        for k, row in enumerate(powers):
            remainder = polynomials.divide(base, np.append(base.zeros(degree + k), base.ones(1)), modulus)[1]
            row[: len(remainder)] = remainder
        self._powers = words(powers)
        self._extension = ffi.new("sf_extension *", (base.c, self._powers))
        lib.sf_init_general_extension(self.c, self._extension)
        self.y = base.elements([int(k == 1) for k in range(degree)]).view(self.zeros(1).dtype)


@lru_cache(maxsize=32)
def irreducible_polynomial(p: int, degree: int) -> tuple[int, ...]:
    """Return a monic irreducible polynomial modulo p with small coefficients, from its constant term up."""
    field, radix = prime_field(p), min(p, 10)
    for number in count(1):
        digits = [number // radix**k % radix for k in range(degree)]
        digits[0] += number // radix**degree * radix
        if [k for _, k in univariate.factor(field, field.elements([*digits, 1]), Random(0))] == [1]:
            break
    return (*digits, 1)


@lru_cache(maxsize=64)
def containing_field(p: int, minimal: tuple[int, ...], least_order: int) -> Field:
    """Return the quickest field of at least this order in which a monic irreducible polynomial modulo p has a root."""
    if (degree := len(minimal) - 1) == 1:
        return extension_field(p, least_order)
    binary = [k for k in BINARY_DEGREES if p == 2 and k % degree == 0 and 2**k >= least_order]
    shapes = [
        (base, height)
        for base, height in _shapes(p)
        if base * height % degree == 0 and p ** (base * height) >= least_order
    ]
    found = chain(map(_binary_field, binary), (_tower(p, *shape) for shape in shapes))
    if field := next(filter(None, found), None):
        return field
    whole = next(k for k in count(degree, degree) if p**k >= least_order)
    return _general(p, minimal if whole == degree else irreducible_polynomial(p, whole))


_general = lru_cache(maxsize=16)(GeneralExtension)


def extension_field(p: int, least_order: int) -> Field:
    """A field of characteristic p with at least so many elements: GF(p) itself if that is enough.

    Equal arguments give the same field. Orders up to 2^48 are always available.
    """
    if p >= least_order:
        return prime_field(p)
    if p == 2:
        fields = (_binary_field(k) for k in BINARY_DEGREES if 2**k >= least_order)
    else:
        fields = (
            _tower(p, base_degree, height)
            for base_degree, height in _shapes(p)
            if p ** (base_degree * height) >= least_order
        )
    field = next(filter(None, fields), None)
    if field is None:
        raise LimitExceeded(f"an order of {least_order} exceeds the limit for extensions of GF({p})")
    return field


@lru_cache(maxsize=len(BINARY_DEGREES))
def _binary_field(degree: int) -> Field | None:
    return BinaryField(degree)


def _fits_one_product(p: int, height: int) -> bool:
    """Whether the product of two packed elements, as integers, keeps its coefficients apart."""
    return height * (p - 1) ** 2 < 2 ** (64 // height)


def _shapes(p: int) -> Iterator[tuple[int, int]]:
    """The (base_degree, height) that the kernels serve, cheapest first."""
    yield from ((1, height) for height in range(2, MOST_HEIGHT + 1) if _fits_one_product(p, height))
    shapes = []
    for height in range(2, MOST_HEIGHT + 1):
        if p < WORD_PRIME_LIMIT if height <= 3 else p.bit_length() <= 64 // height:
            shapes.append((1, height))
        for base_degree in range(2, MOST_BASE_DEGREE + 1):
            if p**base_degree <= min(LARGEST_TABULATED, 2 ** (64 // height)):
                shapes.append((base_degree, height))
    yield from sorted(shapes, key=lambda shape: shape[1] ** 2 * (TABULATED_SLOWNESS if shape[0] > 1 else 1))


@lru_cache(maxsize=32)
def _tower(p: int, base_degree: int, height: int) -> Field | None:
    # The first numbers of a tabulated base may all have trace zero, so its constants are spread out.
    constants = range(1, p**base_degree, p**base_degree // MOST_CONSTANTS + 1 if base_degree > 1 else 1)
    towers = (Tower(p, base_degree, height, constant) for constant in constants[:MOST_CONSTANTS])
    return next(filter(Tower.is_field, towers), None)


def _digit_bits(base_degree: int) -> int:
    return 16 if base_degree <= 4 else 8


@lru_cache(maxsize=8)
def _tables(p: int, base_degree: int) -> tuple[Any, ...]:
    """Pointers to the logarithms, powers, spread and gather tables of c_kernels/include/more_fields.h."""
    q, bits = p**base_degree, _digit_bits(base_degree)
    places = p ** np.arange(base_degree)
    all_digits = np.arange(q)[:, None] // places % p
    spread = all_digits.astype(np.uint64) @ (np.uint64(1) << np.arange(0, bits * base_degree, bits, dtype=np.uint64))
    cycle = _powers_of_a_generator(p, all_digits, places)
    logarithms = np.full(q, 2 * (q - 1), np.uint16)
    logarithms[cycle] = np.arange(q - 1)
    powers = np.zeros(4 * q, np.uint64)
    powers[: 2 * (q - 1)] = np.tile(spread[cycle], 2)
    gather, residues = np.zeros((4, 2**16), np.uint16), np.arange(2**bits) % p
    for i, place in enumerate(places.tolist()):
        quarter, shift = divmod(i * bits, 16)
        gather[quarter].reshape(-1, 2**bits, 2**shift)[...] += (residues * place).astype(np.uint16)[:, None]
    return (
        ffi.from_buffer("uint16_t[]", logarithms),
        words(powers),
        words(spread),
        ffi.from_buffer("uint16_t[]", gather),
    )


def _powers_of_a_generator(p: int, all_digits: Array, places: Array) -> Array:
    """The numbers of 1, x, x^2, ... modulo the first polynomial x^m - tail for which these are all the units."""
    q = len(all_digits)
    shifted = np.roll(all_digits, 1, axis=1)
    shifted[:, 0] = 0
    for tail in all_digits[p + 1 :][all_digits[p + 1 :, 0] != 0]:
        leap, cycle = (shifted + all_digits[:, -1:] * tail) % p @ places, np.ones(1, np.int64)
        while len(cycle) < q:
            leap, cycle = leap[leap], np.concatenate([cycle, leap[cycle]])
        if np.flatnonzero(cycle[:q] == 1).tolist() == [0, q - 1]:
            return cycle[: q - 1]
    raise AssertionError("every finite field has a primitive polynomial")
