"""Rational numbers from a black box's values modulo as many primes as they take."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from random import Random

from ..._kernels import primes
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.dense.modular import centered
from ..._polynomials.dense.rational import integer_multiple
from ..._polynomials.dense.remainders import Residues, chinese_remainders, reconstruct
from ..._shared.deferred import np
from ..._shared.errors import NotPolynomial, Unlucky
from ..._shared.limits import MAX_PROBED_FRACTION_BITS

# Integers are taken as found once they are this much shorter than their modulus.
_SPARE_BITS = 30


def rationals(modulo: Callable[[Field], Array], most_bits: int, rng: Random) -> tuple[list[int], int]:
    """Numerators and their denominator, by Chinese remainders until they stop filling the modulus.

    `modulo` solves for the residues from probes at random points. If it has been told the wrong terms, it never gives
    the same answer twice. The fields are scalar, since one faulty residue would keep the search going to its limit.
    """
    next_fractions = 0

    def images() -> Iterator[Residues]:
        for number in count():
            found = modulo(field := primes.checking_field(rng).scalar)
            if not number and not np.array_equal(found, modulo(field)):
                raise Unlucky("the probes do not fit the terms that were found")
            yield [field.integers(found)], field.characteristic

    def attempt(vectors: list[list[int]], modulus: int) -> tuple[list[int], int] | None:
        nonlocal next_fractions
        values, bits = [int(centered(c, modulus)) for c in vectors[0]], modulus.bit_length()
        if max(map(abs, values)) << _SPARE_BITS < modulus:
            return values, 1
        if not next_fractions < bits < 4 * MAX_PROBED_FRACTION_BITS + 256:
            return None
        next_fractions = 2 * bits
        return fractions(values, modulus, _SPARE_BITS)

    result = reconstruct(chinese_remainders(images()), attempt, most_bits=most_bits * 9 // 8)
    if result is None:
        raise NotPolynomial("its values modulo different primes fit no coefficients within the limits")
    return result


def fractions(residues: list[int], modulus: int, spare_bits: int) -> tuple[list[int], int] | None:
    """Rational reconstruction of a vector with one denominator: its numerators and that denominator, or None.

    Each numerator times the denominator must be `spare_bits` shorter than the modulus.
    """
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
