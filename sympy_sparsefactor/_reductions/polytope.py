"""Proving a polynomial irreducible from its Newton polytope, whatever the degree and the field.

See Gao and Lauder, Decomposition of polytopes and polynomials (2001). The polytope of a product is the sum of those of
its factors, and so is its shadow on any plane.
"""

from __future__ import annotations

from collections import Counter
from math import gcd
from random import Random

from .._deferred import np
from .._dense.hulls import Point, half_hull
from .._packed.poly import Packed

MOST_TERMS = 1000
PROJECTIONS = 12
MOST_PARTIAL_SUMS = 2000


def has_indecomposable_shadow(f: Packed) -> bool:
    """If so, `f` is irreducible, given that it has no monomial content.

    One of two factors would have a single point for its shadow, and then every vertex would be that of several terms.
    """
    if len(f) > MOST_TERMS:
        return False
    exponents, rng = f.exponents()[:, f.extents.high > 0], Random(0)
    nvars = exponents.shape[1]
    for _ in range(PROJECTIONS if nvars > 2 else 1):
        plane = np.array([rng.choices(range(-4, 5), k=2) for _ in range(nvars)]) if nvars > 2 else np.eye(nvars, 2)
        points = Counter((a, b) for a, b in (exponents @ plane.astype(np.int64)).tolist())
        vertices = half_hull(sorted(points))[:-1] + half_hull(sorted(points, reverse=True))[:-1]
        if any(points[vertex] == 1 for vertex in vertices) and _is_indecomposable(vertices):
            return True
    return False


def _is_indecomposable(vertices: list[Point]) -> bool:
    """A summand is a closed path along parts of the edges. False also if there are too many paths to count."""
    edges = [(c - a, d - b) for (a, b), (c, d) in zip(vertices, vertices[1:] + vertices[:1])]
    halves = [Counter([(0, 0)]), Counter([(0, 0)])]
    for dx, dy in sorted(edges, key=lambda edge: -gcd(*edge)):
        halves.sort(key=len)
        steps = gcd(dx, dy)
        if len(halves[0]) * (steps + 1) > MOST_PARTIAL_SUMS:
            return False
        longer: Counter[Point] = Counter()
        for (x, y), paths in halves[0].items():
            for k in range(steps + 1):
                longer[x + k * dx // steps, y + k * dy // steps] += paths
        halves[0] = longer
    # The empty path and the whole boundary always close.
    return sum(paths * halves[1][-x, -y] for (x, y), paths in halves[0].items()) == 2
