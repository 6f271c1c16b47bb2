"""Divisors over a number field, from their monic images at a chain of places."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from .._dense.remainders import Remainders
from .._errors import Unlucky
from .._kernels.native import Array
from .._packed.poly import Packed
from .field import Poly, height_bits, primitive
from .places import Place

_SAMPLE = 6


def recover(
    place: Place,
    first: Sequence[Packed],
    dividends: Sequence[Poly],
    images_at: Callable[[Place], Sequence[Packed]],
    is_right: Callable[[list[Poly]], bool],
) -> list[Poly]:
    """The polynomials whose images at `place` are `first`, and which divide the `dividends`, one each.

    By Gauss's lemma a monic divisor times the dividend's leading coefficient has algebraic integers for coefficients,
    so there is no denominator to find (Langemyr and McCallum, J. Symbolic Comput., 1989).
    """
    field = place.field
    leads = np.array([f.rows[0] for f in dividends]) @ field.matrix(field.different)
    residues = [Remainders(len(image)) for image in first]
    images, tried = first, 0
    while True:
        for known, image, lead in zip(residues, images, leads @ place.powers % place.p):
            known.include(image.scaled(lead).coefficients(), place.p)
        if place.is_short(leads) and place.modulus.bit_length() > 1.2 * tried:
            tried = place.modulus.bit_length()
            parts = _candidates(place, first, [np.array(known.balanced(), object) for known in residues])
            if parts is not None and is_right(parts):
                return parts
        place = place.following()
        images = images_at(place)
        if len(images) != len(first) or not all(map(Packed.has_monomials_of, images, first)):
            raise Unlucky("the images modulo two primes have different terms")


def _candidates(place: Place, supports: Sequence[Packed], residues: list[Array]) -> list[Poly] | None:
    sample = np.concatenate([known[:: -(len(known) // _SAMPLE + 1)] for known in residues])
    if not place.is_short(place.elements(sample)):
        return None
    parts = []
    for support, known in zip(supports, residues):
        part = Poly(support, place.elements(known))
        if not place.is_short(part.rows):
            return None
        parts.append(min(primitive(part), place.field.monic(part), key=lambda f: height_bits(f.rows)))
    return parts
