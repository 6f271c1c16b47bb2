"""The search for small regularizing weights (Demin and van der Hoeven 2024, section 2.7)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from random import Random

from ..._kernels.evaluation import MOST_FACE_INDICES, Face, top_face
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.phases import phase

_SEARCHED_AT_ONCE = 1 << 14


@phase("weights")
def regularizing_weights(polys: Sequence[Packed], rng: Random) -> tuple[Array, list[Face]]:
    """Weights under which each polynomial has a single heaviest term, with a small degree, and those terms' faces.

    Start from the best single variable, and nudge the weights towards a vertex of the top face until it is one. The
    nudges grow, in case they keep undoing each other: wide random weights isolate a vertex more often than not.
    """
    extents = [poly.extents for poly in polys]
    spans = np.add.reduce([extent.high for extent in extents])
    crowds = np.maximum.reduce([[extent.terms_at_high, extent.terms_at_low] for extent in extents])
    weights = np.zeros(len(spans), np.int64)
    side, variable = _nudge(weights, spans, crowds, spans > 0, 1, rng)
    faces = [_end_face(poly, side, variable) for poly in polys]
    for step in count(1):
        crowded = [(poly, face) for poly, face in zip(polys, faces) if face.size > 1]
        if not crowded:
            break
        poly, face = crowded[0]
        _nudge_to_vertex(weights, spans, poly.exponents(face.indices), 1 + step // 4, rng)
        faces = [top_face(poly.view, weights) for poly in polys]
    return weights, faces


def _end_face(poly: Packed, side: int, variable: int) -> Face:
    """`top_face` for one weight of 1 (side 0) or -1 (side 1). The extents tell its size, so the search stops early."""
    extents, sign = poly.extents, 1 - 2 * side
    bottom, top = (int(end[variable]) for end in (extents.low, extents.high)[::sign])
    size = int((extents.terms_at_high, extents.terms_at_low)[side][variable])
    found, missing = [], min(size, MOST_FACE_INDICES)
    for first in range(0, len(poly), _SEARCHED_AT_ONCE):
        exponents = poly.exponents_of(variable, slice(first, first + _SEARCHED_AT_ONCE))
        found.append(first + (exponents == top).nonzero()[0][:missing])
        if not (missing := missing - len(found[-1])):
            break
    return Face(sign * bottom, sign * top, size, np.concatenate(found))


def _nudge(weights: Array, spans: Array, crowds: Array, allowed: Array, most: int, rng: Random) -> tuple[int, int]:
    """Move one weight up (side 0) or down (side 1), where `crowds` says how many terms would still tie."""
    jitter = 1 + np.frombuffer(rng.randbytes(crowds.size), np.uint8).reshape(crowds.shape) / 512
    costs = np.where(allowed, spans * (1 + np.log2(crowds) / 2) * jitter, np.inf)
    side, variable = divmod(int(costs.argmin()), len(weights))
    weights[variable] += (1 - 2 * side) * rng.randint(1, most)
    return side, variable


def _nudge_to_vertex(weights: Array, spans: Array, ties: Array, most: int, rng: Random) -> None:
    while len(ties) > 1:
        at_ends = ties == ties.max(axis=0), ties == ties.min(axis=0)
        crowds = np.sum(at_ends, axis=1)
        side, variable = _nudge(weights, spans, crowds, crowds[0] < len(ties), most, rng)
        ties = ties[at_ends[side][:, variable]]
