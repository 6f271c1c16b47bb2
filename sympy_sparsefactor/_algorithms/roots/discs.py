"""Isolating discs for the roots of a square-free polynomial, and exact comparisons of their coordinates.

Aberth's (1973) iteration finds all the roots at once, from Bini's (1996) starting points. The disc of radius n |f / f'|
around any point holds a root, so n disjoint ones hold one each. Every such radius allows for the errors of rounding.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import Any

import gmpy2
from gmpy2 import mpc, mpfr, mpq

from ..._polynomials.dense.hulls import half_hull

REAL, IMAGINARY = 0, 1
_FIRST_BITS, _GUARD_BITS = 64, 32


def arithmetic(bits: int) -> Any:
    """Return a context of our own, whatever the program has set."""
    return gmpy2.context(precision=bits, emax=gmpy2.get_emax_max(), emin=gmpy2.get_emin_min())


def _newton(f: Sequence[Any], z: Any, bits: int) -> tuple[Any, Any]:
    """Return f / f' at a point, and the radius of a disc around it that holds a root."""
    value = slope = mpc(0)
    for c in f:
        slope, value = slope * z + value, value * z + c
    with arithmetic(_FIRST_BITS):
        size, height, steepness = abs(z), mpfr(0), mpfr(0)
        for c in f:
            steepness, height = steepness * size + height, height * size + abs(c)
        error = gmpy2.mul_2exp(mpfr(len(f)), 4) / gmpy2.exp2(bits)
        least_slope = abs(slope) - error * steepness
        radius = len(f) * (abs(value) + error * height) / least_slope if least_slope > abs(slope) / 2 else gmpy2.inf()
    return value / slope if slope != 0 else mpc(0), radius  # gmpy2 takes every complex number for true


class Root:
    """The only root of f within `reach` of `origin`. It is also within `radius` of `center`, which moves nearer."""

    def __init__(self, f: tuple[Any, ...], center: Any, radius: Any, reach: Any, bits: int) -> None:
        self.f, self._origin, self._reach = f, center, reach
        self._state = center, radius, bits  # changed in one step, since threads may share a root
        self._exact: list[Any] = [None, None]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Root) and (self.f, self._origin) == (other.f, other._origin)

    def __hash__(self) -> int:
        return hash(self.f)

    def estimate(self, axis: int, error: Any) -> Any:
        """Return a rational number that is within this error of one coordinate."""
        while (state := self._state)[1] > error:
            self._refine(*state)
        return _coordinate(state[0], axis)

    def _refine(self, center: Any, radius: Any, bits: int) -> None:
        """Take Newton's steps for as long as they gain, with twice the precision."""
        with arithmetic(bits := 2 * bits):
            z, step = mpc(center), mpc(0)
            for _ in range(bits.bit_length()):
                step, new = _newton(self.f, z := z - step, bits)
                if abs(z - self._origin) + new < self._reach and new < radius:
                    center, radius = z, new
                if abs(step) * gmpy2.exp2(bits - _GUARD_BITS) < abs(z) or new > 64 * len(self.f) * abs(step):
                    break
        self._state = center, radius, bits

    def side_of(self, axis: int, line: Any) -> int:
        """Return the sign of one coordinate minus a rational number."""
        while self._exact[axis] is None:
            center, radius, bits = self._state
            if abs(distance := _coordinate(center, axis) - line) > radius:
                return 1 if distance > 0 else -1
            if self._is_on(axis, line, radius):
                self._exact[axis] = line
            else:
                self._refine(center, radius, bits)
        return (self._exact[axis] > line) - (self._exact[axis] < line)

    def _is_on(self, axis: int, line: Any, radius: Any) -> bool:
        """Tell whether a root that is so near to a line must lie on it."""
        f, n = self.f, len(self.f) - 1
        if not line and (axis == IMAGINARY or not any(f[1::2])):
            return True  # its mirror image is a root too, and within reach
        # Twice the distance, times the denominator and f's leading coefficient, is an algebraic integer (Liouville).
        most = 4 * line.denominator * (abs(f[0]) * (1 + abs(line)) + max(map(abs, f)))
        return not radius or gmpy2.get_exp(radius) < -(n * n + 1) * (int(most) + 1).bit_length() - 3


def _coordinate(z: Any, axis: int) -> Any:
    return mpq(*(z.imag if axis else z.real).as_integer_ratio())


def isolated_roots(coefficients: Sequence[int]) -> list[Root]:
    """Return all the roots of a square-free polynomial without the root 0, whose leading coefficient comes first."""
    f, bits = tuple(map(gmpy2.mpz, coefficients)), _FIRST_BITS
    with arithmetic(bits):
        points = _starting_points(f)
    while True:
        with arithmetic(bits):
            points = list(map(mpc, points))
            radii = _iterated(f, points, bits)
            reaches = [gmpy2.inf()] * len(points)
            for i, j in combinations(range(len(points)), 2):
                half = abs(points[i] - points[j]) / 2.1
                reaches[i], reaches[j] = min(reaches[i], half), min(reaches[j], half)
            # With this much room, Newton's steps converge and a mirror image stays within reach.
            if all(8 * len(f) * radius < reach for radius, reach in zip(radii, reaches)):
                return [Root(f, z, radius, reach, bits) for z, radius, reach in zip(points, radii, reaches)]
        bits *= 2


def _starting_points(f: Sequence[Any]) -> list[Any]:
    """Spread the points over the circles that the Newton polygon of the coefficients' lengths suggests."""
    points = []
    lengths = [(len(f) - 1 - k, c.bit_length()) for k, c in enumerate(f) if c]
    for (j, b), (i, a) in pairwise(half_hull(lengths)):
        radius = gmpy2.exp2(mpfr(a - b) / (j - i))
        points += [gmpy2.rect(radius, mpfr(6.283 * (k / (j - i) + i / len(f)) + 0.7)) for k in range(j - i)]
    return points


def _iterated(f: Sequence[Any], points: list[Any], bits: int) -> list[Any]:
    """Move the points until rounding hides their errors, and return their radii."""
    radii, moving = [gmpy2.inf()] * len(points), list(range(len(points)))
    for _ in range(bits + len(f)):
        for i in list(moving):
            step, radii[i] = _newton(f, z := points[i], bits)
            if radii[i] > 3 * len(f) * abs(step) and radii[i] != gmpy2.inf():
                moving.remove(i)
            elif (divisor := 1 - step * sum([1 / (z - other) for other in points if other != z])) != 0:
                points[i], radii[i] = z - step / divisor, gmpy2.inf()
        if not moving:
            break
    return radii
