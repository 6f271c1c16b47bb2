"""One attempt at factoring by Hensel lifting: split an image, lift it, recover the integers, and check the product."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, combinations
from random import Random

from ..._kernels import primes
from ..._kernels.field import Field
from ..._polynomials.dense.remainders import Residues
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Conjugates, Unlucky
from ..._shared.options import current_options
from ..._steps.attempts.check import have_images
from ..._steps.attempts.fields import image_field, random_prime_field
from ..._steps.costs import estimates, thresholds
from ..._steps.images.main_variable import MainVariableSource
from ..._steps.images.packed_source import PackedSource
from ..._steps.interpolation.frame import Interpolants
from ..._steps.lifting import two_variables
from ..._steps.recovery.coefficients import (
    Parts,
    by_further_primes,
    completed,
    divisor_bits,
    modular_parts,
    over_field,
    recover,
    residues_of,
)
from ..._steps.recovery.padic import lift_padically
from ..._steps.splitting.conjugates import reject_conjugates
from ..._steps.splitting.integer_image import IntegerImage
from ..._steps.splitting.leading_coefficients import corrected_source
from ..._steps.splitting.recombination import local_factors, recombined
from ..._steps.splitting.splitting import Splitting
from .chooser import Algorithm, Chooser
from .piece import Piece


def attempt_factoring(source: PackedSource, choose: Chooser, attempt: int, rng: Random) -> list[Piece]:
    """Pieces whose powers multiply to the source's primitive polynomial: several, or itself if it is irreducible.

    The first attempt over ZZ splits an image modulo a prime. Later ones, and Wang's correction, split an image over ZZ.
    Raises Unlucky if a random choice was bad.
    """
    f = source.poly
    if not f.modulus and (attempt or isinstance(source, MainVariableSource)):
        return _by_primes(source, choose, attempt, rng)
    local = local_factors(source, image_field(f.modulus, len(f), attempt, rng), rng)
    if not f.modulus and estimates.integer_image_is_cheaper(source, local.layout, local.section):
        return _by_primes(source, choose, attempt, rng)
    splitting = recombined(source, local, attempt + 1, rng)
    layout = splitting.layout
    if not f.modulus and _least_bits(f, splitting) > primes.PRIME_BITS and not _is_whole(splitting):
        sizes = [estimates.likely_terms(source, estimates.parts_of(layout))] * len(layout)
        if not estimates.padic_is_cheaper(source, layout, sizes):
            return _by_primes(source, choose, attempt, rng)
    splitting, lifts = _lifted(source, splitting, choose, attempt, rng)
    if not lifts:
        return [Piece(f, 1, True)]
    if f.modulus:
        return over_field(splitting.field, lifts, _acceptor(source, splitting, rng))
    first, most_bits = modular_parts(splitting.field, lifts), thresholds.most_padic_bits(f.height_bits)
    accept, least_bits = _acceptor(source, splitting, rng), _least_bits(f, splitting, lifts)
    if found := _without_longest(source, splitting, first, accept):
        return found
    approximations = iter([residues_of(first, splitting.field.characteristic)])
    # Conjugates would lift in vain up to the bound. The next attempt's integer image keeps them together.
    if not (_share_monomials(first) and estimates.integer_image_is_cheap(source)):
        approximations = chain(approximations, _padic(source, splitting, None, lifts, rng))
    return recover(first, approximations, most_bits, accept, source.lead_coefficient, least_bits)


def _without_longest(
    source: PackedSource, splitting: Splitting, parts: Parts, accept: Callable[[Parts], list[Piece] | None]
) -> list[Piece] | None:
    """The factors from the first prime and a division, where only the longest may need more digits."""
    sizes = np.array([len(part) for part in filter(None, parts)])
    if len(sizes) < len(parts) or not estimates.division_beats_a_digit(source, splitting.layout, sizes):
        return None
    others = [None if index == sizes.argmax() else part for index, part in enumerate(parts)]
    try:
        return recover(
            others, [residues_of(others, splitting.field.characteristic)], 0, accept, source.lead_coefficient
        )
    except Unlucky:
        return None


def _share_monomials(parts: Parts) -> bool:
    return any(a.has_monomials_of(b) for a, b in combinations(filter(None, parts), 2) if len(a) == len(b))


def _is_whole(splitting: Splitting) -> bool:
    """Whether the splitting shows the input to be irreducible."""
    if splitting.layout.multiplicities.tolist() != [1]:
        return False
    if not splitting.irreducible[0]:
        raise Unlucky("the image neither splits nor is known to be irreducible")
    return True


def _least_bits(f: Packed, splitting: Splitting, lifts: Interpolants | None = None) -> int:
    """Some factor has coefficients of about this many bits. It may be the one that is left to a division."""
    if lifts is not None and any(lifted is None for lifted in lifts):
        return 0
    return f.height_bits // estimates.parts_of(splitting.layout) - len(f).bit_length()


def _lifted(
    source: PackedSource, splitting: Splitting, choose: Chooser, attempt: int, rng: Random
) -> tuple[Splitting, Interpolants]:
    """The splitting with any conjugates joined that turn up, and its lifts; none if one irreducible factor is left."""
    while not _is_whole(splitting):
        try:
            corrected, algorithm = _prepared(source, splitting, None, choose, rng)
            lifts = algorithm(corrected, splitting, None, thresholds.bound_scale(attempt), rng)
            reject_conjugates(corrected, splitting, lifts, rng)
            return splitting, lifts
        except Conjugates as found:
            splitting = splitting.regrouped(found.groups)
    return splitting, []


def _corrected(source: PackedSource, splitting: Splitting, image: IntegerImage | None, rng: Random) -> PackedSource:
    """The source to lift from. One with a main variable must first learn its factors' leading coefficients."""
    if not isinstance(source, MainVariableSource):
        return source
    splitting.section = None  # it lacks those
    return corrected_source(source, splitting, image, rng)


