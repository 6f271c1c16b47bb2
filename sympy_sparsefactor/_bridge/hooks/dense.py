"""Hooks on SymPy's functions of dense lists, through which Poly and every composite domain pass."""

from __future__ import annotations

from itertools import chain
from typing import Any

from ..algebras import domains, parameters
from ..algebras.choice import Algebra, algebra_over, factors_through_served, has_normal_gcd
from ..algebras.domains import Monomial, Terms
from ..algebras.number_fields import remaining_coefficient
from ..algebras.ordering import DenseOrder
from ..scope import leave_to_sympy, takes_every_size
from ..seams import Function
from ..thresholds import degrees, is_small

Dense = list[Any]


def to_terms(f: Dense, level: int) -> dict[Monomial, Any]:
    entries: list[tuple[Monomial, Any]] = [((), f)]
    for depth in range(level, -1, -1):
        zero = _zero(depth - 1) if depth else None
        entries = [
            ((*prefix, degree), entry)
            for prefix, row in entries
            for degree, entry in enumerate(reversed(row))
            if (entry != zero if depth else entry)
        ]
    return dict(entries)


def from_terms(terms: Terms, level: int, domain: Any) -> Dense:
    """The dense form of terms that are in descending lex order."""
    if not terms:
        return _zero(level)
    result: Dense = []
    zero = domain.zero
    for monomial, coefficient in terms.items():
        row = result
        for depth, degree in enumerate(monomial):
            if not row:
                row += [zero] * (degree + 1) if depth == level else [None] * (degree + 1)
            if depth == level:
                row[~degree] = coefficient
            else:
                if row[~degree] is None:
                    row[~degree] = []
                row = row[~degree]
    rows = [result]
    for depth in range(level - 1, -1, -1):
        below = [entry for row in rows for entry in row if entry is not None]
        for row in rows:
            row[:] = [_zero(depth) if entry is None else entry for entry in row]
        rows = below
    return result


def _zero(level: int) -> Dense:
    zero: Dense = []
    for _ in range(level):
        zero = [zero]
    return zero


def _declines(algebra: Algebra, operation: str, *polys: Terms) -> bool:
    return algebra.declines(operation, degrees(chain(*polys)))


def _leave(operation: str, level: int, domain: Any) -> None:
    leave_to_sympy(operation, f"the domain {domain} is not served", domains.is_multivariate(level + 1, domain))


def dmp_factor_list(stock: Function, f: Dense, u: int, K0: Any) -> Any:
    algebra = algebra_over(K0, needed=u > 0)
    if algebra is None:
        if not factors_through_served(K0):
            _leave("factorization", u, K0)
        return stock(f, u, K0)
    terms = to_terms(f, u)
    if _declines(algebra, "factorization", terms):
        return stock(f, u, K0)
    content, factors = algebra.factor_list(u + 1, terms)
    return content, [(from_terms(part, u, K0), multiplicity) for part, multiplicity in factors]


def flint_factor_list(stock: Function, f: Any) -> Any:
    """Under the flint ground types a univariate Poly has no dense list. FLINT keeps it unless we were asked,
    or it is over GF(p), where SymPy fails to sort FLINT's factors modulo a large prime."""
    if not (takes_every_size() or f.dom.is_FiniteField) or algebra_over(f.dom) is None:
        return stock(f)
    content, factors = f.to_DMP_Python().factor_list()
    return content, [(part.to_DUP_Flint(), multiplicity) for part, multiplicity in factors]


def sorted_factors(stock: Function, factors: list[Any], method: str) -> list[Any]:
    """SymPy breaks ties by comparing coefficients, and FLINT's residues have no order."""
    if not factors or not all(poly.domain.is_FiniteField for poly, _ in factors):
        return stock(factors, method)

    def key(pair: Any) -> tuple[Any, ...]:
        (poly, multiplicity), nvars = pair, len(pair[0].gens)
        dense = poly.rep.to_list()
        residues = domains.Residues(poly.domain).pack(nvars, to_terms(dense, nvars - 1))[1]
        sizes = (multiplicity, len(dense), nvars) if method == "sqf" else (len(dense), nvars, multiplicity)
        return *sizes, str(poly.domain), DenseOrder(residues)

    return sorted(factors, key=key)


