"""Gcds, factors and square-free parts of short polynomials over ZZ whose coefficients outgrow the small path."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import gmpy2

from .._costs import estimates
from .._errors import InexactDivision
from .._packed import small
from .._packed.arithmetic import product
from .._packed.division import exact_quotient
from .._packed.poly import Factors, Packed
from .._recovery.small_images import images_of, lifted


def cofactors(f: Packed, g: Packed) -> tuple[Packed, Packed, Packed] | None:
    """Of primitive polynomials, or None for the general path.

    No image's gcd has a lower leading monomial than the gcd, so a common divisor with that monomial is the greatest.
    """
    if not estimates.small_images_repay([f, g]):
        return None

    def gcds() -> Iterator[list[Packed]]:
        for images in images_of([f, g]):
            if (common := small.gcd(*images)) is None:
                return
            yield [common]

    def accept(candidates: list[Packed]) -> tuple[Packed, Packed, Packed] | None:
        (common,) = candidates
        try:
            return common, exact_quotient(f, common), exact_quotient(g, common)
        except InexactDivision:
            return None

    if (first := next(further := gcds(), None)) is None:
        return None
    if len(first[0]) == 1:
        return Packed.constant(f.nvars, 1), f, g
    scale = int(gmpy2.gcd(f.coefficient(0), g.coefficient(0)))
    return lifted(first, further, scale, min(f.height_bits, g.height_bits), accept)


def pieces(operation: int, f: Packed) -> tuple[Factors, Packed | None] | None:
    """Some factors or square-free parts of a primitive f without monomial content, and the rest of f if that may split.

    Only its monomials and multiplicity tell a factor from the others modulo different primes, so those that share
    them stay in the rest. None if that leaves nothing found.
    """
    if not estimates.small_images_repay([f]):
        return None

    def factorizations() -> Iterator[Factors]:
        for (image,) in images_of([f]):
            if (found := small.pieces(operation, image)) is None or found[2]:
                return
            yield found[1]

    if (modular := next(further := factorizations(), None)) is None:
        return None
    if [k for _, k in modular] == [1]:
        return [(f, 1)], None
    chosen = _distinctive(modular)
    simple = [shape for shape in chosen if shape[1] == 1]
    if len(chosen) == len(modular) and simple:
        del chosen[simple[-1]]  # the longest is left to the division
    if not chosen:
        return None
    multiplicities = [k for _, k in chosen]
    left = sum(k for _, k in modular) - sum(multiplicities)

    def accept(candidates: list[Packed]) -> tuple[Factors, Packed | None] | None:
        found = list(zip(candidates, multiplicities))
        try:
            rest = exact_quotient(f, product([g**k for g, k in found]))
        except InexactDivision:
            return None
        return (found, rest) if left > 1 else ([*found, (rest, 1)] if left else found, None)

    others = ([image for shape, image in _distinctive(factors).items() if shape in chosen] for factors in further)
    return lifted(list(chosen.values()), others, f.coefficient(0), f.height_bits, accept)


def _distinctive(factors: Factors) -> dict[tuple[bytes, int], Packed]:
    """The factors whose monomials and multiplicity no other one shares, by those."""
    shapes = [(small.monomials_of(g), k) for g, k in factors]
    counts = Counter(shapes)
    return {shape: g for shape, (g, _) in zip(shapes, factors) if counts[shape] == 1}
