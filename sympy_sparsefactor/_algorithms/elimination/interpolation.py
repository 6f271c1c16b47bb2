"""A determinant in few variables, from its values modulo primes (McClellan 1973)."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil, inf, log2, prod
from random import Random
from typing import NamedTuple

from ..._kernels import power_sums
from ..._kernels.field import PRIME_BITS, Field
from ..._kernels.native import Array
from ..._kernels.primes import chance_of_vanishing, checking_field
from ..._polynomials.dense.remainders import Residues, chinese_remainders
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import OutOfAttempts, Unlucky
from ..._shared.limits import SECURITY_BITS
from ..._shared.options import current_options
from ..._steps.attempts.fields import random_prime_field
from ..._steps.attempts.retries import new_generator
from ..._steps.probing.boxes import BlackBox, Grid, powers
from ..._steps.probing.determinant_box import DeterminantBox
from .bounds import Bound, Matrix

# Nanoseconds for each prime, and then for each point apart from its elimination.
_PRIME_COST, _POINT_COST = 1_000_000, 2000
_MOST_POINTS = 1 << 20
_MOST_UNLUCKY_PRIMES = 24


class Values(NamedTuple):
    """A way to the values of a determinant: a black box, and the terms and further products that each value takes."""

    box: Callable[[], BlackBox]
    terms: int
    products: float

    @classmethod
    def of_matrix(cls, matrix: Matrix) -> Values:
        rows = [[(j, entry) for j, entry in enumerate(row) if entry] for row in matrix]
        return cls(
            partial(DeterminantBox, rows), sum([len(entry) for row in rows for _, entry in row]), len(rows) ** 3 / 3
        )


def interpolation_cost(values: Values, bound: Bound) -> float:
    """Return the nanoseconds that `interpolated` is likely to take."""
    if (points := bound.box) > _MOST_POINTS:
        return inf
    terms, primes = values.terms, bound.signed_bits // (PRIME_BITS - 1) + 1
    return primes * (_PRIME_COST + 100 * terms + points * (_POINT_COST + 10 * primes + terms + values.products / 2))


def interpolated(values: Values, bound: Bound) -> Packed:
    """Find a polynomial from its values. The bound gives the numbers of points and of primes, so luck plays no part."""
    if not values.terms:
        return Packed.constant(len(bound.degrees), 0)
    sides = [degree + 1 for degree in bound.degrees]
    weights = np.array([prod(sides[v + 1 :]) if side > 1 else 0 for v, side in enumerate(sides)])
    images = chinese_remainders(_images(values.box(), weights, bound.box))
    (residues,), modulus = next(image for image in images if image[1].bit_length() > bound.signed_bits)
    places = np.array([place for place, c in enumerate(residues) if c], np.int64)
    coefficients = [int(c - modulus if 2 * c > modulus else c) for c in residues if c]
    return Packed.from_terms(places[:, None] // np.maximum(weights, 1) % np.array(sides), coefficients)


def is_singular(values: Values, bound: Bound) -> bool:
    """Tell whether the determinant is zero, from its values at random points. With `proof` the answer is always no."""
    miss = chance_of_vanishing(max(sum(bound.degrees), 1), bound.bits)
    if current_options().proof or miss > 1 / 2 or not values.terms:
        return False
    box, rng = values.box(), new_generator()
    for _ in range(ceil(SECURITY_BITS / -log2(miss))):
        field = checking_field(rng).scalar
        point = field.random(box.nvars, rng)
        try:
            if any(field.integers(box.values(field, Grid.line(point, point, range(1))))):
                return False
        except Unlucky:
            return False
    return True


def _images(box: BlackBox, weights: Array, count: int) -> Iterator[Residues]:
    """Modulo one prime after another, the coefficients of the determinant with t^weights for its variables."""
    rng, attempt = Random(0), 0
    while True:
        field = random_prime_field(attempt, rng)
        try:
            yield [_image(box, field, weights, count, rng)], field.characteristic
        except Unlucky:
            if (attempt := attempt + 1) == _MOST_UNLUCKY_PRIMES:
                raise OutOfAttempts(
                    "the interpolation of a determinant has failed at one prime after another"
                ) from None


def _image(box: BlackBox, field: Field, weights: Array, count: int, rng: Random) -> list[int]:
    def values(field: Field, base: int, steps: range) -> Array:
        return box.values(field, Grid.line(field.ones(len(weights)), powers(field, base, weights), steps))

    p = field.characteristic
    base, other = rng.randrange(2, p), rng.randrange(2, p)
    nodes = field.geometric(field.elements([base]), count).ravel()
    # Step 0 would be the point of ones, which is special for too many polynomials.
    sums = values(field, base, range(1, count + 1))[None]
    solved = field.multiply(
        power_sums.solve_vandermonde(field, nodes, np.array([count]), sums), field.invert(nodes)[:, None]
    )
    # No product confirms a determinant, so one more value in scalar arithmetic checks the vector kernels.
    scalar = field.scalar
    expected = scalar.matmul(scalar.geometric(scalar.elements([other]), count).T, solved)
    if scalar.integers(expected) != scalar.integers(values(scalar, other, range(1, 2))):
        raise Unlucky("the interpolated determinant fails its check")
    return field.integers(solved)
