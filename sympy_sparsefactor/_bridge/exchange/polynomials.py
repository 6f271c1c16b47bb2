"""Between a packed polynomial with its generators, and SymPy's expressions, Polys and ring elements."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import ZZ, Add, Expr, Integer, Mul, Poly, sring, sympify
from sympy.polys.polyerrors import (
    CoercionFailed,
    ExactQuotientFailed,
    GeneratorsError,
    GeneratorsNeeded,
    PolynomialError,
)

from ..._polynomials.packed.exchange import read_arrays, read_modulus
from ..._polynomials.packed.poly import Packed
from ..._shared.limits import check_dense_degree
from ..domains.grounds import cleared_fractions
from ..expr import writer
from ..expr.generators import is_variable
from ..patch.internals import evaluating
from ..switch import requested
from .generators import Generators, check_included, places_among

_MOST_SHOWN_CHARACTERS = 80

Terms = Mapping[tuple[int, ...], Any]


def from_sympy(value: Any, gens: Generators, modulus: int, clear_denominators: bool) -> tuple[Packed, Generators]:
    """The polynomial and its generators, which are `gens` if there are any."""
    if (domain := coefficient_domain(value)) is not None:
        own = value.gens if isinstance(value, Poly) else value.ring.symbols
        modulus = modulus_of(domain, modulus)
        if domain.is_ZZ or domain.is_QQ or domain.is_FiniteField:
            terms = value.as_dict(native=True) if isinstance(value, Poly) else value
            terms = {monomial: int(c) for monomial, c in terms.items()} if domain.is_FiniteField else terms
            return _in_generators(_packed(terms, len(own), modulus, clear_denominators), own, gens)
        gens, value = gens or (*own, *_parameters(domain)), value.as_expr()
    if isinstance(value, str) or not isinstance(value := sympify(value, strict=True), Expr):
        hint = "; from_text reads strings" if isinstance(value, str) else ""
        raise TypeError(f"expected an expression, a Poly or a ring element, not {type(value).__name__}{hint}")
    terms, found = requested(_terms_of, value, gens)
    return _packed(terms, len(found), modulus, clear_denominators), found


def coefficient_domain(value: Any) -> Any:
    """That of a Poly or an element of a polynomial ring, and None for anything else."""
    if isinstance(value, dict) and hasattr(value, "ring"):
        return value.ring.domain
    return value.domain if isinstance(value, Poly) else None


def modulus_of(domain: Any, asked: int) -> int:
    """The characteristic of a domain if that is a prime, which `asked` must not contradict, and else `asked`."""
    while domain.is_Composite:
        domain = domain.domain
    own = read_modulus(domain.mod) if domain.is_FiniteField else 0
    if own and asked not in (0, own):
        raise ValueError(f"the modulus {asked} is not that of {domain}")
    return own or asked


def _parameters(domain: Any) -> Generators:
    return (*domain.symbols, *_parameters(domain.domain)) if domain.is_Composite else ()


def _terms_of(expr: Any, gens: Generators) -> tuple[Terms, Generators]:
    if not expr.is_commutative:
        raise PolynomialError(f"{shown(expr)} is not commutative")
    ring, terms = sring(expr, *gens)
    found = ring.symbols
    for gen in () if gens else found:
        if gen.is_Pow and gen.exp.is_negative:
            raise PolynomialError(f"a polynomial has no denominator such as {shown(1 / gen)}")
        if gen.is_number and (gen.is_algebraic or not gen.is_finite):
            raise CoercionFailed(f"the coefficients must be rational, and {shown(gen)} is not")
    if not (ring.domain.is_ZZ or ring.domain.is_QQ):
        terms = {monomial: ring.domain.to_sympy(c) for monomial, c in terms.items()}
        for c in terms.values():
            if not c.is_Rational:
                check_included(c.free_symbols, found)
                raise CoercionFailed(f"the coefficients must be rational, and {shown(c)} is not")
    return terms, tuple(found)


def shown(expr: Any) -> str:
    """Its start, for a message."""
    return str(expr)[:_MOST_SHOWN_CHARACTERS]


def _packed(terms: Terms, nvars: int, modulus: int, clear_denominators: bool) -> Packed:
    if not terms:
        return Packed.constant(nvars, 0, modulus)
    integers, common = cleared_fractions(terms.values())
    if common > 1 and not clear_denominators:
        raise ValueError("there is a denominator; pass clear_denominators=True to multiply by the common one")
    if modulus and common % modulus == 0:
        raise ValueError("the common denominator is a multiple of the modulus")
    return read_arrays(list(terms), integers, modulus)


def _in_generators(f: Packed, own: Generators, gens: Generators) -> tuple[Packed, Generators]:
    if gens:
        present = [v for v, degree in enumerate(f.degrees()) if degree]
        check_included(used := [own[v] for v in present], gens)
        f = f.with_variables(present).embedded(len(gens), places_among(used, gens))
    return f, gens or tuple(own)


def fitting(f: Packed, gens: Generators | None) -> Generators:
    """The generators, if there is one for each variable. A zero from an empty dictionary has any number of those."""
    if gens is None and f.nvars:
        raise GeneratorsNeeded(f"the variables have no names, so this needs {f.nvars} generators")
    if gens is not None and len(gens) != f.nvars and (f.nvars or len(f)):
        raise GeneratorsError(f"there are {f.nvars} variables but {len(gens)} generators")
    return gens or ()


def as_expression(f: Packed, gens: Generators) -> Any:
    if not len(f) or not gens:
        return Integer(f.coefficient(0) if len(f) else 0)
    if evaluating() and all(map(is_variable, gens)):
        return writer.expression(f, gens)
    return Add(*[Mul(c, *map(pow, gens, monomial)) for monomial, c in f.to_dict().items()])


def as_poly(f: Packed, gens: Generators) -> Any:
    check_dense_degree(max(f.degrees(), default=0))
    domain = {"modulus": f.modulus} if f.modulus else {"domain": ZZ}
    return requested(Poly.from_dict, f.to_dict(), *gens, **domain)


def inexact_division(dividend: str, divisor: str) -> Exception:
    """SymPy's error for it."""
    return ExactQuotientFailed(dividend, divisor)
