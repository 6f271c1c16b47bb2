"""Sparse interpolation of several polynomials from sums of powers (Prony 1795; Ben-Or and Tiwari 1988)."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

from ..._kernels import power_sums
from ..._kernels.evaluation import Progression, aligned
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.phases import phase
from ..._shared.progress import stage
from ..images.spread import Spread
from .encoding import Encoding
from .frame import Frame, Interpolant, Interpolants

# With more than this share of its cells open, a polynomial is far larger than planned for.
_CROWDED_SHARE = 0.25
# The count of sums grows geometrically, so that all the rounds together cost a few times the last one.
_GROWTH, _CROWDED_GROWTH = 1.6, 2

# Gives the first `count` sums of each cell along one progression, as [layout.rows, spread.size, count].
Sampler = Callable[[int], Array]


@dataclass
class InterpolationState:
    """What `count` power sums show: which polynomials are `settled`, and how many terms each has at least.

    A cell is open until its recurrence is shorter than half the sums, and a polynomial is settled when none of its
    cells is open. `open_share` is the greatest share of one polynomial's occupied cells that are still open.
    """

    count: int
    settled: Array
    sizes: Array
    open_share: float

    @property
    def crowded(self) -> bool:
        return self.open_share > _CROWDED_SHARE


# Whether the polynomials that are not settled may be left undone.
MayStop = Callable[[InterpolationState], bool]


@dataclass
class Interpolation:
    """Finds the polynomials of a `layout` from their values along progressions that start at `point`.

    `sampler_along` gives those values. In each cell they are power sums s_j = sum_i c_i b_i^j, where the node b_i of
    a term encodes its exponents, and c_i is its value at the point. Berlekamp-Massey finds the polynomial whose
    roots are the nodes, and a transposed Vandermonde system then gives the c_i.
    """

    field: Field
    frame: Frame
    point: Array
    layout: RowLayout
    spread: Spread
    sampler_along: Callable[[Progression], Sampler]
    rng: Random
    additive: bool = False  # the kind of progression

    def _sampler(self, ratios: Array) -> Callable[[int], Array]:
        sample = self.sampler_along(Progression(self.point, ratios, self.additive))
        return lambda count: sample(count).reshape(-1, count)

    @phase("solve")
    def discover(self, count: int, most: int, may_stop: MayStop) -> Interpolants:
        """The polynomials, with nothing known of their terms. One that `may_stop` leaves unsettled is None.

        It takes `count` sums, and more until the recurrences settle. Unlucky if that takes over `most`.
        """
        encoding = Encoding(self.field, self.frame, self.additive, self.rng)
        sample, starts, count = self._sampler(encoding.runs[0]), self.layout.starts * self.spread.size, aligned(count)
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
                state = InterpolationState(count, settled, np.add.reduceat(lengths, starts), open_share)
                if may_stop(state):
                    break
                if count >= most:
                    raise Unlucky("the images are not those of polynomials of a likely size")
                count = aligned(count * (_CROWDED_GROWTH if state.crowded else _GROWTH))
        lengths *= settled[self.layout.owners].repeat(self.spread.size)
        if not lengths.any():
            raise Unlucky("the images are zero")
        runs = [self._solve(sums, lengths, recurrences)]
        for ratios in encoding.runs[1:]:
            sums = self._sampler(ratios)(aligned(2 * lengths.max() + 1))
            found, recurrences = power_sums.recurrences(self.field, sums)
            if (found != lengths)[lengths > 0].any():
                raise Unlucky("two terms have the same node")
            runs.append(self._solve(sums, lengths, recurrences))
        cells = np.arange(len(lengths)).repeat(lengths)
        if len(runs) > 1:
            runs = [_by_value(cells, *run) for run in runs]
        exponents = encoding.decode([nodes for nodes, _ in runs])
        return self.frame.assemble(
            self.field, self.point, self.layout, cells // self.spread.size, exponents, runs[0][1]
        )

    def _solve(self, sums: Array, lengths: Array, recurrences: Array) -> tuple[Array, Array]:
        nodes = power_sums.roots(self.field, recurrences, lengths, self.rng)
        return nodes, power_sums.solve_vandermonde(self.field, nodes, lengths, sums[:, None]).ravel()

    @phase("solve")
    def on_support(self, known: Interpolants) -> Interpolants:
        """The polynomials, given that they have the monomials of those `known`. That takes half the sums, and no
        roots.
        """
        frame, spread = self.frame, self.spread
        present = [(index, found) for index, found in enumerate(known) if isinstance(found, Interpolant)]
        exponents = np.concatenate([found.exponents for _, found in present])
        rows = np.concatenate([frame.rows_of(found.exponents, self.layout, index) for index, found in present])
        cells = rows * spread.size + (exponents - frame.origin) @ spread.columns.weights % spread.size
        order = cells.argsort()
        exponents, lengths = exponents[order], np.bincount(cells, minlength=self.layout.rows * spread.size)
        ratios = self.field.random(len(frame.origin), self.rng)
        nodes = frame.ratios_of(self.field, exponents, ratios, self.additive)
        sums = self._sampler(ratios)(aligned(lengths.max()))
        values = power_sums.solve_vandermonde(self.field, nodes, lengths, sums[:, None]).ravel()
        exponents[:, frame.implied] = 0
        return frame.assemble(self.field, self.point, self.layout, rows[order], exponents, values)


def _by_value(cells: Array, nodes: Array, values: Array) -> tuple[Array, Array]:
    """A term has the same value at the starting point in every run, and that tells which nodes belong together."""
    order = np.lexsort((values.view(np.uint64).reshape(len(values), -1)[:, 0], cells))
    return nodes[order], values[order]
