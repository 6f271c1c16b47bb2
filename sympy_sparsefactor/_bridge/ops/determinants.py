"""Hooks on determinants and characteristic polynomials of matrices of polynomials and rational functions."""

from __future__ import annotations

from itertools import chain
from typing import Any

from sympy import Expr

from ..._algorithms.elimination.charpoly import charpoly as packed_charpoly
from ..._algorithms.elimination.determinant import determinant
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined
from .. import plan
from ..domains.entries import check_parameters, cleared, count_terms, entries_of, product_of
from ..expr import writer
from ..expr.generators import is_variable
from ..expr.shared import read_values
from ..expr.terms import has_denominators
from ..expr.values import Variables
from ..patch.internals import evaluating, intermediate_simp, is_zero_after_expand_mul


def det_bareiss(M: Any, iszerofunc: Any = is_zero_after_expand_mul) -> Any:
    """Compute the determinant of a Matrix of polynomials, which SymPy's elimination would leave expanded."""
    if iszerofunc is not is_zero_after_expand_mul:
        raise Declined("the call has a test for zero of its own", iszerofunc)
    _check_shape(M.shape)
    flat = M.flat()
    if not all(isinstance(entry, Expr) for entry in flat) or all(entry.is_Number for entry in flat):
        raise Declined("the entries are all numbers, or one is no expression")
    if not (evaluating() and intermediate_simp(True)):
        raise Declined("evaluation or dotprodsimp is turned off")
    forest, terms = read_values(*(distinct := list(dict.fromkeys(flat))))
    gens = tuple(forest.generators_in(terms))
    if any(map(has_denominators, terms)) or not all(map(is_variable, gens)):
        raise Declined("an entry has a denominator, or a generator that is more than an unknown to SymPy")
    values = dict(zip(distinct, map(Variables(forest, gens, is_rewriting=True).value, terms)))
    # SymPy may take a disguised zero for a pivot.
    if not gens or any(min(value.monomial) < 0 if value else entry.args for entry, value in values.items()):
        raise Declined("an entry has a denominator, or is zero in disguise; `M.to_DM().det()` takes those")
    quotients = {entry: value.lowest_terms() for entry, value in values.items()}
    rows, denominators = zip(*[cleared([quotients[entry] for entry in row]) for row in M.tolist()])
    found, scale = determinant(rows), 1 / product_of(denominators).coefficient
    # It leaves a quotient as short as (x - 1)/(1 - x) uncancelled.
    if len(found) == 1 and not any(found.degrees()) and abs(scale * found.coefficient(0)) == 1:
        raise Declined("the determinant is 1 or -1, which SymPy may leave as a quotient")
    return writer.expression(found, gens, scale) if found else M.zero


def _check_shape(shape: tuple[int, int]) -> None:
    if shape[0] != shape[1] or shape[0] < 2:
        raise Declined("the matrix is not square, or has under two rows")


def ddm_det(a: Any, /) -> Any:
    """Compute the determinant of a DomainMatrix over a ring or field of parameters."""
    _check_shape(a.shape)
    check_parameters(a.domain)
    plan.check_work(len(a) * count_terms(chain(*a), a.domain), plan.MATRIX_WORK)
    entries = entries_of(a.domain)
    rows, denominators = zip(*map(entries.cleared, a))
    return entries.element(determinant(rows), product_of(denominators))


def charpoly(matrix: Any, /) -> Any:
    """Compute a characteristic polynomial, for which only the diagonal blocks of a block triangular form count."""
    _check_shape(matrix.shape)
    check_parameters(domain := matrix.domain)
    sparse, size = matrix.to_sdm(), matrix.shape[0]
    blocks = [[list(map(sparse.get(i, {}).get, block)) for i in block] for block in sparse.scc()]
    work = sum([len(block) * count_terms(filter(None, chain(*block)), domain) for block in blocks])
    plan.check_work(work, plan.CHARPOLY_WORK)
    entries = entries_of(domain)
    rows: list[list[Packed]] = []
    denominators: list[Packed] = []
    for block in blocks:
        before, after = [entries.zero] * len(rows), [entries.zero] * (size - len(rows) - len(block))
        for row, denominator in map(entries.cleared, block):
            rows.append(before + row + after)
            denominators.append(denominator)
    scale = product_of(denominators)
    return [entries.element(coefficient, scale) for coefficient in packed_charpoly(rows, denominators)]
