"""Hensel lifting of polynomials in t and u from u = 1, through series in z = u - 1."""

from __future__ import annotations

from random import Random

from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout, to_columns, to_series
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.phases import phase
from .series import lift_series


@phase("lift")
def lift_bivariate(field: Field, images: Array, low: int, factors: Array, layout: RowLayout, rng: Random) -> Array:
    """Solves image = the product of factor^multiplicity in t and u, in each lane, given the `factors` at u = 1.

    The images are [columns, degree + 1, lanes] and the result is [columns, layout.rows, lanes]. The first column of
    both is that of u^low. Unlucky if there are no such factors.
    """
    lifted = to_columns(
        field, lift_series(field, to_series(field, images, low, len(images)), factors, layout, rng), low
    )
    # A series that is no polynomial fills every column, so the degrees in u add up only for true factors.
    firsts, lasts = occupied_ends(field, lifted, layout)
    if (lasts - firsts) @ layout.multiplicities >= len(images):
        raise Unlucky("the factors of an image do not lift")
    return lifted


def occupied_ends(field: Field, lifted: Array, layout: RowLayout) -> Array:
    """[2, factor]: the first and the last column that each factor has."""
    occupied = np.logical_or.reduceat(field.nonzero(lifted).any(axis=2), layout.starts, axis=1)
    return np.stack([occupied.argmax(axis=0), len(lifted) - 1 - occupied[::-1].argmax(axis=0)])


@phase("lift")
def lift_within(
    field: Field, images: Array, low: int, factors: Array, layout: RowLayout, ends: Array, rng: Random
) -> Array:
    """As `lift_bivariate`, given the factors' `occupied_ends`. The series need only be as long as the widest factor."""
    order = int((ends[1] - ends[0]).max()) + 1
    series = layout.split(lift_series(field, to_series(field, images, low, order), factors, layout, rng).swapaxes(0, 1))
    lifted = field.zeros((len(images), *factors.shape))
    for out, of_factor, (first, last) in zip(layout.split(lifted.swapaxes(0, 1)), series, ends.T.tolist()):
        columns = to_columns(field, of_factor.swapaxes(0, 1)[: last + 1 - first], low + first)
        out[:, first : last + 1] = columns.swapaxes(0, 1)
    return lifted
