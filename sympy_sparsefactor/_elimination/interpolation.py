"""A determinant in few variables, from its values modulo primes (McClellan 1973)."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil, inf, log2, prod
from random import Random

from .._attempts.fields import random_prime_field
from .._attempts.retries import new_generator
from .._deferred import np
from .._dense.remainders import Residues, chinese_remainders
from .._errors import Unlucky
from .._kernels import power_sums
from .._kernels.field import PRIME_BITS, Field
from .._kernels.native import Array
from .._kernels.primes import chance_of_vanishing, checking_field
from .._limits import SECURITY_BITS
from .._options import current_options
from .._packed.poly import Packed
from .._probing.boxes import Grid, powers
from .._probing.determinant_box import DeterminantBox
from .bounds import Bound, Matrix

# Nanoseconds for each prime, and then for each point apart from its elimination.
_PRIME_COST, _POINT_COST = 1_000_000, 2000
_MOST_POINTS = 1 << 20


def interpolation_cost(matrix: Matrix, bound: Bound) -> float:
    """In nanoseconds."""
    if (points := bound.box) > _MOST_POINTS:
        return inf
    terms, primes = sum([len(entry) for row in matrix for entry in row]), bound.signed_bits // (PRIME_BITS - 1) + 1
    return primes * (_PRIME_COST + 100 * terms + points * (_POINT_COST + 10 * primes + terms + len(matrix) ** 3 / 6))


def interpolated_determinant(matrix: Matrix, bound: Bound) -> Packed:
    """The bound gives the numbers of points and of primes, so the result does not depend on luck."""
    if not any(map(any, matrix)):
        return matrix[0][0]
    sides = [degree + 1 for degree in bound.degrees]
    weights = np.array([prod(sides[v + 1 :]) if side > 1 else 0 for v, side in enumerate(sides)])
    images = chinese_remainders(_images(_box(matrix), weights, bound.box))
    (residues,), modulus = next(image for image in images if image[1].bit_length() > bound.signed_bits)
    places = np.array([place for place, c in enumerate(residues) if c], np.int64)
    coefficients = [int(c - modulus if 2 * c > modulus else c) for c in residues if c]
    return Packed.from_terms(places[:, None] // np.maximum(weights, 1) % np.array(sides), coefficients)


def is_singular(matrix: Matrix, bound: Bound) -> bool:
    """Tell whether the determinant is zero, from its values at random points. With `proof` the answer is always no."""
    miss = chance_of_vanishing(max(sum(bound.degrees), 1), bound.bits)
    if current_options().proof or miss > 1 / 2 or not any(map(any, matrix)):
        return False
    box, rng = _box(matrix), new_generator()
    for _ in range(ceil(SECURITY_BITS / -log2(miss))):
        field = checking_field(rng).scalar
        point = field.random(box.nvars, rng)
        if any(field.integers(box.values(field, Grid.line(point, point, range(1))))):
            return False
    return True


def _box(matrix: Matrix) -> DeterminantBox:
    return DeterminantBox([[(j, entry) for j, entry in enumerate(row) if entry] for row in matrix])


def _images(box: DeterminantBox, weights: Array, count: int) -> Iterator[Residues]:
    """Modulo one prime after another, the coefficients of the determinant with t^weights for its variables."""
    rng, attempt = Random(0), 0
    while True:
        field = random_prime_field(attempt, rng)
        try:
            yield [_image(box, field, weights, count, rng)], field.characteristic
        except Unlucky:
            attempt += 1


def _image(box: DeterminantBox, field: Field, weights: Array, count: int, rng: Random) -> list[int]:
    def values(field: Field, base: int, steps: range) -> Array:
        return box.values(field, Grid.line(field.ones(len(weights)), powers(field, base, weights), steps))

    p = field.characteristic
    base, other = rng.randrange(2, p), rng.randrange(2, p)
    nodes = field.geometric(field.elements([base]), count).ravel()
    solved = power_sums.solve_vandermonde(field, nodes, np.array([count]), values(field, base, range(count))[None])
    # No product confirms a determinant, so one more value in scalar arithmetic checks the vector kernels.
    scalar = field.scalar
    expected = scalar.matmul(scalar.geometric(scalar.elements([other]), count).T, solved)
    if scalar.integers(expected) != scalar.integers(values(scalar, other, range(1, 2))):
        raise Unlucky("the interpolated determinant fails its check")
    return field.integers(solved)
