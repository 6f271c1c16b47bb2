"""One attempt at a decomposition that is interpolated from images: what gcds, square-free parts and roots share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import lcm
from random import Random
from typing import TypeVar

from .._allowance import expect
from .._costs import estimates
from .._images.packed_source import PackedSource
from .._interpolation.frame import Lifts
from .._interpolation.prony import Enough
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._recovery.coefficients import Parts, by_further_primes, divisor_bits, over_field, recover
from .decomposition import Operation, interpolate_parts

Result = TypeVar("Result")


def find_parts(
    sources: Sequence[PackedSource],
    field: Field,
    operation: Operation,
    stack: Stack,
    enough: Enough,
    accept: Callable[[Parts], Result | None],
    attempt: int,
    rng: Random,
) -> Result:
    def interpolate(field: Field, known: Lifts | None) -> Lifts:
        return interpolate_parts(sources, operation, stack, field, known, enough, 4**attempt, rng)

    expect(estimates.further_primes(sources))
    lifts = interpolate(field, None)
    if sources[0].modulus:
        return over_field(field, lifts, accept)
    most_bits = max(divisor_bits(source.poly) for source in sources)
    return recover(
        by_further_primes(field, lifts, interpolate, rng),
        most_bits,
        accept,
        lcm(*(source.lead_coefficient for source in sources)),
    )
