"""Finite fields, with their elements in NumPy arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from random import Random
from typing import Any

import numpy as np

from .._options import thread_count
from . import instruction_sets
from .native import Array, check, ffi, lib, words

Shape = int | tuple[int, ...]


def _limbs(value: int, count: int) -> Array:
    return np.frombuffer(value.to_bytes(8 * count, "little"), "<u8").astype(np.uint64)


class Field:
    """The operations of c_kernels/include/field.h. An element is one item of `dtype`, whatever its size."""

    def __init__(self, characteristic: int, instruction_set: str = instruction_sets.CHOSEN) -> None:
        self.characteristic = self.order = characteristic
        self.degree = 1
        self.dtype = np.dtype(np.uint64)
        self.c = ffi.new("sf_field *")
        self._order = self.c.characteristic = self.c.order = ffi.new("sf_word[2]", [characteristic])
        lib.sf_init_word_field(self.c, instruction_sets.AVAILABLE[instruction_set])
        self._ops = self.c.ops

    def __repr__(self) -> str:
        return f"GF({self.characteristic}^{self.degree})"

    def elements(self, integers: Iterable[int]) -> Array:
        p = self.characteristic
        return np.array([value % p for value in integers], np.uint64)

    def integers(self, a: Array) -> list[int]:
        """The least residues of elements of the prime field, flattened."""
        return a.ravel().tolist()

    def empty(self, shape: Shape) -> Array:
        return np.empty(shape, self.dtype)

    def zeros(self, shape: Shape) -> Array:
        return np.zeros(shape, self.dtype)

    def ones(self, shape: Shape) -> Array:
        return np.ones(shape, self.dtype)

    def random(self, shape: Shape, rng: Random) -> Array:
        out = self.empty(shape)
        lib.sf_random_elements(words(out), out.size, ffi.new("sf_word *", rng.getrandbits(64)), self.c)
        return out

    def nonzero(self, a: Array) -> Array:
        return a != 0

    def _elementwise(self, kernel: Callable[..., Any], a: Array, b: Array) -> Array:
        out = self.empty(a.shape if a.shape == b.shape else np.broadcast(a, b).shape)
        kernel(words(out), words(self._spread(a, out.shape)), words(self._spread(b, out.shape)), out.size, self.c)
        return out

    def _spread(self, a: Array, shape: tuple[int, ...]) -> Array:
        if a.shape == shape:
            return np.ascontiguousarray(a)
        spread = self.empty(shape)
        spread[...] = a
        return spread

    def add(self, a: Array, b: Array) -> Array:
        return self._elementwise(self._ops.add, a, b)

    def subtract(self, a: Array, b: Array) -> Array:
        return self._elementwise(self._ops.subtract, a, b)

    def multiply(self, a: Array, b: Array) -> Array:
        return self._elementwise(self._ops.multiply, a, b)

    def invert(self, a: Array) -> Array:
        """Raises Unlucky if an element is zero."""
        out = self.empty(a.shape)
        check(lib.sf_invert_all(words(out), words(np.ascontiguousarray(a)), a.size, self.c))
        return out

    def power(self, a: Array, exponent: int) -> Array:
        if exponent < 0:
            a, exponent = self.invert(a), -exponent
        out, limbs = self.empty(a.shape), _limbs(int(exponent), int(exponent).bit_length() // 64 + 1)
        lib.sf_power_all(words(out), words(np.ascontiguousarray(a)), a.size, words(limbs), len(limbs), self.c)
        return out

    def geometric(self, ratios: Array, count: int, starts: Array | None = None) -> Array:
        """starts * ratios^j for j < count, along a new first axis."""
        out = self.empty((count, *ratios.shape))
        first = ffi.NULL if starts is None else words(self._spread(starts, ratios.shape))
        lib.sf_geometric(words(out), first, words(np.ascontiguousarray(ratios)), count, ratios.size, self.c)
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
