"""Random choices, and trying again when they are unlucky."""

from __future__ import annotations

import logging
from collections.abc import Callable
from random import Random
from typing import TypeVar

from ..._shared.errors import OutOfAttempts, Unlucky
from ..._shared.options import current_options

Result = TypeVar("Result")

MOST_ATTEMPTS = 24

_log = logging.getLogger("sympy_sparsefactor")


def new_generator() -> Random:
    """A generator of our own: those of `random` and SymPy belong to seeded user code."""
    return Random(current_options().seed)


def retry(attempt: Callable[[int], Result]) -> Result:
    """The result of the first of attempt(0), attempt(1), ... that is not unlucky."""
    last = ""
    for number in range(MOST_ATTEMPTS):
        try:
            return attempt(number)
        except Unlucky as reason:
            _log.debug("attempt %d was unlucky: %s", number + 1, reason)
            last = str(reason)
    raise OutOfAttempts(f"{MOST_ATTEMPTS} attempts in a row were unlucky (last: {last}); please report this input")
