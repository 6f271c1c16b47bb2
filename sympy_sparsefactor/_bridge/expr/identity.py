"""Telling many objects apart by identity at NumPy's speed. SymPy's hashes and comparisons are Python calls."""

from __future__ import annotations

from typing import Any

from ..._kernels.native import Array
from ..._shared.deferred import np


def distinct(objects: Array) -> tuple[list[Any], Array]:
    """The distinct objects of a contiguous object array, in no fixed order, and the place of each entry among them."""
    addresses = np.frombuffer(objects.data, np.intp)
    order = addresses.argsort()
    is_new = np.diff(addresses[order], prepend=0) != 0
    places = np.empty(len(objects), np.intp)
    places[order] = is_new.cumsum() - 1
    return objects[order[is_new]].tolist(), places
