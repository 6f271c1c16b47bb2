"""Sparse Hensel lifting one Taylor coefficient at a time: Monagan and Tuncer (JSC 2020), algorithm 5.

Each coefficient of the factors in the next variable solves a diophantine equation in the variables done so far. Its
terms are among those of the coefficient before it (the strong SHL assumption), so ever fewer images are needed. The
errors are computed in those images alone, and never by multiplying the factors.
"""

from __future__ import annotations

from random import Random

from ..._kernels import power_sums
from ..._kernels.evaluation import Progression
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout, to_columns, to_series
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.phases import phase
from ..._shared.progress import counted
from ..images.source import Columns, Source
from ..interpolation.frame import Interpolants
from ..splitting.splitting import Splitting
from .bivariate import lift_bivariate, occupied_ends
from .diophantine import solve_on_support
from .partial import PartialFactors


@phase("lift")
def lift(
    source: Source, splitting: Splitting, known: Interpolants | None, bound_scale: int, rng: Random
) -> Interpolants:
    """The factors of the source, over the splitting's field, whose images at its point are the splitting's.

    The arguments and the result are those of `chooser.Algorithm`. The k-th Taylor coefficients s_i of the factors
    f_i solve sum_i e_i s_i F / f_i = the k-th error, where F is the product of the f_i^e_i so far.
    """
    partial = PartialFactors(source, splitting, known, rng)
    for variable in counted(partial.variables, "lifting", "variables"):
        partial.extend(variable, _in_variable(source, partial, variable, rng))
    return partial.finish()


def _in_variable(source: Source, partial: PartialFactors, variable: int, rng: Random) -> Array:
    """[terms, exponent]: the value of each term's part with each power of the variable."""
    field, layout, frame = partial.field, partial.layout, partial.frame
    weights = np.zeros_like(source.weights)
    weights[variable] = 1
    columns = Columns(weights, -int(frame.origin[variable]), int(frame.radices[variable]))
    count = int(partial.lengths.max())
    images = source.images(field, Progression(partial.point, partial.ratios), columns, range(count))
    factors = partial.completed(partial.images(count), images)
    bivariate = lift_bivariate(field, images[:, :, :1], columns.low, factors[:, :1], layout, rng)
    if count == 1:
        return bivariate[:, :, 0].T[partial.rows]

    # A factor has negative powers of the variable, and so an endless series. One image tells how to clear them.
    (lowest, highest), owners = occupied_ends(field, bivariate, layout), layout.owners[partial.rows]
    order, (product, leads) = int((highest - lowest)[owners].max()) + 1, np.split(images, [layout.degree + 1], axis=1)
    if not leads.size:
        leads = field.zeros((columns.size, len(layout), count))
        leads[-columns.low] = field.ones(1)
    lead_series = [to_series(field, leads[first:, index], 0, order) for index, first in enumerate(lowest.tolist())]
    taylor = _taylor_coefficients(partial, to_series(field, product, 0, order), factors, np.stack(lead_series, 1), rng)
    values = field.zeros((len(owners), columns.size + order))
    np.put_along_axis(values, lowest[owners, None] + np.arange(order), to_columns(field, taylor, 0).T, axis=1)
    return values[:, : columns.size]


def _taylor_coefficients(partial: PartialFactors, series: Array, factors: Array, leads: Array, rng: Random) -> Array:
    """[order, terms], from images of the product's `series` and of the `leads` [order, factor, points]."""
    field, layout, order = partial.field, partial.layout, len(series)
    taylor = field.zeros((order, len(partial.rows)))
    taylor[0] = partial.values
    product = _ImageProduct(field, layout, factors, order, rng)
    parents, counts = _parents(order, field.characteristic), np.zeros(order, np.int64)
    counts[0] = factors.shape[1]
    for k in range(1, order):
        count = int(counts[parents[k:]].max())
        if not count:
            break
        support = field.nonzero(taylor[parents[k]]).nonzero()[0]
        lengths = np.bincount(partial.rows[support], minlength=layout.rows)
        term = field.zeros((layout.rows, count))
        term[layout.depths == 0] = leads[k, :, :count]
        error = field.subtract(series[k, :, :count], product.foresee(k, term))
        taylor[k, support], changes = solve_on_support(
            field, series[0, :, :count], error, factors[:, :count], layout, partial.nodes[support], lengths, rng, term
        )
        product.record(k, changes)
        counts[k] = np.bincount(partial.rows[field.nonzero(taylor[k])], minlength=1).max()
    return taylor


def _parents(order: int, p: int) -> Array:
    """For each Taylor coefficient k > 0, an earlier one that has all its terms.

    That is k - 1 unless p divides k. By Lucas's theorem, binomial(e, k) is nonzero modulo p only if no digit of k in
    base p exceeds that of e, and this stays so when the last nonzero digit of k is lowered.
    """
    parents, power = np.arange(order) - 1, p
    while power < order:
        parents[power::power] = np.arange(0, order - power, power)
        power *= p
    return parents


class _ImageProduct:
    """The series of the product of the factors' images, as their terms arrive. Lanes may be dropped from the end.

    It is kept at points of t, where series multiply by scalar convolutions, and divided by its value at order 0.
    """

    def __init__(self, field: Field, layout: RowLayout, factors: Array, order: int, rng: Random) -> None:
        self._field, chain = field, np.arange(len(layout)).repeat(layout.multiplicities)
        size, lanes = layout.degree + 1, factors.shape[1]
        points = field.random(size, rng)
        self._interpolation = power_sums.vandermonde_inverse(field, points).T.copy()
        self._powers, self._stack, self._chain = field.geometric(points, size).T, layout, chain
        self._running_sums = np.where(np.tri(len(chain), dtype=bool), field.ones(1), field.zeros(1))
        values = self._values(factors)
        self._scales, self._at_zero = field.invert(values), values[0]
        for value in values[1:]:
            self._at_zero = field.multiply(self._at_zero, value)
        # The factors along the chain, and the products of its prefixes.
        self._factors, self._prefixes = field.zeros((2, order, len(chain), size, lanes))

    def _values(self, stacked: Array) -> Array:
        parts = self._stack.split(stacked)
        return np.stack([self._field.matmul(self._powers[:, : len(part)], part) for part in parts])[self._chain]

    def foresee(self, k: int, term: Array) -> Array:
        """[degree + 1, lanes]: term k of the product, if that of the factors were `term`."""
        field, lanes = self._field, term.shape[1]
        pairs = field.multiply(self._prefixes[1:k, :-1, :, :lanes], self._factors[k - 1 : 0 : -1, 1:, :, :lanes])
        self._convolutions = field.zeros((len(self._chain), *pairs.shape[2:]))
        self._convolutions[1:] = field.matmul(field.ones((1, k - 1)), pairs)[0] if pairs.size else field.zeros(1)
        self.record(k, term)
        whole = field.multiply(self._prefixes[k, -1, :, :lanes], self._at_zero[:, :lanes])
        return field.matmul(self._interpolation, whole)

    def record(self, k: int, term: Array) -> None:
        """Set term k of the factors, which has been foreseen."""
        field, lanes = self._field, term.shape[1]
        self._factors[k, :, :, :lanes] = values = field.multiply(self._values(term), self._scales[:, :, :lanes])
        self._prefixes[k, :, :, :lanes] = field.matmul(self._running_sums, field.add(values, self._convolutions))
