"""Whether the backend is in use here and now, and what happens when a problem is left to SymPy."""

from __future__ import annotations

import logging
from contextvars import ContextVar

from .._options import current_options

OFF, ENABLED, REQUESTED = range(3)

# The mode of this thread or task. REQUESTED is method="sparse" or one of our own functions.
mode: ContextVar[int] = ContextVar("sympy_sparsefactor.mode", default=OFF)
process_wide = False

_logger = logging.getLogger("sympy_sparsefactor")


class StrictModeError(RuntimeError):
    """A multivariate problem would have gone to SymPy's algorithms. It is none of the errors that SymPy catches."""


def active() -> bool:
    return process_wide or mode.get() != OFF


def is_requested() -> bool:
    return mode.get() == REQUESTED


def takes_every_size() -> bool:
    return mode.get() == REQUESTED or current_options().strict


def leave_to_sympy(operation: str, reason: str, multivariate: bool) -> None:
    """Log why SymPy's own algorithm is about to run, or refuse that in strict mode."""
    if multivariate and current_options().strict:
        raise StrictModeError(f"strict=True forbids leaving this {operation} to SymPy: {reason}")
    _logger.debug("%s left to SymPy: %s", operation, reason)
