"""Sparse interpolation of several polynomials from sums of powers (Prony 1795; Ben-Or and Tiwari 1988)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import numpy as np

from .._errors import Unlucky
from .._images.spread import Spread
from .._kernels import power_sums
from .._kernels.evaluation import Progression, aligned
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._kernels.native import Array
from .._phases import phase
from .._progress import stage
from .encoding import Encoding
from .frame import Frame, Lifted, Lifts

# Gives the first `count` sums of each cell along one progression, as [stack.rows, spread.size, count].
Sampler = Callable[[int], Array]


@dataclass
class Tally:
    """What `count` sums show: which polynomials are `settled`, and how many terms each has at least.

    `open_share` is the greatest share of one polynomial's occupied cells that are still open.
    """

    count: int
    settled: Array
    sizes: Array
    open_share: float

    @property
    def crowded(self) -> bool:
        return self.open_share > 0.25


# Whether the polynomials that are not settled may be left undone.
Enough = Callable[[Tally], bool]


@dataclass
class Interpolation:
    """The polynomials of a `stack`, seen from `point` through the samplers that `sampler_along` makes."""

    field: Field
    frame: Frame
    point: Array
    stack: Stack
    spread: Spread
    additive: bool
    sampler_along: Callable[[Progression], Sampler]
    rng: Random

    def _sampler(self, ratios: Array) -> Callable[[int], Array]:
        sample = self.sampler_along(Progression(self.point, ratios, self.additive))
        return lambda count: sample(count).reshape(-1, count)

    @phase("solve")
    def discover(self, count: int, most: int, enough: Enough) -> Lifts:
        """Take `count` sums, and more until the recurrences settle. Unlucky if that takes over `most`."""
        encoding = Encoding(self.field, self.frame, self.additive, self.rng)
        sample, starts, count = self._sampler(encoding.runs[0]), self.stack.starts * self.spread.size, aligned(count)
        with stage("interpolating", "sums") as advance:
            taken = 0
            while True:
                sums = sample(count)
                advance(count - taken)
                taken = count
                lengths, recurrences = power_sums.recurrences(self.field, sums)
                open_cells = np.add.reduceat(2 * lengths >= count, starts)
                settled = open_cells == 0
                if settled.all():
                    break
                open_share = float((open_cells / np.maximum(np.add.reduceat(lengths > 0, starts), 1)).max())
                tally = Tally(count, settled, np.add.reduceat(lengths, starts), open_share)
                if enough(tally):
                    break
                if count >= most:
                    raise Unlucky("the images are not those of polynomials of a likely size")
                count = aligned(count * (2 if tally.crowded else 1.6))
        lengths *= settled[self.stack.owners].repeat(self.spread.size)
        if not lengths.any():
            raise Unlucky("the images are zero")
        runs = [self._solve(sums, lengths, recurrences)]
        for ratios in encoding.runs[1:]:
            sums = self._sampler(ratios)(aligned(2 * lengths.max() + 1))
            found, recurrences = power_sums.recurrences(self.field, sums)
            if (found != lengths)[lengths > 0].any():
                raise Unlucky("two terms have the same ratio")
            runs.append(self._solve(sums, lengths, recurrences))
        cells = np.arange(len(lengths)).repeat(lengths)
        if len(runs) > 1:
            runs = [_by_value(cells, *run) for run in runs]
        digits = encoding.decode([nodes for nodes, _ in runs])
        return self.frame.assemble(self.field, self.point, self.stack, cells // self.spread.size, digits, runs[0][1])

    def _solve(self, sums: Array, lengths: Array, recurrences: Array) -> tuple[Array, Array]:
        nodes = power_sums.roots(self.field, recurrences, lengths, self.rng)
        return nodes, power_sums.weights(self.field, nodes, lengths, sums[:, None]).ravel()

    @phase("solve")
    def on_support(self, known: Lifts) -> Lifts:
        """The polynomials, given that they have the terms of those `known`. That takes half the sums, and no roots."""
        frame, spread = self.frame, self.spread
        present = [(index, lifted) for index, lifted in enumerate(known) if isinstance(lifted, Lifted)]
        digits = np.concatenate([lifted.digits for _, lifted in present])
        rows = np.concatenate([frame.rows_of(lifted.digits, self.stack, index) for index, lifted in present])
        cells = rows * spread.size + (digits - frame.origin) @ spread.columns.weights % spread.size
        order = cells.argsort()
        digits, lengths = digits[order], np.bincount(cells, minlength=self.stack.rows * spread.size)
        ratios = self.field.random(len(frame.origin), self.rng)
        nodes = frame.ratios_of(self.field, digits, ratios, self.additive)
        sums = self._sampler(ratios)(aligned(lengths.max()))
        values = power_sums.weights(self.field, nodes, lengths, sums[:, None]).ravel()
        digits[:, frame.implied] = 0
        return frame.assemble(self.field, self.point, self.stack, rows[order], digits, values)


def _by_value(cells: Array, nodes: Array, values: Array) -> tuple[Array, Array]:
    """A term has the same value at the starting point in every run, and that tells which nodes belong together."""
    order = np.lexsort((values.view(np.uint64).reshape(len(values), -1)[:, 0], cells))
    return nodes[order], values[order]
