"""The fields that images are taken in."""

from __future__ import annotations

from random import Random

from .._kernels import primes
from .._kernels.extension_fields import extension_field
from .._kernels.field import Field


def image_field(modulus: int, size: int, attempt: int, rng: Random) -> Field:
    """A field in which unlucky points are rare for an input of `size` terms, and rarer with each attempt."""
    if not modulus:
        return primes.lifting_field(rng) if attempt else primes.first_field()
    return extension_field(modulus, min(min(max(size << 8, 2**22), 10**9) << 2 * attempt, 2**45))
