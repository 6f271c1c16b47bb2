"""From factors modulo primes to checked factors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from random import Random
from typing import TypeVar

import numpy as np

from .._attempts.check import is_product
from .._dense.rational import integer_multiple
from .._errors import InexactDivision, Unlucky
from .._interpolation.frame import Lifts
from .._kernels import primes
from .._kernels.field import Field
from .._limits import check_lifted_bits
from .._packed.arithmetic import product
from .._packed.division import exact_quotient
from .._packed.poly import Packed
from .._phases import phase

Result = TypeVar("Result")

Parts = Sequence[Packed | None]

# Polynomials whose coefficients are known up to a constant factor each, and modulo the integer.
Approximation = tuple[Parts, int]


def modular_parts(field: Field, lifts: Lifts) -> Parts:
    parts = [None if lifted is None else lifted.packed(field) for lifted in lifts]
    if any(part is not None and not len(part) for part in parts):
        raise Unlucky("a lift is zero")
    return parts


def by_further_primes(
    field: Field, lifts: Lifts, lift_again: Callable[[Field, Lifts], Lifts], rng: Random, least_bits: int = 0
) -> Iterator[Approximation]:
    """The lifts, and then their Chinese remainders with those modulo more and more primes, from `least_bits` on."""
    first, modulus = modular_parts(field, lifts), field.characteristic
    yield first, modulus
    is_scalar = field.scalar is field
    known = [part and part.reduced(0) for part in first]
    while True:
        check_lifted_bits(max(modulus.bit_length(), least_bits))
        field = primes.lifting_field(rng)
        if modulus % field.characteristic:
            parts = modular_parts(field, lift_again(field.scalar if is_scalar else field, lifts))
            known = [a and b and _joined(a, modulus, b) for a, b in zip(known, parts)]
            modulus *= field.characteristic
            if modulus.bit_length() >= least_bits:
                yield known, modulus


@phase("integers")
def _joined(known: Packed, modulus: int, image: Packed) -> Packed:
    """A step of Garner's algorithm, in the kernels' limbs."""
    if not known.has_monomials_of(image):
        raise Unlucky("a term vanishes modulo one of the primes")
    digits = (image - known.reduced(image.modulus)).divided(modulus)
    return known + digits.reduced(0).scaled(modulus)


@phase("integers")
def recover(
    approximations: Iterable[Approximation],
    most_bits: int,
    accept: Callable[[Parts], Result | None],
    lead: int,
    least_bits: int = 0,
) -> Result:
    """What `accept` makes of the first small primitive parts that it accepts. Unlucky past a modulus of `most_bits`.

    The parts' leading coefficients in t divide `lead`. Trying may cost a lattice reduction, so it starts at
    `least_bits`, and is repeated only when the modulus has grown.
    """
    refused = None
    for approximate, modulus in approximations:
        bits = modulus.bit_length()
        if bits < min(least_bits, most_bits):
            continue
        parts, least_bits = _integer_parts(approximate, modulus, abs(lead)), bits * 17 // 16
        if parts is not None:
            if parts == refused:
                break
            result = accept(parts)
            if result is not None:
                return result
            refused = parts
        if bits > most_bits:
            break
    raise Unlucky("the lifts are not the images of integer polynomials")


def over_field(field: Field, lifts: Lifts, accept: Callable[[Parts], Result | None]) -> Result:
    """What `accept` makes of the monic parts, when the polynomial itself is one modulo a prime."""
    in_prime_field = all(field.in_prime_field(lifted.coefficients).all() for lifted in lifts if lifted is not None)
    result = in_prime_field and accept([part and part.primitive()[1] for part in modular_parts(field, lifts)])
    if not result:
        raise Unlucky("the lifts do not multiply to the input")
    return result


def _integer_parts(approximate: Parts, modulus: int, lead: int) -> Parts | None:
    parts: list[Packed | None] = []
    for part in approximate:
        if part is not None:
            residues = part.limbs[:, 0] if part.modulus else [c % modulus for c in part.coefficients()]
            integers = integer_multiple(residues, modulus, lead)
            if integers is None or not np.all(integers):
                return None
            part = part.with_coefficients(integers).primitive()[1]
        parts.append(part)
    return parts


def divisor_bits(f: Packed) -> int:
    """A modulus of this many bits determines any divisor of `f` from its ratios of coefficients (Gelfond's bound)."""
    return 2 * (f.height_bits + len(f).bit_length() + int(f.extents.high.sum())) + 128


def completed(
    f: Packed, parts: Parts, multiplicities: Sequence[int], rng: Random, has_image: bool = False
) -> list[Packed] | None:
    """The parts, with a missing one found by division, if their powers multiply to `f`. See `is_product`."""
    powers = [(part, k) for part, k in zip(parts, multiplicities) if part is not None]
    if len(powers) == len(parts):
        return [part for part, _ in powers] if is_product(f, powers, rng, has_image) else None
    last = quotient(f, powers)
    return None if last is None else [last if part is None else part for part in parts]


@phase("divide")
def quotient(f: Packed, powers: Sequence[tuple[Packed, int]]) -> Packed | None:
    """`f` over the product of the powers, if that divides it."""
    try:
        return exact_quotient(f, product([part**k for part, k in powers]))
    except InexactDivision:
        return None
