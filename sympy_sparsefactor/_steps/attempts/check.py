"""The checks that an answer passes before it is returned. None of them rests on a vector kernel alone."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, log2
from random import Random

from ..._kernels import polynomials, primes
from ..._kernels.evaluation import Axis, Progression, evaluate, top_face
from ..._kernels.extension_fields import extension_field
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.packed.arithmetic import product
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.limits import SECURITY_BITS
from ..._shared.options import current_options
from ..._shared.phases import phase
from ..splitting.splitting import Splitting

# Up to this many products of terms, multiplying out is quicker than evaluating.
_MOST_EXACT_PRODUCTS_BITS = 11


@phase("check")
def is_product(f: Packed, factors: Sequence[tuple[Packed, int]], rng: Random, has_image: bool = False) -> bool:
    """Whether `f` is the product of the powers. Wrongly so with probability under 2^-80, or never with `proof`.

    The factors are evaluated in scalar arithmetic. So is `f` at one point, which exposes a vector kernel that always
    misreads it, unless the caller `has_image`: a scalar image of `f` that it compares with those of the factors.
    """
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
        miss = primes.chance_of_vanishing(degree, height)
        fields = [primes.checking_field(rng) for _ in range(ceil(SECURITY_BITS / -log2(miss)))]
    if not has_image:
        fields[0] = fields[0].scalar
    return all(_agree_at_random_point(field, f, factors, rng) for field in fields)


def _agree_at_random_point(field: Field, f: Packed, factors: Sequence[tuple[Packed, int]], rng: Random) -> bool:
    point = Progression(field.random(f.nvars, rng))
    scalar, value = field.scalar, field.ones((1, 1, 1))
    for factor, k in factors:
        of_factor = evaluate(scalar, factor.view, point)
        value = scalar.multiply(value, of_factor if k == 1 else scalar.power(of_factor, k))
    return value.tobytes() == evaluate(field, f.view, point).tobytes()


def degree_in_t(f: Packed, weights: Array) -> int:
    """The degree of the images of `f` under these weights."""
    face = top_face(f.view, weights)
    return face.high - face.low


@phase("check")
def have_images(factors: Sequence[Packed], weights: Array, splitting: Splitting) -> bool:
    """Whether each factor has the image that it was lifted from, and so is irreducible if `splitting` says so."""
    field, point = splitting.field.scalar, Progression(splitting.point)
    for factor, expected in zip(factors, splitting.layout.split(splitting.factors)):
        face = top_face(factor.view, weights)
        if face.high - face.low != len(expected) - 1:
            return False
        image = evaluate(field, factor.view, point, Axis(weights, -face.low, len(expected))).ravel()
        if not field.nonzero(image[-1:])[0] or polynomials.monic(field, image).tobytes() != expected.tobytes():
            return False
    return True
