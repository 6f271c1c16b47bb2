"""Factors that are known in some of the variables, for the algorithms that add one variable at a time."""

from __future__ import annotations

from random import Random

import numpy as np

from .._costs import estimates
from .._images.source import Source
from .._images.spread import Spread
from .._interpolation.frame import Frame, Lifts
from .._kernels import polynomials, power_sums
from .._kernels.native import Array
from .._splitting.splitting import Splitting

_SPREAD_TRIALS = 4


class PartialFactors:
    """Each term has its row in the stack, its digits so far, its value at the point, and its node.

    The node is its ratio along a progression that moves only the variables done so far. A factor that outgrows the
    others is dropped: its images are a quotient, and so is the factor itself in the end.
    """

    def __init__(self, source: Source, splitting: Splitting, known: Lifts | None, rng: Random) -> None:
        self.field, self.point, self.stack = splitting.field, splitting.point, splitting.stack
        self.frame, self._source, self._may_drop = Frame([source]), source, known is None
        # The last variables need the most images, so they should be those with the smallest ones.
        self.variables = sorted(self.frame.free, key=lambda variable: -self.frame.radices[variable])
        self.ratios = self.field.ones(len(source.degrees))
        self._new_ratios = self.field.random(len(source.degrees), rng)
        self.rows = self.field.nonzero(splitting.factors).nonzero()[0]
        self.values, self.nodes = splitting.factors[self.rows], self.field.ones(len(self.rows))
        self.digits = np.zeros((len(self.rows), len(source.degrees)), np.int64)
        self.lengths = np.bincount(self.rows, minlength=self.stack.rows)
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
            cells = self.rows * size + trials @ (self.digits[:, done] - self.frame.origin[done]).T % size
            best = min(range(_SPREAD_TRIALS), key=lambda trial: np.bincount(cells[trial]).max())
            weights[done] = trials[best]
            self._keep(cells[best].argsort())
            self.lengths = np.bincount(cells[best], minlength=self.stack.rows * size)
        return Spread(self.field, weights, size)

    def completed(self, factors: Array, images: Array) -> Array:
        """`factors` with the dropped one filled in, from the source's `images`, whose columns add up to the product."""
        if self._dropped is not None:
            quotient = self.field.matmul(self.field.ones((1, len(images))), images)[0]
            parts = self.stack.split(factors)
            for index, multiplicity in enumerate(self.stack.multiplicities.tolist()):
                if index != self._dropped:
                    divisor = polynomials.power(self.field, parts[index], multiplicity)
                    quotient = polynomials.quotient(self.field, quotient, divisor)
            parts[self._dropped][...] = quotient
        return factors

    def extend(self, variable: int, values: Array) -> None:
        """Split each term into its powers of `variable`, given their values [terms, digit] at the point."""
        field, ratio = self.field, self._new_ratios[variable : variable + 1]
        powers = field.geometric(ratio, values.shape[1], field.power(ratio, -int(self.frame.origin[variable])))
        parents, digits = field.nonzero(values).nonzero()
        self.rows, self.values, self.digits = self.rows[parents], values[parents, digits], self.digits[parents]
        self.digits[:, variable], self.ratios[variable] = digits, ratio[0]
        self.nodes = field.multiply(self.nodes[parents], powers[digits, 0])
        self.lengths = np.bincount(self.rows, minlength=self.stack.rows)
        if self._may_drop and self._dropped is None and len(self.stack) > 1 and variable != self.variables[-1]:
            longest = np.maximum.reduceat(self.lengths, self.stack.starts)
            if estimates.outgrows_others(
                self._source, self.stack, longest, np.add.reduceat(self.lengths, self.stack.starts)
            ):
                self._drop(int(longest.argmax()))

    def _drop(self, index: int) -> None:
        self._keep(self.stack.owners[self.rows] != index)
        self.lengths, self._dropped = np.bincount(self.rows, minlength=self.stack.rows), index

    def _keep(self, terms: Array) -> None:
        self.rows, self.values = self.rows[terms], self.values[terms]
        self.nodes, self.digits = self.nodes[terms], self.digits[terms]

    def finish(self) -> Lifts:
        return self.frame.assemble(self.field, self.point, self.stack, self.rows, self.digits, self.values)
