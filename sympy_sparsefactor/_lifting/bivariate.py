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
    occupied = np.logical_or.reduceat(field.nonzero(lifted).any(axis=2), stack.starts, axis=1)
    spans = len(images) - 1 - occupied.argmax(axis=0) - occupied[::-1].argmax(axis=0)
    if spans @ stack.multiplicities >= len(images):
        raise Unlucky("the factors of an image do not lift")
    return lifted
