"""What a process holds between cases."""

import ctypes
import gc
import sys
from contextlib import suppress
from functools import lru_cache

import numpy as np
from sympy import CRootOf
from sympy.core.cache import clear_cache

from benchmarks.memory import memory

from ..cases import flint
from ..safety.processes import in_child

# Each figure of a footprint, and how far it may rise. The first wanders with the caches and the holes in the heap.
MEASURES = {"resident kB": 16_000, "uncached kB in malloc": 500, "uncached Python blocks": 2000}

_CachedFunction = type(lru_cache(print))
_MALLINFO_FIELDS = "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost"


class _MallocInfo(ctypes.Structure):
    _fields_ = tuple((name, ctypes.c_size_t) for name in _MALLINFO_FIELDS.split())


def footprint():
    """Return the `MEASURES`, and the modules that are loaded."""
    clear_cache()
    CRootOf.clear_cache()  # SymPy keeps the intervals of every root for good
    gc.collect()
    # This process keeps its caches, as a user's would.
    return (_resident_bytes() // 1000, *in_child(_without_caches)), set(sys.modules)


def _resident_bytes():
    """Once malloc has given back all that it can. Off Linux, the peak."""
    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
    return memory("VmRSS")


def _without_caches():
    """What stays alive when every cache of bounded length is emptied. A rise in that is a leak."""
    for function in [item for item in gc.get_objects() if type(item) is _CachedFunction]:
        if function.cache_info().maxsize:
            function.cache_clear()
    sys._clear_type_cache()
    gc.collect()
    _level_the_pools()
    return malloc_bytes() // 1000, sys.getallocatedblocks()


def _level_the_pools():
    """Empty or fill the pools of other libraries, which would otherwise fill slowly."""
    flint.ctx.cleanup()
    for size in range(1, 1024):  # NumPy keeps seven freed blocks of each small size
        _ = [np.empty(size, np.uint8) for _ in range(7)]
    for k in range(50_000):  # Python's table of interned strings doubles once, when enough have come and gone
        sys.intern(f"passing {k}")


def malloc_bytes():
    """Zero without a recent glibc."""
    if (mallinfo := getattr(ctypes.CDLL(None), "mallinfo2", None)) is None:
        return 0
    mallinfo.restype = _MallocInfo
    info = mallinfo()
    return info.uordblks + info.hblkhd
