"""Switching the small path off, so that tests of the general path can keep their inputs small."""

import threading
from contextlib import contextmanager
from itertools import count
from unittest.mock import patch

from sympy_sparsefactor._algorithms.elimination import gauss_jordan
from sympy_sparsefactor._polynomials.dense import factor
from sympy_sparsefactor._polynomials.packed import small
from sympy_sparsefactor._steps.costs import estimates

_LIMITS = small.MOST_TERMS, factor.MOST_SMALL_LENGTH
_lock, _blocks = threading.Lock(), set()


@contextmanager
def general_path():
    """It holds for all threads, until the last of their blocks ends."""
    block = object()
    with _lock:
        _blocks.add(block)
        small.MOST_TERMS = factor.MOST_SMALL_LENGTH = -1
    try:
        yield
    finally:
        with _lock:
            _blocks.discard(block)
            small.MOST_TERMS, factor.MOST_SMALL_LENGTH = (-1, -1) if _blocks else _LIMITS


def restore_small_path():
    """An interrupt may have cut a block's end short."""
    _blocks.clear()
    small.MOST_TERMS, factor.MOST_SMALL_LENGTH = _LIMITS


def by_cramer():
    """Make fractions look slow, so that a linear system takes Cramer's rule wherever that is possible."""
    return patch.object(gauss_jordan, "perf_counter_ns", count(0, 10**15).__next__)


@contextmanager
def main_variable_first():
    """Take a main variable whenever lifting is needed, as large inputs do, but with no method named."""
    with (
        general_path(),
        patch.object(estimates, "wang_may_repay", lambda source: True),
        patch.object(estimates, "wang_is_cheaper", lambda source, weights: True),
    ):
        yield
