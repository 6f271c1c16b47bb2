"""Sparse Hensel lifting one variable at a time: Chen and Monagan (CASC 2020), algorithm 4, and (ISSAC 2023).

The factors are known in some variables, with the others at the point. Along a geometric progression in the known ones,
lift each image to one more variable, and solve for the new coefficients on the terms that are known already.
"""

from __future__ import annotations

from random import Random

import numpy as np

from .._images.source import Columns, Source
from .._kernels import power_sums
from .._kernels.evaluation import Progression
from .._kernels.native import Array
from .._phases import phase
from .._progress import counted
from .bivariate import lift_bivariate
from .frame import Lifts
from .partial import PartialFactors
from .splitting import Splitting

# Bounds the memory that the images of one batch of points take.
_BATCH_COEFFICIENTS = 1 << 21


@phase("solve")
def lift(source: Source, splitting: Splitting, known: Lifts | None, patience: int, rng: Random) -> Lifts:
    partial = PartialFactors(source, splitting, known, rng)
    for variable in counted(partial.variables, "lifting", "variables"):
        in_variable = _bivariate_factors(source, partial, variable, rng)
        partial.extend(variable, power_sums.weights(splitting.field, partial.nodes, partial.lengths, in_variable))
    return partial.finish()


def _bivariate_factors(source: Source, partial: PartialFactors, variable: int, rng: Random) -> Array:
    """[stack.rows, powers of the variable, points]: enough images to solve for the longest coefficient."""
    field, stack, frame = partial.field, partial.stack, partial.frame
    weights = np.zeros_like(source.weights)
    weights[variable] = 1
    columns = Columns(weights, -int(frame.origin[variable]), int(frame.radices[variable]))
    progression, count = Progression(partial.point, partial.ratios), int(partial.lengths.max())
    factors, lifted = partial.images(count), field.empty((stack.rows, columns.size, count))
    batch = max(64, _BATCH_COEFFICIENTS // (columns.size * (source.degree + 1)))
    for start in range(0, count, batch):
        steps = range(start, min(start + batch, count))
        images = source.images(field, progression, columns, steps)
        at_point = partial.completed(factors[:, start : steps.stop], images)
        lifted[:, :, start : steps.stop] = lift_bivariate(field, images, columns.low, at_point, stack, rng).swapaxes(
            0, 1
        )
    return lifted
