"""One-pass lifting: all the variables at once, as one power series.

Substitute x = point * exp(ratios * z). The coefficient of z^j / j! in any polynomial is then a sum of j-th powers, of
one number for each term. So a single Hensel lift in z gives sums of powers for the factors, and Prony's method gives
their terms. Nothing is assumed about their support, and no factors need matching between images.
"""

from __future__ import annotations

from itertools import accumulate
from random import Random

import numpy as np

from .._images.source import Source
from .._images.spread import Spread
from .._kernels.evaluation import Progression
from .._kernels.field import Field
from .._kernels.hensel import hensel_lift
from .._kernels.native import Array
from .._phases import phase
from . import costs
from .bivariate import lift_bivariate
from .frame import Frame, Lifts
from .prony import Interpolation, Sampler
from .splitting import Splitting, random_section


def lift(source: Source, splitting: Splitting, known: Lifts | None, patience: int, rng: Random) -> Lifts:
    field, stack = splitting.field, splitting.stack
    plan = costs.plan_onepass(source, field, stack, splitting.section, known)
    spread, factors = _spread_factors(source, splitting, plan.cells, rng)

    def sampler_along(progression: Progression) -> Sampler:
        images = field.empty((spread.size, source.degree + 1, 0))

        @phase("lift")
        def sample(count: int) -> Array:
            nonlocal images
            more = source.images(field, progression, spread.columns, range(images.shape[2], count))
            images = np.concatenate([images, spread.to_values(more)], axis=2)
            factorials = _factorials(field, count)
            series = hensel_lift(field, field.multiply(images, field.invert(factorials)).T, factors, stack, rng)
            return spread.to_cells(field.multiply(series.T, factorials)).swapaxes(0, 1)

        return sample

    interpolation = Interpolation(field, Frame([source]), splitting.point, stack, spread, True, sampler_along, rng)
    if known is not None:
        return interpolation.on_support(known)
    return interpolation.discover(
        plan.count,
        patience * costs.most_sums(source, plan),
        lambda settled, sizes, count: costs.last_by_division(source, stack, settled, sizes, count),
    )


def _spread_factors(source: Source, splitting: Splitting, cells: int, rng: Random) -> tuple[Spread, Array]:
    """A spread over `cells`, and the factors at each of its roots of unity, which a bivariate lift keeps matched."""
    field, factors = splitting.field, splitting.factors[:, None]
    if cells == 1:
        return Spread(field, np.zeros_like(source.weights), 1, rng), factors
    section = splitting.section or random_section(source, field, splitting.point, rng)
    spread = Spread(field, section.weights, cells, rng)
    in_u = lift_bivariate(field, section.image, section.low, factors, splitting.stack, rng)[:, :, 0]
    return spread, field.matmul(spread.powers(section.low, len(in_u)), in_u).T


def _factorials(field: Field, count: int) -> Array:
    p = field.characteristic
    return field.elements(accumulate(range(1, count), lambda product, k: product * k % p, initial=1))
