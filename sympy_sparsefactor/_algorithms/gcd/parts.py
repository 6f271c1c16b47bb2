"""One attempt at a decomposition that is interpolated from images: what gcds, square-free parts and roots share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import gcd
from random import Random
from typing import TypeVar

from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._shared.allowance import expect
from ..._steps.costs import estimates
from ..._steps.costs.thresholds import bound_scale
from ..._steps.images.packed_source import PackedSource
from ..._steps.interpolation.frame import Interpolants
from ..._steps.interpolation.prony import MayStop
from ..._steps.recovery.coefficients import Parts, by_further_primes, divisor_bits, modular_parts, over_field, recover
from .decomposition import Operation, interpolate_parts

Result = TypeVar("Result")


def find_parts(
    sources: Sequence[PackedSource],
    field: Field,
    operation: Operation,
    layout: RowLayout,
    may_stop: MayStop,
    accept: Callable[[Parts], Result | None],
    attempt: int,
    rng: Random,
) -> Result:
    """Finds the polynomials whose monic images `operation` computes from those of the sources, as a gcd does.

    `layout` has their degrees in t. They are interpolated over `field`, and over ZZ also modulo further primes.
    `may_stop` tells when the unfinished ones are cheaper to get by division. The result is what `accept` makes of
    the first candidates that pass its check. Raises Unlucky if none does.
    """

    def interpolate(field: Field, known: Interpolants | None) -> Interpolants:
        return interpolate_parts(sources, operation, layout, field, known, may_stop, bound_scale(attempt), rng)

    expect(estimates.further_primes(sources))
    interpolants = interpolate(field, None)
    if sources[0].modulus:
        return over_field(field, interpolants, accept)
    first = modular_parts(field, interpolants)
    approximations = by_further_primes(field, first, lambda other: interpolate(other, interpolants), rng, in_limbs=True)
    most_bits = max(divisor_bits(source.poly) for source in sources)
    # Unless one is left to a division, some part has about its share of the longest source's bits.
    height = max(source.poly.height_bits - source.size.bit_length() for source in sources)
    least_bits = height // estimates.parts_of(layout) if all(interpolants) else 0
    # The parts of several sources are their gcd and then a cofactor of each.
    leads = [source.lead_coefficient for source in sources]
    lead = [gcd(*leads), *leads] if len(sources) > 1 else leads[0]
    return recover(first, approximations, most_bits, accept, lead, least_bits)
