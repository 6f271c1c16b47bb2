"""Calling the extension module: arrays as pointers, statuses as exceptions, and interrupts."""

from __future__ import annotations

import atexit
import threading
from types import TracebackType
from typing import TYPE_CHECKING, Any

from .._shared.deferred import np
from .._shared.errors import InexactDivision, Unlucky
from ._native import ffi, lib

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]
else:
    Array = Any

__all__ = ["Array", "check", "ffi", "lib", "pointer", "words"]

_WORDS = ffi.typeof("sf_word[]")
_pending = threading.local()


def words(array: Array) -> Any:
    """A C-contiguous array as `sf_word *`. The pointer keeps the array alive; a struct that stores it does not."""
    return ffi.from_buffer(_WORDS, array)


_ITEM_TYPES: dict[Any, Any] = {}


def pointer(array: Array) -> Any:
    """Return a pointer to the items of a C-contiguous integer array. One of 32-bit signed integers is widened first."""
    if array.dtype not in _ITEM_TYPES:
        if array.dtype.name not in ("int64", "uint64", "uint32"):
            return pointer(array.astype(np.int64, casting="safe"))
        _ITEM_TYPES[array.dtype] = ffi.typeof(f"{array.dtype.name}_t[]")
    return ffi.from_buffer(_ITEM_TYPES[array.dtype], array)


def check(status: int) -> None:
    """Raise what a kernel's status stands for."""
    if not status:
        return
    if status == lib.SF_INTERRUPTED:
        raise _pending.__dict__.pop("error")
    if status == lib.SF_NO_MEMORY:
        raise MemoryError("out of memory in a polynomial kernel")
    if status == lib.SF_UNLUCKY:
        raise Unlucky("degenerate image")
    if status == lib.SF_FAULTY:
        raise Unlucky("scalar arithmetic contradicts a vector kernel")
    if status == lib.SF_INEXACT:
        raise InexactDivision("the division leaves a remainder")
    raise OverflowError("a kernel's output does not fit its buffer")


def _keep_error(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> int:
    _pending.error = error
    return 1


@ffi.def_extern(onerror=_keep_error)
def sf_python_poll() -> int:
    """Running any Python code runs the pending signal handlers; what they raise is kept for `check`."""
    return 0


lib.sf_set_poll(lib.sf_python_poll)
# A daemon thread may still be in a kernel when the interpreter is gone.
atexit.register(lib.sf_set_poll, ffi.NULL)
