"""Hooks on resultants, discriminants and subresultants, where the coefficients have variables of their own."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from ..._elimination import resultants
from ..._packed.poly import Packed
from .. import plan
from ..domains import grounds
from ..domains.entries import Entries, count_terms, entries_of, polynomials
from ..domains.grounds import Terms
from ..domains.parameters import ejected, injected
from ..domains.products import Product
from ..expr.ex import Expressions, has_symbols
from ..patch.internals import polys_setting, sign_variations
from .dense import Dense, from_terms, to_terms


class _Operand(NamedTuple):
    coefficients: list[Packed]
    denominator: Product


def _read(polys: Sequence[Dense], u: int, K: Any) -> tuple[Entries, list[_Operand]] | None:
    """The conversions for the coefficients in the first variable, and the operands, if we take the problem."""
    if min(map(len, polys)) < 2:
        return None
    is_ex = K.is_EX and not u and has_symbols(chain(*polys))
    found = (Expressions(chain(*polys)), polys) if is_ex else _flattened(polys, u, K)
    if found is None:
        return None
    entries, polys = found
    return entries, [_Operand(f, Product.of(denominator)) for f, denominator in map(entries.cleared, polys)]


def _flattened(polys: Sequence[Dense], u: int, K: Any) -> tuple[Entries, Sequence[Dense]] | None:
    """The conversions, and the operands with any further variables moved into their coefficients."""
    is_composite = grounds.is_composite(K)
    if not (is_composite or u) or (is_composite and u and K.is_Field):
        return None
    if not u:
        sizes = [count_terms(f, K) for f in polys]
    else:
        polys = [[to_terms(c, u - 1) for c in f] for f in polys]
        if is_composite:
            polys = [[injected(c, K)[1] for c in f] for f in polys]
        sizes = [sum(map(len, f)) for f in polys]
    ground, nvars = (K.domain, u + K.ngens) if is_composite else (K, u)
    if plan.is_small_elimination(sizes[0] * sizes[-1] * nvars, plan.RESULTANT_WORK):
        return None

    def dense(terms: Terms) -> Dense:
        return from_terms(ejected(terms, u, K.ring) if is_composite else terms, u - 1, K)

    entries = polynomials(ground, nvars, dense) if u else entries_of(K)
    return None if entries is None else (entries, polys)


def _denominator(f: _Operand, g: _Operand, index: int) -> Product:
    """That of the subresultant of this index, which has deg g - index rows of f, and deg f - index of g."""
    rows_of_f, rows_of_g = len(g.coefficients) - 1 - index, len(f.coefficients) - 1 - index
    return f.denominator**rows_of_f * g.denominator**rows_of_g if rows_of_f else g.denominator**rows_of_g


def dmp_resultant(f: Dense, g: Dense, u: int, K: Any, includePRS: bool = False) -> Any:
    """SymPy puts the operand of higher degree first, and does not correct the sign for that."""
    if includePRS or polys_setting("USE_COLLINS_RESULTANT"):
        return NotImplemented
    if (found := _read((g, f) if len(f) < len(g) else (f, g), u, K)) is None:
        return NotImplemented
    entries, (first, second) = found
    return entries.element(
        resultants.resultant(first.coefficients, second.coefficients), _denominator(first, second, 0)
    )


def dmp_discriminant(f: Dense, u: int, K: Any) -> Any:
    if len(f) < 3 or (found := _read((f,), u, K)) is None:
        return NotImplemented
    entries, ((coefficients, denominator),) = found
    return entries.element(resultants.discriminant(coefficients), denominator ** (2 * len(f) - 4))


def dmp_inner_subresultants(f: Dense, g: Dense, u: int, K: Any) -> Any:
    f, g = (g, f) if len(f) < len(g) else (f, g)
    if (found := _read((f, g), u, K)) is None or not found[0].tests_zero:
        return NotImplemented
    entries, (first, second) = found
    remainders, principal = resultants.subresultants(first.coefficients, second.coefficients)
    degrees, sequence = [len(h) - 1 for h in (g, *remainders)], [f, g]
    for h, degree in zip(remainders, degrees):
        denominator = _denominator(first, second, degree - 1)
        sequence.append([entries.element(c, denominator) for c in h])
    scalars = [entries.element(c, _denominator(first, second, degree)) for c, degree in zip(principal, degrees)]
    return sequence, [entries.element(entries.one, Product.of(entries.one)), *scalars]


def dup_inner_subresultants(f: Dense, g: Dense, K: Any) -> Any:
    return dmp_inner_subresultants(f, g, 0, K)


def dup_count_real_roots(f: Dense, K: Any, inf: Any = None, sup: Any = None) -> Any:
    """Where parameters have no signs, SymPy raises DomainError after the Sturm sequence. This raises it before."""
    if len(f) > 1 and inf is None and grounds.is_composite(K) and grounds.served(K.domain):
        sign_variations([], K.get_field())
    return NotImplemented
