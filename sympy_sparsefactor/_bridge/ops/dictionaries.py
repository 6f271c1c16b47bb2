"""Hooks between expanded expressions and the dictionaries of terms from which Poly and the rings are made."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from gmpy2 import mpq
from sympy import Add, Expr, Float, I, Rational

from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..._limits import MAX_EXPONENT
from ..domains.grounds import Monomial
from ..expr import flat, related, writer
from ..expr.generators import is_variable, poly_power, sorted_generators
from ..expr.reader import Reader, Sum, Unreadable
from ..patch.internals import double, evaluating
from ..plan import READ_TERMS, WRITTEN_TERMS, few_related_terms, few_terms_for_dictionaries


def dicts_from_exprs(exprs: Any, opt: Any) -> Any:
    """SymPy adds up a coefficient that has other symbols one term at a time, which takes quadratic time."""
    if opt.series or not evaluating() or not all(isinstance(expr, Expr) for expr in exprs):
        return NotImplemented
    mean_terms = sum(len(Add.make_args(expr)) for expr in exprs) / (len(exprs) or 1)
    if not mean_terms or few_terms_for_dictionaries(mean_terms, len(opt.gens), READ_TERMS):
        return NotImplemented
    for reader in Reader(flat=True, rewriting=True), Reader(as_poly=True):
        with suppress(Unreadable):
            sums = [reader.read(expr) for expr in exprs]
            gens = _generators(reader.gens, opt)
            others = tuple(filter(set(reader.gens).difference(gens).__contains__, reader.gens))
            if reader.as_poly and (others or I in gens):
                break
            return [_dictionary(reader.exponents(each.monomials, gens + others), each, others) for each in sums], gens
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


def _stay_apart(rep: Any, gens: tuple[Any, ...]) -> bool:
    """Whether the coefficients are polynomials in I and in other inert generators, which multiply into no monomial."""
    if not all(map(is_variable, gens)) or any(type(k) is not int for row in rep for k in row):
        return False
    products = [flat.factors_of(term) for c in rep.values() for term in (c.args if type(c) is Add else (c,))]
    bases = {base for base, _ in flat.distinct_powers(products).values()}
    return bases.isdisjoint(gens) and all(base is I or (type(base) is not Add and is_variable(base)) for base in bases)


def expr_from_dict(rep: Any, *gens: Any) -> Any:
    if (
        not rep
        or few_terms_for_dictionaries(len(rep), len(gens), WRITTEN_TERMS)
        or not evaluating()
        or not all(isinstance(c, Expr) and c for c in rep.values())
        or not all(type(row) is tuple and len(row) == len(gens) for row in rep)
        or len(set(gens)) != len(gens)
    ):
        return NotImplemented
    if not all(isinstance(c, Rational | Float) for c in rep.values()):
        return writer.collected(rep, gens) if _stay_apart(rep, gens) else NotImplemented
    if all(map(is_variable, gens)) and all(isinstance(c, Rational) for c in rep.values()):
        return writer.from_rows(list(rep), list(rep.values()), gens)
    if few_related_terms(len(rep)) or not all(isinstance(gen, Expr) and poly_power(gen) for gen in gens):
        return NotImplemented
    if (exponents := np.array(list(rep))).dtype.kind != "i" or abs(exponents).max() > MAX_EXPONENT:
        return NotImplemented
    values = [double(c) if c.is_Float else mpq(c.p, c.q) for c in rep.values()]
    return related.expression(exponents, values, gens)
