"""One-pass lifting: all the variables at once, as one power series.

Substitute x = point * exp(ratios * z). The coefficient of z^j / j! in any polynomial is then a sum of j-th powers, of
one number for each term. So a single Hensel lift in z gives sums of powers for the factors, and Prony's method gives
their terms. Nothing is assumed about their support, and no factors need matching between images.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import accumulate
from random import Random

import numpy as np

from .._costs import estimates, plans
from .._errors import Unlucky
from .._images.packed_source import PackedSource
from .._images.source import Source
from .._images.spread import Spread
from .._interpolation.frame import Frame, Lifts
from .._interpolation.prony import Interpolation, Sampler, Tally
from .._kernels.evaluation import Progression
from .._kernels.field import Field
from .._kernels.hensel import hensel_lift
from .._kernels.native import Array
from .._phases import phase
from .._splitting.splitting import Splitting, random_section
from .bivariate import lift_bivariate


class _Crowded(Exception):
    """The factors are larger than planned for, and a wider spread will be quicker than a longer series."""


def lift(source: PackedSource, splitting: Splitting, known: Lifts | None, patience: int, rng: Random) -> Lifts:
    field, stack = splitting.field, splitting.stack
    parts = estimates.parts_of(stack)
    terms = estimates.likely_terms(source, parts, known)
    plan = plans.onepass(source, splitting, plans.first_guess(source, parts, known), known is not None)
    if known is not None:
        return _interpolation(source, splitting, plan, rng).on_support(known)
    # The series of a false factor never settles. Past this size, that is the likelier explanation.
    most_terms = patience * min(64 * terms + 4096, 4 * source.size + 256)

    def enough(tally: Tally) -> bool:
        nonlocal plan
        if estimates.last_by_division(source, stack, tally):
            return True
        seen = int(tally.sizes.max())
        if seen > most_terms:
            raise Unlucky("the series are not those of polynomials of a likely size")
        if tally.crowded:
            # The more cells are open, the more terms they hide.
            wider = plans.onepass(source, splitting, max(terms, seen / (1 - 0.8 * tally.open_share)))
            if wider.cells > 1.5 * plan.cells:
                plan = wider
                raise _Crowded
        return False

    while True:
        with suppress(_Crowded):
            most_sums = min(patience * (16 * plan.sums + 256), field.characteristic // 3)
            return _interpolation(source, splitting, plan, rng).discover(plan.sums, most_sums, enough)


def _interpolation(source: Source, splitting: Splitting, plan: plans.Plan, rng: Random) -> Interpolation:
    field, stack = splitting.field, splitting.stack
    spread, factors = _spread_factors(source, splitting, plan, rng)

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

    return Interpolation(field, Frame([source]), splitting.point, stack, spread, True, sampler_along, rng)


def _spread_factors(source: Source, splitting: Splitting, plan: plans.Plan, rng: Random) -> tuple[Spread, Array]:
    """The planned spread, and the factors at each of its roots of unity, which a bivariate lift keeps matched."""
    field, factors = splitting.field, splitting.factors[:, None]
    if plan.cells == 1:
        return Spread(field, np.zeros_like(source.weights), 1), factors
    section = splitting.section
    if section is None or plan.span:
        section = random_section(source, field, splitting.point, plan.span, rng)
    spread = Spread(field, section.weights, plan.cells)
    in_u = lift_bivariate(field, section.image, section.low, factors, splitting.stack, rng)[:, :, 0]
    return spread, spread.values_of(in_u, section.low).T


def _factorials(field: Field, count: int) -> Array:
    p = field.characteristic
    return field.elements(accumulate(range(1, count), lambda product, k: product * k % p, initial=1))
