"""The fields that images are taken in."""

from __future__ import annotations

from random import Random

from ..._kernels import primes
from ..._kernels.extension_fields import extension_field
from ..._kernels.field import Field
from ..costs.thresholds import least_field_order

# Later attempts are rare, and wait ever longer for a series to settle. With a faulty vector kernel none would.
_VECTOR_ATTEMPTS = 2


def image_field(modulus: int, size: int, attempt: int, rng: Random) -> Field:
    """A field in which unlucky points are rare for an input of `size` terms, and rarer with each attempt."""
    if not modulus:
        return random_prime_field(attempt, rng) if attempt else primes.first_field()
    return _for_attempt(extension_field(modulus, least_field_order(size, attempt)), attempt)


def random_prime_field(attempt: int, rng: Random) -> Field:
    """A fresh lifting field for images of an integer polynomial."""
    return _for_attempt(primes.lifting_field(rng), attempt)


def _for_attempt(field: Field, attempt: int) -> Field:
    return field if attempt < _VECTOR_ATTEMPTS else field.scalar
