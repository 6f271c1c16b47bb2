"""Whether the backend is in use here and now, and what happens when a problem is left to SymPy."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ..._shared.errors import Declined, LimitExceeded, OutOfAttempts
from ..._shared.options import current_options

OFF, ENABLED, REQUESTED = range(3)

# The mode of this thread or task. REQUESTED is method="sparse" or one of our own functions.
mode: ContextVar[int] = ContextVar("sympy_sparsefactor.mode", default=OFF)
process_wide = False

# What may stop us and not SymPy. Anything else, such as the exception of a signal handler, belongs to the program.
FAILURES = (Declined, LimitExceeded, OutOfAttempts, MemoryError, OverflowError, RecursionError)


UNSERVED = "the domain of the coefficients is not served"


class StrictModeError(RuntimeError):
    """A multivariate problem would have gone to SymPy's algorithms. It is none of the errors that SymPy catches."""


def active() -> bool:
    return process_wide or mode.get() != OFF


def is_requested() -> bool:
    return mode.get() == REQUESTED


def takes_every_size() -> bool:
    return mode.get() == REQUESTED or current_options().strict


@contextmanager
def every_size() -> Iterator[None]:
    """A block in which the caller has asked for the backend."""
    token = mode.set(REQUESTED)
    try:
        yield
    finally:
        mode.reset(token)


def unserved(operation: str, domain: object, multivariate: bool) -> Declined:
    """Return the signal that leaves a problem to SymPy's algorithm for its domain, or refuse that in strict mode."""
    if multivariate and current_options().strict:
        raise StrictModeError(
            f"strict=True forbids leaving this {operation} to SymPy: the domain {domain} is not served"
        )
    return Declined(UNSERVED, domain)


def excused(operation: str, failure: Exception) -> Declined:
    """Let SymPy try what one of the FAILURES has stopped, or raise that if the caller has asked for the backend."""
    if not isinstance(failure, Declined) and takes_every_size():
        raise failure
    if logging := sys.modules.get("logging"):  # otherwise nothing listens
        logging.getLogger("sympy_sparsefactor").debug("%s left to SymPy: %s", operation, failure)
    return Declined(str(failure) or type(failure).__name__, getattr(failure, "part", None))
