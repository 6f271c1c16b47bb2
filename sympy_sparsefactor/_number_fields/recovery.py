"""Divisors over a number field, from their monic images at a chain of places."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from .._dense.modular import centered
from .._dense.remainders import Residues, chinese_remainders, reconstruct
from .._errors import Unlucky
from .._kernels.native import Array
from .._packed.poly import Packed
from .field import Poly, height_bits, primitive
from .places import Place

_SAMPLE = 6
# Each try reduces a lattice, so the next waits until the modulus is this much longer.
_GROWTH = 1.2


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

    def images() -> Iterator[Residues]:
        nonlocal place
        found = first
        while len(found) == len(first) and all(map(Packed.has_monomials_of, found, first)):
            scales = leads @ place.powers % place.p
            yield [[c * scale % place.p for c in g.coefficients()] for g, scale in zip(found, scales)], place.p
            place = place.following()
            found = images_at(place)

    def attempt(vectors: list[list[int]], modulus: int) -> list[Poly] | None:
        residues = [np.array([int(centered(c, modulus)) for c in vector], object) for vector in vectors]
        parts = _candidates(place, first, residues)
        return parts if parts is not None and is_right(parts) else None

    parts = reconstruct(chinese_remainders(images()), attempt, place.bits_for(leads), growth=_GROWTH)
    if parts is None:
        raise Unlucky("the images modulo two primes have different terms")
    return parts


def _candidates(place: Place, supports: Sequence[Packed], residues: list[Array]) -> list[Poly] | None:
    sample = np.concatenate([known[:: -(len(known) // _SAMPLE + 1)] for known in residues])
    if sum(map(len, residues)) > 4 * len(sample) and not place.is_short(place.elements(sample)):
        return None
    parts = []
    for support, known in zip(supports, residues):
        part = Poly(support, place.elements(known))
        if not place.is_short(part.rows):
            return None
        parts.append(min(primitive(part), place.field.monic(part), key=lambda f: height_bits(f.rows)))
    return parts
