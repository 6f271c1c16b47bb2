"""Hooks on fields of rational functions. SymPy multiplies out both sides of each result before it takes their gcd."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from sympy.polys.fields import FracElement
from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError

from ..._drivers.gcd import cofactors
from ..._limits import MAX_EXPONENT
from ..._packed.arithmetic import product
from ..._packed.poly import Packed
from .. import thresholds
from ..algebras import domains
from ..expressions.products import Product
from ..scope import takes_every_size
from ..seams import Function

Quotient = tuple[Packed, Packed]


def _ground(field: Any, rows: Iterable[Iterable[Any]]) -> domains.Integers | None:
    """The conversions, if we should take a problem whose degrees are those of a product of one entry from each row."""
    ground = domains.served(field.domain)
    if ground is None or not field.ngens:
        return None
    by_row = [thresholds.degrees(m for entry in row for m in chain(entry.numer, entry.denom)) for row in rows if row]
    degrees = list(map(sum, zip(*by_row)))
    return None if max(degrees) > MAX_EXPONENT or thresholds.is_small("gcd", degrees) else ground


def _packed(ground: domains.Integers, element: Any) -> Quotient:
    nvars = element.field.ngens
    (above, numerator), (below, denominator) = ground.pack(nvars, element.numer), ground.pack(nvars, element.denom)
    return numerator.scaled(int(below.denominator)), denominator.scaled(int(above.denominator))


def _element(ground: domains.Integers, field: Any, numerator: Packed, denominator: Packed) -> Any:
    """From coprime parts. The sign follows the ring's own monomial order."""
    if not len(numerator):
        return field.zero
    above, below = (field.ring.dtype(ground.unpack(part)) for part in (numerator, denominator))
    return field.raw_new(-above, -below) if below.is_negative else field.raw_new(above, below)


def _operands(f: Any, g: Any) -> tuple[domains.Integers, Quotient, Quotient] | None:
    if type(f) is not type(g) or not (f and g):
        return None
    pairs = (len(f.numer) + len(f.denom)) * (len(g.numer) + len(g.denom))
    if (pairs < thresholds.FRACTION_PAIRS and not takes_every_size()) or f.field != g.field:
        return None
    ground = _ground(f.field, [[f], [g]])
    return None if ground is None else (ground, _packed(ground, f), _packed(ground, g))


def _sum(stock: Function, f: Any, g: Any, sign: int) -> Any:
    """Henrici's addition (J. ACM, 1956): only what the denominators share can cancel."""
    operands = _operands(f, g)
    if operands is None:
        return stock(f, g)
    ground, (a, b), (c, d) = operands
    shared, b, d = cofactors(b, d)
    _, numerator, shared = cofactors(a * d + c.scaled(sign) * b, shared)
    return _element(ground, f.field, numerator, product([shared, b, d]))


def _product(stock: Function, f: Any, g: Any, inverted: bool) -> Any:
    operands = _operands(f, g)
    if operands is None:
        return stock(f, g)
    ground, (a, b), (c, d) = operands
    if inverted:
        c, d = d, c
    (_, a, d), (_, c, b) = cofactors(a, d), cofactors(c, b)
    return _element(ground, f.field, a * c, b * d)


def add(stock: Function, f: Any, g: Any) -> Any:
    return _sum(stock, f, g, 1)


def subtract(stock: Function, f: Any, g: Any) -> Any:
    return _sum(stock, f, g, -1)


def multiply(stock: Function, f: Any, g: Any) -> Any:
    return _product(stock, f, g, inverted=False)


def divide(stock: Function, f: Any, g: Any) -> Any:
    return _product(stock, f, g, inverted=True)


class _Entries:
    """Converts a matrix's entries to Products, on which SymPy's elimination runs unchanged, and back."""

    def __init__(self, field: Any, ground: domains.Integers) -> None:
        self.field, self.ground = field, ground

    @classmethod
    def of(cls, rows: Sequence[Iterable[Any]]) -> _Entries | None:
        first = next(chain.from_iterable(rows), None)
        if not isinstance(first, FracElement) or (len(rows) < thresholds.MATRIX_ROWS and not takes_every_size()):
            return None
        ground = _ground(first.field, rows)
        return None if ground is None else cls(first.field, ground)

    def product(self, entry: Any) -> Product:
        numerator, denominator = _packed(self.ground, entry)
        return Product.of(numerator, Fraction(1)) * Product.of(denominator, Fraction(1)) ** -1

    def element(self, value: Product) -> Any:
        return _element(self.ground, self.field, *value.lowest_terms()) if value else self.field.zero


def ddm_irref(stock: Function, a: list[list[Any]], *args: Any, **kwargs: Any) -> Any:
    entries = _Entries.of(a)
    if entries is None:
        return stock(a, *args, **kwargs)
    rows = [list(map(entries.product, row)) for row in a]
    pivots = stock(rows, *args, **kwargs)
    a[:] = [list(map(entries.element, row)) for row in rows]
    return pivots


def sdm_irref(stock: Function, A: dict[int, dict[int, Any]]) -> Any:
    entries = _Entries.of([row.values() for row in A.values()])
    if entries is None:
        return stock(A)
    reduced, *rest = stock({i: {j: entries.product(entry) for j, entry in row.items()} for i, row in A.items()})
    return {i: {j: entries.element(value) for j, value in row.items()} for i, row in reduced.items()}, *rest


def matrix_inverse(stock: Function, dM: Any, cancel: bool = True) -> Any:
    """SymPy multiplies out the adjugate and the determinant, which can dwarf their quotient."""
    if not (cancel and dM.is_square and dM.domain.is_FractionField) or _Entries.of(dM.to_list()) is None:
        return stock(dM, cancel)
    try:
        return dM.inv().to_Matrix()
    except DMNonInvertibleMatrixError:
        return stock(dM, cancel)
