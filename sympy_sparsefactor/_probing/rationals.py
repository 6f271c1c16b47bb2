"""Rational numbers from a black box's values modulo as many primes as they take."""

from __future__ import annotations

from collections.abc import Callable
from random import Random

import numpy as np

from .._dense.modular import centered
from .._dense.rational import integer_multiple
from .._dense.remainders import Remainders
from .._errors import NotPolynomial, Unlucky
from .._kernels import primes
from .._kernels.field import Field
from .._kernels.native import Array
from .._limits import MAX_PROBED_FRACTION_BITS
from .._phases import phase

# Integers are taken as found once they are this much shorter than their modulus.
_SPARE_BITS = 30


@phase("integers")
def rationals(modulo: Callable[[Field], Array], most_bits: int, rng: Random) -> tuple[list[int], int]:
    """Numerators and their denominator, by Chinese remainders until they stop filling the modulus.

    `modulo` solves for the residues from probes at random points. If it has been told the wrong terms, it never gives
    the same answer twice. The fields are scalar, since one faulty residue would keep the search going to its limit.
    """
    field = primes.checking_field(rng).scalar
    residues, next_look, next_fractions = Remainders(len(found := modulo(field))), 0, 0
    if not np.array_equal(found, modulo(field)):
        raise Unlucky("the probes do not fit the terms that were found")
    while next_look <= 1.2 * most_bits:
        residues.include(field.integers(found), field.characteristic)
        if (bits := residues.modulus.bit_length()) > next_look:
            values, next_look = residues.balanced(), bits + bits // 16
            if max(map(abs, values)) << _SPARE_BITS < residues.modulus:
                return values, 1
            if next_fractions < bits < 4 * MAX_PROBED_FRACTION_BITS + 256:
                if result := fractions(values, residues.modulus, _SPARE_BITS):
                    return result
                next_fractions = 2 * bits
        found = modulo(field := primes.checking_field(rng).scalar)
    raise NotPolynomial("its values modulo different primes fit no coefficients within the limits")


def fractions(residues: list[int], modulus: int, spare_bits: int) -> tuple[list[int], int] | None:
    """Numerators and their denominator, if any of the former times the latter is that much shorter than the modulus."""
    scale, denominator = 1, 1
    while denominator << spare_bits < modulus:
        residues = [int(centered(residue * scale, modulus)) for residue in residues]
        largest = max(residues, key=abs)
        if abs(largest) * denominator << spare_bits < modulus:
            return residues, denominator
        scale = (integer_multiple([1, largest], modulus) or [1])[0]
        if scale == 1:
            break
        denominator *= scale
    return None
