"""Divisors over a number field, from their monic images at a chain of places."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ..._kernels.native import Array
from ..._polynomials.dense.modular import centered
from ..._polynomials.dense.remainders import Residues, chinese_remainders, reconstruct
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from .field import Poly, height_bits, primitive
from .places import Place

_SAMPLE = 6
# Each try reduces a lattice, so the next waits until the modulus is this much longer.
_GROWTH = 1.2
# Below this, a modulus has too few primes for an early try to save any.
_MANY_BITS = 200
# By which a divisor's coordinates may outgrow the dividend's, and rounding fall short of the best.
_SPARE_BITS = 4


def recover(
    place: Place,
    first: Sequence[Packed],
    dividends: Sequence[Poly],
    images_at: Callable[[Place], Sequence[Packed]],
    is_right: Callable[[list[Poly]], bool],
) -> list[Poly]:
    """The polynomials whose images at `place` are `first`, and which divide the `dividends`, one each.

    By Gauss's lemma a monic divisor times the dividend's leading coefficient has algebraic integers for coefficients,
    so there is no denominator to find (Langemyr and McCallum, J. Symbolic Comput., 1989). Times the different, those
    are in ZZ[θ]. Often they are there already, and far shorter, so one early try goes without it.
    """
    field = place.field
    leads = np.array([*(f.rows[0] for f in dividends), field.different])

    def images() -> Iterator[Residues]:
        """The last vector is the different's."""
        nonlocal place
        found = first
        while len(found) == len(first) and all(map(Packed.has_monomials_of, found, first)):
            *scales, different = leads @ place.powers % place.p
            vectors = [[c * scale % place.p for c in g.coefficients()] for g, scale in zip(found, scales)]
            yield [*vectors, [different]], place.p
            place = place.following()
            found = images_at(place)

    def attempt(vectors: list[list[int]], modulus: int, with_different: bool = True) -> list[Poly] | None:
        scale = vectors[-1][0] if with_different else 1
        residues = [np.array([int(centered(c * scale, modulus)) for c in vector], object) for vector in vectors[:-1]]
        parts = _candidates(place, first, residues)
        return parts if parts is not None and is_right(parts) else None

    remainders, parts = chinese_remainders(images()), None
    least_bits = place.bits_for(leads[:-1] @ field.matrix(field.different))
    if least_bits > _MANY_BITS:
        early = max(place.bits_for(f.rows) for f in dividends) + _SPARE_BITS * field.degree
        if 2 * early < least_bits:
            parts = reconstruct(remainders, partial(attempt, with_different=False), early, early)
    parts = parts or reconstruct(remainders, attempt, least_bits, growth=_GROWTH)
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