def dup_zz_factor(stock: Function, f: Dense, K: Any) -> Any:
    return dmp_factor_list(lambda *_: stock(f, K), f, 0, K)


def dmp_sqf_list(stock: Function, f: Dense, u: int, K: Any, all: bool = False) -> Any:
    """What is left to SymPy here is a chain of gcds, and each of those meets its own hook."""
    algebra = algebra_over(K, needed=u > 0)
    if all and K.is_FiniteField:
        raise ValueError("'all=True' is not supported yet")  # as SymPy says in one variable
    if algebra is None or (all and not K.is_GaussianRing):
        return stock(f, u, K, all)
    terms = to_terms(f, u)
    if K.is_GaussianRing and terms:  # SymPy's coefficient can be wrong by a unit
        found = stock(f, u, K, all)[1]
        return remaining_coefficient(K, terms, [(to_terms(part, u), k) for part, k in found]), found
    if _declines(algebra, "square-free factorization", terms):
        return stock(f, u, K, all)
    content, parts = algebra.sqf_list(u + 1, terms)
    return content, [(from_terms(part, u, K), multiplicity) for part, multiplicity in parts]


def dmp_sqf_p(stock: Function, f: Dense, u: int, K: Any) -> bool:
    """In several variables SymPy's test overlooks p-th powers."""
    algebra = algebra_over(K) if u and K.is_FiniteField else None
    if algebra is None:
        return stock(f, u, K)
    return all(multiplicity == 1 for _, multiplicity in algebra.sqf_list(u + 1, to_terms(f, u))[1])


def dmp_inner_gcd(stock: Function, f: Dense, g: Dense, u: int, K: Any) -> Any:
    zero = _zero(u)
    if f == zero or g == zero:
        return stock(f, g, u, K)
    algebra = algebra_over(K)
    if algebra is not None:
        first, second = to_terms(f, u), to_terms(g, u)
        if not _declines(algebra, "gcd", first, second):
            return tuple(from_terms(part, u, K) for part in algebra.cofactors(u + 1, first, second))
    elif has_normal_gcd(K):
        cleared = [parameters.injected(to_terms(poly, u), K) for poly in (f, g)]
        if not is_small("gcd", degrees(chain(*(terms for _, terms in cleared)))):
            return tuple(from_terms(part, u, K) for part in parameters.cofactors(K, u + 1, *cleared))
    elif not K.is_RR:  # SymPy converts floats to QQ and comes back here
        _leave("gcd", u, K)
    return stock(f, g, u, K)


def dup_inner_gcd(stock: Function, f: Dense, g: Dense, K: Any) -> Any:
    return dmp_inner_gcd(lambda *_: stock(f, g, K), f, g, 0, K)


def _in_one_step(operation: str, method: str) -> Function:
    """A hook for what SymPy follows with dense products and divisions that would dwarf the gcd."""

    def hook(stock: Function, *args: Any) -> Any:
        *dense, level, domain = args
        algebra = algebra_over(domain, needed=level > 0 and operation != "gcd")
        if algebra is None or not level:
            return stock(*args)
        polys = [to_terms(f, level) for f in dense]
        if not any(polys) and domain.is_FiniteField:
            return dense[0]
        if not all(polys) or _declines(algebra, operation, *polys):
            return stock(*args)
        return from_terms(getattr(algebra, method)(level + 1, *polys), level, domain)

    return hook


dmp_lcm = _in_one_step("gcd", "lcm")
dmp_sqf_part = _in_one_step("square-free factorization", "sqf_part")
