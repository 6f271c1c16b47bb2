"""Which of SymPy's domains the drivers serve, and how their coefficients convert."""

from __future__ import annotations

from collections.abc import Mapping
from math import lcm
from typing import Any

from sympy import lex

from .._packed.poly import Packed

Monomial = tuple[int, ...]
Terms = Mapping[Monomial, Any]


class Integers:
    """ZZ. A polynomial is packed as a scale, which is an element of the domain, times a Packed."""

    def __init__(self, domain: Any) -> None:
        self.domain = domain

    def pack(self, nvars: int, terms: Terms) -> tuple[Any, Packed]:
        return self.domain.one, Packed.from_dict(nvars, {monomial: int(c) for monomial, c in terms.items()})

    def unpack(self, poly: Packed, scale: Any = 1) -> dict[Monomial, Any]:
        element, terms = self.domain.dtype, poly.to_dict()
        if scale != 1:
            return {monomial: element(c) * scale for monomial, c in terms.items()}
        return terms if element is int else dict(zip(terms, map(element, terms.values())))

    def leading_unit(self, poly: Packed) -> Any:
        """What a gcd or a square-free part from the drivers must be divided by to be SymPy's."""
        return self.domain.one


class Rationals(Integers):
    """QQ, by clearing denominators."""

    def pack(self, nvars: int, terms: Terms) -> tuple[Any, Packed]:
        common = lcm(*{int(c.denominator) for c in terms.values()})
        cleared = {monomial: int(c.numerator) * (common // int(c.denominator)) for monomial, c in terms.items()}
        return self.domain.dtype(1, common), Packed.from_dict(nvars, cleared)

    def leading_unit(self, poly: Packed) -> Any:
        return self.domain.dtype(poly.coefficient(0))


def served(domain: Any) -> Integers | None:
    """The conversions for a domain that the drivers work in, or None."""
    if domain.is_ZZ:
        return Integers(domain)
    return Rationals(domain) if domain.is_QQ else None


def _is_composite(domain: Any) -> bool:
    # is_Poly and is_Frac also hold for the older rings on dense lists, which have other elements.
    return hasattr(domain, "ring") if domain.is_PolynomialRing else domain.is_FractionField and hasattr(domain, "field")


def factors_through_served(domain: Any) -> bool:
    """Whether SymPy's own code reduces factorization over this domain to a served one."""
    while domain.is_PolynomialRing or domain.is_FractionField:
        domain = domain.dom
    return bool(domain.is_RR) or served(domain) is not None


def has_normal_gcd(domain: Any) -> bool:
    """Whether this is a ring or field of parameters over a served domain, in which SymPy's gcd has a normal form.

    QQ[a] has none: the gcd keeps a rational factor that depends on the course of the remainder sequence.
    """
    if not _is_composite(domain) or domain.order != lex or served(domain.dom) is None:
        return False
    return bool(domain.is_Field or not domain.dom.is_Field)


def is_multivariate(nvars: int, domain: Any) -> bool:
    return nvars > 1 or bool(domain.is_Composite)
