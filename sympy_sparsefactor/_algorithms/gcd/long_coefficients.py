"""Gcds, factors and square-free parts of short polynomials over ZZ whose coefficients outgrow the small path."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

import gmpy2

from ..._kernels import integers
from ..._polynomials.packed import small
from ..._polynomials.packed.arithmetic import product
from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.errors import InexactDivision
from ..._steps.costs import estimates
from ..._steps.recovery.small_images import evident_lifts, images_of, lifted

# Where further images would not repay, the first gets this share of the steps: enough to show the inputs coprime.
_SHARE_OF_A_LONE_IMAGE = 1 / 25


def cofactors(f: Packed, g: Packed, with_cofactors: bool = True) -> tuple[Packed, ...] | None:
    """The gcd, and then both cofactors if they are wanted. None for the general path.

    No image's gcd has a lower leading monomial than the gcd, so a common divisor with that monomial is the greatest.
    """
    if not (len(f) and len(g) and small.has_long_coefficients(f, g)):
        return None
    repays = estimates.small_images_repay([f, g])

    def gcds() -> Iterator[list[Packed]]:
        for images in images_of([f, g]):
            if (common := small.gcd(images[0], images[1], 1 if repays else _SHARE_OF_A_LONE_IMAGE)) is None:
                return
            yield [common]

    def accept(candidates: list[Packed]) -> tuple[Packed, ...] | None:
        common = candidates[0].scaled(content)
        if len(common) == 1 and not with_cofactors:
            return (common,)
        try:
            return common, exact_quotient(f, common), exact_quotient(g, common)
        except InexactDivision:
            return None

    if (first := next(further := gcds(), None)) is None:
        return None
    leads = int(gmpy2.gcd(f.coefficient(0), g.coefficient(0)))
    content = integers.content(g.limbs, integers.content(f.limbs, leads))
    (evident,) = evident_lifts(first, [f, g]) if len(first[0]) > 1 else [first[0].reduced(0)]
    if evident and (found := accept([evident])):
        return found
    if not repays:
        return None
    scale = leads // content
    return lifted(first, further, scale, min(f.height_bits, g.height_bits), accept)


def pieces(operation: int, f: Packed) -> tuple[Factors, Packed | None] | None:
    """Some factors or square-free parts of a primitive f without monomial content, and the rest of f if that may split.

    Those that can be read off one image come first. Else only its monomials and multiplicity tell a factor from the
    others modulo different primes, so those that share them stay in the rest.

    None if nothing is found.
    """
    if not small.has_long_coefficients(f):
        return None
    images = (small.pieces(operation, image, is_image=True) for (image,) in images_of([f]))
    if not (first := next(images)) or not (modular := first[1]):
        return None
    # A piece that the small path has left counts as two, so that the rest is not taken for finished.
    parts = sum([k for _, k in modular]) + 2 * len(first[2])
    if parts == 1:
        return [(f, 1)], None
    # The longest simple factor is left to the division.
    wanted = dict(modular)
    if not first[2] and (simple := [g for g, k in modular if k == 1]):
        del wanted[simple[-1]]
    evident = [(g, k) for g, k in zip(evident_lifts(list(wanted), [f]), wanted.values()) if g]
    # The rest takes a new image, which a few of many factors do not repay.
    if 4 * len(evident) >= len(wanted) and (found := _with_rest(f, evident, parts)):
        return found
    if first[2] or not estimates.small_images_repay([f]):
        return None
    further = (image[1] for image in takewhile(lambda image: image and not image[2], images) if image)
    chosen = {shape: g for shape, g in _distinctive(modular).items() if g in wanted} or _distinctive(modular)
    if not chosen:
        return None

    def accept(candidates: list[Packed]) -> tuple[Factors, Packed | None] | None:
        return _with_rest(f, [(g, k) for g, (_, k) in zip(candidates, chosen)], parts)

    others = ([image for shape, image in _distinctive(factors).items() if shape in chosen] for factors in further)
    return lifted(list(chosen.values()), others, f.coefficient(0), f.height_bits, accept)


def _with_rest(f: Packed, found: Factors, parts: int) -> tuple[Factors, Packed | None] | None:
    """The result of `pieces`, if these lifts of some of the modular factors, which are `parts` in all, divide f."""
    try:
        rest = exact_quotient(f, product([g**k for g, k in found]))
    except InexactDivision:
        return None
    left = parts - sum(k for _, k in found)
    return (found, rest) if left > 1 else ([*found, (rest, 1)] if left else found, None)


def _distinctive(factors: Factors) -> dict[tuple[bytes, int], Packed]:
    """The factors whose monomials and multiplicity no other one shares, by those."""
    shapes = [(small.monomials_of(g), k) for g, k in factors]
    counts = Counter(shapes)
    return {shape: g for shape, (g, _) in zip(shapes, factors) if counts[shape] == 1}
