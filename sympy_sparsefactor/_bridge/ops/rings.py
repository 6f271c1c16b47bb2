"""Hooks on PolyElement, which go from its dictionary to packed form without dense lists."""

from __future__ import annotations

from operator import ge
from typing import Any

from sympy import lex

from ..._shared.errors import Declined, InexactDivision, LimitExceeded
from .. import plan
from ..domains import grounds
from ..domains.gcd_signs import ring_unit
from ..domains.served import adapter_for
from ..patch.scope import UNSERVED
from ..plan import PASSED_ON, SMALL, Form

RingFactors = tuple[Any, list[tuple[Any, int]]]


def _adapter(f: Any) -> Any:
    """Return the adapter for an element's ring. Without one, SymPy's dense route meets its own hooks."""
    return adapter_for(f.ring.domain) if f.ring.ngens else None


def factor_list(f: Any, /) -> RingFactors | Declined:
    if f.ring.ngens == 1 and f and plan.is_short_factorization(max(f)[0] + 1, f.ring.domain):
        return PASSED_ON
    if (adapter := _adapter(f)) is None:
        return PASSED_ON
    with plan.factorization([f], f.ring.domain, Form.RING):
        content, factors = adapter.factor_list(f.ring.ngens, f)
    return content, [(f.new(part), multiplicity) for part, multiplicity in factors]


def is_irreducible(f: Any, /) -> bool | Declined:
    return PASSED_ON if _adapter(f) is None else sum(multiplicity for _, multiplicity in f.factor_list()[1]) <= 1


def sqf_list(f: Any, /, all: bool = False) -> RingFactors | Declined:
    if all or f.ring.domain.is_GaussianRing or (adapter := _adapter(f)) is None:
        return PASSED_ON
    with plan.square_free([f], f.ring.domain, Form.RING):
        content, parts = adapter.sqf_list(f.ring.ngens, f)
    return content, [(f.new(part), multiplicity) for part, multiplicity in parts]


def _same_ring(f: Any, g: Any) -> bool:
    return type(f) is type(g) and (f.ring is g.ring or f.ring == g.ring)


def cofactors(f: Any, g: Any, /) -> tuple[Any, ...] | Declined:
    if not _same_ring(f, g) or plan.has_gcd_shortcut(f, g):
        return SMALL
    if (adapter := _adapter(f)) is None:
        return PASSED_ON
    with plan.gcd([f, g], f.ring.domain, Form.RING):
        common, first, second = parts = tuple(map(f.new, adapter.cofactors(f.ring.ngens, f, g)))
    if not grounds.served(f.ring.domain) or (unit := ring_unit(f, g, parts, f.ring.order == lex)) == 1:
        return parts
    return common.quo_ground(unit), first.mul_ground(unit), second.mul_ground(unit)


def gcd(f: Any, g: Any, /) -> Any:
    """Find a gcd over a number field alone. SymPy would ask for the cofactors too, which are dear to make."""
    if not f.ring.domain.is_AlgebraicField or not _same_ring(f, g) or plan.has_gcd_shortcut(f, g):
        return PASSED_ON
    with plan.gcd([f, g], f.ring.domain, Form.RING):
        return f.new(_adapter(f).gcd(f.ring.ngens, f, g))


def _solved(method: str, f: Any, g: Any) -> Any:
    """Return the "product" or the exact "quotient" of two elements. No limit of ours may stop SymPy's arithmetic."""
    if not (f and g and _same_ring(f, g) and grounds.is_served(f.ring.domain)) or (adapter := _adapter(f)) is None:
        return Declined(UNSERVED, f.ring.domain)
    try:
        with getattr(plan, method)(f, g, f.ring.domain):
            return f.new(getattr(adapter, method)(f.ring.ngens, f, g))
    except (InexactDivision, LimitExceeded) as reason:
        return Declined(str(reason))


def multiply(f: Any, g: Any, /) -> Any:
    return SMALL if type(f) is not type(g) or plan.is_short_product(len(f), len(g)) else _solved("product", f, g)


def square(f: Any, /) -> Any:
    return SMALL if plan.is_short_product(len(f), len(f) // 2) else _solved("product", f, f)


def divide(f: Any, /, fv: Any) -> Any:
    """Divide exactly, as fraction-free elimination does. SymPy's division takes time quadratic in the dividend."""
    if type(f) is not type(fv) or not (f and fv) or plan.is_short_division(len(f), len(fv)):
        return SMALL
    # The first and the last monomials rule out most divisions with a remainder.
    if not all(map(ge, max(f) + min(f), max(fv) + min(fv))):
        return Declined("the division leaves a remainder")
    return quotient if type(quotient := _solved("quotient", f, fv)) is Declined else (quotient, f.ring.zero)
