"""Splitting an image modulo a prime: factor it in t, and group the factors by linear algebra on a section.

This follows Lecerf, "New recombination algorithms for bivariate polynomial factorization based on Hensel lifting"
(2010). Every true factor satisfies the equations, so the groups are never coarser than the true factors, and a true
factor that is one group is irreducible. No product shows that verdict wrong, so each step towards it is scalar, or is
checked in scalar arithmetic.
"""

from __future__ import annotations

from random import Random

from ..._kernels import polynomials, series, univariate
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout, hensel_lift, to_series
from ..._kernels.matrices import row_reduce
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Inseparable, Unlucky
from ..._shared.phases import phase
from ..costs import estimates
from ..images.section import Section, random_section
from ..images.source import Source
from .segments import growth_in_all_variables, growth_on_section, join_by_growth
from .splitting import Splitting

_MOST_EXTRA_SECTIONS = 4
# A random image has few factors. This many suggest line segments, which one section cannot tell apart.
_SUSPICIOUSLY_MANY = 14


@phase("split")
def local_factors(source: Source, field: Field, rng: Random) -> Splitting:
    """The irreducible factors of the image at a random point, with a section through it."""
    point = field.random(len(source.degrees), rng)
    section = random_section(source, field.scalar, point, estimates.section_span(source), rng)
    image = field.scalar.matmul(field.ones((1, len(section.image))), section.image).ravel()
    if not field.nonzero(image[[0, -1]]).all():
        raise Unlucky("the image has lost a coefficient at its end")
    factors = univariate.factor(field, image, rng)
    if any(multiplicity % field.characteristic == 0 for _, multiplicity in factors):
        raise Inseparable
    return Splitting(field, point, factors, [True] * len(factors), section)


@phase("split")
def recombined(source: Source, local: Splitting, least_sections: int, rng: Random) -> Splitting:
    """Groups the `local` factors, those modulo the prime, into the likely images of the true factors.

    It takes `least_sections` or more. One section may split an irreducible polynomial, but several rarely agree to.
    """
    field, count, section = local.field, len(local.layout), local.section
    if count == 1:
        return local
    assert section is not None
    is_costly = estimates.grouping_is_costly(source, count, len(section.image))
    if field.characteristic > 2 and (is_costly or count >= _SUSPICIOUSLY_MANY):
        rates = growth_in_all_variables(source, local, rng)
        local = join_by_growth(local, [[i] for i in range(count)], [rates])
        if rates.count(None) <= 1 and len(set(rates)) > 1:
            return local
    return _recombine(source, local, section, least_sections, rng)


def _recombine(source: Source, local: Splitting, section: Section, least_sections: int, rng: Random) -> Splitting:
    field, layout = local.field.scalar, local.layout
    equations, lifts = [], []
    for taken in range(1, least_sections + _MOST_EXTRA_SECTIONS + 1):
        if taken > 1:
            section = random_section(
                source, field, local.point, taken * max(estimates.section_span(source), 2 * source.degrees.max()), rng
            )
        # Resultants bound the precision that is ever needed (Belabas, van Hoeij, Kluners and Steel 2009). For a
        # characteristic p below that, a series may have only p-th powers of z, and so give few equations.
        spare, most = len(layout) + 1, 2 * source.degree * len(section.image)
        if field.characteristic <= most:
            spare = min(spare << (taken - 1), most)
        lifts.append(_checked_lift(local, section, len(section.image) + spare, rng))
        equations.append(_equations(field, section, lifts[-1], layout, rng))
        groups = _partition(field, np.concatenate(equations)) if taken >= least_sections else None
        if groups is None:
            continue
        if len(groups) == 1:
            return local.regrouped(groups)
        return join_by_growth(local, groups, [growth_on_section(field, layout, lifted) for lifted in lifts])
    raise Unlucky("the sections do not tell which factors belong together")


def _checked_lift(local: Splitting, section: Section, order: int, rng: Random) -> Array:
    """The Hensel lift [order, layout.rows] of the `local` factors along a section.

    A lift is unique, so the vector kernels' is right if it starts from the factors and multiplies to the section.
    """
    field, layout, length = local.field.scalar, local.layout, section.image.shape[1]
    is_short = estimates.lift_is_short(length - 1, len(layout), order)
    lifting_field = field if is_short else local.field
    monic = series.monic(lifting_field, to_series(lifting_field, section.image, section.low, order))
    lifted = hensel_lift(lifting_field, monic, local.factors[:, None], layout, rng)[:, :, 0]
    if lifting_field is field:
        return lifted
    powers = field.geometric(field.random(1, rng), length)
    product = to_series(field, section.image[:, -1, 0], section.low, order)
    for factor, k in zip(layout.split(lifted.T), layout.multiplicities.tolist()):
        value = field.matmul(factor.T, powers[: len(factor), 0])
        for _ in range(k):
            product = polynomials.multiply(field, product, value, order)
    whole = to_series(field, field.matmul(section.image[:, :, 0], powers[:, 0]), section.low, order)
    if (lifted[0] != local.factors).any() or (product != whole).any():
        raise Unlucky("the lifted factors do not multiply to the section")
    return lifted


def _equations(field: Field, section: Section, lifted: Array, layout: RowLayout, rng: Random) -> Array:
    """Rows that are orthogonal to the indicator of each true factor.

    For a true factor f, F t f' / f is a polynomial in u of F's degree, and it is the sum of the same expression over
    the lifted factors that make f. So, at a random t, their later terms in z cancel.
    """
    order, count, (columns, length, _) = len(lifted), len(layout), section.image.shape
    powers = field.geometric(field.random(1, rng), length)
    exponents = layout.degrees[layout.owners] - layout.depths
    rows, evaluation = np.arange(layout.rows), field.zeros((layout.rows, 2 * count))
    evaluation[rows, layout.owners] = powers[exponents, 0]
    evaluation[rows, layout.owners + count] = field.multiply(powers, field.elements(range(length))[:, None])[
        exponents, 0
    ]
    values = field.matmul(lifted, evaluation)
    whole = to_series(field, field.matmul(section.image[:, :, 0], powers), 0, order)
    quotients = series.multiply(field, values[:, count:], polynomials.reciprocal(field, values[:, :count]))
    return series.multiply(field, quotients, whole)[columns:]


def _partition(field: Field, equations: Array) -> list[list[int]] | None:
    """The groups whose indicators span the solutions, if there are such."""
    reduced, pivots = row_reduce(field, equations)
    groups = {free: [free] for free in sorted({*range(equations.shape[1])} - {*pivots.tolist()})}
    others = reduced[:, list(groups)]
    nonzero = field.nonzero(others)
    if (nonzero.sum(axis=1) != 1).any() or (others[nonzero] != field.elements([-1])).any():
        return None
    members = list(groups.values())
    for pivot, group in zip(pivots.tolist(), nonzero.nonzero()[1].tolist()):
        members[group].append(pivot)
    return members
