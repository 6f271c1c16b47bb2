"""From factors modulo primes to checked factors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from random import Random
from typing import TypeVar

import numpy as np

from .._dense.rational import integer_multiple
from .._dense.residues import Residues
from .._errors import InexactDivision, Unlucky
from .._kernels import primes
from .._kernels.field import Field
from .._lifting.frame import Lifts
from .._packed.arithmetic import exact_quotient, product
from .._packed.poly import Packed
from .._phases import phase
from .check import is_product

Result = TypeVar("Result")

Parts = Sequence[Packed | None]

# Polynomials whose coefficients are known up to a constant factor each, and modulo the integer.
Approximation = tuple[Parts, int]


def modular_parts(field: Field, lifts: Lifts) -> Parts:
    return [None if lifted is None else lifted.packed(field) for lifted in lifts]


def by_further_primes(
    field: Field, lifts: Lifts, lift_again: Callable[[Field, Lifts], Lifts], rng: Random
) -> Iterator[Approximation]:
    """The lifts, and then their Chinese remainders with those modulo more and more primes."""
    first = modular_parts(field, lifts)
    yield first, field.characteristic
    present = [part for part in first if part is not None]
    residues = Residues(sum(map(len, present)))
    residues.include([c for part in present for c in part.coefficients()], field.characteristic)
    while True:
        field = primes.lifting_field(rng)
        parts = [part for part in modular_parts(field, lift_again(field, lifts)) if part is not None]
        if not all(np.array_equal(a.exponent_words, b.exponent_words) for a, b in zip(parts, present)):
            raise Unlucky("a term vanishes modulo one of the primes")
        residues.include([c for part in parts for c in part.coefficients()], field.characteristic)
        values = iter(residues.balanced())
        combined = [part and part.with_coefficients([next(values) for _ in range(len(part))]) for part in first]
        yield combined, residues.modulus


@phase("integers")
def recover(
    approximations: Iterable[Approximation],
    most_bits: int,
    accept: Callable[[Parts], Result | None],
    least_bits: int = 0,
) -> Result:
    """What `accept` makes of the first small primitive parts that it accepts. Unlucky past a modulus of `most_bits`.

    Trying costs a lattice reduction, so it starts at `least_bits`, and is repeated only when the modulus has grown.
    """
    refused = None
    for approximate, modulus in approximations:
        bits = modulus.bit_length()
        if bits < min(least_bits, most_bits):
            continue
        parts, least_bits = _integer_parts(approximate, modulus), bits * 9 // 8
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


def _integer_parts(approximate: Parts, modulus: int) -> Parts | None:
    parts: list[Packed | None] = []
    for part in approximate:
        if part is not None:
            residues = part.limbs[:, 0] if part.modulus else [c % modulus for c in part.coefficients()]
            integers = integer_multiple(residues, modulus)
            if integers is None or not np.all(integers):
                return None
            part = part.with_coefficients(integers).primitive()[1]
        parts.append(part)
    return parts


def divisor_bits(f: Packed) -> int:
    """A modulus of this many bits determines any divisor of `f` from its ratios of coefficients (Gelfond's bound)."""
    return 2 * (f.height_bits + len(f).bit_length() + int(f.extents.high.sum())) + 128


def completed(f: Packed, parts: Parts, multiplicities: Sequence[int], rng: Random) -> list[Packed] | None:
    """The parts, with a missing one found by division, if their powers multiply to `f`."""
    powers = [(part, k) for part, k in zip(parts, multiplicities) if part is not None]
    if len(powers) == len(parts):
        return [part for part, _ in powers] if is_product(f, powers, rng) else None
    last = quotient(f, powers)
    return None if last is None else [last if part is None else part for part in parts]


@phase("divide")
def quotient(f: Packed, powers: Sequence[tuple[Packed, int]]) -> Packed | None:
    """`f` over the product of the powers, if that divides it."""
    try:
        return exact_quotient(f, product([part**k for part, k in powers]))
    except InexactDivision:
        return None
