"""Hooks between expanded expressions and the dictionaries of terms from which Poly and the rings are made."""

from __future__ import annotations

from typing import Any

from sympy import Add, Expr, Rational

from ..algebras.domains import Monomial
from ..expressions import writer
from ..expressions.generators import evaluating, is_variable, sorted_generators
from ..expressions.reader import Reader, Sum, Unreadable
from ..seams import Function
from ..thresholds import few_terms


def dicts_from_exprs(stock: Function, exprs: Any, opt: Any) -> Any:
    """SymPy adds up a coefficient that has other symbols one term at a time, which takes quadratic time."""
    if opt.series or not evaluating() or not all(isinstance(expr, Expr) for expr in exprs):
        return stock(exprs, opt)
    if few_terms(sum(len(Add.make_args(expr)) for expr in exprs)):
        return stock(exprs, opt)
    reader = Reader(flat=True)
    try:
        sums = [reader.read(expr) for expr in exprs]
        gens = _generators(reader.gens, opt)
        return [_dictionary(reader, terms, gens) for terms in sums], gens
    except Unreadable:
        return stock(exprs, opt)


def _generators(found: list[Any], opt: Any) -> tuple[Any, ...]:
    if opt.gens:
        others = set(found).difference(opt.gens)
        if all(map(is_variable, opt.gens)) and not any(other.has_free(*opt.gens) for other in others):
            return opt.gens
    elif not _may_be_coefficients(found, opt):
        gens = sorted_generators(found, opt)
        if gens is not None:
            return gens
    raise Unreadable


def _may_be_coefficients(found: list[Any], opt: Any) -> bool:
    if opt.domain is None:
        return opt.extension is not None or opt.greedy is False
    return not (opt.domain.is_FiniteField and all(gen.is_Symbol for gen in found))


def _dictionary(reader: Reader, terms: Sum, gens: tuple[Any, ...]) -> dict[Monomial, Any]:
    others = tuple(gen for gen in reader.gens if gen not in gens)
    exponents = reader.exponents(terms.monomials, gens + others)
    outer, inner = exponents[:, : len(gens)], exponents[:, len(gens) :]
    if (outer < 0).any() or len(set(map(tuple, exponents.tolist()))) != len(exponents):
        raise Unreadable
    monomials = map(tuple, outer.tolist())
    if not others:
        return dict(zip(monomials, terms.coefficients))
    groups: dict[Monomial, list[tuple[list[int], Any]]] = {}
    for monomial, row, coefficient in zip(monomials, inner.tolist(), terms.coefficients):
        groups.setdefault(monomial, []).append((row, coefficient))
    return {
        monomial: writer.from_rows([row for row, _ in group], [c for _, c in group], others)
        for monomial, group in groups.items()
    }


def expr_from_dict(stock: Function, rep: Any, *gens: Any) -> Any:
    if (
        few_terms(len(rep))
        or not evaluating()
        or not all(isinstance(c, Rational) and c.p for c in rep.values())
        or not all(type(row) is tuple and len(row) == len(gens) for row in rep)
        or not all(map(is_variable, gens))
        or len(set(gens)) != len(gens)
    ):
        return stock(rep, *gens)
    return writer.from_rows(list(rep), list(rep.values()), gens)
