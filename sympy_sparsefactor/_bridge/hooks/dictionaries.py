"""Hooks between expanded expressions and the dictionaries of terms from which Poly and the rings are made."""

from __future__ import annotations

from typing import Any

import numpy as np
from sympy import Add, Expr, Rational

from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..adapters.domains import Monomial
from ..choice import READ_TERMS, WRITTEN_TERMS, few_terms_for_dictionaries
from ..expressions import writer
from ..expressions.generators import is_variable, sorted_generators
from ..expressions.reader import Reader, Sum, Unreadable
from ..internals import evaluating


def dicts_from_exprs(exprs: Any, opt: Any) -> Any:
    """SymPy adds up a coefficient that has other symbols one term at a time, which takes quadratic time."""
    if opt.series or not evaluating() or not all(isinstance(expr, Expr) for expr in exprs):
        return NotImplemented
    mean_terms = sum(len(Add.make_args(expr)) for expr in exprs) / (len(exprs) or 1)
    if not mean_terms or few_terms_for_dictionaries(mean_terms, len(opt.gens), READ_TERMS):
        return NotImplemented
    reader = Reader(flat=True, rewriting=True)
    try:
        sums = [reader.read(expr) for expr in exprs]
        gens = _generators(reader.gens, opt)
        others = tuple(filter(set(reader.gens).difference(gens).__contains__, reader.gens))
        return [_dictionary(reader.exponents(terms.monomials, gens + others), terms, others) for terms in sums], gens
    except Unreadable:
        return NotImplemented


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


def _dictionary(exponents: Array, terms: Sum, others: tuple[Any, ...]) -> dict[Monomial, Any]:
    """The last columns of the exponents are those of the `others`, which go into the coefficients."""
    outer, inner = np.hsplit(exponents, [exponents.shape[1] - len(others)])
    if (outer < 0).any():
        raise Unreadable
    monomials = [tuple(row) for rows in batches(*outer.shape) for row in outer[rows].tolist()]
    if not others:
        result = dict(zip(monomials, terms.coefficients))
        if len(result) < len(monomials):  # an unevaluated sum
            raise Unreadable
        return result
    groups: dict[Monomial, list[int]] = {}
    for index, monomial in enumerate(monomials):
        groups.setdefault(monomial, []).append(index)
    return {
        monomial: _coefficient(inner[rows], [terms.coefficients[row] for row in rows], others)
        for monomial, rows in groups.items()
    }


def _coefficient(exponents: Array, numbers: list[Any], gens: tuple[Any, ...]) -> Any:
    present = np.flatnonzero(exponents.any(axis=0)).tolist()
    rows = list(map(tuple, exponents[:, present].tolist()))
    if len(set(rows)) < len(rows):
        raise Unreadable
    return writer.from_rows(rows, numbers, tuple(gens[index] for index in present))


def expr_from_dict(rep: Any, *gens: Any) -> Any:
    if (
        not rep
        or few_terms_for_dictionaries(len(rep), len(gens), WRITTEN_TERMS)
        or not evaluating()
        or not all(isinstance(c, Rational) and c.p for c in rep.values())
        or not all(type(row) is tuple and len(row) == len(gens) for row in rep)
        or not all(map(is_variable, gens))
        or len(set(gens)) != len(gens)
    ):
        return NotImplemented
    return writer.from_rows(list(rep), list(rep.values()), gens)
