"""Sums and products of packed polynomials in the same variables and modulus."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from math import prod

from ..._kernels import integers, terms
from ..._kernels.memory import joined
from ..._shared.deferred import np
from ..._shared.limits import check_expansion
from . import multiplication
from .terms import PackedTerms, Poly

_MANY_TERMS = 10**8


def check_same_ring(f: PackedTerms, g: PackedTerms) -> None:
    if f.nvars != g.nvars:
        raise ValueError(f"the polynomials have different numbers of variables: {f.nvars} and {g.nvars}")
    if f.modulus != g.modulus:
        raise ValueError(f"the polynomials have different moduli: {f.modulus or None} and {g.modulus or None}")


def total(polys: Iterable[Poly]) -> Poly:
    """The sum of one or more polynomials."""
    first, *others = parts = list(polys)
    if not others:
        return first
    for other in others:
        check_same_ring(first, other)
    bits, width = max([f.bits for f in parts]), max([f.limbs.shape[1] for f in parts])
    exponent_words = joined([f.exponent_words if f.bits == bits else terms.repack(f.view, bits) for f in parts])
    limbs = joined([integers.resized(f.limbs, width) for f in parts])
    return first.from_words(first.nvars, bits, exponent_words, limbs, first.modulus)


def product(polys: Iterable[Poly]) -> Poly:
    """The product of one or more polynomials, from left to right."""
    first, *others = parts = list(polys)
    for other in others:
        check_same_ring(first, other)
    if len(parts) > 2 and prod(map(len, parts)) > _MANY_TERMS:
        check_expansion(_fewest_terms(parts), 1, 0)
    return reduce(multiplication.multiply, others, first)


def _fewest_terms(parts: Sequence[PackedTerms]) -> int:
    """A size that some partial product reaches, whatever cancels.

    A factor that brings a new variable at least doubles the vertices of the Newton polytope, and one that has only new
    variables multiplies the terms.
    """
    seen, vertices, terms, most = np.zeros(parts[0].nvars, bool), 1, 1, 1
    for f in parts:
        varying = f.extents.high > f.extents.low
        if (varying & ~seen).any():
            vertices *= 2
        terms = vertices if (varying & seen).any() else terms * len(f)
        seen, most = seen | varying, max(most, terms)
    return most
