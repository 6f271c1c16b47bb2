"""One attempt at splitting a polynomial by Hensel lifting: an image, its lift, the integers, and the check."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from math import log2
from random import Random
from typing import NamedTuple

from .._errors import Conjugates, Unlucky
from .._images.packed_source import PackedSource
from .._kernels import primes
from .._lifting.conjugates import join_conjugates
from .._lifting.frame import Lifted, Lifts
from .._lifting.integer_image import IntegerImage
from .._lifting.padic import lift_digits
from .._lifting.recombination import split_by_sections
from .._lifting.splitting import Splitting
from .._packed.poly import Packed
from .chooser import choose
from .fields import image_field
from .recovery import (
    Approximation,
    Parts,
    by_further_primes,
    completed,
    divisor_bits,
    modular_parts,
    over_field,
    recover,
)

# Each p-adic digit costs a multiplication of the factors. Past this many, an image over the integers is cheaper.
_MOST_PADIC_DIGITS = 4


class Piece(NamedTuple):
    poly: Packed
    multiplicity: int
    irreducible: bool


def split(source: PackedSource, attempt: int, rng: Random) -> list[Piece]:
    """A proper factorization of the source's primitive polynomial, or the finding that it is irreducible."""
    f, patience = source.poly, 4**attempt
    if not f.modulus and attempt:
        return split_over_integers(source, attempt, rng)
    field = image_field(f.modulus, len(f), attempt, rng)
    splitting = split_by_sections(source, field, attempt + 1, rng)
    multiplicities = splitting.stack.multiplicities.tolist()
    if multiplicities == [1]:
        return [Piece(f, 1, True)]
    if not f.modulus and f.height_bits > sum(multiplicities) * primes.PRIME_BITS * (_MOST_PADIC_DIGITS - 1):
        return split_over_integers(source, attempt, rng)
    splitting, lifts = _lifted(source, splitting, patience, rng)
    if splitting.stack.multiplicities.tolist() == [1]:
        return [Piece(f, 1, True)]
    if f.modulus:
        joined = join_conjugates(source, splitting, lifts, rng) if field.degree > 1 else None
        if joined is not None:
            if joined.stack.multiplicities.tolist() == [1]:
                if not joined.irreducible[0]:
                    raise Unlucky("the section has split nothing")
                return [Piece(f, 1, True)]
            splitting, lifts = joined, choose(source, joined)(source, joined, None, patience, rng)
        return over_field(field, lifts, _acceptor(f, splitting, rng))
    # A factor whose coefficients dwarf the input's is rarer than one that is no integer polynomial at all.
    most_bits = min(2 * f.height_bits + 16, _MOST_PADIC_DIGITS * primes.PRIME_BITS)
    return recover(_by_digits(source, splitting, lifts, rng), most_bits, _acceptor(f, splitting, rng))


def _lifted(source: PackedSource, splitting: Splitting, patience: int, rng: Random) -> tuple[Splitting, Lifts]:
    """The lifts, and the splitting with any factors joined that the algorithm has found to belong together."""
    while splitting.stack.multiplicities.tolist() != [1]:
        try:
            return splitting, choose(source, splitting)(source, splitting, None, patience, rng)
        except Conjugates as found:
            irreducible = [all(splitting.irreducible[i] for i in group) for group in found.groups]
            splitting = splitting.regrouped(found.groups, irreducible)
    if not splitting.irreducible[0]:
        raise Unlucky("the section has split nothing")
    return splitting, []


def _by_digits(source: PackedSource, splitting: Splitting, lifts: Lifts, rng: Random) -> Iterator[Approximation]:
    field, stack = splitting.field, splitting.stack
    yield modular_parts(field, lifts), field.characteristic
    whole = [lifted for lifted in lifts if isinstance(lifted, Lifted)]
    products_bits = sum(k * log2(len(lifted.digits)) for lifted, k in zip(whole, stack.multiplicities.tolist()))
    if len(whole) == len(lifts) and products_bits < log2(8 * source.size + 10_000):
        yield from lift_digits(source, field, stack, whole, rng)


def split_over_integers(source: PackedSource, attempt: int, rng: Random) -> list[Piece]:
    image = IntegerImage(source, 8 + 4 * attempt, rng)
    if [multiplicity for _, multiplicity in image.factors] == [1]:
        return [Piece(source.poly, 1, True)]

    def lift(splitting: Splitting, known: Lifts | None) -> Lifts:
        return algorithm(source, splitting, known, 4**attempt, rng)

    first = image.modulo(primes.lifting_field(rng))
    algorithm = choose(source, first)
    approximations = by_further_primes(
        first.field, lift(first, None), lambda field, known: lift(image.modulo(field), known), rng
    )
    return recover(approximations, divisor_bits(source.poly), _acceptor(source.poly, first, rng))


def _acceptor(f: Packed, splitting: Splitting, rng: Random) -> Callable[[Parts], list[Piece] | None]:
    multiplicities = splitting.stack.multiplicities.tolist()

    def accept(parts: Parts) -> list[Piece] | None:
        factors = completed(f, parts, multiplicities, rng)
        return factors and list(map(Piece, factors, multiplicities, splitting.irreducible))

    return accept
