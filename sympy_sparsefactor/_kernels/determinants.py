"""Determinants of many matrices of one size and pattern."""

from __future__ import annotations

from .._shared.deferred import np
from .._shared.options import thread_count
from .field import Field
from .native import Array, check, ffi, lib, pointer, words


def determinants(field: Field, lengths: Array, first: Array, second: Array) -> Array:
    """[A, B]: the determinants of the matrices whose entry (i, j) owns the next lengths[i, j] cells.

    In matrix (a, b), that entry is the sum over its cells of first[cell, a] * second[cell, b].
    """
    if first.shape[1] > second.shape[1]:
        return determinants(field, lengths, second, first).T
    (cells, turns), steps, size = first.shape, second.shape[1], len(lengths)
    lengths = np.ascontiguousarray(lengths, np.int64)
    if not size or lengths.shape != (size, size) or lengths.min() < 0 or not lengths.sum() == cells == len(second):
        raise ValueError("the lengths must form a square, and add up to the number of cells")
    out = field.empty((turns, steps))
    arrays = pointer(lengths), words(np.ascontiguousarray(second)), words(np.ascontiguousarray(first.T))
    matrices = ffi.new("sf_matrices *", (*arrays, size, cells, turns, steps))
    check(lib.sf_determinants(words(out), matrices, thread_count(), field.c))
    return out
