"""Which adapter takes the factorizations and gcds over each of SymPy's domains."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sympy import lex

from ..._shared.limits import check_modulus
from ..patch.scope import takes_every_size
from . import grounds
from .rational import ModularAdapter, RationalAdapter

if TYPE_CHECKING:
    from .galois_fields import GaloisFieldAdapter
    from .number_fields import NumberFieldAdapter


class CompositeModulus(ValueError, NotImplementedError):
    """Also SymPy's error for several variables modulo any number. Poly.factor_list would swallow a DomainError."""


class ReducibleModulus(ValueError, NotImplementedError):
    """A FiniteExtension is no field. This is also SymPy's error for factoring over any."""


def is_galois(domain: Any) -> bool:
    """Tell whether a domain is a FiniteExtension modulo a number, where SymPy's own algorithms fail at every size."""
    return domain.is_FiniteExtension and domain.domain.is_FiniteField


def adapter_for(domain: Any, needed: bool = False) -> RationalAdapter | NumberFieldAdapter | GaloisFieldAdapter | None:
    """Return the adapter for a domain, or None. `needed` says that SymPy has no algorithm modulo a number."""
    if (ground := grounds.served(domain)) is not None:
        return RationalAdapter(ground)
    if domain.is_GaussianRing or domain.is_GaussianField or domain.is_AlgebraicField:
        from . import number_fields

        if domain.is_AlgebraicField:
            return number_fields.NumberFieldAdapter(domain)
        return (number_fields.GaussianAdapter if domain.is_Field else number_fields.GaussianIntegerAdapter)(domain)
    if (ground := grounds.residues(domain)) is not None:
        return ModularAdapter(ground)
    if is_galois(domain) and adapter_for(domain.domain, needed):
        from .galois_fields import GaloisFieldAdapter

        if (adapter := GaloisFieldAdapter(domain)).is_field:
            return adapter
        if needed or takes_every_size():
            raise ReducibleModulus(
                f"{domain} is no field, since {domain.modulus.as_expr()} is not irreducible modulo {domain.domain.mod}"
            )
    if domain.is_FiniteField and (needed or takes_every_size()):
        check_modulus(int(domain.mod))
        raise CompositeModulus(f"the modulus must be a prime, and {domain.mod} is not")
    return None


def factors_through_served(domain: Any) -> bool:
    """Whether SymPy's own code reduces factorization over this domain to one that has an adapter."""
    while domain.is_PolynomialRing or domain.is_FractionField:
        domain = domain.dom
    return bool(domain.is_RR) or adapter_for(domain) is not None


def has_normal_gcd(domain: Any) -> bool:
    """Whether this is a ring or field of parameters over a served domain, in which SymPy's gcd has a normal form.

    QQ[a] has none: the gcd keeps a rational factor that depends on the course of the remainder sequence.
    """
    if not grounds.is_composite(domain) or domain.order != lex:
        return False
    ground = domain.dom
    return bool(
        ground.is_ZZ or ground.is_GaussianRing or (domain.is_Field and (ground.is_QQ or ground.is_GaussianField))
    )
