"""Splitting an image modulo a prime: factor it in t, and group the factors by linear algebra on a section.

This follows Lecerf, "New recombination algorithms for bivariate polynomial factorization based on Hensel lifting"
(2010). Every true factor satisfies the equations, so the groups are never coarser than the true factors, and a true
factor that is one group is irreducible.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from random import Random

import numpy as np

from .._errors import Inseparable, Unlucky
from .._images.source import Source
from .._kernels import polynomials, univariate
from .._kernels.field import Field
from .._kernels.hensel import Stack, hensel_lift
from .._kernels.matrices import row_reduce
from .._kernels.native import Array
from .._phases import phase
from .bivariate import to_series
from .splitting import Section, Splitting, random_section

_MOST_EXTRA_SECTIONS = 4


@phase("split")
def split_by_sections(source: Source, field: Field, least_sections: int, rng: Random) -> Splitting:
    """Split the image at a random point. A section may split an irreducible polynomial, but several rarely agree to."""
    point = field.random(len(source.degrees), rng)
    section = random_section(source, field, point, rng)
    image = field.matmul(field.ones((1, len(section.image))), section.image).ravel()
    if not field.nonzero(image[:1])[0]:
        raise Unlucky("the image has lost its last coefficient")
    factors = univariate.factor(field, image, rng)
    if any(multiplicity % field.characteristic == 0 for _, multiplicity in factors):
        raise Inseparable
    local = Splitting(field, point, factors, [True] * len(factors), section)
    if len(factors) == 1:
        return local
    equations, slopes = [], []
    for taken in range(1, least_sections + _MOST_EXTRA_SECTIONS + 1):
        if taken > 1:
            section = random_section(source, field, point, rng, breadth=taken)
        order = len(section.image) + len(factors) + 1
        series = to_series(field, section.image, section.low, order)
        lifted = hensel_lift(field, series, local.factors[:, None], local.stack, rng)[:, :, 0]
        equations.append(_equations(field, section, lifted, local.stack, rng))
        slopes.append(_slopes(field, lifted, local.stack))
        groups = _partition(field, np.concatenate(equations)) if taken >= least_sections else None
        if groups is not None:
            merged = _merge_segments(groups, list(zip(*slopes)), local.stack)
            return local.regrouped(merged, [group in groups for group in merged])
    raise Unlucky("the sections do not tell which factors belong together")


def _equations(field: Field, section: Section, lifted: Array, stack: Stack, rng: Random) -> Array:
    """Rows that are orthogonal to the indicator of each true factor.

    For a true factor f, F t f' / f is a polynomial in u of F's degree, and it is the sum of the same expression over the
    lifted factors that make f. So, at a random t, their later terms in z cancel.
    """
    order, count, (columns, length, _) = len(lifted), len(stack), section.image.shape
    powers = field.geometric(field.random(1, rng), length)
    exponents = stack.degrees[stack.owners] - stack.depths
    rows, evaluation = np.arange(stack.rows), field.zeros((stack.rows, 2 * count))
    evaluation[rows, stack.owners] = powers[exponents, 0]
    evaluation[rows, stack.owners + count] = field.multiply(powers, field.elements(range(length))[:, None])[
        exponents, 0
    ]
    # Reversed, the quotient of series is a quotient of polynomials.
    values = field.matmul(lifted, evaluation)[::-1]
    whole = to_series(field, field.matmul(section.image[:, :, 0], powers), 0, order)[::-1]
    numerators = polynomials.multiply(field, whole.repeat(count, axis=1), values[:, count:])
    denominators = field.multiply(values[:, :count], field.invert(values[-1:, :count]))
    quotients = polynomials.quotient(field, numerators, denominators)[: order - columns]
    return field.multiply(quotients, field.invert(values[-1:, :count]))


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


def _slopes(field: Field, lifted: Array, stack: Stack) -> list[bytes | None]:
    """For each lifted factor that is a polynomial in t / u^slope to first order, that slope."""
    homogeneous = field.multiply(lifted[0], field.elements(stack.depths.tolist()))
    rows = np.arange(stack.rows)
    witnesses = np.maximum.reduceat(rows * field.nonzero(homogeneous), stack.starts)
    slopes = field.multiply(lifted[1][witnesses], field.invert(homogeneous[witnesses]))
    fits = np.logical_and.reduceat(field.multiply(homogeneous, slopes[stack.owners]) == lifted[1], stack.starts)
    return [slopes[i : i + 1].tobytes() if fit else None for i, fit in enumerate(fits.tolist())]


def _merge_segments(groups: list[list[int]], slopes: list[tuple[bytes | None, ...]], stack: Stack) -> list[list[int]]:
    """Join the groups of one slope, unless that is all of them.

    A factor whose exponents lie on a line is univariate on the section, and falls apart there more often than not. Its
    pieces keep its slope, so their product is a true factor, if perhaps not an irreducible one.
    """
    merged: dict[Hashable, list[int]] = defaultdict(list)
    for index, group in enumerate(groups):
        slope = slopes[group[0]]
        is_segment = None not in slope and all(slopes[i] == slope for i in group)
        merged[(slope, stack.multiplicities[group[0]]) if is_segment else index] += group
    return list(merged.values()) if len(merged) > 1 else groups
