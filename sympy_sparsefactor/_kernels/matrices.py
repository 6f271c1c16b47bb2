"""Linear algebra over a field."""

from __future__ import annotations

from .._shared.deferred import np
from .field import Field
from .native import Array, check, ffi, lib, pointer, words


def row_reduce(field: Field, matrix: Array) -> tuple[Array, Array]:
    """The nonzero rows of the reduced row echelon form, and the columns of their leading ones."""
    reduced, pivots, rank = np.array(matrix, order="C"), np.empty(min(matrix.shape), np.int64), ffi.new("size_t *")
    check(lib.sf_row_reduce(pointer(pivots), rank, words(reduced), *matrix.shape, field.c))
    return reduced[: rank[0]], pivots[: rank[0]]
