"""Factoring the rational functions that a probe gives the values of, with as few probes as can be.

A walk interpolates what is left of a function outright, at two probes for each term. If that looks long and the images
split, it also tracks the factors, which are shorter. Each factor is divided out once it is known, and the next walk
takes other weights. The entries of a list make the same random choices, and so share their probes.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import prod
from random import Random
from typing import Any, NamedTuple

from ..._kernels import polynomials, primes
from ..._kernels.evaluation import Axis, Progression, evaluate
from ..._kernels.field import Field
from ..._kernels.logarithms import logarithm_base
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.deferred import np
from ..._shared.errors import NotPolynomial, Unlucky
from ..._shared.limits import MAX_EXPONENT, MAX_PROBED_POWERS
from ..._shared.options import current_options
from ..._shared.progress import counted, stage
from ..._steps.attempts.fields import random_prime_field
from ..._steps.attempts.retries import new_generator
from ..._steps.probing.boxes import POLE, FunctionBox, Grid
from ..._steps.probing.prober import Prober
from ..._steps.probing.rationals import rationals
from ..._steps.reconstruction.curves import Curves, Probes, Remainder
from ..._steps.reconstruction.first_image import Side, dense, first_image
from ..front import factor_list
from .black_box import CHECKS, MOST_ATTEMPTS, factor_by_lifting
from .rounds import FRUITLESS_ROUNDS, Choices, Round

# A longer image in one variable is not searched for the factors of earlier entries.
_MOST_SHARED_DEGREE = 1 << 14

Factored = tuple[Fraction, Factors]


def factor_entries(box: FunctionBox) -> list[Factored]:
    """Return the content and the irreducible factors of each entry, with negative multiplicities below the line."""
    rng = new_generator()
    with stage("probing", "probes", 1) as advance:
        box.measure(lambda: ((field := primes.checking_field(rng)).characteristic, field.random(box.nvars, rng)))
        advance(1)
    probes, seed, results = Probes(Prober(box), prod(box.shape)), rng.getrandbits(64), dict[int, Factored]()
    for attempt in range(MOST_ATTEMPTS):
        choices, entries = Choices(seed, attempt), []
        for k in range(probes.count):
            with suppress(Unlucky):
                entries += [] if k in results else [_Entry(probes, k, choices)]
        degrees = np.max([entry.degrees for entry in entries], axis=0) if entries else None
        for entry in entries:
            with suppress(Unlucky):
                known = dict.fromkeys([f for _, factors in results.values() for f, _ in factors])
                results[entry.remainder.entry] = entry.factored(list(known), degrees)
        if len(results) == probes.count:
            return [results[k] for k in range(probes.count)]
    raise NotPolynomial("its values at different points or primes contradict each other, or nearly all are poles")


class _Entry:
    """One function, its image in each variable through a point, and the `degrees` [sides, variables] still left."""

    def __init__(self, probes: Probes, entry: int, choices: Choices) -> None:
        self.remainder, self._choices, self._box = Remainder(probes, entry), choices, probes.prober.box
        nvars, rng = self._box.nvars, choices.generator("survey")
        self.degrees, self._images = np.zeros((2, nvars), np.int64), list[tuple[Side, Side]]()
        self._field = field = random_prime_field(choices.attempt, rng)
        self._point = field.random(nvars, rng)
        self._is_zero = self._is_constant(Fraction(0))
        for v in counted(range(0 if self._is_zero else nvars), "degrees", "variables"):
            self._images.append(above_and_below := self._image_in(v, rng))
            low = int(above_and_below[0].degrees[0] - above_and_below[1].degrees[0])
            self.degrees[:, v] = [side.degrees[-1] - side.degrees[0] for side in above_and_below]
            highest, bound = max(self.degrees[:, v] + [max(low, 0), max(-low, 0)]), self._box.degree_bounds[v]
            if highest > (MAX_EXPONENT if bound is None else bound):
                raise NotPolynomial(
                    f"its values in variable {v} fit none of degree up to {MAX_EXPONENT if bound is None else bound:,}"
                )
            self.remainder.known += [(Packed.variable(nvars, v), low)] * bool(low)

    def _image_in(self, v: int, rng: Random) -> tuple[Side, Side]:
        field, bound = self._field, self._box.degree_bounds[v]
        weights, base = (np.arange(len(self._point)) == v).astype(np.int64), int(logarithm_base(field).base[0])
        sampler = Remainder(self.remainder.probes, self.remainder.entry).along(
            Curves(field, self._point, self._point, base, weights)
        )
        most = 2 * MAX_PROBED_POWERS + 2 if bound is None else 2 * min(bound, 128 * MAX_PROBED_POWERS) + 2
        if (image := first_image(sampler, most, rng)) is None:
            limit = f"with at most {MAX_PROBED_POWERS:,} different powers of a variable"
            raise NotPolynomial(
                f"its values in variable {v} fit none " + (limit if bound is None else f"of degree at most {bound:,}")
            )
        return image

    def factored(self, candidates: list[Packed], shared_degrees: Any) -> Factored:
        """Find all the factors. The `candidates` are those of earlier entries, and are tried first."""
        if self._is_zero:
            return Fraction(0), []
        for f in candidates:
            self._divide_out(f, self._multiplicity(f))
        fruitless, may_split = 0, False
        for number in count():
            if not self.degrees.any():
                break
            is_polynomial = not self.degrees[1].any()
            if is_polynomial and (fruitless >= FRUITLESS_ROUNDS or current_options().algorithm == "cmshl"):
                found = factor_by_lifting(
                    _Quotient(self.remainder, self.degrees[0]), self._choices.generator("lifting")
                )[1]
            else:
                walk = Round(self.remainder, self.degrees, shared_degrees, self._choices, number)
                pieces, may_split = walk.pieces(fruitless, may_split)
                found = [(f, j * k) for piece, k in pieces for f, j in factor_list(piece)[1]]
            for f, k in found:
                self._divide_out(f, k)
            fruitless = 0 if found else fruitless + 1
            if self.degrees.min() < 0 or fruitless > 3 * FRUITLESS_ROUNDS:
                raise Unlucky("the factors do not fit the degrees")
        generator = self._choices.generator("content")
        (numerator,), denominator = rationals(
            lambda field: self._value(field, generator), self._box.most_bits, self._choices.generator("primes")
        )
        if not numerator or not self._is_constant(content := Fraction(numerator, denominator)):
            raise Unlucky("a term vanishes modulo the prime")
        return content, self.remainder.known

    def _divide_out(self, f: Packed, k: int) -> None:
        if k:
            if any(f == known for known, _ in self.remainder.known):
                raise Unlucky("a factor has been found twice")
            self.remainder.known.append((f, k))
            self.degrees[int(k < 0)] -= abs(k) * np.array(f.degrees())

    def _multiplicity(self, f: Packed) -> int:
        """Return that of an irreducible polynomial, as the image in one of its variables shows it without a probe."""
        field, degrees = self._field, f.degrees()
        v = min([v for v, degree in enumerate(degrees) if degree], key=lambda v: self.degrees[:, v].sum())
        if len(f) == 1 or max(self.degrees[:, v]) < degrees[v] or max(self.degrees[:, v]) > _MOST_SHARED_DEGREE:
            return 0
        rows = Axis((np.arange(f.nvars) == v).astype(np.int64), 0, degrees[v] + 1)
        divisor, k = evaluate(field, f.view, Progression(self._point), rows).ravel(), 0
        for sign, side in zip((1, -1), self._images[v]):
            rest, remainder = polynomials.divide(field, dense(field, *side), divisor)
            while not len(remainder):
                k, (rest, remainder) = k + sign, polynomials.divide(field, rest, divisor)
        return k

    def _value(self, field: Field, rng: Random) -> Array:
        """Return the remainder's value at a random point."""
        point, weights = field.random(self._box.nvars, rng), np.arange(1, self._box.nvars + 1)
        sampler = self.remainder.along(Curves(field, point, point, rng.randrange(2, field.order), weights))
        return sampler.regular(field.empty(0), 0, 1)[1]

    def _is_constant(self, content: Fraction) -> bool:
        """Tell whether the remainder is this number. It is wrongly so with probability under 2^-80."""
        rng, passed = self._choices.generator("check"), 0
        for _ in range(2 * CHECKS):
            field = primes.checking_field(rng).scalar
            with suppress(Unlucky):  # a prime at which every point is a pole shows nothing, so another takes its place
                if (content.numerator - content.denominator * self._value(field, rng).item()) % field.characteristic:
                    return False
                if (passed := passed + 1) == CHECKS:
                    return True
        raise Unlucky("nearly all points are poles")


class _Bounds(NamedTuple):
    nvars: int
    degree_bounds: list[int | None]
    most_bits: int


class _Quotient:
    """A remainder that is a polynomial, for what takes a `Prober`."""

    def __init__(self, remainder: Remainder, degrees: Array) -> None:
        self._remainder = remainder
        self.box = _Bounds(len(degrees), degrees.tolist(), remainder.probes.prober.box.most_bits)

    def values(self, field: Field, grid: Grid, always_send: bool = False) -> Array:
        sampler = self._remainder.along(Curves(field, grid.start, grid.ratios, grid.base, grid.weights))
        if ((values := sampler.values(grid.turns, grid.steps)) == POLE).any():
            raise Unlucky("a point is a pole")
        return values
