"""Factors that are known in some of the variables, for the algorithms that add one variable at a time."""

from __future__ import annotations

from random import Random

from ..._kernels import polynomials, power_sums
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..costs import estimates
from ..images.main_variable import CorrectedSource
from ..images.source import Source
from ..images.spread import Spread
from ..interpolation.frame import Frame, Interpolants
from ..splitting.splitting import Splitting

_SPREAD_TRIALS = 4


class PartialFactors:
    """The factors as polynomials in t and in the variables done so far, with the other variables at the point.

    All their terms are in parallel arrays, sorted by row. A term has its row in the layout, its `exponents` so far,
    its `value` at the point, and its `node`: its ratio along a progression that moves only the variables done so
    far. `lengths` counts the terms in each row, or in each cell between `spread` and `extend`. A factor that outgrows
    the others is dropped: its images are then found by division, and so is the factor itself in the end.
    """

    def __init__(self, source: Source, splitting: Splitting, known: Interpolants | None, rng: Random) -> None:
        self.field, self.point, self.layout = splitting.field, splitting.point, splitting.layout
        self.frame, self._source, self._may_drop = Frame([source]), source, known is None
        # The last variables need the most images, so they should be those with the smallest ones.
        self.variables = sorted(self.frame.free, key=lambda variable: -self.frame.radices[variable])
        self.ratios = self.field.ones(len(source.degrees))
        self._new_ratios = self.field.random(len(source.degrees), rng)
        factors = splitting.factors
        if isinstance(source, CorrectedSource):
            factors = self.field.multiply(factors, source.leads_at(self.field, self.point)[self.layout.owners])
        self.rows = self.field.nonzero(factors).nonzero()[0]
        self.values, self.nodes = factors[self.rows], self.field.ones(len(self.rows))
        self.exponents = np.zeros((len(self.rows), len(source.degrees)), np.int64)
        self.lengths = np.bincount(self.rows, minlength=self.layout.rows)
        self._dropped: int | None = None
        if known is not None and None in known:
            self._drop(known.index(None))

    def images(self, count: int) -> Array:
        """[cells, count]: the factors along the progression, with zeros for one that was dropped."""
        return power_sums.evaluate(self.field, self.values, self.nodes, self.lengths, count)

    def spread(self, size: int, rng: Random) -> Spread:
        """Until the next variable is added, cut each row into `size` cells, by the variables done so far."""
        weights = np.zeros_like(self.frame.origin)
        if size > 1:
            done = (self.ratios != self.field.ones(1)).nonzero()[0]
            trials = np.array([[rng.randrange(size) for _ in done] for _ in range(_SPREAD_TRIALS)])
            cells = self.rows * size + trials @ (self.exponents[:, done] - self.frame.origin[done]).T % size
            best = min(range(_SPREAD_TRIALS), key=lambda trial: np.bincount(cells[trial]).max())
            weights[done] = trials[best]
            self._keep(cells[best].argsort())
            self.lengths = np.bincount(cells[best], minlength=self.layout.rows * size)
        return Spread(self.field, weights, size)

    def completed(self, factors: Array, images: Array) -> Array:
        """`factors` with the dropped one filled in, from the source's `images`, whose columns add up to the product."""
        if self._dropped is not None:
            quotient = self.field.matmul(self.field.ones((1, len(images))), images)[0, : self.layout.degree + 1]
            parts = self.layout.split(factors)
            for index, multiplicity in enumerate(self.layout.multiplicities.tolist()):
                if index != self._dropped:
                    divisor = polynomials.power(self.field, parts[index], multiplicity)
                    quotient = polynomials.divide(self.field, quotient, divisor)[0]
            parts[self._dropped][...] = quotient
        return factors

    def extend(self, variable: int, values: Array) -> None:
        """Split each term into its powers of `variable`, given their values [terms, exponent] at the point."""
        field, ratio = self.field, self._new_ratios[variable : variable + 1]
        powers = field.geometric(ratio, values.shape[1], field.power(ratio, -int(self.frame.origin[variable])))
        parents, exponents = field.nonzero(values).nonzero()
        self.rows, self.values, self.exponents = self.rows[parents], values[parents, exponents], self.exponents[parents]
        self.exponents[:, variable], self.ratios[variable] = exponents, ratio[0]
        self.nodes = field.multiply(self.nodes[parents], powers[exponents, 0])
        self.lengths = np.bincount(self.rows, minlength=self.layout.rows)
        if self._may_drop and self._dropped is None and len(self.layout) > 1 and variable != self.variables[-1]:
            longest = np.maximum.reduceat(self.lengths, self.layout.starts)
            if estimates.outgrows_others(
                self._source, self.layout, longest, np.add.reduceat(self.lengths, self.layout.starts)
            ):
                self._drop(int(longest.argmax()))

    def _drop(self, index: int) -> None:
        self._keep(self.layout.owners[self.rows] != index)
        self.lengths, self._dropped = np.bincount(self.rows, minlength=self.layout.rows), index

    def _keep(self, terms: Array) -> None:
        self.rows, self.values = self.rows[terms], self.values[terms]
        self.nodes, self.exponents = self.nodes[terms], self.exponents[terms]

    def finish(self) -> Interpolants:
        """The factors, once every free variable is done."""
        return self.frame.assemble(self.field, self.point, self.layout, self.rows, self.exponents, self.values)
