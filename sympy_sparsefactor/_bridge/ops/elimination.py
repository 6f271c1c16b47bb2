"""Hooks on Gauss-Jordan elimination and on inverses, over rings and fields of rational functions."""

from __future__ import annotations

import operator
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
from ..._algorithms.elimination.rings import Ring, ring_for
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

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_SINGULAR = "Matrix det == 0; not invertible."

# The nonzero entries of a row by their columns, and such rows by their places.
Row = dict[int, Any]
Rows = dict[int, Row]


class _Entry:
    """What SymPy's elimination runs on, unchanged: its own element while that is small, and then a Product."""

    __slots__ = ("ground", "nonzero", "value")

    def __init__(self, value: Any, ground: grounds.Integers) -> None:
        self.value, self.ground, self.nonzero = value, ground, bool(value)

    def _product(self) -> Product:
        if not isinstance(self.value, Product):
            numerator, denominator = to_quotient(self.ground.pack, self.value)
            return Product.of(numerator) * Product.of(denominator) ** -1
        return self.value

    def element(self, field: Any) -> Any:
        if not isinstance(self.value, Product):
            return self.value
        return from_quotient(self.ground, field, *self.value.lowest_terms()) if self.nonzero else field.zero

    def _combined(self, other: _Entry, name: str) -> _Entry:
        a, b = self.value, other.value
        if isinstance(a, Product) or isinstance(b, Product) or plan.takes_fractions(a, b, name):
            a, b = self._product(), other._product()
        return _Entry(_OPERATORS[name](a, b), self.ground)

    def __bool__(self) -> bool:
        return self.nonzero

    def __neg__(self) -> _Entry:
        return _Entry(-self.value, self.ground)

    def __pow__(self, exponent: int) -> _Entry:
        return _Entry(self.value**exponent, self.ground)

    def __add__(self, other: _Entry) -> _Entry:
        return self._combined(other, "+") if other.nonzero else self

    def __sub__(self, other: _Entry) -> _Entry:
        return self._combined(other, "-") if other.nonzero else self

    def __mul__(self, other: _Entry) -> _Entry:
        return self if not self.nonzero else self._combined(other, "*") if other.nonzero else other


def _field_of(rows: Sequence[Iterable[Any]]) -> tuple[Any, grounds.Integers]:
    """Return the field of a matrix's entries with its conversions, or decline Gauss-Jordan elimination on it."""
    first: Any = next(chain.from_iterable(rows), None)
    if not (isinstance(first, FracElement) and first.field.ngens and (ground := grounds.served(first.field.domain))):
        raise Declined("the entries are no rational functions over ZZ or QQ")
    if plan.few_rows(len(rows)):
        raise Declined("the input is small")
    return first.field, ground


def ddm_irref(stock: Function, /, a: list[list[Any]], _partial_pivot: bool = False) -> list[int]:
    """Reduce a dense matrix of fractions in place, keeping the large entries factored on the way."""
    if _partial_pivot:
        raise Declined("the pivots are chosen by size")
    field, ground = _field_of(a)
    rows = [[_Entry(value, ground) for value in row] for row in a]
    pivots = stock(rows)
    a[:] = [[entry.element(field) for entry in row] for row in rows]
    return pivots


def sdm_irref(stock: Function, /, A: Rows) -> Any:
    """Reduce a sparse matrix of fractions, keeping the large entries factored on the way."""
    field, ground = _field_of([row.values() for row in A.values()])
    reduced, *rest = stock({i: {j: _Entry(value, ground) for j, value in row.items()} for i, row in A.items()})
    return {i: {j: entry.element(field) for j, entry in row.items()} for i, row in reduced.items()}, *rest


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
