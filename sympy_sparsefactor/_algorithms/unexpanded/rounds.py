"""One walk with one choice of weights, until it has found something or is not worth going on with."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count
from random import Random
from typing import Any, NamedTuple

from ..._kernels.evaluation import Axis, integer_image
from ..._kernels.field import Field
from ..._kernels.logarithms import logarithm_base
from ..._kernels.native import Array
from ..._polynomials.dense.rational import integer_multiple
from ..._polynomials.dense.remainders import Residues, chinese_remainders, reconstruct
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.deferred import np
from ..._shared.errors import LimitExceeded, NotPolynomial, Unlucky
from ..._shared.progress import stage
from ..._steps.attempts.fields import random_prime_field
from ..._steps.interpolation.encoding import Encoding
from ..._steps.interpolation.frame import Frame
from ..._steps.reconstruction.curves import Curves, Remainder, Sums, monomial_values
from ..._steps.reconstruction.first_image import first_image
from ..._steps.reconstruction.tracking import Mark, distinct, small_primes
from ..._steps.reconstruction.walk import Walk
from ..front import factor_list

# Fewer images leave too many irreducible polynomials with a degree that a factor could have.
_LEAST_SIEVED_STEPS = 8
# Factoring an image of a higher degree at every step would take longer than all but the slowest probes.
_MOST_TRACKED_DEGREE = 3000
# A search for factors takes about this many images in t, and lifting this many in each pair of variables.
_STEPS_OF_A_SEARCH, _LIFTED_IMAGES = 12, 30
# After this many rounds in a row that have found nothing, a polynomial is lifted, and a fraction gets ever more steps.
FRUITLESS_ROUNDS = 8
_MOST_FIRST_PROBES = 1 << 15
_MOST_UNLUCKY_PRIMES = 6


class Choices(NamedTuple):
    """The source of all random choices. Each purpose has its own stream, so that all entries of a list draw alike."""

    seed: int
    attempt: int

    def generator(self, *purpose: object) -> Random:
        return Random(repr((*self, *purpose)))


class _Box(NamedTuple):
    """What `Frame` asks of a source."""

    weights: Array
    lead: Array
    degrees: Array


class Round:
    """A walk on what is left of a function, whose sides have these `degrees`. Later rounds take larger weights."""

    def __init__(
        self, remainder: Remainder, degrees: Array, shared_degrees: Array, choices: Choices, number: int
    ) -> None:
        self._remainder, self._degrees, self._choices, self._number = remainder, degrees, choices, number
        self._rng = rng = choices.generator("walk", number)
        self._field = field = random_prime_field(choices.attempt, choices.generator("field"))
        self._is_polynomial, nvars = not degrees[1].any(), degrees.shape[1]
        self._weights = _weights(nvars, number, not shared_degrees[1].any(), rng)
        # Terms are found relative to one of them, except those of a polynomial whose factors are not tracked.
        highest = shared_degrees.max(axis=0)
        origin = highest * bool(number or shared_degrees[1].any())
        frame = Frame([_Box(self._weights, origin, origin + highest)])  # type: ignore[list-item]
        self._encoding = Encoding(field, frame, False, rng)
        self._start, self._point = field.random(nvars, rng), small_primes(nvars, rng)
        sampler = remainder.along(self._curves(field, self._start, self._encoding.runs[0]))
        span = int(abs(self._weights) @ degrees.sum(axis=0))
        if (image := first_image(sampler, min(2 * span + 2, _MOST_FIRST_PROBES), rng)) is None:
            if 2 * span + 2 > _MOST_FIRST_PROBES:
                raise LimitExceeded(f"the image on one curve exceeds the limit of {_MOST_FIRST_PROBES:,} probes")
            raise Unlucky("the degrees at two points disagree")
        self._rows = [side.degrees for side in image]
        self._walk = Walk.from_image(sampler, image, rng)
        self._untracked: list[Mark] | None = None  # the other factors of the integer image, once that is known

    def _curves(self, field: Field, start: Array, ratios: Array) -> Curves:
        return Curves(field, start, ratios, int(logarithm_base(field).base[0]), self._weights)

    def pieces(self, fruitless: int, may_split: bool) -> tuple[Factors, bool]:
        """Return some powers that divide the function, and whether the rest seems to split.

        So many rounds before this one have been `fruitless`, and the last one has left that verdict.
        """
        walk, patience = self._walk, 8 << fruitless
        if self._is_polynomial and (len(self._rows[1]) > 1 or not np.any(self._degrees)):
            raise Unlucky("the degrees at two points disagree")
        if self._number and (may_split or fruitless > 1):
            self._mark()
        is_normal, is_due = self._is_polynomial, not self._is_polynomial
        with stage("interpolating", "sums") as advance:
            while not (walk.is_complete and is_normal):
                if is_due and walk.count >= 3:
                    is_normal, is_due = self._hold_single_term(), False
                    walk.settle()
                    continue
                walk.tracked = [
                    (m, rows) for m, rows in walk.tracked if walk.count <= patience * (rows.last_progress + 1)
                ]
                if not walk.tracked and not is_due:
                    is_stalled = not self._is_polynomial and walk.count > patience * (
                        max(s.last_progress for s in walk.sides) + 1
                    )
                    if not is_normal or is_stalled:
                        return self._exact(False), self._untracked is not None and self._splits()
                    if self._is_long(fruitless) and self._splits():
                        if self._untracked is not None or not self._number:
                            return self._exact(False), True
                        self._mark()
                        continue
                walk.advance(steps := min([rows.steps_wanted() for rows in walk.sides]))
                advance(steps)
                is_due |= walk.settle() and not self._is_polynomial
        return self._exact(True), False

    def _hold_single_term(self) -> bool:
        """Hold a row that is likely to be one term, and tell whether there is one."""
        walk = self._walk
        for k in 1, 0:
            is_used_up = not self._degrees[k].any() or any((mark.multiplicity < 0) == k for mark, _ in walk.found)
            if len(walk.sides[k].degrees) == 1 and is_used_up:
                walk.hold((k, int(walk.sides[k].degrees[0])))
                return True
        if place := walk.single_term():
            walk.hold(place)
        return place is not None

    def _is_long(self, fruitless: int) -> bool:
        """Tell whether the probes that remain are likely to outnumber those of another way to the factors."""
        walk, is_last = self._walk, fruitless >= FRUITLESS_ROUNDS - 1
        least = _LEAST_SIEVED_STEPS if self._untracked is None or is_last else 3
        if walk.count < least << 2 * max(fruitless - FRUITLESS_ROUNDS, 0):
            return False
        if max(side.degrees[-1] - side.degrees[0] for side in walk.sides) > _MOST_TRACKED_DEGREE:
            return False
        search = sum(len(side.degrees) for side in walk.sides) * (walk.count + _STEPS_OF_A_SEARCH)
        lifting = _LIFTED_IMAGES * int(((self._degrees[0] + 1) ** 2).sum()) * (is_last and self._is_polynomial)
        return sum(side.likely_terms() for side in walk.sides) > max(search, lifting / 2)

    def _splits(self) -> bool:
        if self._untracked is None:
            if not hasattr(self, "_sieve") or (self._sieve[0] and self._sieve[1] < 12):
                self._sieve: tuple[bool, int] = self._walk.may_split(), self._walk.count
            return self._sieve[0]
        found = {id(mark) for mark, _ in self._walk.found}
        left = [mark.multiplicity for mark in self._untracked if id(mark) not in found]
        return sum(k for k in left if k > 0) > 1 or sum(k for k in left if k < 0) < -1 or len(self._rows[0]) == 1

    def _mark(self) -> None:
        """Factor an image over the integers, and track the factors that can be told apart."""
        self._untracked = []
        if max(degrees[-1] - degrees[0] for degrees in self._rows) > _MOST_TRACKED_DEGREE:
            return

        def image(field: Field, rng: Random) -> list[Array]:
            point = field.elements(self._point)
            walk = Walk(self._remainder.along(self._curves(field, point, point)), self._rows, rng)
            walk.advance(1)
            return [side.values[::-1, 0] for side in walk.sides]

        most_bits = self._remainder.probes.prober.box.most_bits + max(self._point).bit_length() * int(
            self._degrees.sum()
        )
        try:
            vectors = self._integers([], image, "image", most_bits, lambda k, vector: True)
        except Unlucky:  # an end of a side vanishes at this point
            return
        for sign, degrees, vector in zip((1, -1), self._rows, vectors):
            f = Packed.from_terms((degrees - degrees[0])[::-1, None], vector)
            for g, k in factor_list(f)[1]:
                coefficients = [0] * (g.degrees()[0] + 1)
                for (e,), c in g.to_dict().items():
                    coefficients[e] = c
                self._untracked += [Mark.of(coefficients, sign * k, self._point, self._weights)] * (len(g) > 1)
        marks = distinct(self._field, self._untracked, self._start)
        self._walk.track(marks, [None] * len(marks))

    def _exact(self, is_whole: bool) -> Factors:
        """Return the factors that have been divided out, and with `is_whole` the two sides too, over the integers."""
        walk = self._walk
        sums = [each for _, each in walk.found] + [side.sums() for side in walk.sides if is_whole]
        if not sums:
            return []
        held = [0] * len(walk.found) + [walk.held[1]] * 2
        exponents = self._exponents(sums, held, is_whole)

        def coefficients(field: Field, start: Array, sums: list[Sums]) -> list[Array]:
            return [
                field.multiply(s.starts, field.invert(monomial_values(field, e, start)))
                for s, e in zip(sums, exponents)
            ]

        def again(field: Field, rng: Random) -> list[Array]:
            start, ratios = field.random((2, len(self._weights)), rng)
            templates = [s._replace(nodes=monomial_values(field, e, ratios)) for s, e in zip(sums, exponents)]
            return coefficients(field, start, self._repeated(self._curves(field, start, ratios), templates, is_whole))

        def polynomial(k: int, vector: list[int]) -> Packed:
            return Packed.from_terms(exponents[k] - exponents[k].min(axis=0), vector).primitive()[1]

        def is_right(k: int, vector: list[int]) -> bool:
            """A tracked factor has its integer image to answer to, and the sides the final check."""
            if k >= len(walk.found):
                return all(vector)
            image, f = walk.found[k][0].image, polynomial(k, vector)
            rows = Axis(self._weights, -int((f.exponents() @ self._weights).min()), len(image))
            own = integer_image(
                f.view,
                self._point,
                rows,
                f.height_bits + len(f).bit_length() + max(self._point).bit_length() * sum(f.degrees()),
            )
            return all(a * image[-1] == b * own[-1] for a, b in zip(own, image))

        first = coefficients(self._field, self._start, sums)
        vectors = self._integers(first, again, "again", 2 * self._remainder.probes.prober.box.most_bits, is_right)
        multiplicities = [mark.multiplicity for mark, _ in walk.found] + [1, -1]
        return [(polynomial(k, vector), multiplicities[k]) for k, vector in enumerate(vectors) if len(vector) > 1]

    def _exponents(self, sums: list[Sums], held: list[int], is_whole: bool) -> list[Array]:
        """Read each term's exponents from its node, and from further walks if one cannot hold all the variables."""
        field, encoding, frame = self._field, self._encoding, self._encoding.frame
        nodes = [[each.nodes] for each in sums]
        for run in encoding.runs[1:]:
            start = field.multiply(self._start, field.multiply(run, field.invert(encoding.runs[0])))
            for own, old, new in zip(
                nodes, sums, self._repeated(self._curves(field, start, encoding.runs[0]), sums, is_whole)
            ):
                own.append(field.multiply(old.nodes, field.multiply(new.starts, field.invert(old.starts))))
        found = []
        for own, each, degree in zip(nodes, sums, held):
            exponents = encoding.decode(own)
            exponents[:, frame.free] -= frame.origin[frame.free]
            rest = each.degrees.repeat(each.lengths) - degree - exponents @ self._weights
            exponents[:, frame.implied], remainders = np.divmod(rest, self._weights[frame.implied])
            if remainders.any():
                raise Unlucky("a term does not fit its power of t")
            found.append(exponents)
        return found

    def _repeated(self, curves: Curves, templates: list[Sums], is_whole: bool) -> list[Sums]:
        """Walk along other curves to what the first walk has found, given its terms."""
        marks, rng = [mark for mark, _ in self._walk.found], self._rng
        walk = Walk(self._remainder.along(curves), self._rows, rng)
        walk.track(marks, templates)
        while len(walk.found) < len(marks):
            if len(walk.found) + len(walk.tracked) < len(marks):
                raise Unlucky("a factor is missing from an image")
            walk.advance(min(rows.steps_wanted() for _, rows in walk.tracked))
            walk.settle()
        found = {id(mark): sums for mark, sums in walk.found}
        if is_whole:
            walk.hold(self._walk.held, templates[-2:])
            while walk.settle() or not walk.is_complete:
                walk.advance(min(side.steps_wanted() for side in walk.sides if not side.is_complete))
        return [found[id(mark)] for mark in marks] + [side.sums() for side in walk.sides if is_whole]

    def _integers(
        self,
        first: list[Array],
        modulo: Callable[[Field, Random], list[Array]],
        purpose: str,
        most_bits: int,
        is_right: Callable[[int, list[int]], bool],
    ) -> list[list[int]]:
        """Return a primitive integer multiple of each of some vectors, from as many primes as that takes."""
        found: dict[int, list[int]] = {}
        earlier: dict[int, list[int]] = {}

        def images() -> Iterator[Residues]:
            field, vectors, failures = self._field, first, 0
            for k in count():
                if vectors:
                    yield [field.multiply(v, field.invert(v[:1])).tolist() for v in vectors], field.characteristic
                rng = self._choices.generator(purpose, self._number, k)
                try:
                    vectors, failures = modulo(field := random_prime_field(self._choices.attempt, rng), rng), 0
                except Unlucky:
                    if (failures := failures + 1) == _MOST_UNLUCKY_PRIMES:
                        raise
                    vectors = []

        def attempt(vectors: list[Any], modulus: int) -> list[list[int]] | None:
            # Small multiples of a few long numbers look convincing too soon, so later attempts wait for a repetition.
            is_wary = self._choices.attempt and modulus.bit_length() <= most_bits
            for k, residues in enumerate(vectors):
                if k not in found and (vector := integer_multiple(list(map(int, residues)), modulus)):
                    is_repeated, earlier[k] = earlier.get(k) == vector, vector
                    if (is_repeated or not is_wary) and is_right(k, vector):
                        found[k] = vector
                    elif is_repeated:
                        raise Unlucky("a factor does not have the image by which it was tracked")
            return [found[k] for k in range(len(vectors))] if len(found) == len(vectors) else None

        if (result := reconstruct(chinese_remainders(images()), attempt, 0, most_bits)) is None:
            raise NotPolynomial("its values modulo different primes fit no coefficients within the limits")
        return result


def _weights(nvars: int, number: int, is_polynomial: bool, rng: Random) -> Array:
    """Return small weights at first, since each row costs a probe, then such as seldom give two terms one degree."""
    if not number:
        return np.array([-1 if is_polynomial and v % 2 else 1 for v in range(nvars)], np.int64)
    reach = max(2 * number, 1 << number // 2)
    pool = list(range(-reach, reach + 1))
    weights = np.array(rng.sample(pool * -(-nvars // len(pool)), nvars), np.int64)
    weights[0] += not weights.any()
    return weights
