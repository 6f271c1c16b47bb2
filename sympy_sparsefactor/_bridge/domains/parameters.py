"""Gcds over ZZ[a, ...], ZZ(a, ...) and their Gaussian forms, as gcds in which the parameters are the last variables."""

from __future__ import annotations

from functools import reduce
from typing import Any

from ..plan import Form, check_denominator, gcd
from .grounds import Monomial, Terms
from .served import adapter_for


def injected(terms: Terms, domain: Any) -> tuple[Any, Terms]:
    """Return a denominator that depends on the parameters alone, and the terms of the polynomial times it."""
    if not domain.is_Field:
        denominator = domain.one
    else:
        denominator = domain.field.ring.one
        own_terms = sum([len(c.numer) + len(c.denom) for c in terms.values()])
        for other in {c.denom for c in terms.values()}:
            denominator *= denominator.cofactors(other)[2]
            check_denominator(len(denominator), own_terms)
        terms = {monomial: c.numer * denominator.exquo(c.denom) for monomial, c in terms.items()}
    return denominator, {outer + inner: c for outer, entry in terms.items() for inner, c in entry.items()}


def cofactors(domain: Any, nvars: int, first: tuple[Any, Terms], second: tuple[Any, Terms]) -> list[Terms]:
    """Return the gcd and cofactors of two results of `injected`. Over a field the gcd is monic."""
    ring = domain.field.ring if domain.is_Field else domain.ring
    adapter = adapter_for(ring.domain)
    assert adapter is not None
    with gcd((first[1], second[1]), ring.domain, Form.PARAMETERS):
        found = adapter.cofactors(nvars + ring.ngens, first[1], second[1])
    parts = [ejected(part, nvars, ring) for part in found]
    if not domain.is_Field:
        if nvars > 1 or (ring.domain.is_ZZ and min(map(len, parts[0].values())) == 1):
            return parts
        # In one variable SymPy normalises the primitive part alone, and its gcd of the contents keeps its own unit.
        operands = [ejected(dict(sorted(terms.items(), reverse=True)), nvars, ring) for _, terms in (first, second)]
        contents = [reduce(domain.gcd, terms.values(), ring.zero) for terms in operands]
        unit = ring.domain.canonical_unit(next(iter(parts[0].values())).LC // domain.gcd(*contents).LC)
        units = unit, unit**3, unit**3
        return [{monomial: c * u for monomial, c in part.items()} for part, u in zip(parts, units)]
    leading = next(iter(parts[0].values()))
    scales = (ring.one, leading), (leading, first[0]), (leading, second[0])
    return [
        {monomial: domain.field.new(c * above, below) for monomial, c in part.items()}
        for part, (above, below) in zip(parts, scales)
    ]


def ejected(terms: Terms, nvars: int, ring: Any) -> Terms:
    """Move the variables after the first `nvars` into coefficients that are elements of `ring`."""
    grouped: dict[Monomial, dict[Monomial, Any]] = {}
    for monomial, coefficient in terms.items():
        grouped.setdefault(monomial[:nvars], {})[monomial[nvars:]] = coefficient
    return {monomial: ring.dtype(entry) for monomial, entry in grouped.items()}
