"""Bivariate Hensel lifting from the edges of a Newton polygon: Demin and van der Hoeven (2024), sections 7.2 and 7.4.

Over the series in u, a factor is the product of one monic part for each of its edges. Each edge is lifted by itself,
and the roots of the other edges, which its shear sends to zero and infinity, make one more factor.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from random import Random

from ...._kernels import polynomials
from ...._kernels.field import Field
from ...._kernels.hensel import RowLayout, hensel_lift, to_columns, to_series
from ...._kernels.native import Array
from ...._kernels.series import monic
from ...._shared.deferred import np
from .polygons import Polygon

# Monic polynomials [degree + 1, lanes], with their multiplicities.
Powers = Sequence[tuple[Array, int]]


def cofactor(field: Field, product: Array, powers: Powers) -> Array:
    for part, multiplicity in powers:
        product = polynomials.quotient(field, product, polynomials.power(field, part, multiplicity))
    return product


def lift_edge(field: Field, series: Array, parts: Powers, is_monic: bool, rng: Random) -> list[Array]:
    """The monic divisors [degree + 1, order, lanes] of series[order, :, lanes] that are the `parts` at z = 0."""
    if len(series) == 1:
        return [part[:, None] for part, _ in parts]
    if is_monic:
        return _lift_monic(field, series, parts, rng)
    # Moebius' substitution t = 1 + 1 / s brings the roots at infinity to s = 0.
    moved = monic(field, _to_moebius(field, series.swapaxes(0, 1)).swapaxes(0, 1))
    parts = [(polynomials.monic(field, _to_moebius(field, part)), k) for part, k in parts]
    lifted = [to_columns(field, part[::-1], 0).swapaxes(0, 1) for part in _lift_monic(field, moved, parts, rng)]
    return [monic(field, part).swapaxes(0, 1) for part in lifted]


def _lift_monic(field: Field, series: Array, parts: Powers, rng: Random) -> list[Array]:
    rest = cofactor(field, series[0], parts)
    factors, multiplicities = zip(*parts, *([(rest, 1)] if len(rest) > 1 else []))
    layout = RowLayout([len(factor) - 1 for factor in factors], multiplicities)
    return layout.split(hensel_lift(field, series, np.concatenate(factors), layout, rng).swapaxes(0, 1))[: len(parts)]


def _to_moebius(field: Field, a: Array) -> Array:
    return to_series(field, a, 0, len(a))[::-1]


def join_edges(field: Field, polygon: Polygon, parts: Sequence[tuple[Fraction, Array]]) -> Array:
    """[columns, degree + 1, lanes]: the factor with this polygon, from the lifts of its edges."""
    width = len(polygon.support)
    product, *others = (_unsheared(field, slope, part, width) for slope, part in parts)
    for other in others:
        # Kronecker's substitution, with room for the powers of u that are then cut off.
        flat = [np.concatenate([a, field.zeros(a.shape)], axis=1).reshape(-1, a.shape[2]) for a in (product, other)]
        whole = polynomials.multiply(field, flat[0][: len(flat[0]) + 1 - width], flat[1][:-width])
        product = whole.reshape(-1, 2 * width, other.shape[2])[:, :width]
    # Above the polygon, the truncation of the series has left errors.
    return np.where(polygon.support[:, :, None], product.swapaxes(0, 1), field.zeros(1))


def _unsheared(field: Field, slope: Fraction, part: Array, width: int) -> Array:
    """[degree + 1, width, lanes]: the part in t and u, from its lowest power of u."""
    (length, order, lanes), p, q = part.shape, slope.numerator, slope.denominator
    levels = q * np.arange(width) + min(0, p * (length - 1)) - p * np.arange(length)[::-1, None]
    rows, columns = ((levels >= 0) & (levels < order)).nonzero()
    unsheared = field.zeros((length, width, lanes))
    unsheared[rows, columns] = part[rows, levels[rows, columns]]
    return unsheared
