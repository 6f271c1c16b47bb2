"""Exact k-th roots (Demin and van der Hoeven 2024, section 5.2)."""

from __future__ import annotations

from functools import partial
from math import gcd
from random import Random

import gmpy2

from ..._kernels import polynomials, univariate
from ..._kernels.field import Field, prime_field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Unlucky
from ..._shared.limits import check_image
from ..._steps.attempts.fields import image_field
from ..._steps.attempts.retries import new_generator, retry
from ..._steps.images.packed_source import PackedSource, packed_sources
from ..._steps.recovery.coefficients import completed
from ..._steps.reductions.monomials import HIGH_DEGREE, Deflation, pth_root, strip_monomial
from .decomposition import single_images
from .parts import find_parts


def root(f: Packed, k: int) -> Packed | None:
    """A polynomial whose k-th power is `f`, or None. Of several, that with the least positive leading coefficient."""
    if k == 1 or not len(f):
        return f
    content, f = f.primitive()
    f, powers = strip_monomial(f)
    rng = new_generator()
    if any(exponent % k for exponent in [*powers.tolist(), *f.extents.high.tolist()]):
        return None
    unit = _modular_root(content, k, f.modulus, rng) if f.modulus else _integer_root(content, k)
    found = None if unit is None else _primitive_root(f, k, rng)
    return (
        None if found is None or unit is None else found.shifted([power // k for power in powers.tolist()]).scaled(unit)
    )


def _integer_root(value: int, k: int) -> int | None:
    size, exact = gmpy2.iroot(abs(value), min(k, value.bit_length() + 1))
    return None if not exact or (value < 0 and k % 2 == 0) else int(size) if value > 0 else -int(size)


def _modular_root(value: int, k: int, p: int, rng: Random) -> int | None:
    if value == 1:
        return 1
    count = gcd(k, p - 1)
    if pow(value, (p - 1) // count, p) != 1:
        return None
    # The k-th roots are the count-th roots of this power.
    check_image(count)
    value, field = pow(value, pow(k // count, -1, (p - 1) // count), p), prime_field(p).scalar
    factors = univariate.factor(field, field.elements([-value, *[0] * (count - 1), 1]), rng)
    return min(-field.integers(factor)[0] % p for factor, _ in factors)


def _primitive_root(f: Packed, k: int, rng: Random) -> Packed | None:
    if len(f) == 1 or k == 1:
        return f
    if f.modulus and k % f.modulus == 0:
        once = pth_root(f)
        return once and _primitive_root(once, k // f.modulus, rng)
    if small.is_evidently_irreducible(f):
        return None
    if f.extents.high.max() >= HIGH_DEGREE and (deflation := Deflation([f], coprime_to=f.modulus)).gains:
        found = _primitive_root(deflation.deflate(f), k, rng)
        return found and deflation.inflate(found)
    (source,) = packed_sources([f], rng)
    return retry(partial(_by_images, source, k, rng))


def _by_images(source: PackedSource, k: int, rng: Random, attempt: int) -> Packed | None:
    """If an image is no k-th power, the input is none. Only the first image is taken in scalar arithmetic, to tell."""

    def image_root(field: Field, images: list[Array]) -> list[Array]:
        found = polynomials.root(field, images[0], k)
        if found is None:
            raise Unlucky("only some of the images are powers")
        return [found]

    f = source.poly
    field = image_field(f.modulus, len(f), attempt, rng)
    if polynomials.root(field, single_images([source], field, rng)[0], k) is None:
        return None
    layout, accept = RowLayout([source.degree // k], [k]), partial(completed, f, multiplicities=[k], rng=rng)
    return find_parts([source], field, image_root, layout, lambda *_: False, accept, attempt, rng)[0]
