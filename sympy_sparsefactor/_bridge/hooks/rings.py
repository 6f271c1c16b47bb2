"""Hooks on PolyElement, which go from its dictionary to packed form without dense lists."""

from __future__ import annotations

from itertools import chain
from typing import Any

from sympy import lex

from ..._errors import InexactDivision
from ..._limits import MAX_EXPONENT, check_exponent
from .. import thresholds
from ..algebras import domains
from ..algebras.choice import Algebra, algebra_over
from ..scope import is_requested, leave_to_sympy
from ..seams import Function


def _algebra(operation: str, f: Any, *others: Any) -> Algebra | None:
    """The algebra, if the drivers should take this problem. If not, SymPy's dense route meets its own hooks."""
    algebra = algebra_over(f.ring.domain)
    if algebra is None or not f.ring.ngens:
        return None
    degrees = thresholds.degrees(chain(f, *others))
    if others and max(degrees) > MAX_EXPONENT:  # SymPy's ring gcd is sparse, and may deflate them
        if is_requested():
            check_exponent(max(degrees))
        leave_to_sympy(operation, "an exponent exceeds the degree limit", f.ring.ngens > 1)
        return None
    return None if algebra.declines(operation, degrees) else algebra


def factor_list(stock: Function, f: Any) -> Any:
    algebra = _algebra("factorization", f)
    if algebra is None:
        return stock(f)
    content, factors = algebra.factor_list(f.ring.ngens, f)
    return content, [(f.new(part), multiplicity) for part, multiplicity in factors]


def is_irreducible(stock: Function, f: Any) -> bool:
    if not f.ring.ngens or algebra_over(f.ring.domain) is None:
        return stock(f)
    return sum(multiplicity for _, multiplicity in f.factor_list()[1]) <= 1


def sqf_list(stock: Function, f: Any, all: bool = False) -> Any:
    algebra = None if all else _algebra("square-free factorization", f)
    if algebra is None:
        return stock(f, all)
    content, parts = algebra.sqf_list(f.ring.ngens, f)
    return content, [(f.new(part), multiplicity) for part, multiplicity in parts]


def _same_ring(f: Any, g: Any) -> bool:
    return type(f) is type(g) and f.ring == g.ring


def cofactors(stock: Function, f: Any, g: Any) -> Any:
    # SymPy's shortcuts for zero and for monomials are quick, and have their own normalisation.
    # Only over ZZ_I is the monomial's slow, for a gcd with each coefficient.
    worthwhile = _same_ring(f, g) and min(len(f), len(g)) > 1
    if f.ring.domain.is_GaussianRing and _same_ring(f, g):
        worthwhile |= len(f) * len(g) >= thresholds.GAUSSIAN_TERMS
    algebra = _algebra("gcd", f, g) if worthwhile else None
    if algebra is None:
        return stock(f, g)
    common, f, g = map(f.new, algebra.cofactors(f.ring.ngens, f, g))
    if f.ring.order == lex or domains.served(f.ring.domain) is None:
        return common, f, g
    # Unlike a factor, a gcd over ZZ or QQ is normalised by the ring's own leading term.
    unit = common.LC if f.ring.domain.is_Field else common.canonical_unit()
    return common.quo_ground(unit), f.mul_ground(unit), g.mul_ground(unit)


def multiply(stock: Function, f: Any, g: Any) -> Any:
    # Conversion costs as much as a few products for each term, so a very short factor never repays it.
    if type(f) is not type(g) or (len(f) - 3) * (len(g) - 3) < thresholds.PRODUCT_PAIRS or f.ring != g.ring:
        return stock(f, g)
    try:
        algebra = algebra_over(f.ring.domain) if f and g else None
        return stock(f, g) if algebra is None else f.new(algebra.product(f.ring.ngens, f, g))
    except (TypeError, ValueError):  # SymPy's rings allow negative, fractional and huge exponents
        return stock(f, g)


def divide(stock: Function, f: Any, fv: Any) -> Any:
    """Exact divisions, as in fraction-free elimination. SymPy's take time quadratic in the dividend."""
    if len(f) < thresholds.DIVIDEND_TERMS or not _same_ring(f, fv) or not fv:
        return stock(f, fv)
    try:
        algebra = algebra_over(f.ring.domain)
        return stock(f, fv) if algebra is None else (f.new(algebra.quotient(f.ring.ngens, f, fv)), f.ring.zero)
    except (InexactDivision, TypeError, ValueError):
        return stock(f, fv)
