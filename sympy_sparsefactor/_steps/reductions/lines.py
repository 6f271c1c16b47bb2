"""Between polynomials in one variable and terms along a line, which are powers of the Laurent monomial x^direction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np


def onto_line(powers: Array | Sequence[int], coefficients: Array | Sequence[Any], direction: Array, p: int) -> Packed:
    """The sum of the terms c (x^direction)^power modulo p, made primitive and free of monomial content."""
    exponents = np.outer(powers, direction)
    return Packed.from_terms(exponents - exponents.min(axis=0), coefficients, p).primitive()[1]


def parts_along(f: Packed, direction: Array) -> Iterator[Packed]:
    """The terms of `f` on each line of this direction, as a primitive univariate polynomial with a constant term.

    A polynomial in x^direction divides `f` exactly if it divides all of these.
    """
    exponents, pivot = f.exponents(), int(abs(direction).argmax())
    powers = exponents[:, pivot] // direction[pivot]
    lines = np.unique(exponents - np.outer(powers, direction), axis=0, return_inverse=True)[1].ravel()
    for rows in np.split(lines.argsort(), np.bincount(lines).cumsum()[:-1]):
        yield onto_line(powers[rows], f.limbs[rows], np.ones(1, np.int64), f.modulus)
