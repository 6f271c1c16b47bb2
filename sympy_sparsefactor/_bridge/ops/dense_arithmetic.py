"""The hooks on products and divisions of dense lists, which are those of Poly. Its powers are made of squares."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ..._shared.errors import Declined, InexactDivision
from .. import plan
from ..domains import grounds
from ..domains.dense_lists import Dense, count_entries, from_terms, to_terms
from ..domains.grounds import Terms
from ..domains.parameters import ejected, injected
from ..domains.quicker import dummy_ring
from ..domains.served import adapter_for
from ..patch.internals import dup_pdiv, dup_prem
from ..patch.scope import UNSERVED, every_size
from ..patch.seams import Function
from ..plan import PASSED_ON, SMALL


def _solved(method: str, f: Terms, g: Terms, nvars: int, K: Any) -> Terms:
    """Return the "product" or the exact "quotient" of two polynomials, with any parameters as further variables."""
    if grounds.is_composite(K) and K.is_PolynomialRing and not K.domain.is_Composite:
        flat = _solved(method, injected(f, K)[1], injected(g, K)[1], nvars + K.ngens, K.domain)
        return ejected(flat, nvars, K.ring)
    if not (f and g and grounds.is_served(K) and (adapter := adapter_for(K))):
        raise Declined(UNSERVED if f and g else "an operand is zero", K)
    with getattr(plan, method)(f, g, K):
        return getattr(adapter, method)(nvars, f, g)


def _product(f: Dense, g: Dense, u: int, K: Any) -> Dense | Declined:
    if plan.is_short_product(count_entries(f, u), count_entries(g, u), 3 if u or not K.is_ZZ else plan.DENSE_SPARE):
        return SMALL
    return from_terms(_solved("product", to_terms(f, u), to_terms(g, u), u + 1, K), u, K)


def dmp_mul(f: Dense, g: Dense, u: int, K: Any) -> Dense | Declined:
    return _product(f, g, u, K) if u else PASSED_ON


def dup_mul(f: Dense, g: Dense, K: Any) -> Dense | Declined:
    return _product(f, g, 0, K)


def dmp_sqr(f: Dense, u: int, K: Any) -> Dense | Declined:
    return dmp_mul(f, f, u, K)


def dup_sqr(f: Dense, K: Any) -> Dense | Declined:
    return _product(f, f, 0, K)


def _is_short_division(f: Dense, g: Dense, u: int) -> bool:
    entries = count_entries(g, u)
    return (
        len(f) < len(g)
        or not entries
        or plan.is_short_product(count_entries(f, u) // 2, entries, 3 if u else plan.DENSE_SPARE)
    )


def _rows(f: Dense, u: int, ring: Any) -> list[Any]:
    """Return the coefficients in the first variable as ring elements, whose arithmetic has its own hooks."""
    return [ring.dtype(to_terms(row, u - 1)) for row in f]


def _dense(rows: list[Any], u: int, K: Any) -> Dense:
    terms = {(k, *monomial): c for k, row in enumerate(reversed(rows)) for monomial, c in row.items()}
    return from_terms(dict(sorted(terms.items(), reverse=True)), u, K)


def dmp_div(f: Dense, g: Dense, u: int, K: Any) -> tuple[Dense, Dense] | Declined:
    """Divide as SymPy does, which stops at the first leading coefficient that the divisor's does not divide."""
    if _is_short_division(f, g, u):
        return SMALL
    with suppress(InexactDivision):
        return from_terms(_solved("quotient", to_terms(f, u), to_terms(g, u), u + 1, K), u, K), from_terms({}, u, K)
    if not u:
        return Declined("a division in one variable leaves a remainder")
    ring = dummy_ring(u, K)
    quotient, rest, (lead, *tail) = [], _rows(f, u, ring), _rows(g, u, ring)
    with suppress(InexactDivision):
        while len(rest) > len(tail):
            with every_size():  # the whole division has been weighed
                quotient.append(c := ring.dtype(rest[0] and _solved("quotient", rest[0], lead, u, K)))
            rest = [a - c * b for a, b in zip(rest[1:], tail)] + rest[len(g) :]
    return _dense(quotient + [ring.zero] * (len(rest) - len(tail)), u, K), _dense(rest, u, K)


def _pseudo_division(divide: Function, f: Dense, g: Dense, u: int, K: Any) -> Any:
    if not u or _is_short_division(f, g, u):
        return SMALL
    if not (grounds.is_served(K) and adapter_for(K)):
        return Declined(UNSERVED, K)
    ring = dummy_ring(u, K)
    found = divide(_rows(f, u, ring), _rows(g, u, ring), ring.to_domain())
    return tuple([_dense(part, u, K) for part in found]) if type(found) is tuple else _dense(found, u, K)


def dmp_pdiv(f: Dense, g: Dense, u: int, K: Any) -> tuple[Dense, Dense] | Declined:
    return _pseudo_division(dup_pdiv, f, g, u, K)


def dmp_prem(f: Dense, g: Dense, u: int, K: Any) -> Dense | Declined:
    return _pseudo_division(dup_prem, f, g, u, K)
