"""Carries `enable()` into the processes that multiprocessing starts afresh, by spawn or forkserver.

Such a process first unpickles a dictionary from its parent, and ignores the keys that it does not know. We add a value
whose unpickling enables the backend. Nothing goes into the environment, so other subprocesses are left alone.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from functools import wraps
from importlib import import_module
from multiprocessing import spawn
from typing import Any

from ._bridge.patch import scope
from ._bridge.switch import enable


class _Call:
    """Unpickles as the result of `function(*arguments)`."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self._call = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self._call


def reach_workers() -> None:
    """From now on, this process's workers and theirs start with the backend on if their parent has it on."""
    original, path = spawn.get_preparation_data, [os.path.abspath(folder) for folder in sys.path]

    @wraps(original)
    def get_preparation_data(name: str) -> dict[str, Any]:
        data = original(name)
        # Another interpreter, from set_executable, may be unable to import this package.
        if os.fsdecode(spawn.get_executable() or "") == sys.executable:
            # The worker must find this package where we did. multiprocessing then gives it the program's own path.
            set_path = _Call(setattr, _Call(import_module, "sys"), "path", path)
            data[__name__] = set_path, _Call(_start_worker, scope.process_wide)
        return data

    spawn.get_preparation_data = get_preparation_data


def _start_worker(is_enabled: bool) -> None:
    reach_workers()
    if is_enabled:
        enable()
