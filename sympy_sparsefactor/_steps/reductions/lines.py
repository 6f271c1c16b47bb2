"""Between polynomials in one variable and terms along a line, which are powers of the Laurent monomial x^direction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..._kernels import integers, small, terms
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._polynomials.packed.terms import FEW_TERMS
from ..._shared.deferred import np


def onto_line(powers: list[int], coefficients: Sequence[Any], direction: Array, p: int) -> Packed:
    """Return the sum of the terms c (x^direction)^power without its monomial content.

    The powers descend, the coefficients are reduced modulo p and not zero, and the direction is lex-positive.
    """
    steps = direction.tolist()
    origin = [-step * powers[-(step > 0)] for step in steps]
    bits = (max(map(abs, steps)) * (powers[0] - powers[-1])).bit_length() or 1
    if len(powers) <= FEW_TERMS and bits * len(steps) <= 64:
        (step,), (start,) = terms.packed_words(steps, bits), terms.packed_words(origin, bits)
        if record := small.sorted_record(len(steps), bits, [start + k * step for k in powers], coefficients, p):
            return Packed.from_record(record)
    step, start = terms.pack_few([steps, origin], bits)
    words = np.array(powers, np.uint64)[:, None] * step + start
    return Packed(len(steps), bits, words, integers.from_integers(coefficients), p)


def parts_along(f: Packed, direction: Array) -> Iterator[Packed]:
    """The terms of `f` on each line of this direction, as a primitive univariate polynomial with a constant term.

    A polynomial in x^direction divides `f` exactly if it divides all of these.
    """
    exponents, pivot = f.exponents(), int(abs(direction).argmax())
    powers = exponents[:, pivot] // direction[pivot]
    lines = np.unique(exponents - np.outer(powers, direction), axis=0, return_inverse=True)[1].ravel()
    for rows in np.split(np.lexsort((-powers, lines)), np.bincount(lines).cumsum()[:-1]):
        line, coefficients = powers[rows] - powers[rows[-1]], integers.to_integers(f.limbs[rows])
        yield onto_line(line.tolist(), coefficients, np.ones(1, np.int64), f.modulus).primitive()[1]
