"""Taking much memory safely.

GMP and OpenBLAS end the process when an allocation fails, so a reservation raises MemoryError first, if one would.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import DTypeLike

from .native import Array

_LEAST_RESERVED_BITS = 1 << 20
# Operands, results, their copies as bytes, and GMP's own scratch space.
_COPIES = 12
# OpenBLAS maps a buffer of 32 MiB when a thread first needs one.
_BLAS_BYTES = 72 << 20
_COPIED_AT_ONCE = 1 << 20


def _try_to_allocate(size: int) -> None:
    np.empty(size, np.uint8)  # the pages are never touched, so this takes microseconds


def reserve_for_gmp(bits: int) -> None:
    """For a computation on integers of this many bits in all."""
    if bits > _LEAST_RESERVED_BITS:
        _try_to_allocate(_COPIES * bits // 8)


def reserve_for_blas() -> None:
    _try_to_allocate(_BLAS_BYTES)


def copied(array: Array, dtype: DTypeLike) -> Array:
    """A C-contiguous copy, made in parts so that Ctrl-C is seen."""
    if array.size <= _COPIED_AT_ONCE:
        return array.astype(dtype, order="C")
    out, step = np.empty(array.shape, dtype), _COPIED_AT_ONCE * len(array) // array.size + 1
    for start in range(0, len(array), step):
        out[start : start + step] = array[start : start + step]
    return out
