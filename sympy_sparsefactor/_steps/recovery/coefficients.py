"""From interpolants modulo primes to checked polynomials over ZZ or GF(p)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from math import inf
from random import Random
from typing import Any, TypeVar

from gmpy2 import mpz

from ..._kernels import primes
from ..._kernels.field import Field
from ..._kernels.integers import to_integers
from ..._kernels.native import Array
from ..._polynomials.dense.rational import integer_multiple
from ..._polynomials.dense.remainders import Residues, chinese_remainders, reconstruct
from ..._polynomials.packed.arithmetic import product
from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import InexactDivision, Unlucky
from ..._shared.limits import check_lifted_bits
from ..._shared.phases import phase
from ..attempts.check import is_product
from ..interpolation.frame import Interpolants

Result = TypeVar("Result")

# The factors of a polynomial, or a gcd and its cofactors. None stands for one that is left to a division.
Parts = Sequence[Packed | None]

# Up to this many terms, and from this many bits on, lists of GMP's integers are quicker than the kernels on limbs.
_FEW_TERMS, _MOST_BITS_IN_LIMBS = 100, 2000


def modular_parts(field: Field, interpolants: Interpolants) -> Parts:
    """The interpolants as packed polynomials modulo the field's characteristic."""
    parts = [None if found is None else found.packed(field) for found in interpolants]
    if any(part is not None and not len(part) for part in parts):
        raise Unlucky("a lift is zero")
    return parts


def residues_of(parts: Parts, p: int, in_limbs: bool = False) -> Residues:
    """The coefficients of polynomials modulo a word-size prime. One that is left to a division has none."""
    as_words = _FEW_TERMS if in_limbs else inf
    return [[] if part is None else part.limbs[:, 0] if len(part) <= as_words else part.limbs for part in parts], p


def by_further_primes(
    field: Field,
    first: Parts,
    solve_again: Callable[[Field], Interpolants],
    rng: Random,
    least_bits: int = 0,
    in_limbs: bool = False,
) -> Iterator[Residues]:
    """The coefficients of the `first` parts modulo the field's prime, and then modulo its product with more and more.

    `solve_again` finds the same parts over another field. `least_bits`, the modulus that they are known to need, only
    serves to refuse at once what would pass the limit. With `in_limbs`, long vectors stay arrays of limbs.
    """

    def images() -> Iterator[Residues]:
        yield residues_of(first, field.characteristic, in_limbs)
        while True:
            other = primes.lifting_field(rng)
            parts = modular_parts(other, solve_again(other.scalar if field.scalar is field else other))
            if not all(a.has_monomials_of(b) for a, b in zip(first, parts) if a and b):
                raise Unlucky("a term vanishes modulo one of the primes")
            yield residues_of(parts, other.characteristic, in_limbs)

    for vectors, modulus in chinese_remainders(images()):
        yield vectors, modulus
        check_lifted_bits(max(modulus.bit_length(), least_bits))


def recover(
    supports: Parts,
    approximations: Iterable[Residues],
    most_bits: int,
    accept: Callable[[Parts], Result | None],
    lead: int | Sequence[int],
    least_bits: int = 0,
) -> Result:
    """Finds primitive integer polynomials from monic images, and returns what `accept` first makes of them.

    The polynomials have the monomials of the `supports`, and the approximations hold their coefficients over their
    leading ones in t, which divide `lead`, or each its own entry of that. The tries start at a modulus of `least_bits`.
    Unlucky past `most_bits`.
    """
    refused, leads = None, lead if isinstance(lead, Sequence) else [lead] * len(supports)
    failure = "the lifts are not the images of integer polynomials"

    def attempt(vectors: list[Any], modulus: int) -> Result | None:
        nonlocal refused
        parts = _integer_parts(supports, vectors, modulus, leads)
        if parts is None:
            return None
        if parts == refused:
            raise Unlucky(failure)
        refused = parts
        return accept(parts)

    result = reconstruct(approximations, attempt, least_bits, most_bits)
    if result is None:
        raise Unlucky(failure)
    return result


def over_field(field: Field, interpolants: Interpolants, accept: Callable[[Parts], Result | None]) -> Result:
    """What `accept` makes of the monic parts, when the polynomial itself is one modulo a prime."""
    in_prime_field = all(field.in_prime_field(found.coefficients).all() for found in filter(None, interpolants))
    result = in_prime_field and accept([part and part.primitive()[1] for part in modular_parts(field, interpolants)])
    if not result:
        raise Unlucky("the lifts do not multiply to the input")
    return result


def _integer_parts(supports: Parts, vectors: list[Any], modulus: int, leads: Sequence[int]) -> Parts | None:
    parts: list[Packed | None] = []
    for part, residues, lead in zip(supports, vectors, leads):
        if part is not None:
            integers = integer_multiple(_quickest_form(residues, modulus), modulus, abs(lead))
            if integers is None or _has_zero(integers):
                return None
            part = part.with_coefficients(integers).primitive()[1]
        parts.append(part)
    return parts


def _quickest_form(residues: Any, modulus: int) -> Any:
    if not isinstance(residues, np.ndarray) or residues.ndim == 1:
        return residues
    if modulus.bit_length() > _MOST_BITS_IN_LIMBS:
        return list(map(mpz, to_integers(residues)))
    return residues if modulus >> 62 else residues[:, 0]


def _has_zero(integers: Array | list[int]) -> bool:
    if isinstance(integers, list):
        return not all(integers)
    return not integers.reshape(len(integers), -1).any(axis=1).all()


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
