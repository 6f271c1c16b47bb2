"""Factoring modulo a small prime p when an image has a p-th power in it.

Either a factor's multiplicity is a multiple of p, or the factor is a polynomial in t^p: all its terms have the same
weight modulo p.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import count
from random import Random

from ..._kernels.evaluation import top_face
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._steps.images.packed_source import PackedSource
from ..gcd.gcd import cofactors
from ..gcd.squarefree import squarefree_parts
from .piece import Piece


def separate(f: Packed, derivatives: Iterable[Packed], rng: Random) -> list[Piece] | None:
    """Splits `f` by gcds alone, or returns None if that splits nothing.

    The pieces are its square-free parts. If it is square-free, they are its gcd with one of the `derivatives`, which
    holds the factors on which that derivation vanishes, and the cofactor.
    """
    parts = squarefree_parts(f, rng)
    if parts != [(f, 1)]:
        return [Piece(part, multiplicity, False) for part, multiplicity in parts]
    for derivative in derivatives:
        constant, others, _ = cofactors(f, derivative)
        if len(constant) > 1 and len(others) > 1:
            return [Piece(constant, 1, False), Piece(others, 1, False)]
    return None


def derivative_in_t(source: PackedSource) -> Packed:
    """t df/dt at t = 1: each term times its power of t."""
    f = source.poly
    powers = _powers_of_t(f, source.weights).tolist()
    return Packed.from_terms(f.exponents(), [c * k for c, k in zip(f.coefficients(), powers)], f.modulus)


def _powers_of_t(f: Packed, weights: Array) -> Array:
    powers = sum(f.exponents_of(v) * weights[v] for v in weights.nonzero()[0].tolist())
    return powers - np.min(powers)


def separable_source(source: PackedSource, rng: Random) -> PackedSource:
    """A square-free polynomial under other weights, where it is no polynomial in t^p."""
    f = source.poly
    if f.modulus > source.degree or (_powers_of_t(f, source.weights) % f.modulus).any():
        return source  # the point was unlucky, and the weights are fine
    variables = [v for v in range(f.nvars) if (f.exponents_of(v) % f.modulus).any()]
    for trial in count(4):
        # The larger the scale, the less the change of one weight matters, so the leading term is unique in the end.
        weights = source.weights * (trial // 4)
        weights[rng.choice(variables)] += rng.choice((-1, 1))
        face = top_face(f.view, weights)
        if face.size == 1:
            break
    return PackedSource(f, weights, face)
