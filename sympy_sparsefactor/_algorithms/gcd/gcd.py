"""Greatest common divisors, with or without their cofactors: Demin and van der Hoeven (2024), section 3."""

from __future__ import annotations

import math
from functools import partial
from random import Random

from ..._kernels import polynomials
from ..._kernels.field import Field, prime_field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._polynomials.packed import small
from ..._polynomials.packed.arithmetic import check_same_ring
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._steps.attempts.check import degree_in_t
from ..._steps.attempts.fields import image_field
from ..._steps.attempts.retries import new_generator, retry
from ..._steps.costs import estimates, plans
from ..._steps.images.packed_source import PackedSource, packed_sources
from ..._steps.recovery.coefficients import Parts, completed, quotient
from ..._steps.reductions import exponent_lattice
from ..._steps.reductions.monomials import HIGH_DEGREE, Deflation, strip_monomial
from ..._steps.reductions.on_line import gcd_on_line
from . import long_coefficients
from .decomposition import single_images
from .divides import divides
from .lacunary import gcd_with_line, is_lacunary
from .parts import find_parts

Cofactors = tuple[Packed, Packed, Packed]

# The gcd, and then both cofactors if they are wanted.
_Found = tuple[Packed, ...]

_PRIME_FIELD_ATTEMPTS = 2


def gcd(f: Packed, g: Packed) -> Packed:
    """`cofactors(f, g)[0]`. It builds a cofactor only where that is the cheapest way to find or check the gcd."""
    return general_gcd(f, g, False)[0] if (found := small.gcd(f, g)) is None else found


def cofactors(f: Packed, g: Packed) -> Cofactors:
    """h = gcd(f, g), f / h and g / h. The leading coefficient of h is positive, or 1 modulo p; gcd(0, 0) is 0."""
    common, first, second = small.cofactors(f, g) or general_gcd(f, g, True)
    return common, first, second


def general_gcd(f: Packed, g: Packed, with_cofactors: bool) -> _Found:
    """Find the gcd, and the cofactors if they are wanted, of operands that the small path has declined."""
    check_same_ring(f, g)
    if found := long_coefficients.cofactors(f, g, with_cofactors):
        return found
    (f_unit, f), (g_unit, g) = f.primitive(), g.primitive()
    common = 1 if f.modulus else math.gcd(f_unit, g_unit)
    if not f_unit or not g_unit:
        rests = [Packed.constant(f.nvars, unit and unit // common, f.modulus) for unit in (f_unit, g_unit)]
        return (f if f_unit else g).scaled(common), rests[0], rests[1]
    (f, f_powers), (g, g_powers) = strip_monomial(f), strip_monomial(g)
    powers = np.minimum(f_powers, g_powers)
    parts = _primitive_gcd(f, g, with_cofactors)[: 3 if with_cofactors else 1]
    shifts, units = (powers, f_powers - powers, g_powers - powers), (common, f_unit // common, g_unit // common)
    return tuple([part.shifted(shift).scaled(unit) for part, shift, unit in zip(parts, shifts, units)])


def _one(f: Packed) -> Packed:
    return Packed.constant(f.nvars, 1, f.modulus)


def _primitive_gcd(f: Packed, g: Packed, with_cofactors: bool) -> _Found:
    """The gcd of primitive polynomials without monomial content. Each shortcut is tried in turn, cheapest first."""
    if not (f.extents.high * g.extents.high).any():
        return _one(f), f, g
    if f == g:
        return f, _one(f), _one(f)
    if max(f.extents.high.max(), g.extents.high.max()) >= HIGH_DEGREE:
        found = _high_degree_shortcut(f, g, with_cofactors)
        if found is not None:
            return found
    direction = exponent_lattice.direction(f)
    if (
        direction is not None
        and (other := exponent_lattice.direction(g)) is not None
        and np.array_equal(direction, other)
    ):
        return gcd_on_line(f, g, direction, with_cofactors)
    rng = new_generator()
    return retry(partial(_by_images, packed_sources([f, g], rng), with_cofactors, rng))


def _high_degree_shortcut(f: Packed, g: Packed, with_cofactors: bool) -> _Found | None:
    """The gcd by a test on the exponents that only high degrees repay, or None if none applies."""
    deflation = Deflation([f, g])
    if deflation.gains:
        found = _primitive_gcd(deflation.deflate(f), deflation.deflate(g), with_cofactors)
        return tuple(map(deflation.inflate, found if with_cofactors else found[:1]))
    if small.is_evidently_irreducible(f):
        return _complete(f, g, with_cofactors, [f, _one(f), None]) or (_one(f), f, g)
    if small.is_evidently_irreducible(g):
        return _complete(f, g, with_cofactors, [g, None, _one(f)]) or (_one(f), f, g)
    if not with_cofactors and (is_lacunary(f) or is_lacunary(g)):
        common = gcd_with_line(f, g) or gcd_with_line(g, f)
        return None if common is None else (common,)
    return None


def _by_images(sources: list[PackedSource], with_cofactors: bool, rng: Random, attempt: int) -> _Found:
    """One attempt at the gcd h, from h = gcd(f, g) and the cofactors at each point of a progression.

    An image's gcd is never of too low a degree in t, so a common divisor of that degree is the greatest.
    """
    first, second = sources
    f, g = first.poly, second.poly
    field = image_field(f.modulus, len(f) + len(g), attempt, rng)
    if field.degree > 1 and attempt < _PRIME_FIELD_ATTEMPTS and plans.grid_fits_prime_field(sources):
        field = prime_field(f.modulus)
    degree = len(polynomials.gcd(field, *single_images(sources, field, rng))) - 1
    if degree == 0:
        return _one(f), f, g
    if degree in (first.degree, second.degree):
        found = _complete(f, g, with_cofactors, [f, _one(f), None] if degree == first.degree else [g, None, _one(f)])
        if found is None:
            raise Unlucky("the images have more in common than the inputs")
        return found

    def accept(parts: Parts) -> _Found | None:
        found = _complete(f, g, with_cofactors, parts, rng)
        return found if found and degree_in_t(found[0], first.weights) == degree else None

    layout = RowLayout([degree, first.degree - degree, second.degree - degree], [1, 1, 1])
    may_stop = partial(estimates.cofactors_by_division, sources)
    return find_parts(sources, field, _image_cofactors, layout, may_stop, accept, attempt, rng)


def _image_cofactors(field: Field, images: list[Array]) -> list[Array]:
    common = polynomials.gcd(field, *images)
    return [common, *(polynomials.quotient(field, image, common) for image in images)]


def _complete(f: Packed, g: Packed, with_cofactors: bool, parts: Parts, rng: Random | None = None) -> _Found | None:
    """A checked common divisor, and its cofactors if wanted, from at least one of the three. None if that is wrong."""
    common, *others = parts
    rng, pending = rng or new_generator(), [0, 1]
    if common is None:
        pending.remove(index := int(others[0] is None))
        cofactor = others[index]
        assert cofactor is not None
        common = quotient((f, g)[index], [(cofactor, 1)])
        if common is None:
            return None
    for index in pending:
        if others[index] is None and not with_cofactors:
            if not divides(common, (f, g)[index], rng):
                return None
        elif pair := completed((f, g)[index], [common, others[index]], [1, 1], rng):
            others[index] = pair[1]
        else:
            return None
    return (common, *filter(None, others)) if with_cofactors else (common,)
