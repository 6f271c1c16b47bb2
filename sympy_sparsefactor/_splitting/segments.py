"""Keeping together the pieces of factors whose exponents lie on a line.

Such a factor is univariate in a monomial, so its image falls apart more often than not, even on a section. But along
a curve its roots are all one power of the curve's parameter, the slope, and the pieces of one slope multiply to a
true factor, if perhaps not an irreducible one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from random import Random

import numpy as np

from .._images.source import Source
from .._kernels.evaluation import Progression
from .._kernels.field import Field
from .._kernels.hensel import Stack, hensel_lift
from .._kernels.native import Array
from .splitting import Splitting

Slope = bytes | None


def _slopes(field: Field, stack: Stack, factors: Array, first: Array, second: Array) -> list[Slope]:
    """The factors' slopes, or None, from their first and second derivatives in the logarithm of the parameter."""
    depths = field.elements(stack.depths.tolist())
    homogeneous = field.multiply(factors, depths)
    witnesses = np.maximum.reduceat(np.arange(stack.rows) * field.nonzero(homogeneous), stack.starts)
    slopes = field.multiply(first[witnesses], field.invert(homogeneous[witnesses]))
    rates = field.multiply(depths, slopes[stack.owners])
    fits = (field.multiply(rates, factors) == first) & (field.multiply(rates, first) == second)
    fits = np.logical_and.reduceat(fits, stack.starts)
    return [slopes[i : i + 1].tobytes() if fit else None for i, fit in enumerate(fits.tolist())]


def slopes_on_section(field: Field, stack: Stack, lifted: Array) -> list[Slope]:
    """From the factors' series in u - 1."""
    return _slopes(field, stack, lifted[0], lifted[1], field.add(field.add(lifted[2], lifted[2]), lifted[1]))


def slopes_in_all_variables(source: Source, local: Splitting, rng: Random) -> list[Slope]:
    """From three terms of a series in a random direction, which no two lines share. The characteristic is odd."""
    field = local.field
    along = Progression(local.point, field.random(len(local.point), rng), additive=True)
    series = field.multiply(source.images(field, along, steps=range(3)), field.invert(field.elements([1, 1, 2])))
    factors, first, half = hensel_lift(field, series.T, local.factors[:, None], local.stack, rng)[:, :, 0]
    return _slopes(field, local.stack, factors, first, field.add(half, half))


def join_by_slopes(local: Splitting, groups: list[list[int]], slopes: Sequence[Sequence[Slope]]) -> Splitting:
    """With each group as one factor, and those with the same `slopes` on every curve joined, unless that is all."""
    joined: dict[Hashable, list[int]] = defaultdict(list)
    of_factor = list(zip(*slopes))
    for index, group in enumerate(groups):
        slope = of_factor[group[0]]
        is_segment = None not in slope and all(of_factor[i] == slope for i in group)
        joined[(slope, local.stack.multiplicities[group[0]]) if is_segment else index] += group
    result = list(joined.values()) if len(joined) > 1 else groups
    return local.regrouped(result, [group in groups for group in result])
