"""Determinants in few variables, from their values modulo primes (McClellan 1973)."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from math import ceil, inf, log2, prod
from operator import mul
from random import Random
from typing import NamedTuple

from ..._kernels import integers, power_sums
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

# Nanoseconds for each prime, for each value apart from its elimination, and at most for solving for its coefficient.
_PRIME_COST, _VALUE_COST, _MOST_SOLVING_COST = 1_000_000, 50, 1500
_MOST_VALUES = 1 << 21
_MOST_UNLUCKY_PRIMES = 24


class Values(NamedTuple):
    """Makes a black box for `size` determinants, and counts the terms and products that one point costs it."""

    box: Callable[[], BlackBox]
    terms: int
    products: float
    size: int = 1

    @classmethod
    def of_matrix(cls, matrix: Matrix) -> Values:
        rows = [[(j, entry) for j, entry in enumerate(row) if entry] for row in matrix]
        return cls(
            partial(DeterminantBox, rows), sum([len(entry) for row in rows for _, entry in row]), len(rows) ** 3 / 3
        )


def interpolation_cost(values: Values, bound: Bound) -> float:
    """Return the nanoseconds that `interpolated` is likely to take."""
    if (points := bound.box) * values.size > _MOST_VALUES:
        return inf
    terms, primes = values.terms, bound.signed_bits // (PRIME_BITS - 1) + 1
    solving = _VALUE_COST + 3 * primes + min(max(_sides(bound)) / 3, _MOST_SOLVING_COST)
    return primes * (_PRIME_COST + 100 * terms + points * (values.size * solving + terms + values.products / 2))


def interpolated(values: Values, bound: Bound) -> list[Packed]:
    """Find the polynomials of a box. The bound gives the numbers of points and of primes, so luck plays no part."""
    if not values.terms:
        return [Packed.constant(len(bound.degrees), 0)]
    images = chinese_remainders(_images(values.box(), bound))
    (residues,), modulus = next(image for image in images if image[1].bit_length() > bound.signed_bits)
    found, radices = [], [degree + 1 for degree in bound.degrees]
    for limbs in np.split(integers.centered_multiple(residues, 1, modulus)[0], values.size):
        places = np.flatnonzero(limbs.any(axis=1))[::-1]
        found.append(Packed.from_terms(places[:, None] // _place_values(radices) % radices, limbs[places]))
    return found


def _place_values(radices: list[int]) -> Array:
    return np.array([prod(radices[v + 1 :]) for v in range(len(radices))], np.int64)


def _sides(bound: Bound) -> tuple[int, int]:
    """Return the numbers of monomials in the first variables and in the others, for the most even split."""
    first = min(accumulate([degree + 1 for degree in bound.degrees], mul, initial=1), key=lambda n: n + bound.box // n)
    return first, bound.box // first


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


def _images(box: BlackBox, bound: Bound) -> Iterator[Residues]:
    """Yield all the coefficients in ascending order, modulo one prime after another."""
    rng, attempt = Random(0), 0
    while True:
        field = random_prime_field(attempt, rng)
        try:
            yield [_image(box, field, bound, rng).reshape(-1, 1)], field.characteristic
        except Unlucky:
            if (attempt := attempt + 1) == _MOST_UNLUCKY_PRIMES:
                raise OutOfAttempts(
                    "the interpolation of a determinant has failed at one prime after another"
                ) from None


def _image(box: BlackBox, field: Field, bound: Bound, rng: Random) -> Array:
    """Return the coefficients of the box's polynomials modulo one prime.

    By Kronecker substitution, the first variables are powers of s and the others of t, which run over a grid.
    """
    sides, places = _sides(bound), _place_values([degree + 1 for degree in bound.degrees])
    in_s, in_t = np.divmod(places, sides[1])

    def values(field: Field, s: int, t: int, shape: tuple[int, int]) -> Array:
        # Step 0 would be the point of ones, which is special for too many polynomials.
        grid = Grid(
            field.ones(len(places)), powers(field, t, in_t), range(1, shape[1] + 1), s, in_s, range(1, shape[0] + 1)
        )
        return box.values(field, grid).reshape(-1, *shape)

    scalar, (s, t, *others) = field.scalar, [rng.randrange(2, field.characteristic) for _ in range(4)]
    found = values(field, s, t, sides)
    for base, side in (t, sides[1]), (s, sides[0]):
        nodes = field.geometric(field.elements([base]), side).ravel()
        solved = power_sums.solve_vandermonde(field, nodes, np.array([side]), found.reshape(1, -1, side))
        found = field.multiply(solved.T, field.invert(nodes)).reshape(len(found), -1, side).swapaxes(1, 2)
    # No product confirms a determinant, so one more value in scalar arithmetic checks the vector kernels.
    expected = found = np.ascontiguousarray(found)
    for base, side in zip(others[::-1], sides[::-1]):
        expected = scalar.matmul(expected.reshape(-1, side), scalar.geometric(scalar.elements([base]), side))
    if scalar.integers(expected) != scalar.integers(values(scalar, others[0], others[1], (1, 1))):
        raise Unlucky("the interpolated determinant fails its check")
    return found
