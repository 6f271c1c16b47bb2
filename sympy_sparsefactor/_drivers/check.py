"""The check that every answer passes before it is returned."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, log2
from random import Random

import numpy as np

from .._kernels import primes
from .._kernels.evaluation import Progression, evaluate
from .._kernels.extension_fields import extension_field
from .._kernels.field import Field
from .._limits import SECURITY_BITS
from .._options import current_options
from .._packed.arithmetic import product
from .._packed.poly import Packed
from .._phases import phase

# Up to this many products of terms, multiplying out is quicker than evaluating.
_MOST_EXACT_PRODUCTS_BITS = 11


@phase("check")
def is_product(f: Packed, factors: Sequence[tuple[Packed, int]], rng: Random) -> bool:
    """Whether `f` is the product of the powers. Wrongly so with probability under 2^-80, or never with `proof`."""
    products_bits = sum(k * log2(len(factor)) for factor, k in factors)
    if current_options().proof or products_bits <= _MOST_EXACT_PRODUCTS_BITS:
        return product([factor**k for factor, k in factors]) == f
    degrees = f.extents.high
    if np.any(sum(k * factor.extents.high for factor, k in factors) != degrees):
        return False
    # The difference, unless it is zero, has few roots (Schwartz and Zippel) and few large prime divisors.
    degree = int(degrees.sum())
    if f.modulus:
        field = extension_field(f.modulus, max(2**30, degree << 10))
        fields = [field] * ceil(SECURITY_BITS / (log2(field.order) - log2(degree)))
    else:
        height = max(f.height_bits, sum(k * factor.height_bits for factor, k in factors) + products_bits) + 1
        miss = degree / 2 ** (primes.PRIME_BITS - 1) + height // (primes.PRIME_BITS - 1) / primes.CHECKING_PRIMES
        fields = [primes.checking_field(rng) for _ in range(ceil(SECURITY_BITS / -log2(miss)))]
    return all(_agree_at_random_point(field, f, factors, rng) for field in fields)


def _agree_at_random_point(field: Field, f: Packed, factors: Sequence[tuple[Packed, int]], rng: Random) -> bool:
    point = Progression(field.random(f.nvars, rng))
    value = field.ones((1, 1, 1))
    for factor, k in factors:
        of_factor = evaluate(field, factor.view, point)
        value = field.multiply(value, of_factor if k == 1 else field.power(of_factor, k))
    return value.tobytes() == evaluate(field, f.view, point).tobytes()
