"""Distributing the factors of the leading coefficient among the factors of an image.

Wang, An improved multivariate polynomial factoring algorithm (1978), tells them apart by prime divisors of their values
at an integer point. Where two share all of those, or modulo a prime, Kaltofen, Sparse Hensel lifting (1985), tells them
apart by their images in one more variable.
"""

from __future__ import annotations

from math import prod
from random import Random

import gmpy2

from ..._kernels import polynomials, series
from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.hensel import hensel_lift, to_columns, to_series
from ..._kernels.native import Array
from ..._polynomials.packed.arithmetic import product
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.phases import phase
from ..images.main_variable import CorrectedSource, MainVariableSource, source_under
from ..images.source import Source, all_columns
from .integer_image import IntegerImage
from .splitting import Splitting

# [factors of the leading coefficient, factors of the image]: how often each divides the other's leading coefficient.
Shares = Array

# Sections get ever larger weights. Two factors of the leading coefficient seldom share a root in more than the first.
_MOST_SECTIONS = 5


@phase("split")
def corrected_source(
    source: MainVariableSource, splitting: Splitting, image: IntegerImage | None, rng: Random
) -> CorrectedSource:
    """The source with its factors' leading coefficients. `image` is the integer image of the splitting, if it has one.

    Over an extension field, conjugate factors may each have a piece of one factor of the leading coefficient. What is
    left over so is given to every factor, and the source is multiplied to match. Its lifts then show the conjugates.
    """
    multiplicities, totals = splitting.layout.multiplicities, np.array([k for _, k in source.lead_factors()], np.int64)
    shares = np.zeros((len(totals), len(multiplicities)), np.int64) if image is None else _by_values(source, image, rng)
    # In two variables the first section is the source itself.
    for size in range(1, _MOST_SECTIONS + 1 if np.count_nonzero(source.degrees) > 2 else 2):
        if (shares @ multiplicities == totals).all():
            break
        found = _by_section(source, splitting, size, rng)
        is_better = (shares @ multiplicities != totals) & (found @ multiplicities <= totals)
        shares[is_better] = found[is_better]
    left_over = totals - shares @ multiplicities
    if (left_over < 0).any() or (left_over.any() and splitting.field.degree == 1):
        raise Unlucky("the factors of the leading coefficient do not fit those of the image")
    leads = [_power_product(source, exponents + left_over) for exponents in shares.T]
    excess = _power_product(source, left_over * (multiplicities.sum() - 1))
    return CorrectedSource(source.poly * excess if left_over.any() else source.poly, source.weights, leads)


def _power_product(source: MainVariableSource, exponents: Array) -> Packed:
    one = Packed.constant(source.poly.nvars, 1, source.modulus)
    return product([one, *(q**k for (q, _), k in zip(source.lead_factors(), exponents.tolist()) if k)])


def _by_values(source: MainVariableSource, image: IntegerImage, rng: Random) -> Shares:
    """Wang's distribution. A share may be too low, which its row's total shows, but never too high."""
    values = [abs(source_under(q, source.weights).integer_image(image.point, rng)[0]) for q, _ in source.lead_factors()]
    shares = np.zeros((len(values), len(image.factors)), np.int64)
    for index, own in enumerate(values):
        # The leading term's coefficient is a multiple of the leading coefficient's content.
        others = prod([source.lead_coefficient, *image.point, *values[:index], *values[index + 1 :]])
        while (common := gmpy2.gcd(own, others)) > 1:
            own //= common
        if own > 1:
            shares[index] = [gmpy2.remove(factor[-1], own)[1] for factor, _ in image.factors]
    return shares


@phase("lift")
def section_factors(source: Source, splitting: Splitting, weights: Array, rng: Random) -> list[Array]:
    """Return the factors [columns, degree + 1] of the section that has these weights, which need not be monic.

    A monic factor times the whole leading coefficient is a polynomial in u, and its primitive part is the factor.
    """
    field, layout, columns, factors = splitting.field, splitting.layout, all_columns(source, weights), []
    section = to_series(field, source.images(field, Progression(splitting.point), columns), 0, columns.size)
    lifted = hensel_lift(field, series.monic(field, section), splitting.factors[:, None], layout, rng)
    for rows in layout.split(to_columns(field, series.multiply(field, lifted, section[:, -1:]), 0)[:, :, 0].T):
        # The content is the gcd of the leading coefficient and a random combination of the others.
        content = polynomials.gcd(field, rows[-1], field.matmul(field.random((1, len(rows)), rng), rows)[0])
        factors.append(polynomials.quotient(field, rows.T, content[:, None].repeat(len(rows), axis=1)))
    return factors


def _by_section(source: MainVariableSource, splitting: Splitting, size: int, rng: Random) -> Shares:
    """Kaltofen's distribution, on a section whose weights are up to `size`."""
    field, layout, at_point = splitting.field, splitting.layout, Progression(splitting.point)
    weights = np.zeros_like(source.weights)
    for q, _ in source.lead_factors():
        present = q.extents.high.nonzero()[0]
        chosen = present if size > 1 else present[[source.degrees[present].argmin()]]
        weights[chosen] = [rng.randint(1, size) for _ in chosen]
    found = [polynomials.trimmed(field, factor[:, -1]) for factor in section_factors(source, splitting, weights, rng)]
    leads = field.zeros((max(map(len, found)), len(layout)))
    for column, lead in zip(leads.T, found):
        column[: len(lead)] = lead
    shares = np.zeros((len(source.lead_factors()), len(layout)), np.int64)
    for index, (q, _) in enumerate(source.lead_factors()):
        of_q = source_under(q, source.weights)
        image = of_q.images(field, at_point, all_columns(of_q, weights)).ravel()
        image = polynomials.trimmed(field, image[field.nonzero(image).argmax() :])
        shares[index] = _multiplicities(field, polynomials.monic(field, image), leads)
    return shares


def _multiplicities(field: Field, divisor: Array, multiples: Array) -> Array:
    """Count how often a monic polynomial divides each of a batch that may have leading zeros. A constant never does."""
    counts, divides = np.zeros(multiples.shape[1], np.int64), np.ones(multiples.shape[1], bool)
    divisors = divisor[:, None].repeat(len(counts), axis=1)
    while 1 < len(divisor) <= len(multiples) and divides.any():
        quotients = polynomials.quotient(field, multiples, divisors)
        divides &= (polynomials.multiply(field, quotients, divisors) == multiples).all(axis=0)
        counts, multiples = counts + divides, quotients
    return counts
