"""The coefficients of the powers of t along a progression, which are sums of powers (Ben-Or and Tiwari 1988)."""

from __future__ import annotations

from math import exp, inf, log, pi, sqrt
from random import Random

from ..._kernels import power_sums
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._shared.deferred import np
from .curves import Sums, joined


class Rows:
    """The `values` [degrees, steps] of one polynomial. A row is open until its terms are known, and then predicted.

    With the terms of a `template` from another prime or start, a row needs one step for each term, and else two.
    """

    def __init__(self, field: Field, degrees: Array, values: Array, template: Sums | None = None) -> None:
        self.field, self.degrees, self.values, self._template = field, degrees, values, template
        self.is_open = np.ones(len(degrees), bool)
        self.settled = Sums(degrees[:0], degrees[:0], field.empty(0), field.empty(0))
        self.last_progress = 0  # the number of steps when a row last settled

    @property
    def is_complete(self) -> bool:
        return not self.is_open.any()

    def fix(self, row: int) -> None:
        """Take a row as the constant 1, which its values are."""
        one = self.field.ones(1)
        self._add(np.array([row]), np.ones(1, np.int64), one, one)

    def extend(self, new: Array) -> None:
        """Append the values of the open rows at further steps. Those of the others follow from their terms."""
        field, first, settled = self.field, self.values.shape[1], self.settled
        whole = field.empty((len(self.degrees), new.shape[1]))
        starts = field.multiply(settled.starts, field.power(settled.nodes, first))
        whole[self.is_open] = new
        if len(starts):
            whole[self.degrees.searchsorted(settled.degrees)] = power_sums.evaluate(
                field, starts, settled.nodes, settled.lengths, new.shape[1]
            )
        self.values = np.concatenate([self.values, whole], axis=1)

    def settle(self, rng: Random) -> None:
        """Find the terms of the rows that have had enough steps."""
        field, rows, count = self.field, np.flatnonzero(self.is_open), self.values.shape[1]
        if not len(rows):
            return
        if self._template:
            is_ready = self.is_open & (self._template.lengths <= count)
            rows, lengths = np.flatnonzero(is_ready), self._template.lengths[is_ready]
            nodes = self._template.nodes[is_ready.repeat(self._template.lengths)]
        else:
            lengths, recurrences = power_sums.recurrences(field, self.values[rows])
            is_ready = 2 * lengths < count
            rows, lengths = rows[is_ready], lengths[is_ready]
            nodes = power_sums.roots(field, recurrences[is_ready], lengths, rng) if len(rows) else field.empty(0)
        if len(rows):
            starts = power_sums.solve_vandermonde(field, nodes, lengths, self.values[rows, None])[:, 0]
            self._add(rows, lengths, nodes, starts)

    def _add(self, rows: Array, lengths: Array, nodes: Array, starts: Array) -> None:
        self.is_open[rows], self.last_progress = False, self.values.shape[1]
        self.settled = joined([self.settled, Sums(self.degrees[rows], lengths, nodes, starts)])

    def sums(self) -> Sums:
        """Return the settled rows by ascending degree."""
        degrees, lengths, nodes, starts = self.settled
        rows, terms = degrees.argsort(), degrees.repeat(lengths).argsort(kind="stable")
        return Sums(degrees[rows], lengths[rows], nodes[terms], starts[terms])

    def steps_wanted(self) -> int:
        """Return how many more steps are worth taking before the next try at settling."""
        count = self.values.shape[1]
        if self._template:
            return max(int(self._template.lengths[self.is_open].min()) - count, count // 32, 1)
        return count // 16 + 1

    def likely_terms(self) -> float:
        """Estimate the terms in the open rows, whose lengths likely follow one bell curve with the settled ones."""
        share, edge = float(self.is_open.mean()), log(max(self.values.shape[1] / 2, 2))
        if not 0 < share < 0.97:
            return share and inf
        peak = edge / (1 - share**2)
        return exp(peak) * len(self.degrees) * min(sqrt(pi / peak) / 2, share)
