"""Factorization over a number field, by grouping the factors modulo primes."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby
from random import Random

from ..._polynomials.packed.arithmetic import product
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._steps.attempts.retries import new_generator, retry
from ..._steps.reductions.monomials import monomial_factors, strip_monomial
from ..factoring import factor
from .field import NumberField, Poly
from .gcd import Powers, sqf_list
from .norm import Norm
from .places import Place, first_place
from .recovery import recover

Groups = list[list[Packed]]


def factor_list(field: NumberField, f: Poly) -> Powers:
    """The irreducible factors with their multiplicities, in no particular order."""
    support, powers = strip_monomial(f.support)
    factors = [(Poly(variable, field.one[None]), k) for variable, k in monomial_factors(support, powers)]
    rng = new_generator()
    for part, multiplicity in _coprime_parts(field, Poly(support, f.rows)):
        for piece, irreducible in _by_supports(field, part, rng):
            factors += [(g, multiplicity) for g in ([piece] if irreducible else _by_norm(field, piece, rng))]
    return factors


def _coprime_parts(field: NumberField, f: Poly) -> Powers:
    """Square-free parts. A polynomial with rational coefficients is cheaply split further, over ZZ."""
    if f.rows[:, 1:].any():
        return sqf_list(field, f)
    powers = factor.factor_list(f.support.with_coefficients(f.rows[:, 0].tolist()))[1]
    return [(Poly(g, np.outer(np.array(g.coefficients(), object), field.one)), k) for g, k in powers]


def _by_supports(field: NumberField, f: Poly, rng: Random) -> list[tuple[Poly, bool]]:
    """Pieces of `f`, and whether each is irreducible, as its image then is.

    Conjugate factors have the same monomials. So if the factors modulo a prime are the absolute ones, as they nearly
    always are in several variables, all those with the same monomials make up a divisor. If they are not, some other
    prime shows that by splitting `f` differently.
    """

    def groups_at(place: Place) -> Groups:
        return [list(group) for _, group in groupby(sorted(_modular_factors(place, f), key=_support), _support)]

    def same_groups_at(place: Place) -> Groups:
        groups = groups_at(place)
        if list(map(len, groups)) != list(map(len, first)):
            raise Unlucky("the images modulo two primes split differently")
        return groups

    try:
        place = first_place(field, 0, rng)
        first = groups_at(place)
        pieces = _divisors(place, f, first, same_groups_at) if len(first) > 1 else [f]
    except Unlucky:
        return [(f, False)]
    return [(piece, len(group) == 1) for piece, group in zip(pieces, first)]


def _support(f: Packed) -> tuple[int, bytes]:
    return f.bits, f.exponent_words.tobytes()


def _by_norm(field: NumberField, f: Poly, rng: Random) -> list[Poly]:
    """A divisor that goes with just one factor of the norm is irreducible."""

    def attempt(number: int) -> list[Poly]:
        norm = Norm(field, f, number, rng)
        if len(norm.factors) == 1:
            return [f]

        def groups_at(place: Place) -> Groups:
            return norm.groups(place, _modular_factors(place, f))

        place = first_place(field, number // 2, rng)  # the first failure is hardly ever the primes' fault
        return _divisors(place, f, groups_at(place), groups_at)

    return retry(attempt)


def _modular_factors(place: Place, f: Poly) -> list[Packed]:
    powers = factor.factor_list(place.image(f))[1]
    if any(multiplicity > 1 for _, multiplicity in powers):
        raise Unlucky("the image modulo the prime is not square-free")
    return [g for g, _ in powers]


def _divisors(place: Place, f: Poly, first: Groups, groups_at: Callable[[Place], Groups]) -> list[Poly]:
    return recover(
        place,
        list(map(product, first)),
        [f] * len(first),
        lambda later: list(map(product, groups_at(later))),
        lambda parts: place.field.is_product(f, parts),
    )
