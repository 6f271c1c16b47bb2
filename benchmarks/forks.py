"""Making one call on stock SymPy or under enable(), in a process of its own."""

from __future__ import annotations

import multiprocessing
import os
import sys
from collections.abc import Callable
from importlib import import_module
from pkgutil import walk_packages
from time import process_time
from typing import Any, NamedTuple, TypeVar

from .memory import limit_memory, peak_since, reset_peak

Result = TypeVar("Result")


class Outcome(NamedTuple):
    """A result is its fingerprint, or the name of the exception that was raised instead."""

    seconds: float
    peak_bytes: int
    result: int | str


def in_child(work: Callable[[], Result], cap: float | None = None) -> Result | None:
    """In a forked process, so that no call warms a cache for the next. None after `cap` seconds, or a crash."""
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=lambda: sender.send(work()))
    child.start()
    sender.close()
    try:
        return receiver.recv() if receiver.poll(cap) else None
    except EOFError:
        return None
    finally:
        child.kill()
        child.join()


def fingerprint(value: Any) -> int:
    """A hash of the value, its types and the order of its arguments, without printing its long numbers."""
    if isinstance(value, dict):
        parts: Any = sorted(map(fingerprint, value.items()))
    elif isinstance(value, list | tuple):
        parts = map(fingerprint, value)
    elif hasattr(value, "numer") and hasattr(value, "field"):
        parts = map(fingerprint, (value.numer, value.denom))
    elif hasattr(value, "to_dok") or hasattr(value, "todok"):
        parts = [fingerprint(value.todok() if hasattr(value, "todok") else value.to_dok())]
    elif getattr(value, "is_Poly", False):
        parts = [hash((value.gens, value.domain)), fingerprint(value.rep.to_dict())]
    else:
        parts = map(fingerprint, value.args) if getattr(value, "args", ()) else [hash(value)]
    return hash((type(value).__name__, *parts))


def run(call: Callable[[], Any], enabled: bool) -> Outcome:
    import sympy_sparsefactor

    if enabled:
        sympy_sparsefactor.enable()
    limit_memory()
    held, start = reset_peak(), process_time()
    try:
        result = call()
    except Exception as error:
        return Outcome(process_time() - start, peak_since(held), type(error).__name__)
    return Outcome(process_time() - start, peak_since(held), fingerprint(result))


def load_backend() -> None:
    """Import all that the backend loads on first need, so that no time holds that. `benchmarks.start` times it."""
    package = import_module("sympy_sparsefactor")
    for name in "numpy", *[each.name for each in walk_packages(package.__path__, f"{package.__name__}.")]:
        if not name.endswith("__main__"):
            import_module(name)


def choose_ground_types(with_flint: bool) -> None:
    """SymPy chooses once, on import."""
    if not with_flint:
        sys.modules["flint"] = None  # type: ignore[assignment]
    os.environ["SYMPY_GROUND_TYPES"] = "flint" if with_flint else "gmpy"
