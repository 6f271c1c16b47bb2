"""A walk along a progression of curves, which interpolates a rational function and some of its factors at once.

Each step solves a linear system for the rows of the numerator and the denominator in t (Kaltofen and Trager 1990;
Cuyt and Lee 2011), with one probe for each row that is still open. A step gives them only up to a constant, so one row
is held at 1. The others are then polynomials if that one is a single term, which weights ensure in place of a shift.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import combinations
from random import Random

from ..._kernels import polynomials, univariate
from ..._kernels.matrices import row_reduce
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..probing.boxes import POLE
from ..probing.survey import separated
from .curves import Sampler, Sums
from .first_image import Side, dense
from .rows import Rows
from .tracking import Mark, images_of

# A side, which is 1 for the denominator, and the degree of one of its rows.
Place = tuple[int, int]

_MOST_SIEVED_IMAGES = 12


class Walk:
    """The two `sides` of what is left of a function, the `tracked` factors, and those `found` and divided out."""

    def __init__(self, sampler: Sampler, degrees: Sequence[Array], rng: Random) -> None:
        self._sampler, self.curves, self.field, self._rng = sampler, sampler.curves, sampler.curves.field, rng
        self.sides = [Rows(self.field, each, self.field.empty((len(each), 0))) for each in degrees]
        self.tracked: list[tuple[Mark, Rows]] = []
        self.found: list[tuple[Mark, Sums]] = []
        self.hold((1, int(degrees[1][-1])))

    @classmethod
    def from_image(cls, sampler: Sampler, image: tuple[Side, Side], rng: Random) -> Walk:
        walk = cls(sampler, [side.degrees for side in image], rng)
        for rows, side in zip(walk.sides, image):
            rows.values = side.coefficients[:, None]
        walk.hold(walk.held)
        return walk

    @property
    def count(self) -> int:
        """The number of steps so far."""
        return self.sides[0].values.shape[1]

    @property
    def is_complete(self) -> bool:
        return all(side.is_complete for side in self.sides)

    def hold(self, place: Place, templates: Sequence[Sums | None] = (None, None)) -> None:
        """Divide both sides by one row at every step, and start settling them afresh."""
        field, (side, degree) = self.field, place
        row = int(self.sides[side].degrees.searchsorted(degree))
        if any(t and not np.array_equal(t.degrees, rows.degrees) for t, rows in zip(templates, self.sides)):
            raise Unlucky("a row vanishes modulo one of two primes")
        inverse = field.invert(self.sides[side].values[row])
        self.sides = [
            Rows(field, s.degrees, field.multiply(s.values, inverse), t) for s, t in zip(self.sides, templates)
        ]
        self.sides[side].fix(row)
        self.held = place

    def single_term(self) -> Place | None:
        """Return an end of a side that is likely to be one term, as two are if their quotient grows geometrically."""
        ends = {
            (k, int(s.degrees[row])): s.values[row, :3].tolist() for k, s in enumerate(self.sides) for row in (0, -1)
        }
        for (place, (a, b, c)), (_, (d, e, f)) in combinations(ends.items(), 2):
            if (a * c * e * e - b * b * d * f) % self.field.characteristic == 0:
                return place
        return None

    def advance(self, count: int) -> None:
        """Take some more steps."""
        steps = range(self.count, self.count + count)
        new = self._solved(steps)
        split = int(self.sides[0].is_open.sum())
        self.sides[0].extend(new[:split])
        self.sides[1].extend(new[split:])
        self._follow(steps)

    def _solved(self, steps: range) -> Array:
        """Return the open rows of both sides, from numerator - value * denominator = 0 at as many turns."""
        field, curves, unknown = self.field, self.curves, [side.degrees[side.is_open] for side in self.sides]
        size = sum(map(len, unknown))
        if not size:
            return field.empty((0, len(steps)))

        def right_side(values: Array, turns: range, steps: range) -> Array:
            above, below = (
                s.settled.values(curves, turns, steps) if len(s.settled.nodes) else field.zeros(values.shape)
                for s in self.sides
            )
            return field.subtract(field.multiply(np.where(values == POLE, 0, values), below), above)

        values = self._sampler.values(range(size), steps)
        known, solution = right_side(values, range(size), steps), field.empty((size, len(steps)))
        is_general = (values == POLE).any(axis=0) | bool(len(unknown[1]))
        if not is_general.all():
            solution[:] = separated(field, curves.base, unknown[0], known)
        matrix = curves.turned(np.concatenate(unknown), range(size)) if is_general.any() else field.empty(0)
        for k in np.flatnonzero(is_general).tolist():
            turns, column = self._sampler.regular(values[:, k], steps[k], size)
            if turns[-1] < size:
                system = np.column_stack([matrix, known[:, k]])
            else:
                every, spread = range(turns[-1] + 1), field.zeros((turns[-1] + 1, 1))
                spread[turns, 0] = column
                system = np.column_stack(
                    [curves.turned(np.concatenate(unknown), every), right_side(spread, every, steps[k : k + 1])]
                )[turns]
            below = slice(len(unknown[0]), size)
            system[:, below] = field.multiply(system[:, below], field.subtract(field.zeros(size), column)[:, None])
            reduced, pivots = row_reduce(field, system)
            if len(pivots) < size or pivots[-1] == size:
                raise Unlucky("the rows at a step are not determined")
            solution[:, k] = reduced[:, -1]
        return solution

    def track(self, marks: Sequence[Mark], templates: Sequence[Sums | None]) -> None:
        """Start to follow some factors, from the first step on."""
        for mark, template in zip(marks, templates):
            degrees = np.arange(-mark.degree, 1)
            degrees = template.degrees if template else degrees[[bool(c) for c in mark.image]]
            self.tracked.append((mark, Rows(self.field, degrees, self.field.empty((len(degrees), 0)), template)))
        self._follow(range(self.count))

    def _follow(self, steps: range) -> None:
        """Find the tracked factors in the images at some steps, and give up on any that is missing from one."""
        field, tracked = self.field, []
        for is_below, side in enumerate(self.sides):
            pairs = [(mark, rows, list[Array]()) for mark, rows in self.tracked if (mark.multiplicity < 0) == is_below]
            for step in steps:
                if not pairs:
                    break
                image = dense(field, side.degrees, side.values[:, step])
                found = images_of(field, image, [pair[0] for pair in pairs], self._point(step), self._rng)
                for (_, rows, columns), factor in zip(pairs, found):
                    if factor is not None:
                        columns.append(factor[rows.degrees - rows.degrees[0]])
                pairs = [pair for pair, factor in zip(pairs, found) if factor is not None]
            for mark, rows, columns in pairs:
                rows.values = np.column_stack([rows.values, *columns])
                tracked.append((mark, rows))
        self.tracked = tracked

    def _point(self, step: int) -> Array:
        return self.curves.grid(range(0), range(step, step + 1)).first_point(self.field)

    def settle(self) -> bool:
        """Find the terms of all rows that allow it, and divide out the factors that are complete. Tell if any was."""
        field, before = self.field, len(self.found)
        for mark, rows in list(self.tracked):
            with suppress(Unlucky):  # it was not one factor that has been followed
                rows.settle(self._rng)
            if not rows.is_complete:
                continue
            self.tracked = [pair for pair in self.tracked if pair[1] is not rows]
            self.found.append((mark, sums := rows.sums()))
            self._sampler.divisors.append((sums, mark.multiplicity))
            side = self.sides[mark.multiplicity < 0]
            rest, divisor = dense(field, side.degrees, side.values), dense(field, rows.degrees, rows.values)
            for _ in range(abs(mark.multiplicity)):
                rest = polynomials.quotient(field, rest, divisor)
            kept = np.flatnonzero(rest.any(axis=1))
            self.sides[mark.multiplicity < 0] = Rows(field, kept + (side.degrees[-1] - kept[-1]), rest[kept])
        if len(self.found) > before:
            self.hold((1, int(self.sides[1].degrees[-1])))
        for side in self.sides:
            side.settle(self._rng)
        return len(self.found) > before

    def may_split(self) -> bool:
        """Tell whether the degrees of the modular factors of some open side allow it a proper factor at every step."""
        for side in self.sides:
            if side.is_complete:
                continue
            degree, possible = int(side.degrees[-1] - side.degrees[0]), -1
            for step in range(min(self.count, _MOST_SIEVED_IMAGES)):
                sums, image = 1, polynomials.trimmed(self.field, dense(self.field, side.degrees, side.values[:, step]))
                for factor, k in univariate.factor(self.field, image, self._rng):
                    for _ in range(k):
                        sums |= sums << len(factor) - 1
                if (possible := possible & sums) == 1 | 1 << degree and degree:
                    break
            else:
                return True
        return False
