"""Convex hulls of integer points in the plane, by Andrew's monotone chain."""

from __future__ import annotations

from collections.abc import Iterable

Point = tuple[int, int]


def half_hull(points: Iterable[Point]) -> list[Point]:
    """The vertices of the lower boundary for points in ascending order, and of the upper one for descending order.

    >>> half_hull([(0, 0), (1, 1), (2, -2), (3, -1), (4, 0)])
    [(0, 0), (2, -2), (4, 0)]
    """
    chain: list[Point] = []
    for x, y in points:
        while len(chain) > 1:
            (a, b), (c, d) = chain[-2], chain[-1]
            if (c - a) * (y - b) > (d - b) * (x - a):
                break
            chain.pop()
        chain.append((x, y))
    return chain
