"""Hooks on gcd and cancel for the expanded sums that quotients.py leaves. expressions/expanded.py says which."""

from __future__ import annotations

from typing import Any

from sympy import Add, Mul, Pow, S, ring

from ..._errors import Declined
from .. import plan
from ..domains import parameters
from ..domains.grounds import Terms
from ..domains.served import has_normal_gcd
from ..expr import expanded, related
from ..expr.expanded import Polynomials, solved, written
from ..expr.generators import has_settled_arguments
from ..expr.reader import Unreadable
from ..patch.internals import build_options, evaluating


def _are_long_sums(*exprs: Any) -> bool:
    are_sums = all(type(expr) is Add and not expr.is_number for expr in exprs)
    return are_sums and not plan.few_related_terms(sum(len(expr.args) for expr in exprs)) and evaluating()


def _cofactors(polys: Polynomials) -> list[Terms]:
    gens, domain, terms, _ = polys
    if not domain.is_Composite:
        return solved("cofactors", plan.gcd, len(gens), domain, *terms)
    if not has_normal_gcd(domain):
        raise Unreadable
    return parameters.cofactors(domain, len(gens), *[parameters.injected(each, domain) for each in terms])


def gcd(f: Any, g: Any, gens: tuple[Any, ...], args: dict[str, Any]) -> Any:
    """None leaves it to SymPy."""
    if args or not _are_long_sums(f, g):
        return None
    try:
        sums = expanded.read([f, g])
        if all(gen.is_number or gen.is_algebraic for gen in sums[0].gens):  # SymPy has rules for irrational numbers
            return None
        polys = expanded.polynomials(sums, build_options(gens, {}))
        return written(_cofactors(polys)[0], polys).as_expr()
    except (Unreadable, Declined):
        return None


def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    """For a quotient of two expanded sums."""
    if (
        type(f) is not Mul
        or args
        or len(f.args) != 2
        or type(f.args[0]) is not Pow
        or f.args[0].exp is not S.NegativeOne
    ):
        return NotImplemented
    if not _are_long_sums(f.args[1], f.args[0].base):
        return NotImplemented
    try:
        sums = expanded.read([f.args[1], f.args[0].base])
        _check_quotient(sums)
        polys = expanded.polynomials(sums, build_options(gens, {}))
        if min(map(len, polys.terms)) < 2:
            return NotImplemented
        above, below = (written(terms, polys) for terms in _cofactors(polys)[1:])
    except Unreadable:
        return NotImplemented
    p, q = map(ring(polys.gens, above.domain)[0].dtype, (above.terms, below.terms))
    unit = q.canonical_unit()
    return above._replace(terms=p.mul_ground(unit)).as_expr() / below._replace(terms=q.mul_ground(unit)).as_expr()


def _check_quotient(sums: list[expanded.Expanded]) -> None:
    """SymPy first takes out what the terms of each sum share. That must not change the generators or the numbers."""
    gens = sums[0].gens
    if not all(has_settled_arguments(gen) and gen.as_numer_denom()[1] is S.One for gen in gens):
        raise Unreadable
    for each in sums:
        each.check_floats()
        if any(c.q > 1 for c in each.coefficients if c.is_Rational):
            raise Unreadable
    for family in related.families(gens):
        if any(each.exponents[:, family].any(axis=1).all() for each in sums):
            raise Unreadable
