"""Factorization of dense polynomials over a finite field. A faulty vector kernel makes it Unlucky, not wrong."""

from __future__ import annotations

from random import Random

from .._shared.deferred import np
from .field import Field
from .native import Array, check, ffi, lib, pointer, words
from .polynomials import monic, unpack_parts


def _monic_input(field: Field, a: Array) -> Array:
    if a.ndim != 1 or not len(a):
        raise ValueError("only a single nonzero polynomial can be factored")
    return np.ascontiguousarray(monic(field, a))


def factor(field: Field, a: Array, rng: Random) -> list[tuple[Array, int]]:
    """The monic irreducible factors with their multiplicities, by degree, in an order that `rng` does not affect."""
    a = _monic_input(field, a)
    factors, shape = field.empty(2 * len(a)), ffi.new("int64_t[]", 2 * len(a))
    check(lib.sf_factor_univariate(words(factors), shape, words(a), len(a), rng.getrandbits(64), field.c))
    return sorted(unpack_parts(factors, shape), key=lambda part: (len(part[0]), part[0].tobytes()))


def degree_pattern(field: Field, a: Array) -> list[int]:
    """The degrees of the irreducible factors of a square-free `a`, in ascending order."""
    a = _monic_input(field, a)
    counts = np.zeros(len(a), np.int64)
    check(lib.sf_count_factor_degrees(pointer(counts), words(a), len(a), field.c))
    return np.arange(len(a)).repeat(counts).tolist()
