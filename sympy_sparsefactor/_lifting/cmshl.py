"""Sparse Hensel lifting one variable at a time: Chen and Monagan (CASC 2020), algorithm 4, and (ISSAC 2023).

The factors are known in some variables, with the others at the point. Along a geometric progression in the known ones,
lift each image to one more variable, and solve for the new coefficients on the terms that are known already.
Where a coefficient is long, a cyclic spread keeps one more variable dense, which shortens the progression.
"""

from __future__ import annotations

from random import Random

import numpy as np

from .._costs import estimates, plans
from .._images.source import Columns, Source
from .._images.spread import Spread
from .._interpolation.frame import Lifts
from .._kernels import power_sums
from .._kernels.evaluation import ROW_ALIGN, Progression
from .._kernels.native import Array
from .._phases import phase
from .._progress import counted
from .._splitting.splitting import Splitting
from .bivariate import lift_bivariate, lift_within, occupied_ends
from .partial import PartialFactors

# Bounds the memory that the images of one batch of points take.
_BATCH_COEFFICIENTS = 1 << 21


@phase("solve")
def lift(source: Source, splitting: Splitting, known: Lifts | None, patience: int, rng: Random) -> Lifts:
    partial = PartialFactors(source, splitting, known, rng)
    for variable in counted(partial.variables, "lifting", "variables"):
        in_variable = _bivariate_factors(
            source, partial, variable, None if known is None else _ends_in(known, variable), rng
        )
        partial.extend(variable, power_sums.weights(splitting.field, partial.nodes, partial.lengths, in_variable))
    return partial.finish()


def _ends_in(known: Lifts, variable: int) -> Array:
    digits = [np.zeros(1, np.int64) if lifted is None else lifted.digits[:, variable] for lifted in known]
    return np.array([[part.min(), part.max()] for part in digits]).T


def _bivariate_factors(
    source: Source, partial: PartialFactors, variable: int, ends: Array | None, rng: Random
) -> Array:
    """[cells, powers of the variable, points]: enough images to solve for the longest coefficient."""
    field, stack, frame = partial.field, partial.stack, partial.frame
    radix, low = int(frame.radices[variable]), -int(frame.origin[variable])
    plan = plans.one_variable(source, field, stack, radix, int(partial.lengths.max()), len(partial.rows))
    spread = partial.spread(plan.cells, rng)
    weights, cells = radix * spread.columns.weights, spread.size
    weights[variable] = 1
    progression, count = Progression(partial.point, partial.ratios), int(partial.lengths.max())
    factors = partial.images(count).reshape(stack.rows, cells, count).swapaxes(0, 1)
    lifted = field.empty((stack.rows, cells, radix, count))
    batch = max(64 // cells, ROW_ALIGN, _BATCH_COEFFICIENTS // (cells * radix * (source.degree + 1)))
    for start in range(0, count, batch):
        steps = range(start, min(start + batch, count))
        images = source.images(field, progression, Columns(weights, low, cells * radix), steps)
        images = _in_lanes(spread, images.reshape(cells, radix, source.degree + 1, len(steps)))
        at_point = partial.completed(_in_lanes(spread, factors[:, :, start : steps.stop]), images)
        if ends is None and estimates.first_lane_repays(source, field, stack, radix, cells * count):
            ends = occupied_ends(
                field, lift_bivariate(field, images[:, :, :1], low, at_point[:, :1], stack, rng), stack
            )
        if ends is None:
            values = lift_bivariate(field, images, low, at_point, stack, rng)
        else:
            values = lift_within(field, images, low, at_point, stack, ends, rng)
        values = values.reshape(radix, stack.rows, cells, len(steps))
        lifted[..., start : steps.stop] = spread.to_cells(values.transpose(2, 1, 0, 3)).swapaxes(0, 1)
    return lifted.reshape(-1, radix, count)


def _in_lanes(spread: Spread, cells: Array) -> Array:
    """From [cells, ..., steps] to one lane for each root of unity and step."""
    return np.moveaxis(spread.to_values(cells), 0, -2).reshape(*cells.shape[1:-1], -1)
