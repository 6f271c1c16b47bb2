"""Hooks on SymPy's functions of dense lists, through which Poly and every composite domain pass."""

from __future__ import annotations

from itertools import chain
from typing import Any

from . import algebra, domains, parameters
from .domains import Monomial, Terms
from .scope import leave_to_sympy, takes_every_size
from .seams import Function
from .thresholds import degrees, is_small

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


def _small(operation: str, *polys: Terms) -> bool:
    return is_small(operation, degrees(chain(*polys)))


def _leave(operation: str, level: int, domain: Any) -> None:
    leave_to_sympy(operation, f"the domain {domain} is not served", domains.is_multivariate(level + 1, domain))


def dmp_factor_list(stock: Function, f: Dense, u: int, K0: Any) -> Any:
    ground = domains.served(K0)
    if ground is None:
        if not domains.factors_through_served(K0):
            _leave("factorization", u, K0)
        return stock(f, u, K0)
    terms = to_terms(f, u)
    if _small("factorization", terms):
        return stock(f, u, K0)
    content, factors = algebra.factor_list(ground, u + 1, terms)
    return content, [(from_terms(part, u, K0), multiplicity) for part, multiplicity in factors]


def flint_factor_list(stock: Function, f: Any) -> Any:
    """Under the flint ground types a univariate Poly has no dense list. FLINT keeps it unless we were asked."""
    if not takes_every_size() or domains.served(f.dom) is None:
        return stock(f)
    content, factors = f.to_DMP_Python().factor_list()
    return content, [(part.to_DUP_Flint(), multiplicity) for part, multiplicity in factors]


def dup_zz_factor(stock: Function, f: Dense, K: Any) -> Any:
    return dmp_factor_list(lambda *_: stock(f, K), f, 0, K)


def dmp_sqf_list(stock: Function, f: Dense, u: int, K: Any, all: bool = False) -> Any:
    """What is left to SymPy here is a chain of gcds, and each of those meets its own hook."""
    ground = domains.served(K)
    if ground is None or all:
        return stock(f, u, K, all)
    terms = to_terms(f, u)
    if _small("square-free factorization", terms):
        return stock(f, u, K, all)
    content, parts = algebra.sqf_list(ground, u + 1, terms)
    return content, [(from_terms(part, u, K), multiplicity) for part, multiplicity in parts]


def dmp_inner_gcd(stock: Function, f: Dense, g: Dense, u: int, K: Any) -> Any:
    zero = _zero(u)
    if f == zero or g == zero:
        return stock(f, g, u, K)
    ground = domains.served(K)
    if ground is not None:
        first, second = to_terms(f, u), to_terms(g, u)
        if not _small("gcd", first, second):
            return tuple(from_terms(part, u, K) for part in algebra.cofactors(ground, u + 1, first, second))
    elif domains.has_normal_gcd(K):
        cleared = [parameters.injected(to_terms(poly, u), K) for poly in (f, g)]
        if not _small("gcd", *(terms for _, terms in cleared)):
            return tuple(from_terms(part, u, K) for part in parameters.cofactors(K, u + 1, *cleared))
    elif not K.is_RR:  # SymPy converts floats to QQ and comes back here
        _leave("gcd", u, K)
    return stock(f, g, u, K)


def dup_inner_gcd(stock: Function, f: Dense, g: Dense, K: Any) -> Any:
    return dmp_inner_gcd(lambda *_: stock(f, g, K), f, g, 0, K)


def _in_one_step(operation: str, compute: Function) -> Function:
    """A hook for what SymPy follows with dense products and divisions that would dwarf the gcd."""

    def hook(stock: Function, *args: Any) -> Any:
        *dense, level, domain = args
        ground = domains.served(domain)
        if ground is None or not level:
            return stock(*args)
        polys = [to_terms(f, level) for f in dense]
        if not all(polys) or _small(operation, *polys):
            return stock(*args)
        return from_terms(compute(ground, level + 1, *polys), level, domain)

    return hook


dmp_lcm = _in_one_step("gcd", algebra.lcm)
dmp_sqf_part = _in_one_step("square-free factorization", algebra.sqf_part)
