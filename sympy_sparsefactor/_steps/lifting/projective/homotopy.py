"""Matching the factors of successive images by a homotopy: Demin and van der Hoeven (2024), section 7.7.

Along a line from one point a of a geometric progression to the next one a b,

    x_k = a_k (1 + (b_k - 1) z),

the source is a polynomial in t and z. Its factors at z = 0 lift to polynomials, whose values at z = 1 are the next
image's factors, in the same order. That needs nothing of the Newton polytope, but each lift waits for the one before.

The paper adds two variables, to keep the factors irreducible on the line. Here the splitting has grouped them already.
"""

from __future__ import annotations

from random import Random

from ...._kernels import power_sums, series
from ...._kernels.evaluation import ROW_ALIGN, Progression, term_values
from ...._kernels.field import Field
from ...._kernels.hensel import RowLayout, hensel_lift
from ...._kernels.native import Array
from ...._shared.deferred import np
from ...._shared.errors import Unlucky
from ...._shared.phases import phase
from ...costs import estimates, thresholds
from ...images.packed_source import PackedSource
from ...images.spread import Spread
from ...interpolation.frame import Frame, Interpolants
from ...interpolation.prony import Interpolation, Sampler
from ...splitting.splitting import Splitting
from ..series import monic_factors


def lift(
    source: PackedSource, splitting: Splitting, known: Interpolants | None, bound_scale: int, rng: Random
) -> Interpolants:
    """The factors of the source, with the arguments and the result of `chooser.Algorithm`."""
    field, layout = splitting.field, splitting.layout

    def sampler_along(progression: Progression) -> Sampler:
        images = [splitting.factors]

        @phase("lift")
        def sample(count: int) -> Array:
            lines = _on_lines(source, field, progression, range(len(images) - 1, count), rng)
            for step in range(count - len(images)):
                images.append(_at_end(field, lines[:, :, step : step + 1], images[-1], layout, rng))
            return np.stack(images, axis=1)[:, None]

        return sample

    no_spread = Spread(field, np.zeros_like(source.weights), 1)
    interpolation = Interpolation(field, Frame([source]), splitting.point, layout, no_spread, sampler_along, rng)
    if known is not None:
        return interpolation.on_support(known)
    return interpolation.discover(
        ROW_ALIGN,
        bound_scale * thresholds.most_sums(source.size),
        lambda state: estimates.last_by_division(source, layout, state),
    )


def _on_lines(source: PackedSource, field: Field, progression: Progression, steps: range, rng: Random) -> Array:
    """[powers of z, degree + 1, steps]: the source on the line from each point to the next, up to a constant.

    It is interpolated from values of z, with one coefficient to spare, which is zero.
    """
    start, ratios, _ = progression
    assert ratios is not None
    nodes, values = field.random(int(source.degrees.sum()) + 2, rng), []
    for node in nodes[:, None]:
        scales = field.add(field.multiply(field.subtract(ratios, field.ones(1)), node), field.ones(1))
        lead, _ = term_values(field, source.lead[None], Progression(scales))
        images = source.images(field, Progression(field.multiply(start, scales), ratios), steps=steps)[0]
        values.append(field.multiply(images, lead))
    return field.matmul(power_sums.vandermonde_inverse(field, nodes).T, np.stack(values))


def _at_end(field: Field, line: Array, factors: Array, layout: RowLayout, rng: Random) -> Array:
    """The monic factors at z = 1, from those at z = 0."""
    lifted = hensel_lift(field, series.monic(field, line), factors[:, None], layout, rng)
    polynomials = series.multiply(field, lifted, line[:, -1:])[:, :, 0]
    if field.nonzero(polynomials[-1]).any():
        raise Unlucky("the factors of an image do not lift")
    return monic_factors(field, field.matmul(field.ones((1, len(polynomials))), polynomials)[0], layout)
