"""Power series in z along an array's first axis, for each entry of the other axes."""

from __future__ import annotations

from .._shared.deferred import np
from . import polynomials
from .field import Field
from .native import Array


def multiply(field: Field, a: Array, b: Array) -> Array:
    """The product, to the order of both. Their other axes broadcast."""
    a, b = np.broadcast_arrays(a, b)
    return polynomials.multiply(field, a, b, len(a))


def monic(field: Field, series: Array) -> Array:
    """series[order, powers of t, ...] over its leading coefficient in t. Unlucky if that vanishes at z = 0."""
    lead = series[:, -1:]
    if (lead[0] == field.ones(1)).all() and not field.nonzero(lead[1:]).any():
        return series
    ones = field.zeros(lead.shape)
    ones[0] = field.ones(1)
    return np.concatenate([multiply(field, series[:, :-1], polynomials.reciprocal(field, lead)), ones], axis=1)
