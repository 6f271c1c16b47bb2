"""Switching the small path off, so that tests of the general path can keep their inputs small."""

from contextlib import contextmanager

from sympy_sparsefactor._packed import small


@contextmanager
def general_path():
    most_terms, small.MOST_TERMS = small.MOST_TERMS, -1
    try:
        yield
    finally:
        small.MOST_TERMS = most_terms
