"""Hooks on Gauss-Jordan elimination and on inverses, over rings and fields of rational functions."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import chain
from types import SimpleNamespace
from typing import Any

from sympy import EXRAW, Matrix, S, lex
from sympy.polys.matrices import DomainMatrix

from ..._elimination.bounds import Bound
from ..._elimination.determinant import adjugate_by_minors
from ..._elimination.rings import ring_for
from ..._errors import Declined, LimitExceeded
from ..._packed.poly import Packed
from .. import plan
from ..domains import grounds
from ..domains.entries import Entries, count_terms, entries_of, product_of
from ..domains.fractions import from_quotient, to_quotient
from ..domains.products import Product
from ..expr import writer
from ..expr.generators import is_variable
from ..patch.internals import FracElement, NonInvertible, evaluating
from ..patch.internals import sdm_rref_den as stock_rref_den
from ..patch.seams import Function

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul}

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


def _field_of(rows: Sequence[Iterable[Any]]) -> tuple[Any, grounds.Integers] | None:
    """That of the entries, with its conversions, if we take such a matrix."""
    first: Any = next(chain.from_iterable(rows), None)
    if not isinstance(first, FracElement) or plan.few_rows(len(rows)) or not first.field.ngens:
        return None
    ground = grounds.served(first.field.domain)
    return None if ground is None else (first.field, ground)


def ddm_irref(stock: Function, /, a: list[list[Any]], _partial_pivot: bool = False) -> Any:
    if _partial_pivot or (found := _field_of(a)) is None:
        return NotImplemented
    field, ground = found
    rows = [[_Entry(value, ground) for value in row] for row in a]
    try:
        pivots = stock(rows)
        a[:] = [[entry.element(field) for entry in row] for row in rows]
    except LimitExceeded:
        return NotImplemented
    return pivots


def sdm_irref(stock: Function, /, A: dict[int, dict[int, Any]]) -> Any:
    if (found := _field_of([row.values() for row in A.values()])) is None:
        return NotImplemented
    field, ground = found
    try:
        reduced, *rest = stock({i: {j: _Entry(value, ground) for j, value in row.items()} for i, row in A.items()})
        return {i: {j: entry.element(field) for j, entry in row.items()} for i, row in reduced.items()}, *rest
    except LimitExceeded:
        return NotImplemented


def _cleared_rows(rows: Rows, domain: Any) -> tuple[Entries, Rows, list[Packed]] | None:
    """The conversions, the packed rows and their denominators, if we take this fraction-free elimination."""
    if not grounds.is_composite(domain):
        return None
    terms = sum([count_terms(row.values(), domain) for row in rows.values()])
    if len(rows) < 2 or plan.is_small_elimination(len(rows) * terms, plan.MATRIX_WORK):
        return None
    entries = entries_of(domain)
    if entries is None or not entries.tests_zero or not all(row and all(row.values()) for row in rows.values()):
        return None
    cleared = {i: entries.cleared(row.values()) for i, row in rows.items()}
    return entries, {i: dict(zip(rows[i], cleared[i][0])) for i in rows}, [pair[1] for pair in cleared.values()]


def _bound(rows: Rows, nvars: int) -> Bound:
    return Bound.of_rows([row.values() for row in rows.values()], nvars)


def _fraction_free(stock: Function, rows: Rows, nvars: int) -> tuple[Rows, Packed, list[int]]:
    """SymPy's own elimination, whose order of pivots decides the denominator, on a ring of ours."""
    ring = ring_for(_bound(rows, nvars))
    domain = SimpleNamespace(one=ring.one, is_Exact=True, exquo=ring.exquo, is_one=lambda a: not a - ring.one)
    reduced, last, pivots = stock({i: {j: ring.element(f) for j, f in row.items()} for i, row in rows.items()}, domain)
    denominator = ring.packed(last)
    packed = {i: {j: denominator if a is last else ring.packed(a) for j, a in reduced[i].items()} for i in reduced}
    return packed, denominator, pivots


def sdm_rref_den(stock: Function, /, A: Rows, K: Any) -> Any:
    if not hasattr(K, "is_PolynomialRing") or (found := _cleared_rows(A, K)) is None:
        return NotImplemented
    entries, rows, denominators = found
    reduced, denominator, pivots = _fraction_free(stock, rows, entries.nvars)
    # The results are minors on the rows of the pivots, and SymPy does not say which rows those are.
    if len(pivots) < len(rows) and len(set(denominators)) > 1:
        return NotImplemented
    element = cache(partial(entries.element, denominator=product_of(denominators[: len(pivots)])))
    return {i: {j: element(f) for j, f in row.items()} for i, row in reduced.items()}, element(denominator), pivots


def matrix_inverse(dM: Any, cancel: bool = True) -> Any:
    if not (cancel and dM.is_square and grounds.is_composite(dM.domain)):
        return NotImplemented
    rows, gens = dict(sorted(dM.to_sdm().items())), dM.domain.symbols
    if len(rows) < dM.shape[0]:
        return NotImplemented
    try:
        if (found := _cleared_rows(rows, dM.domain)) is None:
            return NotImplemented
        if dM.domain.is_PolynomialRing or _bound(found[1], found[0].nvars).terms < plan.INVERSE_TERMS:
            is_plain = dM.domain.order == lex and evaluating() and all(map(is_variable, gens))
            return _inverse_by_adjugate(*found, gens) if is_plain else NotImplemented
    except Declined:
        pass
    if _field_of([row.values() for row in rows.values()]) is None:
        return NotImplemented
    try:
        return dM.inv().to_Matrix()
    except NonInvertible:
        return NotImplemented


def _inverse_by_adjugate(entries: Entries, cleared: Rows, denominators: list[Packed], gens: tuple[Any, ...]) -> Any:
    adjugate, determinant = _adjugate(cleared, entries)
    if not determinant:
        return NotImplemented
    reciprocal, written = Product.of(determinant) ** -1, cache(partial(writer.expression, gens=gens))

    @cache
    def entry(minor: Packed, denominator: Packed) -> Any:
        above, below = (product_of([minor, denominator]) * reciprocal).lowest_terms()
        if min(len(above), len(below)) < 2:
            return writer.quotient(above, below, gens)
        return writer.product_of_powers(S.One, [(written(above), 1), (written(below), -1)])

    values = {(i, j): entry(f, denominators[j]) for i, row in adjugate.items() for j, f in row.items() if f}
    return Matrix._fromrep(DomainMatrix.from_dok(values, (len(cleared), len(cleared)), EXRAW))


def _adjugate(rows: Rows, entries: Entries) -> tuple[Rows, Packed]:
    """The adjugate and the determinant of a square matrix, or the negatives of both."""
    size = len(rows)
    if found := adjugate_by_minors([[row.get(j, entries.zero) for j in range(size)] for row in rows.values()]):
        return {i: dict(enumerate(row)) for i, row in enumerate(found[0])}, found[1]
    augmented = {i: {**row, size + i: entries.one} for i, row in rows.items()}
    reduced, determinant, pivots = _fraction_free(stock_rref_den, augmented, entries.nvars)
    adjugate = {i: {j - size: f for j, f in row.items() if j >= size} for i, row in reduced.items()}
    return adjugate, determinant if pivots[-1] < size else entries.zero
