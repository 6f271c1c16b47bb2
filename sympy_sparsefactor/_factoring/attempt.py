"""One attempt at splitting a polynomial by Hensel lifting: an image, its lift, the integers, and the check."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from random import Random
from typing import NamedTuple

from .._attempts.check import have_images
from .._attempts.fields import image_field, random_prime_field
from .._costs import estimates
from .._errors import Conjugates, Unlucky
from .._images.packed_source import PackedSource
from .._interpolation.frame import Lifts
from .._kernels import primes
from .._kernels.field import Field
from .._packed.poly import Packed
from .._recovery.coefficients import (
    Approximation,
    Parts,
    by_further_primes,
    completed,
    divisor_bits,
    modular_parts,
    over_field,
    recover,
)
from .._recovery.padic import lift_digits
from .._splitting.conjugates import reject_conjugates
from .._splitting.integer_image import IntegerImage
from .._splitting.recombination import local_factors, recombined
from .._splitting.splitting import Splitting
from .chooser import Chooser

# The calls for one image of a factor cost as much as this many terms do more in a scalar pass than in a vector one.
_TERMS_PER_IMAGE = 5000


class Piece(NamedTuple):
    poly: Packed
    multiplicity: int
    irreducible: bool


def split(source: PackedSource, choose: Chooser, attempt: int, rng: Random) -> list[Piece]:
    """A proper factorization of the source's primitive polynomial, or the finding that it is irreducible."""
    f = source.poly
    if attempt and not f.modulus:
        return _by_primes(source, choose, attempt, rng)
    local = local_factors(source, image_field(f.modulus, len(f), attempt, rng), rng)
    if not f.modulus and estimates.integer_image_is_cheaper(source, local):
        return _by_primes(source, choose, attempt, rng)
    splitting = recombined(source, local, attempt + 1, rng)
    stack = splitting.stack
    if not f.modulus and _least_bits(f, splitting) > primes.PRIME_BITS and not _is_whole(splitting):
        sizes = [estimates.likely_terms(source, estimates.parts_of(stack))] * len(stack)
        if not estimates.digits_are_cheaper(source, stack, sizes):
            return _by_primes(source, choose, attempt, rng)
    splitting, lifts = _lifted(source, splitting, choose, attempt, rng)
    if not lifts:
        return [Piece(f, 1, True)]
    if f.modulus:
        return over_field(splitting.field, lifts, _acceptor(source, splitting, rng))
    # A factor whose coefficients dwarf the input's is rarer than one that is no integer polynomial at all.
    most_bits = f.height_bits * 5 // 4 + 16
    approximations = _by_digits(source, splitting, lifts, rng)
    accept, least_bits = _acceptor(source, splitting, rng), _least_bits(f, splitting, lifts)
    return recover(approximations, most_bits, accept, source.lead_coefficient, least_bits)


def _is_whole(splitting: Splitting) -> bool:
    if splitting.stack.multiplicities.tolist() != [1]:
        return False
    if not splitting.irreducible[0]:
        raise Unlucky("the image neither splits nor is known to be irreducible")
    return True


def _least_bits(f: Packed, splitting: Splitting, lifts: Lifts | None = None) -> int:
    """Some factor has coefficients of about this many bits. It may be the one that is left to a division."""
    if lifts is not None and any(lifted is None for lifted in lifts):
        return 0
    return f.height_bits // estimates.parts_of(splitting.stack) - len(f).bit_length()


def _lifted(
    source: PackedSource, splitting: Splitting, choose: Chooser, attempt: int, rng: Random
) -> tuple[Splitting, Lifts]:
    """The splitting with any conjugates joined that turn up, and its lifts; none if one irreducible factor is left."""
    while not _is_whole(splitting):
        try:
            lifts = choose(source, splitting)(source, splitting, None, 4**attempt, rng)
            reject_conjugates(source, splitting, lifts, rng)
            return splitting, lifts
        except Conjugates as found:
            splitting = splitting.regrouped(found.groups)
    return splitting, []


def _by_digits(source: PackedSource, splitting: Splitting, lifts: Lifts, rng: Random) -> Iterator[Approximation]:
    field, stack = splitting.field, splitting.stack
    yield modular_parts(field, lifts), field.characteristic
    whole = [lifted for lifted in lifts if lifted is not None]
    if len(whole) == len(lifts) and estimates.digits_are_cheaper(
        source, stack, [len(lifted.digits) for lifted in whole]
    ):
        yield from lift_digits(source, field, stack, whole, rng)


def _by_primes(source: PackedSource, choose: Chooser, attempt: int, rng: Random) -> list[Piece]:
    f, image = source.poly, IntegerImage(source, estimates.point_bits(source) + 4 * attempt, rng)
    first = image.modulo(random_prime_field(attempt, rng))
    if _is_whole(first):
        return [Piece(f, 1, True)]
    algorithm = choose(source, first)
    lifts = algorithm(source, first, None, 4**attempt, rng)

    def lift_again(field: Field, known: Lifts) -> Lifts:
        return algorithm(source, image.modulo(field), known, 4**attempt, rng)

    least_bits = _least_bits(f, first, lifts)
    approximations = by_further_primes(first.field, lifts, lift_again, rng, least_bits)
    accept = _acceptor(source, first, rng)
    return recover(approximations, divisor_bits(f), accept, source.lead_coefficient, least_bits)


def _acceptor(source: PackedSource, splitting: Splitting, rng: Random) -> Callable[[Parts], list[Piece] | None]:
    f, multiplicities = source.poly, splitting.stack.multiplicities.tolist()

    def accept(parts: Parts) -> list[Piece] | None:
        # The factors' images can stand in for a scalar pass over the input, where they are cheaper.
        spares_pass = all(parts) and len(f) > sum(_TERMS_PER_IMAGE + len(part) for part in filter(None, parts))
        factors = completed(f, parts, multiplicities, rng, spares_pass)
        if factors is None or any(len(factor) == 1 for factor in factors):
            return None
        # If every group is irreducible, f has at most that many factors, so a split into as many needs no images.
        if (spares_pass or not all(splitting.irreducible)) and not have_images(factors, source.weights, splitting):
            return None
        return list(map(Piece, factors, multiplicities, splitting.irreducible))

    return accept
