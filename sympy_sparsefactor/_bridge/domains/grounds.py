"""Which of SymPy's domains the engine serves, and how their coefficients convert."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from math import lcm
from typing import Any

from ..._kernels.primes import is_prime
from ..._kernels.small import MODULUS_LIMIT, canonical_record
from ..._polynomials.packed.poly import Packed
from ..._shared.allowance import expect
from ..._shared.errors import Declined, LimitExceeded
from ..._shared.limits import MAX_MODULUS_BITS

Monomial = tuple[int, ...]
Terms = Mapping[Monomial, Any]

# SymPy's options that can choose GF(p).
FIELD_OPTIONS = {"modulus", "domain", "symmetric"}
# Past this many terms, or bits in the distinct denominators, weighing costs little beside packing in vain.
_MOST_UNWEIGHED_TERMS, _MOST_UNWEIGHED_BITS = 400, 4096


def from_dict(nvars: int, terms: Terms, modulus: int = 0) -> Packed:
    """Pack integer terms. Unless they suit the small path, the problem is first weighed against SymPy."""
    is_short = len(terms) <= _MOST_UNWEIGHED_TERMS and modulus < MODULUS_LIMIT
    if is_short and (record := canonical_record(nvars, terms, modulus)):
        return Packed.from_record(record)
    expect()
    try:
        return Packed.from_dict(nvars, dict(zip(terms, map(int, terms.values()))), modulus)
    except LimitExceeded:
        raise
    except (TypeError, ValueError):  # SymPy's rings allow them
        raise Declined("an exponent is negative, or no integer") from None


def cleared_fractions(fractions: Collection[Any]) -> tuple[list[int], int]:
    """Return the numerators of elements of ZZ or QQ over their least common denominator, and that denominator."""
    numerators, denominators = [int(c.numerator) for c in fractions], [int(c.denominator) for c in fractions]
    if sum(map(int.bit_length, distinct := set(denominators))) > _MOST_UNWEIGHED_BITS:
        expect()
    if (common := lcm(*distinct)) > 1:
        numerators = [c * (common // q) for c, q in zip(numerators, denominators)]
    return numerators, common


class Integers:
    """ZZ. A polynomial is packed as a scale, which is an element of the domain, times a Packed."""

    modulus = 0

    def __init__(self, domain: Any) -> None:
        self.domain = domain

    def pack(self, nvars: int, terms: Terms) -> tuple[Any, Packed]:
        return self.domain.one, from_dict(nvars, terms)

    def unpack(self, poly: Packed, scale: Any = 1) -> dict[Monomial, Any]:
        element, terms = self.domain.dtype, poly.to_dict()
        if scale != 1:
            return {monomial: element(c) * scale for monomial, c in terms.items()}
        return terms if element is int else dict(zip(terms, map(element, terms.values())))

    def leading_unit(self, poly: Packed) -> Any:
        """What a gcd or a square-free part from the engine must be divided by to be SymPy's."""
        return self.domain.one


class Rationals(Integers):
    """QQ, by clearing denominators."""

    def pack(self, nvars: int, terms: Terms) -> tuple[Any, Packed]:
        integers, common = cleared_fractions(terms.values())
        return self.domain.dtype(1, common), from_dict(nvars, dict(zip(terms, integers)))

    def leading_unit(self, poly: Packed) -> Any:
        return self.domain.dtype(poly.coefficient(0))


class Residues(Integers):
    """GF(p)."""

    def __init__(self, domain: Any) -> None:
        self.domain, self.modulus = domain, int(domain.mod)

    def pack(self, nvars: int, terms: Terms) -> tuple[Any, Packed]:
        return self.domain.one, from_dict(nvars, dict(zip(terms, map(int, terms.values()))), self.modulus)

    def unpack(self, poly: Packed, scale: Any = 1) -> dict[Monomial, Any]:
        return super().unpack(poly.scaled(int(scale)))

    def representative(self, residue: int) -> int:
        """The integer that SymPy writes for one in range(p)."""
        return residue - self.modulus if self.domain.sym and 2 * residue > self.modulus else residue

    def representatives(self, poly: Packed) -> Packed:
        return poly.with_coefficients(list(map(self.representative, poly.coefficients())))

    def leading_unit(self, poly: Packed) -> Any:
        return self.domain.dtype(poly.coefficient(0))


def served(domain: Any) -> Integers | None:
    """The conversions for ZZ and QQ, whose arithmetic we take as well as their gcds, or None."""
    if domain.is_ZZ:
        return Integers(domain)
    return Rationals(domain) if domain.is_QQ else None


def residues(domain: Any) -> Residues | None:
    """The conversions for GF(p), if the domain is that for a prime within the limit."""
    modulus = int(domain.mod) if domain is not None and domain.is_FiniteField else 0
    return Residues(domain) if 0 < modulus.bit_length() <= MAX_MODULUS_BITS and is_prime(modulus) else None


def is_served(domain: Any) -> bool:
    """Tell whether we take a domain's products and quotients, if it has an adapter. SymPy's work over any."""
    return residues(domain) is not None if domain.is_FiniteField else not domain.is_FiniteExtension


def is_composite(domain: Any) -> bool:
    # is_Poly and is_Frac also hold for the older rings on dense lists, which have other elements.
    return hasattr(domain, "ring") if domain.is_PolynomialRing else domain.is_FractionField and hasattr(domain, "field")
