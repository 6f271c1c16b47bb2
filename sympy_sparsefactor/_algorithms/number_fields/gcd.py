"""Gcds, exact quotients and square-free factorization over a number field."""

from __future__ import annotations

from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Unlucky
from ..._steps.attempts.retries import new_generator, retry
from ..gcd import gcd, squarefree
from . import univariate
from .field import NumberField, Poly
from .places import Place, first_place
from .recovery import recover

Powers = list[tuple[Poly, int]]


def cofactors(field: NumberField, f: Poly, g: Poly) -> list[Poly]:
    """The gcd, and `f` and `g` divided by it."""
    return list(univariate.cofactors(field, f, g) or _from_places(field, f, g))


def common_divisor(field: NumberField, f: Poly, g: Poly) -> Poly:
    """The gcd alone."""
    return next(iter(univariate.cofactors(field, f, g) or _from_places(field, f, g)))


def _from_places(field: NumberField, f: Poly, g: Poly) -> list[Poly]:
    """A common divisor of the degrees of an image's gcd is the greatest."""
    rng = new_generator()

    def images_at(place: Place) -> list[Packed]:
        return [part.primitive()[1] for part in gcd.cofactors(place.image(f), place.image(g))]

    def is_right(parts: list[Poly]) -> bool:
        return field.is_product(f, parts[:2]) and field.is_product(g, parts[::2])

    def attempt(number: int) -> list[Poly]:
        place = first_place(field, number, rng)
        first = images_at(place)
        if len(first[0]) > 1:
            return recover(place, first, [f, f, g], images_at, is_right)
        shift = -first[0].extents.low
        return [Poly(first[0], field.one[None]), *(Poly(h.support.shifted(shift), h.rows) for h in (f, g))]

    return retry(attempt)


def quotient(field: NumberField, f: Poly, g: Poly) -> Poly:
    """f / g. Raises InexactDivision if there is a remainder, as some image then has."""
    rng = new_generator()

    def images_at(place: Place) -> list[Packed]:
        return [exact_quotient(place.image(f), place.image(g)).primitive()[1]]

    def attempt(number: int) -> Poly:
        place = first_place(field, number, rng)
        return recover(place, images_at(place), [f], images_at, lambda parts: field.is_product(f, [g, *parts]))[0]

    return retry(attempt)


def sqf_list(field: NumberField, f: Poly) -> Powers:
    """One part for each multiplicity, in ascending order. Parts are square-free and coprime if their images are."""
    rng = new_generator()

    def attempt(number: int) -> Powers:
        place = first_place(field, number, rng)
        first, multiplicities = zip(*squarefree.sqf_list(place.image(f))[1])
        if multiplicities == (1,):
            return [(f, 1)]

        def images_at(place: Place) -> tuple[Packed, ...]:
            images, others = zip(*squarefree.sqf_list(place.image(f))[1])
            if others != multiplicities:
                raise Unlucky("the images modulo two primes have different multiplicities")
            return images

        def is_right(parts: list[Poly]) -> bool:
            return field.is_product(f, list(map(field.power, parts, multiplicities)))

        return list(zip(recover(place, first, [f] * len(first), images_at, is_right), multiplicities))

    return [] if f.is_constant else retry(attempt)
