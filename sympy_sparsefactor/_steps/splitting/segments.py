"""Keeping together the pieces of factors whose exponents lie on a line. The method is our own.

Such a factor is univariate in a monomial, so its image falls apart more often than not, even on a section. But along
a curve through the point its roots in t all grow as one power of the curve's parameter. The exponent of that power
is its growth rate. The pieces of one growth rate multiply to a true factor, if perhaps not an irreducible one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from random import Random

from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout, hensel_lift
from ..._kernels.native import Array
from ..._kernels.series import monic
from ..._shared.deferred import np
from ..images.source import Source
from .splitting import Splitting

GrowthRate = bytes | None


def _growth_rates(field: Field, layout: RowLayout, factors: Array, first: Array, second: Array) -> list[GrowthRate]:
    """Each factor's growth rate, from its first and second derivatives in the logarithm of the curve's parameter.

    It is None for a factor whose roots have no common one.
    """
    depths = field.elements(layout.depths.tolist())
    homogeneous = field.multiply(factors, depths)
    witnesses = np.maximum.reduceat(np.arange(layout.rows) * field.nonzero(homogeneous), layout.starts)
    rates = field.multiply(first[witnesses], field.invert(homogeneous[witnesses]))
    row_rates = field.multiply(depths, rates[layout.owners])
    fits = (field.multiply(row_rates, factors) == first) & (field.multiply(row_rates, first) == second)
    fits = np.logical_and.reduceat(fits, layout.starts)
    return [rates[i : i + 1].tobytes() if fit else None for i, fit in enumerate(fits.tolist())]


def growth_on_section(field: Field, layout: RowLayout, lifted: Array) -> list[GrowthRate]:
    """The factors' growth rates along a section, from their series in z = u - 1."""
    return _growth_rates(field, layout, lifted[0], lifted[1], field.add(field.add(lifted[2], lifted[2]), lifted[1]))


def growth_in_all_variables(source: Source, local: Splitting, rng: Random) -> list[GrowthRate]:
    """The factors' growth rates along a random curve, on which no two lines have the same. The characteristic is
    odd.
    """
    field = local.field
    along = Progression(local.point, field.random(len(local.point), rng), additive=True)
    series = field.multiply(source.images(field, along, steps=range(3)), field.invert(field.elements([1, 1, 2])))
    lifted = hensel_lift(field, monic(field, series.T), local.factors[:, None], local.layout, rng)
    factors, first, half = lifted[:, :, 0]
    return _growth_rates(field, local.layout, factors, first, field.add(half, half))


def join_by_growth(local: Splitting, groups: list[list[int]], rates: Sequence[Sequence[GrowthRate]]) -> Splitting:
    """The splitting with each group as one factor, and with the groups of equal `rates` on every curve joined.

    None are joined if that would leave a single factor.
    """
    joined: dict[Hashable, list[int]] = defaultdict(list)
    of_factor = list(zip(*rates))
    for index, group in enumerate(groups):
        rate = of_factor[group[0]]
        is_segment = None not in rate and all(of_factor[i] == rate for i in group)
        joined[(rate, local.layout.multiplicities[group[0]]) if is_segment else index] += group
    result = list(joined.values()) if len(joined) > 1 else groups
    return local.regrouped(result, [group in groups for group in result])
