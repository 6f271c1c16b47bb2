"""A rational function on one curve, with nothing known of its degrees.

Cauchy's interpolation, with Khodadad and Monagan's (2006) early termination, takes a probe for each coefficient up to
the degrees. Prony's method takes two for each term of a polynomial. They share the probes, and the quicker wins.
"""

from __future__ import annotations

from functools import partial
from random import Random
from typing import NamedTuple

from ..._kernels import polynomials, power_sums
from ..._kernels.field import Field
from ..._kernels.logarithms import logarithm_base
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from .curves import Sampler, nodes_at

# Both methods take quadratic time, so with many probes they are tried less often, and then for polynomials alone.
_DOUBLING_COUNT, _MOST_RATIONAL_COUNT = 1024, 1 << 15


class Side(NamedTuple):
    """A numerator or a denominator in t: its ascending degrees, and their nonzero coefficients."""

    degrees: Array
    coefficients: Array

    @classmethod
    def of(cls, dense: Array) -> Side:
        return cls(degrees := np.flatnonzero(dense), dense[degrees])


def dense(field: Field, degrees: Array, rows: Array) -> Array:
    """Return some rows with zeros for the degrees between them, from the lowest degree on."""
    whole = field.zeros((degrees[-1] - degrees[0] + 1, *rows.shape[1:]))
    whole[degrees - degrees[0]] = rows
    return whole


def first_image(sampler: Sampler, most: int, rng: Random) -> tuple[Side, Side] | None:
    """Return the coprime numerator and denominator on the first curve, or None if `most` probes do not tell them.

    The base of the curve must be that of the field's logarithms. A degree may be negative.
    """
    field, one = sampler.curves.field, Side(np.zeros(1, np.int64), sampler.curves.field.ones(1))
    probed, count = field.empty(0), 2
    while True:
        probed = np.concatenate([probed, sampler.values(range(len(probed), count), range(1))[:, 0]])
        turns = np.flatnonzero(probed < field.characteristic)
        if count > 30 + 4 * len(turns):
            raise Unlucky("nearly every point is a pole")
        if len(turns) > 1 and not probed[turns].any():
            raise Unlucky("the function vanishes modulo the prime")
        if len(turns) > 1:
            if count <= _MOST_RATIONAL_COUNT and (sparse := _by_prony(field, probed, turns, rng)):
                return sparse, one
            if found := _by_cauchy(
                field, nodes_at(sampler.curves, turns), probed[turns], count <= _MOST_RATIONAL_COUNT
            ):
                return found
        if len(turns) >= most:
            return None
        count += min(count if count >= _DOUBLING_COUNT else count // 16 + 1, most - len(turns))


def _by_prony(field: Field, probed: Array, turns: Array, rng: Random) -> Side | None:
    """It takes the longest run of turns without a pole."""
    run = max(np.split(turns, np.flatnonzero(np.diff(turns) > 1) + 1), key=len)
    lengths, recurrences = power_sums.recurrences(field, probed[None, run])
    if 2 * lengths[0] >= len(run) or not lengths[0]:
        return None
    nodes = power_sums.roots(field, recurrences, lengths, rng)
    starts = power_sums.solve_vandermonde(field, nodes, lengths, probed[None, None, run])[:, 0]
    degrees = logarithm_base(field).logarithms(nodes)
    degrees = np.where(2 * degrees < field.order, degrees, degrees - (field.order - 1))
    order = degrees.argsort()
    return Side(degrees[order], field.multiply(starts, field.power(nodes, -int(run[0])))[order])


def _by_cauchy(field: Field, nodes: Array, values: Array, may_divide: bool) -> tuple[Side, Side] | None:
    """In Euclid's algorithm on the nodes' polynomial and the interpolant, a quadratic quotient shows a spare probe."""
    count, multiply = len(nodes), partial(polynomials.multiply, field)
    last = field.zeros((1, 1, count))
    last[0, 0, -1] = 1
    weights = power_sums.solve_vandermonde(field, nodes, np.array([count]), last)[:, 0]
    series = power_sums.evaluate(field, field.multiply(weights, values), nodes, np.array([count]), count)[0]
    if series[0] and not may_divide:
        return None
    a = polynomials.product(field, np.column_stack([field.subtract(field.zeros(count), nodes), field.ones(count)]))
    b, quotients = polynomials.trimmed(field, multiply(a, series[::-1])[count:]), []
    while len(b) and len(a) - len(b) < 2:
        quotient, remainder = polynomials.divide(field, a, b)
        a, b = b, remainder
        quotients.append(quotient)
    if not len(b):
        return None
    before, cofactor = field.zeros(0), field.ones(1)
    for quotient in quotients:
        product = multiply(quotient, cofactor)
        before, cofactor = cofactor, field.subtract(np.append(before, field.zeros(len(product) - len(before))), product)
    return Side.of(b), Side.of(cofactor)
