"""Hooks on SymPy's functions of dense lists, through which Poly and every composite domain pass."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from .. import plan
from ..domains import grounds, parameters
from ..domains.grounds import Monomial, Terms
from ..domains.number_fields import remaining_coefficient
from ..domains.ordering import DenseOrder
from ..domains.served import adapter_for, factors_through_served, has_normal_gcd, result
from ..patch.scope import leave_to_sympy, takes_every_size
from ..patch.seams import Function
from ..plan import Form

Dense = list[Any]


def to_terms(f: Dense, level: int) -> dict[Monomial, Any]:
    if not level:
        return {(degree,): entry for degree, entry in enumerate(reversed(f)) if entry}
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
    dense: Dense = []
    zero = domain.zero
    for monomial, coefficient in terms.items():
        row = dense
        for depth, degree in enumerate(monomial):
            if not row:
                row += [zero] * (degree + 1) if depth == level else [None] * (degree + 1)
            if depth == level:
                row[~degree] = coefficient
            else:
                if row[~degree] is None:
                    row[~degree] = []
                row = row[~degree]
    rows = [dense]
    for depth in range(level - 1, -1, -1):
        below = [entry for row in rows for entry in row if entry is not None]
        for row in rows:
            row[:] = [_zero(depth) if entry is None else entry for entry in row]
        rows = below
    return dense


def _zero(level: int) -> Dense:
    zero: Dense = []
    for _ in range(level):
        zero = [zero]
    return zero


def _leave(operation: str, level: int, domain: Any) -> None:
    leave_to_sympy(operation, f"the domain {domain} is not served", grounds.is_multivariate(level + 1, domain))


def dmp_factor_list(f: Dense, u: int, K0: Any) -> Any:
    if not u and plan.is_short_factorization(len(f), K0):
        return NotImplemented
    if (adapter := adapter_for(K0, needed=u > 0)) is None:
        if not factors_through_served(K0):
            _leave("factorization", u, K0)
        return NotImplemented
    content, factors = result(adapter, "factor_list", u + 1, [to_terms(f, u)], plan.factorization, K0, Form.DENSE)
    return content, [(from_terms(part, u, K0), multiplicity) for part, multiplicity in factors]


def dmp_zz_factor(f: Dense, u: int, K: Any) -> Any:
    return dmp_factor_list(f, u, K)


def dup_zz_factor(f: Dense, K: Any) -> Any:
    return dmp_factor_list(f, 0, K)


def flint_factor_list(stock: Function, f: Any, /) -> Any:
    """Under the flint ground types a univariate Poly has no dense list. FLINT keeps it unless we were asked."""
    if adapter_for(f.dom) is None:
        return NotImplemented
    if not takes_every_size():
        with suppress(TypeError):  # SymPy fails to sort FLINT's factors modulo a large prime
            return stock(f)
    content, factors = f.to_DMP_Python().factor_list()
    return content, [(part.to_DUP_Flint(), multiplicity) for part, multiplicity in factors]


def sorted_factors(factors: list[Any], method: str) -> Any:
    """SymPy breaks ties by comparing coefficients, and FLINT's residues have no order."""
    if len(factors) < 2 or not all(poly.domain.is_FiniteField for poly, _ in factors):
        return NotImplemented

    def key(pair: Any) -> tuple[Any, ...]:
        (poly, multiplicity), nvars = pair, len(pair[0].gens)
        dense = poly.rep.to_list()
        residues = grounds.Residues(poly.domain).pack(nvars, to_terms(dense, nvars - 1))[1]
        sizes = (multiplicity, len(dense), nvars) if method == "sqf" else (len(dense), nvars, multiplicity)
        return *sizes, str(poly.domain), DenseOrder(residues)

    return sorted(factors, key=key)


def dmp_sqf_list(stock: Function, /, f: Dense, u: int, K: Any, all: bool = False) -> Any:
    """What is left to SymPy here is a chain of gcds, and each of those meets its own hook."""
    if not u and not K.is_GaussianRing and plan.is_tiny(len(f) + 1):
        return NotImplemented
    adapter = adapter_for(K, needed=u > 0)
    if all and K.is_FiniteField and takes_every_size():
        raise ValueError("'all=True' is not supported yet")  # as SymPy says in one variable
    if adapter is None or (all and not K.is_GaussianRing):
        return NotImplemented
    terms = to_terms(f, u)
    if K.is_GaussianRing and terms:
        # The units in SymPy's parts follow its chain of gcds, so that runs. Its coefficient can be wrong by a unit.
        found = stock(f, u, K, all)[1]
        return remaining_coefficient(K, terms, [(to_terms(part, u), k) for part, k in found]), found
    content, parts = result(adapter, "sqf_list", u + 1, [terms], plan.square_free, K, Form.DENSE)
    return content, [(from_terms(part, u, K), multiplicity) for part, multiplicity in parts]


def dmp_sqf_p(f: Dense, u: int, K: Any) -> Any:
    """In several variables SymPy's test overlooks p-th powers."""
    adapter = adapter_for(K) if u and K.is_FiniteField else None
    if adapter is None:
        return NotImplemented
    return all(multiplicity == 1 for _, multiplicity in adapter.sqf_list(u + 1, to_terms(f, u))[1])


def dmp_sqf_part(f: Dense, u: int, K: Any) -> Any:
    """SymPy follows its gcds with dense divisions that would dwarf them."""
    if (adapter := adapter_for(K, needed=u > 0)) is None or not u or K.is_GaussianRing:
        return NotImplemented
    if not (terms := to_terms(f, u)):
        return f if K.is_FiniteField else NotImplemented
    return from_terms(result(adapter, "sqf_part", u + 1, [terms], plan.square_free, K, Form.DENSE), u, K)


def dmp_inner_gcd(f: Dense, g: Dense, u: int, K: Any) -> Any:
    zero = _zero(u)
    if f == zero or g == zero or (not u and plan.is_short_gcd((len(f) + len(g)) // 2, K)):
        return NotImplemented
    if (adapter := adapter_for(K)) is not None:
        parts = result(adapter, "cofactors", u + 1, (to_terms(f, u), to_terms(g, u)), plan.gcd, K, Form.DENSE)
        return tuple([from_terms(part, u, K) for part in parts])
    if has_normal_gcd(K):
        cleared = [parameters.injected(to_terms(poly, u), K) for poly in (f, g)]
        return tuple(from_terms(part, u, K) for part in parameters.cofactors(K, u + 1, *cleared))
    if not K.is_RR:  # SymPy converts floats to QQ and comes back here
        _leave("gcd", u, K)
    return NotImplemented


def dup_inner_gcd(f: Dense, g: Dense, K: Any) -> Any:
    return dmp_inner_gcd(f, g, 0, K)


def dmp_lcm(f: Dense, g: Dense, u: int, K: Any) -> Any:
    """SymPy follows its gcd with a dense product and division that would dwarf it."""
    if (adapter := adapter_for(K)) is None or not u:
        return NotImplemented
    polys = to_terms(f, u), to_terms(g, u)
    if not all(polys):
        return f if K.is_FiniteField and not any(polys) else NotImplemented
    return from_terms(result(adapter, "lcm", u + 1, polys, plan.gcd, K, Form.DENSE), u, K)
