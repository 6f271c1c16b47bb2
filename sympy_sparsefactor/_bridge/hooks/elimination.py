"""Hooks on Gauss-Jordan elimination over fields of rational functions."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Any

from ..._errors import LimitExceeded
from .. import choice
from ..adapters import domains
from ..adapters.fractions import from_quotient, to_quotient
from ..expressions.products import Product
from ..internals import FracElement, NonInvertible
from ..seams import Function

_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul}


class _Entry:
    """What SymPy's elimination runs on, unchanged: its own element while that is small, and then a Product."""

    __slots__ = ("ground", "nonzero", "value")

    def __init__(self, value: Any, ground: domains.Integers) -> None:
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
        if isinstance(a, Product) or isinstance(b, Product) or choice.takes_fractions(a, b, name):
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


def _field_of(rows: Sequence[Iterable[Any]]) -> tuple[Any, domains.Integers] | None:
    """That of the entries, with its conversions, if we take such a matrix."""
    first: Any = next(chain.from_iterable(rows), None)
    if not isinstance(first, FracElement) or choice.few_rows(len(rows)) or not first.field.ngens:
        return None
    ground = domains.served(first.field.domain)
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


def matrix_inverse(dM: Any, cancel: bool = True) -> Any:
    """SymPy multiplies out the adjugate and the determinant, which can dwarf their quotient."""
    if not (cancel and dM.is_square and dM.domain.is_FractionField):
        return NotImplemented
    rows = [row.values() for row in dM.to_sdm().values()]
    if _field_of(rows) is None or not choice.takes_inverse(rows):
        return NotImplemented
    try:
        return dM.inv().to_Matrix()
    except NonInvertible:
        return NotImplemented
