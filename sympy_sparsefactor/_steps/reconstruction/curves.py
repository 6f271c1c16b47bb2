"""The probes of a black box on curves x = start * ratios^step * t^weights, where t is base^turn."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..._kernels import power_sums
from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..probing.boxes import POLE, Grid, powers
from ..probing.prober import Prober


class Curves(NamedTuple):
    field: Field
    start: Array
    ratios: Array
    base: int
    weights: Array

    def grid(self, turns: range, steps: range) -> Grid:
        return Grid(self.start, self.ratios, steps, self.base, self.weights, turns)

    def turned(self, degrees: Array, turns: range) -> Array:
        """Return t^degrees at some turns, as [turns, degrees]."""
        return self.grid(turns, range(0)).turned(self.field, degrees)


class Sums(NamedTuple):
    """A polynomial in t, with rows of these `degrees`. Row r is the sum of lengths[r] terms start * node^step."""

    degrees: Array
    lengths: Array
    nodes: Array
    starts: Array

    @classmethod
    def of(cls, f: Packed, curves: Curves) -> Sums:
        exponents, field = f.exponents(), curves.field
        order = (weighted := exponents @ curves.weights).argsort()
        starts, nodes = term_values(field, exponents, Progression(curves.start, curves.ratios), field.residues(f.limbs))
        return cls(*np.unique(weighted, return_counts=True), nodes[order], starts[order])

    def values(self, curves: Curves, turns: range, steps: range) -> Array:
        """Return the values [turns, steps]."""
        field = curves.field
        starts = field.multiply(self.starts, field.power(self.nodes, steps.start))
        rows = power_sums.evaluate(field, starts, self.nodes, self.lengths, len(steps))
        return field.matmul(curves.turned(self.degrees, turns), rows)


class Probes:
    """The values of all the entries of a box. If there are several, no point is probed twice."""

    def __init__(self, prober: Prober, count: int) -> None:
        self.prober, self.count = prober, count
        self._kept: dict[tuple[object, ...], dict[int, Array]] = {}

    def values(self, curves: Curves, turns: range, steps: range, entry: int) -> Array:
        """Return one entry's values [turns, steps], with POLE where there is none."""
        if self.count == 1:
            return self._probed(curves, turns, steps)[:, :, 0]
        field, start, ratios, base, weights = curves
        kept = self._kept.setdefault(
            (field.characteristic, base, start.tobytes(), ratios.tobytes(), weights.tobytes()), {}
        )
        depths = [len(kept.get(step, ())) for step in steps]
        cuts = [k for k in range(len(steps)) if not k or depths[k] != depths[k - 1]]
        for first, end in zip(cuts, [*cuts[1:], len(steps)]):
            if depths[first] < turns.stop:
                new = self._probed(curves, range(depths[first], turns.stop), steps[first:end])
                for k, step in enumerate(steps[first:end]):
                    kept[step] = np.concatenate([kept[step], new[:, k]]) if step in kept else new[:, k]
        return np.stack([kept[step][turns.start : turns.stop, entry] for step in steps], axis=1)

    def _probed(self, curves: Curves, turns: range, steps: range) -> Array:
        return self.prober.values(curves.field, curves.grid(turns, steps), always_send=steps.stop > 1)


class Remainder:
    """One entry of a box, divided by the powers that are known of it."""

    def __init__(self, probes: Probes, entry: int) -> None:
        self.probes, self.entry = probes, entry
        self.known: Factors = []

    def along(self, curves: Curves) -> Sampler:
        return Sampler(self, curves)


class Sampler:
    """The values of a remainder on some curves. Its `divisors` are the powers that it is divided by."""

    def __init__(self, remainder: Remainder, curves: Curves) -> None:
        self._remainder, self.curves = remainder, curves
        self.divisors = [(Sums.of(f, curves), k) for f, k in remainder.known]

    def values(self, turns: range, steps: range) -> Array:
        """Return the values [turns, steps], with POLE where the probe has one or a divisor vanishes."""
        field = self.curves.field
        values = self._remainder.probes.values(self.curves, turns, steps, self._remainder.entry)
        if not self.divisors:
            return values
        sides = [field.ones(values.shape), field.ones(values.shape)]
        for divisor, k in self.divisors:
            sides[k < 0] = field.multiply(sides[k < 0], field.power(divisor.values(self.curves, turns, steps), abs(k)))
        is_pole = (values == POLE) | (sides[0] == 0) | (sides[1] == 0)
        sides[0][is_pole] = 1
        quotient = field.multiply(field.multiply(np.where(is_pole, 0, values), sides[1]), field.invert(sides[0]))
        quotient[is_pole] = POLE
        return quotient

    def regular(self, values: Array, step: int, count: int) -> tuple[Array, Array]:
        """Return the t and the value at `count` turns of a step that are no poles, given the first turns' values."""
        while (missing := count - int((values != POLE).sum())) > 0:
            if len(values) > 4 * count + _MOST_POLES:
                raise Unlucky("nearly every point is a pole")
            more = self.values(range(len(values), len(values) + missing), range(step, step + 1))
            values = np.concatenate([values, more[:, 0]])
        turns = np.flatnonzero(values != POLE)[:count]
        return turns, values[turns]


_MOST_POLES = 30


def monomial_values(field: Field, exponents: Array, point: Array) -> Array:
    """Return the value at a point of each monomial, whose exponents may be negative."""
    shift = -exponents.min(axis=0, initial=0)
    values = term_values(field, np.vstack([exponents + shift, shift]), Progression(point), divisor=len(exponents))[0]
    return values[:-1]


def joined(parts: Sequence[Sums]) -> Sums:
    """Return the sum of polynomials whose rows differ."""
    return Sums(*map(np.concatenate, zip(*parts)))


def nodes_at(curves: Curves, turns: Array) -> Array:
    return powers(curves.field, curves.base, turns)
