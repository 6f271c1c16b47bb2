"""Hooks on SymPy's functions of dense lists, through which Poly and every composite domain pass."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from typing import Any

from ..._shared.errors import Declined
from ..._shared.limits import check_dense_degree
from .. import plan
from ..domains import grounds, parameters
from ..domains.dense_lists import Dense, from_terms, to_terms, zero_of
from ..domains.gcd_signs import dense_sign
from ..domains.grounds import Terms
from ..domains.ordering import DenseOrder
from ..domains.served import adapter_for, factors_through_served, has_normal_gcd, is_galois
from ..patch.internals import dmp_mul
from ..patch.scope import is_requested, takes_every_size, unserved
from ..patch.seams import Function
from ..plan import PASSED_ON, SMALL, Form

DenseFactors = tuple[Any, list[tuple[Dense, int]]]


def dmp_factor_list(f: Dense, u: int, K0: Any) -> DenseFactors | Declined:
    if not u and plan.is_short_factorization(len(f), K0):
        return SMALL
    if (adapter := adapter_for(K0, needed=u > 0 or is_galois(K0))) is None:
        if factors_through_served(K0):
            return PASSED_ON
        raise unserved("factorization", K0, u > 0 or K0.is_Composite)
    with plan.factorization([terms := to_terms(f, u)], K0, Form.DENSE):
        content, factors = adapter.factor_list(u + 1, terms)
    return content, [(from_terms(part, u, K0), multiplicity) for part, multiplicity in factors]


def dup_factor_list(f: Dense, K0: Any) -> DenseFactors | Declined:
    """Serve GF(p^k). Over other domains, SymPy's own steps lead to our other hooks."""
    return dmp_factor_list(f, 0, K0) if is_galois(K0) else PASSED_ON


def dmp_zz_factor(f: Dense, u: int, K: Any) -> DenseFactors | Declined:
    return dmp_factor_list(f, u, K)


def dup_zz_factor(f: Dense, K: Any) -> DenseFactors | Declined:
    return dmp_factor_list(f, 0, K)


def flint_factor_list(stock: Function, f: Any, /) -> Any:
    """Leave a univariate Poly with FLINT, which holds it under the flint ground types, unless we were asked."""
    if adapter_for(f.dom) is None:
        return PASSED_ON
    if not takes_every_size():
        with suppress(TypeError):  # SymPy fails to sort FLINT's factors modulo a large prime
            return stock(f)
    content, factors = f.to_DMP_Python().factor_list()
    return content, [(part.to_DUP_Flint(), multiplicity) for part, multiplicity in factors]


def sorted_factors(factors: list[Any], method: str) -> Any:
    """Sort factors over a finite field. SymPy breaks ties by comparing coefficients, which may have no order."""
    if len(factors) < 2 or not all(poly.domain.is_FiniteField or is_galois(poly.domain) for poly, _ in factors):
        return PASSED_ON

    def key(pair: Any) -> tuple[Any, ...]:
        (poly, multiplicity), nvars = pair, len(pair[0].gens)
        dense = poly.rep.to_list()
        sizes = (multiplicity, len(dense), nvars) if method == "sqf" else (len(dense), nvars, multiplicity)
        terms = to_terms(dense, nvars - 1)
        if is_galois(poly.domain):
            from ..domains.galois_fields import order_of

            return *sizes, str(poly.domain), order_of(terms, poly.domain)
        return *sizes, str(poly.domain), DenseOrder(grounds.Residues(poly.domain).pack(nvars, terms)[1])

    return sorted(factors, key=key)


def dmp_sqf_list(stock: Function, /, f: Dense, u: int, K: Any, all: bool = False) -> DenseFactors | Declined:
    """Find the square-free parts. What is passed on here is a chain of gcds, each of which meets its own hook."""
    if not u and not (K.is_GaussianRing or is_galois(K)) and plan.is_tiny(len(f) + 1):
        return SMALL
    adapter = adapter_for(K, needed=u > 0 and K.is_FiniteField)
    if all and (K.is_FiniteField or is_galois(K)) and takes_every_size():
        raise ValueError("'all=True' is not supported yet")  # as SymPy says in one variable
    if adapter is None or (all and not K.is_GaussianRing):
        return PASSED_ON
    terms = to_terms(f, u)
    if K.is_GaussianRing and terms:
        # The units in SymPy's parts follow its chain of gcds, so that runs. Its coefficient can be wrong by a unit.
        from ..domains.number_fields import remaining_coefficient

        found = stock(f, u, K, all)[1]
        return remaining_coefficient(K, terms, [(to_terms(part, u), k) for part, k in found]), found
    with plan.square_free([terms], K, Form.DENSE):
        content, parts = adapter.sqf_list(u + 1, terms)
    return content, [(from_terms(part, u, K), multiplicity) for part, multiplicity in parts]


def _modular_parts(f: Dense, u: int, K: Any) -> list[tuple[Dense, int]] | None:
    """Return the square-free parts over a finite field, where SymPy has no right algorithm."""
    if not (((u and K.is_FiniteField) or is_galois(K)) and (adapter := adapter_for(K))):
        return None
    return [(from_terms(part, u, K), k) for part, k in adapter.sqf_list(u + 1, to_terms(f, u))[1]]


def dmp_sqf_p(f: Dense, u: int, K: Any) -> bool | Declined:
    return PASSED_ON if (parts := _modular_parts(f, u, K)) is None else all(k == 1 for _, k in parts)


def dmp_sqf_part(f: Dense, u: int, K: Any) -> Dense | Declined:
    if not (((u and K.is_FiniteField) or is_galois(K)) and adapter_for(K, needed=K.is_FiniteField)):
        return PASSED_ON
    one = from_terms({(0,) * (u + 1): K.one}, u, K)
    parts = [part for part, _ in _modular_parts(f, u, K) or ()]
    return f if f == zero_of(u) else reduce(lambda a, b: dmp_mul(a, b, u, K), parts, one)


def dmp_inner_gcd(f: Dense, g: Dense, u: int, K: Any) -> tuple[Dense, ...] | Declined:
    if (zero_of(u) in (f, g) or (not u and plan.is_short_gcd((len(f) + len(g)) // 2, K))) and not is_galois(K):
        return SMALL
    if K.is_RR:  # SymPy converts floats to QQ, and comes back here
        return PASSED_ON
    if (adapter := adapter_for(K)) is not None:
        with plan.gcd(polys := (to_terms(f, u), to_terms(g, u)), K, Form.DENSE):
            parts: Sequence[Terms] = adapter.cofactors(u + 1, *polys)
        if u and K.is_ZZ and dense_sign(*polys, parts) < 0:
            parts = [{monomial: -c for monomial, c in part.items()} for part in parts]
    elif has_normal_gcd(K):
        parts = parameters.cofactors(K, u + 1, *[parameters.injected(to_terms(poly, u), K) for poly in (f, g)])
    else:
        raise unserved("gcd", K, u > 0 or K.is_Composite)
    return tuple([from_terms(part, u, K) for part in parts])


def dup_inner_gcd(f: Dense, g: Dense, K: Any) -> tuple[Dense, ...] | Declined:
    return dmp_inner_gcd(f, g, 0, K)


def poly_from_dict(cls: Any, /, rep: Any, opt: Any) -> Declined:
    """Refuse a dense list that would fill the memory. Under plain enable(), SymPy is left to try."""
    if is_requested():
        check_dense_degree(max((max(m) for m in rep if type(m) is tuple and m), default=0))
    return PASSED_ON