def _prepared(
    source: PackedSource, splitting: Splitting, image: IntegerImage | None, choose: Chooser, rng: Random
) -> tuple[PackedSource, Algorithm]:
    """Return the source to lift from, and the algorithm that is to lift it."""
    is_auto = not current_options().names_method
    if is_auto and isinstance(source, MainVariableSource) and estimates.one_lift_repays(source, source.lead_poly):
        return source, two_variables.lift
    source = _corrected(source, splitting, image, rng)
    return source, choose(source, splitting)


def _padic(
    source: PackedSource, splitting: Splitting, image: IntegerImage | None, lifts: Interpolants, rng: Random
) -> Iterator[Residues]:
    """The factors modulo p^2, p^3, ..., or nothing where further primes will cost less."""
    if _padic_repays(source, splitting, lifts):
        source = _corrected(source, splitting, image, rng)
        yield from lift_padically(source, splitting.field, splitting.layout, list(filter(None, lifts)), rng)


def _padic_repays(source: PackedSource, splitting: Splitting, lifts: Interpolants) -> bool:
    sizes = [len(lifted.exponents) for lifted in filter(None, lifts)]
    return len(sizes) == len(lifts) and estimates.padic_is_cheaper(source, splitting.layout, sizes)


def _by_primes(source: PackedSource, choose: Chooser, attempt: int, rng: Random) -> list[Piece]:
    """An attempt that factors an image over ZZ, and lifts that to as long a modulus as the coefficients need."""
    f, failures = source.poly, attempt if isinstance(source, MainVariableSource) else max(attempt - 1, 0)
    image = IntegerImage(source, estimates.point_bits(source) + thresholds.POINT_BITS_PER_ATTEMPT * failures, rng)
    first = image.modulo(random_prime_field(attempt, rng))
    if _is_whole(first):
        return [Piece(f, 1, True)]
    has_main_variable = isinstance(source, MainVariableSource)
    source, algorithm = _prepared(source, first, image, choose, rng)
    lifts = algorithm(source, first, None, thresholds.bound_scale(attempt), rng)

    def lift_again(field: Field) -> Interpolants:
        return algorithm(source, image.modulo(field), lifts, thresholds.bound_scale(attempt), rng)

    parts, least_bits = modular_parts(first.field, lifts), _least_bits(f, first, lifts)
    approximations = by_further_primes(first.field, parts, lift_again, rng, least_bits, in_limbs=True)
    if not attempt and has_main_variable and _padic_repays(source, first, lifts):
        approximations = chain([next(approximations)], _padic(source, first, image, lifts, rng))
    accept = _acceptor(source, first, rng)
    return recover(parts, approximations, divisor_bits(f), accept, source.lead_coefficient, least_bits)


def _acceptor(source: PackedSource, splitting: Splitting, rng: Random) -> Callable[[Parts], list[Piece] | None]:
    """A function that makes candidate factors into pieces if they pass the final check, and else gives None."""
    f, multiplicities = source.poly, splitting.layout.multiplicities.tolist()

    def accept(parts: Parts) -> list[Piece] | None:
        # The factors' images can stand in for a scalar pass over the input, where they are cheaper.
        spares_pass = all(parts) and estimates.images_beat_a_pass(len(f), [len(part) for part in filter(None, parts)])
        factors = completed(f, parts, multiplicities, rng, spares_pass)
        if factors is None or any(len(factor) == 1 for factor in factors):
            return None
        # If every group is irreducible, f has at most that many factors, so a split into as many needs no images.
        if (spares_pass or not all(splitting.irreducible)) and not have_images(factors, source.weights, splitting):
            return None
        return list(map(Piece, factors, multiplicities, splitting.irreducible))

    return accept
