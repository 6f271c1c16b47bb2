"""Hooks on Gauss-Jordan elimination and on inverses, over rings and fields of rational functions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import nullcontext, suppress
from functools import cache, partial
from itertools import chain
from types import SimpleNamespace
from typing import Any

from sympy import EXRAW, Matrix, S, lex
from sympy.polys.matrices import DomainMatrix

from ..._algorithms.elimination.bounds import Bound
from ..._algorithms.elimination.determinant import Adjugate, adjugate
from ..._algorithms.elimination.gauss_jordan import reduced_rows
from ..._algorithms.elimination.rings import Ring, ring_for
from ..._algorithms.fractions.products import Product as Fraction
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import Declined
from .. import plan
from ..domains import grounds
from ..domains.entries import Entries, check_parameters, count_terms, entries_of, product_of
from ..domains.fractions import from_quotient, to_quotient
from ..domains.products import Product
from ..expr import writer
from ..expr.generators import is_variable
from ..patch.internals import FracElement, NonInvertible, NonInvertibleMatrixError, evaluating
from ..patch.internals import sdm_rref_den as stock_rref_den
from ..patch.seams import Function

_SINGULAR = "Matrix det == 0; not invertible."

# The nonzero entries of a row by their columns, and such rows by their places.
Row = dict[int, Any]
Rows = dict[int, Row]


def _field_of(rows: Sequence[Iterable[Any]]) -> tuple[Any, grounds.Integers]:
    """Return the field of a matrix's entries with its conversions, or decline Gauss-Jordan elimination on it."""
    first: Any = next(chain.from_iterable(rows), None)
    if not (isinstance(first, FracElement) and first.field.ngens and (ground := grounds.served(first.field.domain))):
        raise Declined("the entries are no rational functions over ZZ or QQ")
    if plan.few_rows(len(rows)):
        raise Declined("the input is small")
    return first.field, ground


def _reduced(rows: list[Row]) -> Rows:
    """Return the nonzero rows of the reduced form of a matrix of fractions, by the columns of their leading ones."""
    field, ground = _field_of([row.values() for row in rows])
    read: dict[Any, Fraction] = {}

    def entry(element: Any) -> Fraction:
        if (key := (*element.numer.items(), None, *element.denom.items())) not in read:
            numerator, denominator = to_quotient(ground.pack, element)
            read[key] = Fraction.of(numerator) * Fraction.of(denominator) ** -1
        return read[key]

    solved = reduced_rows([{j: entry(element) for j, element in row.items() if element} for row in rows])
    return {
        pivot: {pivot: field.one} | {j: from_quotient(ground, field, *value.lowest_terms()) for j, value in row.items()}
        for pivot, row in solved.items()
    }


def ddm_irref(a: list[list[Any]], _partial_pivot: bool = False) -> list[int]:
    """Reduce a dense matrix of fractions in place."""
    if _partial_pivot:
        raise Declined("the pivots are chosen by size")
    zero, reduced = _field_of(a)[0].zero, _reduced([dict(enumerate(row)) for row in a])
    rows = [*reduced.values(), *[{}] * (len(a) - len(reduced))]
    a[:] = [[new.get(j, zero) for j in range(len(old))] for old, new in zip(a, rows)]
    return list(reduced)


def sdm_irref(A: Rows) -> tuple[Rows, list[int], dict[int, set[int]]]:
    """Reduce a sparse matrix of fractions. The last result lists the rows in each column without a pivot."""
    reduced, columns = _reduced(list(A.values())), dict[int, set[int]]()
    for i, (pivot, row) in enumerate(reduced.items()):
        for j in row.keys() - {pivot}:
            columns.setdefault(j, set()).add(i)
    return dict(enumerate(reduced.values())), list(reduced), columns


def _entries_of(rows: Rows, domain: Any) -> Entries:
    """Return the conversions for a fraction-free elimination on these rows, or decline it."""
    check_parameters(domain)
    if len(rows) < 2 or not all(row and all(row.values()) for row in rows.values()):
        raise Declined("the matrix has one row, or stores zeros")
    plan.check_work(len(rows) * sum([count_terms(row.values(), domain) for row in rows.values()]), plan.MATRIX_WORK)
    entries = entries_of(domain)
    entries.check_zero_test()
    return entries


def _cleared(rows: Rows, entries: Entries) -> tuple[Rows, list[Packed]]:
    """Return the packed rows without their denominators, and those denominators."""
    cleared = {i: entries.cleared(row.values()) for i, row in rows.items()}
    return {i: dict(zip(rows[i], cleared[i][0])) for i in rows}, [pair[1] for pair in cleared.values()]


