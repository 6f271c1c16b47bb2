"""Hensel lifting of monic polynomials in t over power series in z, in many lanes at once."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

import numpy as np

from .._options import thread_count
from .field import Field
from .native import Array, check, ffi, lib, pointer, words


class Stack:
    """The layout of several monic polynomials in t in the rows of one array, each from its constant up to its one."""

    def __init__(self, degrees: Sequence[int], multiplicities: Sequence[int]) -> None:
        self.degrees, self.multiplicities = np.array(degrees, np.int64), np.array(multiplicities, np.int64)
        ends = (self.degrees + 1).cumsum()
        self.starts, self.rows = ends - self.degrees - 1, int(ends[-1])
        self.owners = np.arange(len(ends)).repeat(self.degrees + 1)
        # How many rows below its polynomial's leading coefficient each row is.
        self.depths = ends[self.owners] - np.arange(1, self.rows + 1)

    def __len__(self) -> int:
        return len(self.degrees)

    def split(self, stacked: Array) -> list[Array]:
        return [stacked[start : start + size + 1] for start, size in zip(self.starts.tolist(), self.degrees.tolist())]


def hensel_lift(field: Field, series: Array, factors: Array, stack: Stack, rng: Random) -> Array:
    """Lift factors[stack.rows, lanes] of series[0] to factors [order, stack.rows, lanes] of series[order, :, lanes]."""
    order, length, lanes = series.shape
    if factors.shape != (stack.rows, lanes) or length != stack.degrees @ stack.multiplicities + 1:
        raise ValueError("the factors do not match the series")
    out = field.zeros((order, stack.rows, lanes))
    pointers = words(np.ascontiguousarray(factors)), pointer(stack.degrees), pointer(stack.multiplicities)
    inputs = words(np.ascontiguousarray(series)), ffi.new("sf_factors *", (*pointers, len(stack)))
    check(lib.sf_hensel_lift(words(out), *inputs, order, lanes, rng.getrandbits(64), thread_count(), field.c))
    return out


def binomial_series(field: Field, lowest: int, count: int, order: int) -> Array:
    """[count, order]: the series of (1 + z)^e, for `count` exponents from `lowest` up."""
    out = field.empty((count, order))
    check(lib.sf_binomial_series(words(out), lowest, count, order, field.c))
    return out
