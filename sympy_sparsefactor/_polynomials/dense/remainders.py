"""The modular method's last steps: combine the images modulo more and more primes, and try to reconstruct."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from math import inf
from typing import Any, TypeVar

from gmpy2 import mpz

from ..._kernels import integers
from ..._shared.deferred import np
from ..._shared.phases import phase

Result = TypeVar("Result")

# Vectors of integers, as lists, uint64 arrays or rows of limbs, and the modulus below which they lie.
Residues = tuple[list[Any], int]

# A try may cost a lattice reduction, so the next one waits until the modulus is this much longer.
_GROWTH = 17 / 16
_MOST_BITS_WITHOUT_GMP = 256


def chinese_remainders(images: Iterable[Residues]) -> Iterator[Residues]:
    """The first image, and then its combination with each further one, by Garner's algorithm.

    The moduli of the images are coprime, but for primes that come again and are skipped.

    >>> [([int(c) for c in vector], modulus) for (vector,), modulus in chinese_remainders([([[2]], 3), ([[3]], 5)])]
    [([2], 3), ([8], 15)]
    """
    known, modulus = list[Any](), 1
    for vectors, p in images:
        if modulus % p:
            known = [_combined(a, modulus, b, p) for a, b in zip(known, vectors)] if modulus > 1 else vectors
            modulus *= p
            yield known, modulus


@phase("integers")
def _combined(known: Any, modulus: int, image: Any, p: int) -> Any:
    if isinstance(image, np.ndarray) and image.ndim == 2:
        return integers.combined(known, modulus, image, p)
    known, image = (vector.tolist() if isinstance(vector, np.ndarray) else vector for vector in (known, image))
    long_modulus, inverse = mpz(modulus) if modulus >> _MOST_BITS_WITHOUT_GMP else modulus, pow(modulus, -1, p)
    return [a + (b - a % p) * inverse % p * long_modulus for a, b in zip(known, image)]


@phase("integers")
def reconstruct(
    approximations: Iterable[Residues],
    attempt: Callable[[list[Any], int], Result | None],
    least_bits: float = 0,
    most_bits: float = inf,
    growth: float = _GROWTH,
) -> Result | None:
    """The first result of `attempt(vectors, modulus)` that is not None, as the modulus grows.

    The tries start at a modulus of `least_bits`. None if the approximations end, or if a try fails past `most_bits`.
    """
    for vectors, modulus in approximations:
        bits = modulus.bit_length()
        if bits >= min(least_bits, most_bits):
            result, least_bits = attempt(vectors, modulus), int(bits * growth)
            if result is not None or bits > most_bits:
                return result
    return None
