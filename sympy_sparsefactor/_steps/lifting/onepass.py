"""One-pass lifting: all the variables at once, as one power series. The algorithm is our own.

Let F be the input divided by its leading term, so monic in t, and F = f_1^e_1 ... f_r^e_r with the f_i known at one
point a. Substitute x_k = a_k exp(v_k z), where the v_k are the place values of a Kronecker packing of the free
variables: those whose exponents the power of t does not fix. A term c x^m becomes c a^m exp(K z), where K = v . m is
its packed exponent. After the division m, and so K, may be negative. So in any polynomial

    the coefficient of z^j / j!  =  the sum over its terms of (c a^m) K^j,

a power sum whose nodes are the K. The substitution is a ring homomorphism, so the factors' series are those that
multiply to F's series and start at the known images, and one Hensel lift in z finds them. Prony's method then turns
each factor's power sums into its K and c. Nothing is assumed about the factors' terms, and no factors need matching
between images.

A coefficient in t with s terms needs 2s + 1 sums, and the lift costs the square of that. A spread over cells shortens
it: the lift then runs in one lane for each root of unity that u is set to.
"""

from __future__ import annotations

from contextlib import suppress
from itertools import accumulate
from random import Random

from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.phases import phase
from ..costs import estimates, plans, thresholds
from ..images.packed_source import PackedSource
from ..images.section import random_section
from ..images.source import Source
from ..images.spread import Spread
from ..interpolation.frame import Frame, Interpolants
from ..interpolation.prony import Interpolation, InterpolationState, Sampler
from ..splitting.splitting import Splitting
from .bivariate import lift_bivariate
from .series import lift_series


class _Crowded(Exception):
    """The factors are larger than planned for, and a wider spread will be quicker than a longer series."""


def lift(
    source: PackedSource, splitting: Splitting, known: Interpolants | None, bound_scale: int, rng: Random
) -> Interpolants:
    """The factors of the source, over the splitting's field, whose images at its point are the splitting's.

    The arguments and the result are those of `chooser.Algorithm`. The characteristic must exceed the degrees and the
    length of the series. Unlucky if the series do not settle, as when a factor of the image is no image of a factor.
    """
    field, layout, section = splitting.field, splitting.layout, splitting.section
    factor_count = estimates.parts_of(layout)
    terms = estimates.likely_terms(source, factor_count, known)
    guess = plans.first_guess(source, factor_count, known)
    plan = plans.onepass(source, field, layout, section, guess, known is not None)
    if known is not None:
        return _interpolation(source, splitting, plan, rng).on_support(known)
    # In a sparse product a factor's share of the degree is its share of the logarithm of the size.
    largest = source.size ** (int(layout.degrees.max()) / source.degree)
    most_terms = bound_scale * thresholds.most_factor_terms(max(terms, largest), source.size)

    def may_stop(state: InterpolationState) -> bool:
        """Whether to leave the unsettled factor to a division. It may also give up, or start again with a new plan."""
        nonlocal plan
        if estimates.last_by_division(source, layout, state):
            return True
        if state.sizes.max() > most_terms:
            raise Unlucky("the series are not those of polynomials of a likely size")
        if state.crowded:
            wider = plans.onepass(source, field, layout, section, max(terms, estimates.hidden_terms(state)))
            if plans.repays_restart(wider, plan):
                plan = wider
                raise _Crowded
        return False

    while True:
        with suppress(_Crowded):
            # The sums are divided by factorials, so they must stay well under the characteristic.
            most_sums = min(bound_scale * thresholds.most_onepass_sums(plan.sums), field.characteristic // 3)
            return _interpolation(source, splitting, plan, rng).discover(plan.sums, most_sums, may_stop)


def _interpolation(source: Source, splitting: Splitting, plan: plans.Plan, rng: Random) -> Interpolation:
    """Prony's method on the factors, which gets their power sums from Hensel lifts of the input's."""
    field, layout = splitting.field, splitting.layout
    spread, factors = _spread_factors(source, splitting, plan, rng)

    def sampler_along(progression: Progression) -> Sampler:
        batches: list[Array] = []  # of the input's sums, each [lanes, powers of t, j]

        @phase("lift")
        def sample(count: int) -> Array:
            """The input's sums are extended, and the lift is made again at the new length."""
            steps = range(sum(batch.shape[2] for batch in batches), count)
            batches.append(spread.to_values(source.images(field, progression, spread.columns, steps)))
            input_sums = np.concatenate(batches, axis=2)
            factorials = _factorials(field, count)
            input_series = field.multiply(input_sums, field.invert(factorials)).T
            factor_series = lift_series(field, input_series, factors, layout, rng)
            return spread.to_cells(field.multiply(factor_series.T, factorials)).swapaxes(0, 1)

        return sample

    frame = Frame([source])
    return Interpolation(field, frame, splitting.point, layout, spread, sampler_along, rng, additive=True)


def _spread_factors(source: Source, splitting: Splitting, plan: plans.Plan, rng: Random) -> tuple[Spread, Array]:
    """The planned spread, and the factors [layout.rows, lanes] at z = 0 where u is each of its roots of unity.

    The splitting knows them at u = 1 alone. One lift in u along a section gives them as polynomials in u, so that they
    come in the same order in every lane.
    """
    field, factors = splitting.field, splitting.factors[:, None]
    if plan.cells == 1:
        return Spread(field, np.zeros_like(source.weights), 1), factors
    section = splitting.section
    if section is None or plan.span:
        section = random_section(source, field, splitting.point, plan.span, rng)
    spread = Spread(field, section.weights, plan.cells)
    in_u = lift_bivariate(field, section.image, section.low, factors, splitting.layout, rng)[:, :, 0]
    return spread, spread.values_of(in_u, section.low).T


def _factorials(field: Field, count: int) -> Array:
    p = field.characteristic
    return field.elements(accumulate(range(1, count), lambda product, k: product * k % p, initial=1))