def _bound(rows: Rows, nvars: int) -> Bound:
    return Bound.of_matrix(list(rows.values()), nvars)


def _fraction_free(stock: Function, rows: Rows, ring: Ring) -> tuple[Rows, Packed, list[int]]:
    """Run SymPy's own elimination, whose order of pivots decides the denominator, on a ring of ours."""
    domain = SimpleNamespace(one=ring.one, is_Exact=True, exquo=ring.exquo, is_one=lambda a: not a - ring.one)
    reduced, last, pivots = stock({i: {j: ring.element(f) for j, f in row.items()} for i, row in rows.items()}, domain)
    denominator = ring.packed(last)
    packed = {i: {j: denominator if a is last else ring.packed(a) for j, a in reduced[i].items()} for i in reduced}
    return packed, denominator, pivots


def sdm_rref_den(stock: Function, /, A: Rows, K: Any) -> Any:
    """Reduce a matrix without fractions, on packed entries."""
    entries = _entries_of(A, K)
    rows, denominators = _cleared(A, entries)
    reduced, denominator, pivots = _fraction_free(stock, rows, ring_for(_bound(rows, entries.nvars)))
    # The results are minors on the rows of the pivots, and SymPy does not say which rows those are.
    if len(pivots) < len(rows) and len(set(denominators)) > 1:
        raise Declined("the rows are dependent, and have different denominators; clear those first")
    element = cache(partial(entries.element, denominator=product_of(denominators[: len(pivots)])))
    return {i: {j: element(f) for j, f in row.items()} for i, row in reduced.items()}, element(denominator), pivots


def matrix_inverse(dM: Any, cancel: bool = True) -> Any:
    """Invert a matrix with parameters, by its adjugate, or by elimination on fractions where that would swell."""
    rows = dict(sorted(dM.to_sdm().items()))
    if not (cancel and dM.is_square and len(rows) == dM.shape[0]):
        raise Declined("the matrix is not square, has a row of zeros, or is to be inverted without cancelling")
    entries, is_field = _entries_of(rows, dM.domain), dM.domain.is_FractionField
    with suppress(Declined) if is_field else nullcontext():
        cleared, denominators = _cleared(rows, entries)
        if not is_field or _bound(cleared, entries.nvars).terms < plan.INVERSE_TERMS:
            return _inverse_by_adjugate(entries, cleared, denominators, dM.domain)
    _field_of([row.values() for row in rows.values()])
    try:
        return dM.inv().to_Matrix()
    except NonInvertible:
        raise NonInvertibleMatrixError(_SINGULAR) from None


def _inverse_by_adjugate(entries: Entries, cleared: Rows, denominators: list[Packed], domain: Any) -> Any:
    gens = domain.symbols
    if not (domain.order == lex and evaluating() and all(map(is_variable, gens))):
        raise Declined("the generators may be related, or evaluation is turned off", domain)
    matrix = [[row.get(j, entries.zero) for j in range(len(cleared))] for row in cleared.values()]
    minors, determinant = adjugate(matrix, partial(_adjugate_by_elimination, cleared, entries))
    if not determinant:
        raise NonInvertibleMatrixError(_SINGULAR)
    reciprocal, written = Product.of(determinant) ** -1, cache(partial(writer.expression, gens=gens))

    @cache
    def entry(minor: Packed, denominator: Packed) -> Any:
        above, below = (product_of([minor, denominator]) * reciprocal).lowest_terms()
        if min(len(above), len(below)) < 2:
            return writer.quotient(above, below, gens)
        return writer.product_of_powers(S.One, [(written(above), 1), (written(below), -1)])

    values = {(i, j): entry(f, denominators[j]) for i, row in enumerate(minors) for j, f in enumerate(row) if f}
    return Matrix._fromrep(DomainMatrix.from_dok(values, (len(cleared), len(cleared)), EXRAW))


def _adjugate_by_elimination(rows: Rows, entries: Entries, ring: Ring) -> Adjugate:
    size = len(rows)
    augmented = {i: {**row, size + i: entries.one} for i, row in rows.items()}
    reduced, determinant, pivots = _fraction_free(stock_rref_den, augmented, ring)
    minors = [[reduced[i].get(size + j, entries.zero) for j in range(size)] for i in range(size)]
    return minors, determinant if pivots[-1] < size else entries.zero
