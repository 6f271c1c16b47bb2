"""Taking much memory safely.

GMP and OpenBLAS end the process when an allocation fails, so a reservation raises MemoryError first, if one would.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._shared.deferred import np
from .native import Array

if TYPE_CHECKING:
    from numpy.typing import DTypeLike

_LEAST_RESERVED_BITS = 1 << 20
# Operands, results, their copies as bytes, and GMP's own scratch space.
_COPIES = 12
# OpenBLAS maps a buffer of 32 MiB when a thread first needs one.
_BLAS_BYTES = 72 << 20
_BATCH_ITEMS = 1 << 18


def _try_to_allocate(size: int) -> None:
    np.empty(size, np.uint8)  # the pages are never touched, so this takes microseconds


def reserve_for_gmp(bits: int) -> None:
    """For a computation on integers of this many bits in all."""
    if bits > _LEAST_RESERVED_BITS:
        _try_to_allocate(_COPIES * bits // 8)


def reserve_for_blas() -> None:
    _try_to_allocate(_BLAS_BYTES)


def batches(rows: int, width: int, items: int = _BATCH_ITEMS) -> list[slice]:
    """Runs of rows with about that many `items` each. NumPy sees no Ctrl-C, so long work goes to it in these."""
    step = items // (width or 1) + 1
    if 0 < rows <= step:
        return [slice(0, rows)]
    return [slice(start, min(start + step, rows)) for start in range(0, rows, step)]


def copied(array: Array, dtype: DTypeLike) -> Array:
    """A C-contiguous copy."""
    if array.size <= _BATCH_ITEMS:
        return array.astype(dtype, order="C")
    out = np.empty(array.shape, dtype)
    for part in batches(len(array), array.size // len(array)):
        out[part] = array[part]
    return out


def joined(arrays: list[Array]) -> Array:
    """The rows of matrices that are alike but for their lengths."""
    if sum([array.size for array in arrays]) <= _BATCH_ITEMS:
        return np.concatenate(arrays)
    rest = out = np.empty((sum(map(len, arrays)), arrays[0].shape[1]), arrays[0].dtype)
    for array in arrays:
        for part in batches(*array.shape):
            rest[part] = array[part]
        rest = rest[len(array) :]
    return out
