"""Finite fields, with their elements in NumPy arrays."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from random import Random
from typing import Any

from .._shared.deferred import np
from .._shared.limits import check_modulus
from .._shared.options import thread_count
from . import instruction_sets
from .integers import unsigned, words_of
from .memory import batches
from .native import Array, check, ffi, lib, words

Shape = int | tuple[int, ...]

PRIME_BITS = 50  # of the largest primes that the vector kernels take
WORD_PRIME_LIMIT = 2**62


class Field:
    """The operations of c_kernels/include/field.h. An element is one item of `dtype`, whatever its size."""

    slowness: int  # the rough cost of a product, in those of the vector kernels
    _scalar: Field | None = None

    def __init__(self, characteristic: int, instruction_set: str = instruction_sets.CHOSEN) -> None:
        p = int(characteristic)
        check_modulus(p)
        size = -(-p.bit_length() // 64)
        self._describe(p, 1, size)
        self.slowness = 1 if p.bit_length() <= PRIME_BITS else 4 if p < WORD_PRIME_LIMIT else 6 * size**2
        if size == 1:
            lib.sf_init_word_field(self.c, instruction_sets.AVAILABLE[instruction_set])
        else:
            self._limb_powers = words(self.elements(1 << 64 * (j + 2) for j in range(2 * size + 1)))
            lib.sf_init_large_field(self.c, size, self._limb_powers, instruction_sets.AVAILABLE[instruction_set])

    def _describe(self, p: int, degree: int, size: int) -> None:
        """Set all that does not depend on the arithmetic."""
        self.characteristic, self.degree, self.order, self.words = p, degree, p**degree, size
        self.dtype = np.dtype(np.uint64 if size == 1 else f"V{8 * size}")
        self.c = ffi.new("sf_field *")
        self.c.degree = degree
        self.c.characteristic, self.c.order = self._sizes = [words(words_of(n, size + 1)) for n in (p, self.order)]

    @property
    def scalar(self) -> Field:
        """The same field in scalar integer arithmetic, for checks and for verdicts that nothing else would check."""
        if not self.c.scalar_ops or self.c.scalar_ops == self.c.ops:
            return self
        if self._scalar is None:
            twin = copy(self)
            twin.c = ffi.new("sf_field *", self.c[0])
            lib.sf_make_field_scalar(twin.c)
            self._scalar = twin
        return self._scalar

    def __repr__(self) -> str:
        return f"GF({self.characteristic}^{self.degree})"

    def elements(self, integers: Iterable[int]) -> Array:
        p = self.characteristic
        if self.words == 1:
            return np.array([int(value % p) for value in integers], np.uint64)
        data = b"".join([(int(value) % p).to_bytes(8 * self.words, "little") for value in integers])
        return np.frombuffer(data, "<u8").astype(np.uint64).view(self.dtype)

    def residues(self, limbs: Array) -> Array:
        """The elements that a vector of integers [count, limbs] reduces to."""
        out = self.empty(len(limbs))
        for part in batches(*limbs.shape):
            lib.sf_field_from_integers(words(out[part]), words(limbs[part]), limbs.shape[1], len(out[part]), self.c)
        return out

    def integers(self, a: Array) -> list[int]:
        """The least residues of elements of the prime field, flattened."""
        if self.words == 1:
            return a.ravel().tolist()
        items = self._words(a).astype("<u8", copy=False).view(self.dtype).ravel().tolist()
        return [int.from_bytes(item, "little") for item in items]

    def _words(self, a: Array) -> Array:
        """The words of the elements along a new last axis; a view if `a` is contiguous."""
        return np.ascontiguousarray(a).view(np.uint64).reshape(*a.shape, self.words)

    def empty(self, shape: Shape) -> Array:
        return np.empty(shape, self.dtype)

    def zeros(self, shape: Shape) -> Array:
        return np.zeros(shape, self.dtype)

    def ones(self, shape: Shape) -> Array:
        if self.words == 1:
            return np.ones(shape, self.dtype)
        out = self.zeros(shape)
        self._words(out)[..., 0] = 1
        return out

    def random(self, shape: Shape, rng: Random) -> Array:
        out = self.empty(shape)
        lib.sf_random_elements(words(out), out.size, ffi.new("sf_word *", rng.getrandbits(64)), self.c)
        return out

    def nonzero(self, a: Array) -> Array:
        return a != 0 if self.words == 1 else np.logical_or.reduce(self._words(a), axis=-1)

    def in_prime_field(self, a: Array) -> Array:
        if self.degree == 1:
            return np.ones(a.shape, bool)
        parts = self._words(a)
        return (parts[..., 0] < self.characteristic) & ~parts[..., 1:].any(axis=-1)

    def _elementwise(self, a: Array, b: Array) -> tuple[Array, tuple[Any, ...]]:
        """Room for the result of a binary operation, and the arguments of the kernel that fills it."""
        out = self.empty(a.shape if a.shape == b.shape else np.broadcast(a, b).shape)
        operands = words(self._spread(a, out.shape)), words(self._spread(b, out.shape))
        return out, (words(out), *operands, out.size, self.c)

    def _spread(self, a: Array, shape: tuple[int, ...]) -> Array:
        if a.shape == shape:
            return np.ascontiguousarray(a)
        spread = self.empty(shape)
        spread[...] = a
        return spread

    def add(self, a: Array, b: Array) -> Array:
        out, arguments = self._elementwise(a, b)
        lib.sf_field_add(*arguments)
        return out

    def subtract(self, a: Array, b: Array) -> Array:
        out, arguments = self._elementwise(a, b)
        lib.sf_field_subtract(*arguments)
        return out

    def multiply(self, a: Array, b: Array) -> Array:
        if b.ndim == 1 < a.ndim and a.size and a.shape[-1] == len(b):
            return self._scaled(a, b)
        out, arguments = self._elementwise(a, b)
        check(lib.sf_multiply_all(*arguments))
        return out

    def _scaled(self, a: Array, row: Array) -> Array:
        """Each row of `a` times `row`, without making copies of that."""
        out, operands = self.empty(a.shape), (words(np.ascontiguousarray(a)), words(np.ascontiguousarray(row)))
        check(lib.sf_scale_all(words(out), *operands, a.size // len(row), len(row), self.c))
        return out

    def invert(self, a: Array) -> Array:
        """Raises Unlucky if an element is zero."""
        out = self.empty(a.shape)
        check(lib.sf_invert_all(words(out), words(np.ascontiguousarray(a)), a.size, self.c))
        return out

    def power(self, a: Array, exponent: int) -> Array:
        if exponent < 0:
            a, exponent = self.invert(a), -exponent
        out = self.empty(a.shape)
        check(lib.sf_power_all(words(out), words(np.ascontiguousarray(a)), a.size, *unsigned(int(exponent)), self.c))
        return out

    def geometric(self, ratios: Array, count: int, starts: Array | None = None) -> Array:
        """starts * ratios^j for j < count, along a new first axis."""
        out = self.empty((count, *ratios.shape))
        first = ffi.NULL if starts is None else words(self._spread(starts, ratios.shape))
        check(lib.sf_geometric(words(out), first, words(np.ascontiguousarray(ratios)), count, ratios.size, self.c))
        return out

    def matmul(self, a: Array, b: Array) -> Array:
        """A matrix times an array, summing over the array's first axis."""
        (rows, inner), a, b = a.shape, np.ascontiguousarray(a), np.ascontiguousarray(b)
        if inner != len(b):
            raise ValueError(f"cannot multiply shapes {a.shape} and {b.shape}")
        out = self.zeros((rows, *b.shape[1:]))
        if inner:
            columns = b.size // inner
            check(lib.sf_matrix_multiply(words(out), words(a), words(b), rows, inner, columns, thread_count(), self.c))
        return out


@lru_cache(maxsize=256)
def prime_field(p: int) -> Field:
    return Field(p)
