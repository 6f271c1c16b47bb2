"""Hooks on PolyElement, which go from its dictionary to packed form without dense lists."""

from __future__ import annotations

from itertools import chain
from operator import ge
from typing import Any

from sympy import lex

from ..._errors import InexactDivision, LimitExceeded
from ..._limits import MAX_EXPONENT
from .. import plan
from ..domains import grounds
from ..domains.number_fields import NumberFieldAdapter
from ..domains.served import Adapter, adapter_for, result, small_result
from ..patch.scope import is_requested, leave_to_sympy
from ..plan import Form


def _adapter(f: Any) -> Adapter | None:
    """None leaves the problem to SymPy's dense route, which meets its own hooks."""
    return adapter_for(f.ring.domain) if f.ring.ngens else None


def factor_list(f: Any, /) -> Any:
    if f.ring.ngens == 1 and f and plan.is_short_factorization(max(f)[0] + 1, f.ring.domain):
        return NotImplemented
    if (adapter := _adapter(f)) is None:
        return NotImplemented
    content, factors = result(adapter, "factor_list", f.ring.ngens, [f], plan.factorization, f.ring.domain, Form.RING)
    return content, [(f.new(part), multiplicity) for part, multiplicity in factors]


def is_irreducible(f: Any, /) -> Any:
    return NotImplemented if _adapter(f) is None else sum(multiplicity for _, multiplicity in f.factor_list()[1]) <= 1


def sqf_list(f: Any, /, all: bool = False) -> Any:
    if all or f.ring.domain.is_GaussianRing or (adapter := _adapter(f)) is None:
        return NotImplemented
    content, parts = result(adapter, "sqf_list", f.ring.ngens, [f], plan.square_free, f.ring.domain, Form.RING)
    return content, [(f.new(part), multiplicity) for part, multiplicity in parts]


def _same_ring(f: Any, g: Any) -> bool:
    return type(f) is type(g) and (f.ring is g.ring or f.ring == g.ring)


def cofactors(f: Any, g: Any, /) -> Any:
    if not _same_ring(f, g) or plan.has_gcd_shortcut(f, g) or (adapter := _adapter(f)) is None:
        return NotImplemented
    if (parts := small_result(adapter, "cofactors", f.ring.ngens, (f, g))) is None:
        with plan.gcd([f, g], f.ring.domain, Form.RING):
            # SymPy's ring gcd is sparse, and may deflate such exponents.
            if not is_requested() and max(chain(*f, *g)) > MAX_EXPONENT:
                leave_to_sympy("gcd", "an exponent exceeds the degree limit", f.ring.ngens > 1)
                return NotImplemented
            parts = adapter.cofactors(f.ring.ngens, f, g)
    common, f, g = map(f.new, parts)
    if f.ring.order == lex or grounds.served(f.ring.domain) is None:
        return common, f, g
    # Unlike a factor, a gcd over ZZ or QQ is normalised by the ring's own leading term.
    unit = common.LC if f.ring.domain.is_Field else common.canonical_unit()
    return common.quo_ground(unit), f.mul_ground(unit), g.mul_ground(unit)


def gcd(f: Any, g: Any, /) -> Any:
    """SymPy would ask for the cofactors too, and algebraic numbers are dear to make."""
    if not f.ring.domain.is_AlgebraicField or not _same_ring(f, g) or plan.has_gcd_shortcut(f, g):
        return NotImplemented
    if max(chain(*f, *g)) > MAX_EXPONENT:
        return NotImplemented
    with plan.gcd([f, g], f.ring.domain, Form.RING):
        return f.new(NumberFieldAdapter(f.ring.domain).gcd(f.ring.ngens, f, g))


def multiply(f: Any, g: Any, /) -> Any:
    # Conversion costs as much as a few products for each term, so a very short factor never repays it.
    if type(f) is not type(g) or (len(f) - 3) * (len(g) - 3) < plan.PRODUCT_PAIRS:
        return NotImplemented
    if not (f and g and _same_ring(f, g) and grounds.is_served(f.ring.domain)) or (adapter := _adapter(f)) is None:
        return NotImplemented
    if (terms := small_result(adapter, "product", f.ring.ngens, (f, g))) is not None:
        return f.new(terms)
    try:
        with plan.product(f, g, f.ring.domain):
            return f.new(adapter.product(f.ring.ngens, f, g))
    except LimitExceeded:
        return NotImplemented


def _ends_divide(f: Any, g: Any) -> bool:
    """Whether the first and last monomials of g divide those of f, which rules out most divisions with a remainder."""
    return all(map(ge, max(f) + min(f), max(g) + min(g)))


def divide(f: Any, /, fv: Any) -> Any:
    """Exact divisions, as in fraction-free elimination. SymPy's take time quadratic in the dividend."""
    if type(f) is not type(fv) or len(f) < min(plan.DIVIDEND_TERMS, len(fv) + plan.EXCESS_TERMS):
        return NotImplemented
    if not (f and fv and _same_ring(f, fv) and grounds.is_served(f.ring.domain)):
        return NotImplemented
    if not _ends_divide(f, fv) or (adapter := _adapter(f)) is None:
        return NotImplemented
    try:
        if (terms := small_result(adapter, "quotient", f.ring.ngens, (f, fv))) is not None:
            return f.new(terms), f.ring.zero
        if len(f) < plan.DIVIDEND_TERMS:
            return NotImplemented
        with plan.quotient(f, fv, f.ring.domain):
            return f.new(adapter.quotient(f.ring.ngens, f, fv)), f.ring.zero
    except (InexactDivision, LimitExceeded):
        return NotImplemented
