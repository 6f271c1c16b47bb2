"""Hensel lifting of polynomials in t and u from u = 1, through series in z = u - 1."""

from __future__ import annotations

from random import Random

import numpy as np

from .._errors import Unlucky
from .._kernels.field import Field
from .._kernels.hensel import Stack, hensel_lift, to_columns, to_series
from .._kernels.native import Array
from .._phases import phase


def occupied_range(field: Field, columns: Array) -> slice:
    """From the first column that is not zero to the last."""
    occupied = np.flatnonzero(field.nonzero(columns).reshape(len(columns), -1).any(axis=1))
    return slice(int(occupied[0]), int(occupied[-1]) + 1)


@phase("lift")
def lift_bivariate(field: Field, images: Array, low: int, factors: Array, stack: Stack, rng: Random) -> Array:
    """The factors [columns, stack.rows, lanes] of images[columns, :, lanes] that are `factors` at u = 1.

    The first column of both is that of u^low. Unlucky if there are no such factors.
    """
    lifted = to_columns(field, hensel_lift(field, to_series(field, images, low, len(images)), factors, stack, rng), low)
    # A series that is no polynomial fills every column, so the degrees in u add up only for true factors.
    firsts, lasts = occupied_ends(field, lifted, stack)
    if (lasts - firsts) @ stack.multiplicities >= len(images):
        raise Unlucky("the factors of an image do not lift")
    return lifted


def occupied_ends(field: Field, lifted: Array, stack: Stack) -> Array:
    """[2, factor]: the first and the last column that each factor has."""
    occupied = np.logical_or.reduceat(field.nonzero(lifted).any(axis=2), stack.starts, axis=1)
    return np.stack([occupied.argmax(axis=0), len(lifted) - 1 - occupied[::-1].argmax(axis=0)])


@phase("lift")
def lift_within(field: Field, images: Array, low: int, factors: Array, stack: Stack, ends: Array, rng: Random) -> Array:
    """As `lift_bivariate`, given the factors' `occupied_ends`. The series need only be as long as the widest factor."""
    order = int((ends[1] - ends[0]).max()) + 1
    series = stack.split(hensel_lift(field, to_series(field, images, low, order), factors, stack, rng).swapaxes(0, 1))
    lifted = field.zeros((len(images), *factors.shape))
    for out, of_factor, (first, last) in zip(stack.split(lifted.swapaxes(0, 1)), series, ends.T.tolist()):
        columns = to_columns(field, of_factor.swapaxes(0, 1)[: last + 1 - first], low + first)
        out[:, first : last + 1] = columns.swapaxes(0, 1)
    return lifted
