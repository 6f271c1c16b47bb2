"""Sparse Hensel lifting one variable at a time: Chen and Monagan (CASC 2020), algorithm 4, and (ISSAC 2023).

Let F = f_1^e_1 ... f_r^e_r, each divided by its leading term: so they are monic in t, and other exponents may be
negative. Suppose that the f_i are known as polynomials in t and x_1, ..., x_(k-1), with the other variables at the
point a. To add x_k, set the known variables to the j-th point of a geometric progression. That leaves

    F_j(t, x_k) = f_1j(t, x_k)^e_1 ... f_rj(t, x_k)^e_r,  with each f_ij(t, a_k) known,

and a bivariate Hensel lift solves it. The coefficient of each t^d x_k^e in f_i is assumed to have only the monomials
that t^d has so far (the weak SHL assumption), which holds unless a is unlucky. So its values for j = 0, 1, ... are
power sums with known nodes, and a transposed Vandermonde system gives its terms. That takes as many points as the
longest coefficient in t has terms.

Our own addition: where that is many, a spread over cells keeps one more variable u dense, and shortens the
progression.
"""

from __future__ import annotations

from random import Random

from ..._kernels import power_sums
from ..._kernels.evaluation import ROW_ALIGN, Progression
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.phases import phase
from ..._shared.progress import counted
from ..costs import estimates, plans
from ..images.source import Columns, Source
from ..images.spread import Spread
from ..interpolation.frame import Interpolants
from ..splitting.splitting import Splitting
from .bivariate import lift_bivariate, lift_within, occupied_ends
from .partial import PartialFactors

# Bounds the memory that the images of one batch of points take.
_BATCH_COEFFICIENTS = 1 << 21
# With fewer lanes, a lift spends its time on the set-up and not in the vector kernels.
_LEAST_LANES = 64


@phase("solve")
def lift(
    source: Source, splitting: Splitting, known: Interpolants | None, bound_scale: int, rng: Random
) -> Interpolants:
    """The factors of the source, over the splitting's field, whose images at its point are the splitting's.

    The arguments and the result are those of `chooser.Algorithm`. A false factor raises Unlucky at the first variable
    in which it is no polynomial, so `bound_scale` is not needed.
    """
    partial = PartialFactors(source, splitting, known, rng)
    for variable in counted(partial.variables, "lifting", "variables"):
        in_variable = _bivariate_factors(
            source, partial, variable, None if known is None else _ends_in(known, variable), rng
        )
        partial.extend(
            variable, power_sums.solve_vandermonde(splitting.field, partial.nodes, partial.lengths, in_variable)
        )
    return partial.finish()


def _ends_in(known: Interpolants, variable: int) -> Array:
    """[2, factor]: the least and the greatest exponent of the variable in each factor, as another prime showed them."""
    exponents = [np.zeros(1, np.int64) if lifted is None else lifted.exponents[:, variable] for lifted in known]
    return np.array([[part.min(), part.max()] for part in exponents]).T


def _bivariate_factors(
    source: Source, partial: PartialFactors, variable: int, ends: Array | None, rng: Random
) -> Array:
    """The power sums [cells of all the rows, powers of the variable, points] of the factors, with one more variable.

    `ends` are the factors' least and greatest powers of that variable, if known. They shorten the series.
    """
    field, layout, frame = partial.field, partial.layout, partial.frame
    radix, low = int(frame.radices[variable]), -int(frame.origin[variable])
    plan = plans.one_variable(source, field, layout, radix, int(partial.lengths.max()), len(partial.rows))
    spread = partial.spread(plan.cells, rng)
    # One image serves both dense variables: its columns run over the powers of u, and within each over the new one's.
    weights, cells = radix * spread.columns.weights, spread.size
    weights[variable] = 1
    progression, count = Progression(partial.point, partial.ratios), int(partial.lengths.max())
    factors = partial.images(count).reshape(layout.rows, cells, count).swapaxes(0, 1)
    # The kernels take a lane for each root of unity and point. So the u in which they lift is not the spread's, but
    # x_k / a_k.
    lifted = field.empty((layout.rows, cells, radix, count))
    batch = max(_LEAST_LANES // cells, ROW_ALIGN, _BATCH_COEFFICIENTS // (cells * radix * (source.degree + 1)))
    for start in range(0, count, batch):
        steps = range(start, min(start + batch, count))
        images = source.images(field, progression, Columns(weights, low, cells * radix), steps)
        images = _in_lanes(spread, images.reshape(cells, radix, -1, len(steps)))
        at_point = partial.completed(_in_lanes(spread, factors[:, :, start : steps.stop]), images)
        if ends is None and estimates.first_lane_repays(source, field, layout, radix, cells * count):
            ends = occupied_ends(
                field, lift_bivariate(field, images[:, :, :1], low, at_point[:, :1], layout, rng), layout
            )
        if ends is None:
            values = lift_bivariate(field, images, low, at_point, layout, rng)
        else:
            values = lift_within(field, images, low, at_point, layout, ends, rng)
        values = values.reshape(radix, layout.rows, cells, len(steps))
        lifted[..., start : steps.stop] = spread.to_cells(values.transpose(2, 1, 0, 3)).swapaxes(0, 1)
    return lifted.reshape(-1, radix, count)


def _in_lanes(spread: Spread, cells: Array) -> Array:
    """From [cells, ..., steps] to one lane for each root of unity and step."""
    return np.moveaxis(spread.to_values(cells), 0, -2).reshape(*cells.shape[1:-1], -1)
