"""Interpolating a decomposition that each monic image determines by itself: a gcd, square-free parts or a root.

No lifting is needed, only images along a geometric progression (Demin and van der Hoeven 2024, sections 3.2 and 5).
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from random import Random

from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._shared.allowance import expect
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.phases import phase
from ..._steps.costs import estimates, plans
from ..._steps.costs.thresholds import LEAST_FIELD_ORDER, most_sums
from ..._steps.images.source import Source
from ..._steps.images.spread import Spread
from ..._steps.interpolation.dense import Grid
from ..._steps.interpolation.frame import Frame, Interpolants
from ..._steps.interpolation.prony import Interpolation, MayStop, Sampler

# From a batch of images of each source to a batch of each monic part.
Operation = Callable[[Field, list[Array]], list[Array]]


def single_images(sources: Sequence[Source], field: Field, rng: Random) -> list[Array]:
    """The sources' images in t at one random point. Verdicts rest on them, so they are taken in scalar arithmetic."""
    expect(estimates.dense_gcd([source.degree for source in sources]) * field.slowness / 2)
    point = Progression(field.random(len(sources[0].degrees), rng))
    return [source.images(field.scalar, point).ravel() for source in sources]


@phase("images")
def _decomposed(operation: Operation, layout: RowLayout, field: Field, images: list[Array]) -> Array:
    """[layout.rows, lanes]: the parts of a batch of images."""
    parts = operation(field, images)
    if [len(part) - 1 for part in parts] != layout.degrees.tolist():
        raise Unlucky("two images decompose differently")
    return np.concatenate(parts)


def _needs_grid(
    sources: Sequence[Source], field: Field, layout: RowLayout, known: Interpolants | None, grid_cost: float
) -> bool:
    """Whether the field is too small for Prony's method, or dense parts would make that the slower.

    A grid only comes near in cost where the sources fill their box, and then their parts are likely to fill theirs.
    """
    if field.order < LEAST_FIELD_ORDER and plans.grid_fits_prime_field(sources):
        return True
    return known is None and grid_cost < plans.decomposition(sources, field, layout, None, is_dense=True).cost


def interpolate_parts(
    sources: Sequence[Source],
    operation: Operation,
    layout: RowLayout,
    field: Field,
    known: Interpolants | None,
    may_stop: MayStop,
    bound_scale: int,
    rng: Random,
) -> Interpolants:
    """The parts that `operation` finds in each image, interpolated over one field.

    Their degrees in t are those of `layout`. If they are `known` modulo another prime, that tells their monomials. It
    takes Prony's method, unless a `Grid` is cheaper.
    """
    frame, nvars = Frame(sources), len(sources[0].degrees)
    plan = plans.decomposition(sources, field, layout, known)
    grid_cost = plans.grid(sources, frame, layout)
    expect(min(plan.cost, grid_cost) * field.slowness)
    if grid_cost < plan.cost or (grid_cost < inf and _needs_grid(sources, field, layout, known, grid_cost)):
        found = Grid(field, frame, sources, rng).interpolate(layout, partial(_decomposed, operation, layout, field))
        return found if known is None else [part if before else None for part, before in zip(found, known)]
    spread = Spread(field, np.array([rng.randrange(plan.cells) for _ in range(nvars)]), plan.cells)

    def sampler_along(progression: Progression) -> Sampler:
        sums = field.empty((layout.rows, spread.size, 0))

        @phase("images")
        def sample(count: int) -> Array:
            nonlocal sums
            steps = range(sums.shape[2], count)
            images = [spread.to_values(source.images(field, progression, spread.columns, steps)) for source in sources]
            in_lanes = [image.swapaxes(0, 1).reshape(image.shape[1], -1) for image in images]
            values = _decomposed(operation, layout, field, in_lanes).reshape(layout.rows, spread.size, len(steps))
            sums = np.concatenate([sums, spread.to_cells(values.swapaxes(0, 1)).swapaxes(0, 1)], axis=2)
            return sums

        return sample

    interpolation = Interpolation(field, frame, field.random(nvars, rng), layout, spread, sampler_along, rng)
    if known is not None:
        return interpolation.on_support(known)
    return interpolation.discover(plan.sums, bound_scale * most_sums(max(source.size for source in sources)), may_stop)
