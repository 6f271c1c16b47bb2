"""Determinants of many matrices of one size and pattern."""

from __future__ import annotations

from .._shared.deferred import np
from .._shared.options import thread_count
from .field import Field
from .native import Array, check, ffi, lib, pointer, words


def determinants(field: Field, lengths: Array, first: Array, second: Array) -> Array:
    """[A, B]: the determinants of the matrices whose entry (i, j) owns the next lengths[i, j] cells.

    In matrix (a, b), that entry is the sum over its cells of first[cell, a] * second[cell, b]. Further columns are
    right-hand sides. The result is then [1 + rows * sides, A, B], with the numerators of Cramer's rule after the
    determinant, and it is Unlucky if a leading minor vanishes.
    """
    if first.shape[1] > second.shape[1]:
        return determinants(field, lengths, second, first).swapaxes(-1, -2)
    (cells, turns), steps, (size, width) = first.shape, second.shape[1], lengths.shape
    lengths = np.ascontiguousarray(lengths, np.int64)
    if not 0 < size <= width or lengths.min() < 0 or not lengths.sum() == cells == len(second):
        raise ValueError("the lengths must form a square or more columns, and add up to the number of cells")
    out = field.empty((1 + size * (width - size), turns, steps))
    arrays = pointer(lengths), words(np.ascontiguousarray(second)), words(np.ascontiguousarray(first.T))
    matrices = ffi.new("sf_matrices *", (*arrays, size, width, cells, turns, steps))
    check(lib.sf_determinants(words(out), matrices, thread_count(), field.c))
    return out if width > size else out[0]
