"""Imports that wait until a problem needs them. NumPy alone takes longer to load than a short script takes to run."""

from __future__ import annotations

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

# The C stack may not hold many more frames than a program has allowed for.
_MOST_SPARE_FRAMES = 4000

_lock = threading.Lock()
_limits: list[int] = []  # the program's own limit, once for each open block


@contextmanager
def more_room() -> Iterator[None]:
    """Raise Python's recursion limit for a block, so that our frames do not use up what a program needs."""
    with _lock:
        _limits.append(limit := _limits[0] if _limits else sys.getrecursionlimit())
        sys.setrecursionlimit(limit + min(limit, _MOST_SPARE_FRAMES))
    try:
        yield
    finally:
        with _lock:
            _limits.pop()
            if not _limits:
                sys.setrecursionlimit(limit)


def imported(name: str, package: str | None = None) -> ModuleType:
    """Import a module, however deep the stack is. An extension module that is cut short may never load again."""
    with more_room():
        return import_module(name, package)


class _NumPy:
    """Stands for NumPy, and takes over each of its names on first use."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):  # doctest and the like are looking around
            raise AttributeError(name)
        return vars(self).setdefault(name, getattr(imported("numpy"), name))


if TYPE_CHECKING:
    import numpy as np
else:
    np = _NumPy()

__all__ = ["imported", "more_room", "np"]
