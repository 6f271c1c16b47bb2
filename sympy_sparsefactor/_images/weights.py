"""The search for small regularizing weights (Demin and van der Hoeven 2024, section 2.7)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count
from random import Random

import numpy as np

from .._kernels.evaluation import Face, top_face
from .._kernels.native import Array
from .._packed.poly import Packed
from .._phases import phase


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
    _nudge(weights, spans, crowds, spans > 0, 1, rng)
    for step in count(1):
        faces = [top_face(poly.view, weights) for poly in polys]
        crowded = [(poly, face) for poly, face in zip(polys, faces) if face.size > 1]
        if not crowded:
            break
        poly, face = crowded[0]
        _nudge_to_vertex(weights, spans, poly.exponents(face.indices), 1 + step // 4, rng)
    return weights, faces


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
