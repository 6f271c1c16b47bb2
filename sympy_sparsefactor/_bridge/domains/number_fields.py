"""Gcds and factorizations over algebraic fields, QQ_I and ZZ_I, with SymPy's normalisation and order."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, reduce
from itertools import chain, count
from math import lcm
from operator import attrgetter
from typing import Any

import gmpy2
from sympy import ZZ_I

from ..._algorithms.number_fields import factor, gcd
from ..._algorithms.number_fields.field import NumberField, Poly
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.allowance import expect
from ..._shared.deferred import np
from ..._shared.errors import Declined, InexactDivision
from ..patch.internals import algebraic_coordinates, algebraic_elements
from .grounds import Terms, cleared_fractions, from_dict
from .ordering import DenseOrder
from .rational import Factorization

_number_field = lru_cache(maxsize=32)(NumberField)


class NumberFieldAdapter:
    """Over QQ(a). Every result is known up to a constant, which its leading coefficient then fixes."""

    def __init__(self, domain: Any) -> None:
        self.domain = domain

    def __getattr__(self, name: str) -> Any:
        """The field is set up on first use, since most problems are left to SymPy before that."""
        if name not in ("field", "_scales"):
            raise AttributeError(name)
        minimal = cleared_fractions(self.domain.mod.to_list()[::-1])[0]
        # θ = a * the leading coefficient of its minimal polynomial is an algebraic integer.
        self._scales = [minimal[-1] ** k for k in range(len(minimal) - 1)]
        self.field = _number_field((*(c * scale for c, scale in zip(minimal, self._scales[::-1])), 1))
        return getattr(self, name)

    def _rows(self, elements: Iterable[Any]) -> tuple[Array, int]:
        """The coordinates in powers of θ, and their common denominator."""
        degree, last = len(self._scales), self._scales[-1]
        numerators, denominators = list[Any](), list[int]()
        for ascending, below in algebraic_coordinates(self.domain, elements):
            numerators += map(int, ascending)
            if len(ascending) != degree:
                if len(ascending) > degree:
                    raise Declined("an algebraic number is not reduced by its minimal polynomial")
                numerators += [0] * (degree - len(ascending))
            denominators.append(int(below))
        rows, common = np.array(numerators, object).reshape(-1, degree), lcm(*set(denominators))
        if common > 1:
            rows *= common // np.array(denominators, object)[:, None]
        if last == 1:
            return rows, common
        rows *= np.array(self._scales[::-1], object)
        spare = int(gmpy2.gcd(last, *rows.flat))
        return rows // spare, common * last // spare

    def _elements(self, rows: Array, denominator: int) -> list[Any]:
        scaled = rows if self._scales[-1] == 1 else rows * np.array(self._scales, object)
        return algebraic_elements(self.domain, scaled.tolist(), int(denominator))

    def _rank(self, element: Any) -> tuple[Any, ...]:
        """A key that compares as the elements do."""
        return tuple(element.to_list())

    def _pack(self, nvars: int, terms: Terms) -> Poly:
        rows = self._rows(terms.values())[0]
        return Poly.numbered(from_dict(nvars, dict(zip(terms, count(1)))), rows)

    def problem(self, nvars: int, *polys: Terms) -> list[Any]:
        """Return the field and the packed operands, once the problem has been weighed against SymPy."""
        expect()
        return [self.field, *[self._pack(nvars, terms) for terms in polys]]

    def _unpack(self, f: Poly, lead: Any) -> Terms:
        (row,), below = self._rows([lead])
        rows, denominator = self.field.with_lead(f, row)
        return dict(zip(f.support.to_dict(), self._elements(rows, denominator * below)))

    def _factor_lead(self, f: Poly) -> Any:
        return self.domain.one

    def _gcd_lead(self, common: Poly, first: Terms, second: Terms) -> Any:
        return self.domain.one

    def factor_list(self, nvars: int, terms: Terms) -> Factorization:
        if not terms:
            return self.domain.zero, []
        coefficient, factors = self._powers(terms, factor.factor_list(*self.problem(nvars, terms)))
        zero = self._rank(self.domain.zero)
        ranks = sorted({zero, *(self._rank(c) for part, _ in factors for c in part.values())})
        numbers = {rank: number for number, rank in enumerate(ranks, -ranks.index(zero))}

        def key(pair: tuple[Terms, int]) -> tuple[Any, ...]:
            numbered = Packed.from_dict(nvars, {monomial: numbers[self._rank(c)] for monomial, c in pair[0].items()})
            return int(numbered.extents.high[0]), pair[1], DenseOrder(numbered)

        return coefficient, sorted(factors, key=key)

    def sqf_list(self, nvars: int, terms: Terms) -> Factorization:
        if not terms:
            return self.domain.zero, []
        return self._powers(terms, gcd.sqf_list(*self.problem(nvars, terms)))

    def _powers(self, terms: Terms, powers: gcd.Powers) -> Factorization:
        parts = [(self._unpack(part, self._factor_lead(part)), multiplicity) for part, multiplicity in powers]
        return remaining_coefficient(self.domain, terms, parts), parts

    def cofactors(self, nvars: int, first: Terms, second: Terms) -> tuple[Terms, Terms, Terms]:
        """The gcd of two nonzero polynomials, and each divided by it."""
        common, f, g = gcd.cofactors(*self.problem(nvars, first, second))
        lead = self._gcd_lead(common, first, second)
        if common.is_constant and lead == self.domain.one:
            first, second = (dict(sorted(terms.items(), reverse=True)) for terms in (first, second))
            return {(0,) * nvars: lead}, first, second
        f_lead, g_lead = (_divided(self.domain, _lead(terms), lead) for terms in (first, second))
        return self._unpack(common, lead), self._unpack(f, f_lead), self._unpack(g, g_lead)

    def gcd(self, nvars: int, first: Terms, second: Terms) -> Terms:
        """The first of `cofactors`. To convert the others would often cost as much again."""
        common = gcd.common_divisor(*self.problem(nvars, first, second))
        return self._unpack(common, self._gcd_lead(common, first, second))

    def product(self, nvars: int, first: Terms, second: Terms) -> Terms:
        field, *factors = self.problem(nvars, first, second)
        result = field.product(factors)
        return self._unpack(result, _lead(first) * _lead(second))

    def quotient(self, nvars: int, first: Terms, second: Terms) -> Terms:
        """Raises InexactDivision if there is a remainder."""
        result = gcd.quotient(*self.problem(nvars, first, second))
        lead, remainder = self.domain.div(_lead(first), _lead(second))
        if remainder:
            raise InexactDivision
        return self._unpack(result, lead)


class GaussianAdapter(NumberFieldAdapter):
    """Over QQ_I."""

    def __init__(self, domain: Any) -> None:
        self.domain, self.field = domain, _number_field((1, 0, 1))

    def _rows(self, elements: Iterable[Any]) -> tuple[Array, int]:
        numerators, common = cleared_fractions(list(chain.from_iterable(map(attrgetter("x", "y"), elements))))
        return np.array(numerators, object).reshape(-1, 2), common

    def _elements(self, rows: Array, denominator: int) -> list[Any]:
        rational, new, below = self.domain.dom.dtype, self.domain.dtype.new, int(denominator)
        return [new(rational(int(x), below), rational(int(y), below)) for x, y in rows.tolist()]

    def _rank(self, element: Any) -> tuple[Any, ...]:
        return element.y, element.x


class GaussianIntegerAdapter(GaussianAdapter):
    """Over ZZ_I."""

    def _elements(self, rows: Array, denominator: int) -> list[Any]:
        if (rows % denominator).any():
            raise InexactDivision
        integer, new = self.domain.dom.dtype, self.domain.dtype.new
        return [new(integer(int(x)), integer(int(y))) for x, y in (rows // denominator).tolist()]

    def _factor_lead(self, f: Poly) -> Any:
        """SymPy clears the denominators of the monic factor, and divides by a content in the first quadrant."""
        rows = self.field.monic(f).rows
        elements = self._elements(rows, 1 if rows[0, 0] > 0 else -1)
        return self.domain.exquo(elements[0], gaussian_content(elements))

    def _gcd_lead(self, common: Poly, first: Terms, second: Terms) -> Any:
        """SymPy turns the whole gcd into the first quadrant, but in one variable its content and the rest apart."""
        content = gaussian_content(chain(first.values(), second.values()))
        if common.is_constant:
            return content
        apart = content * self.domain.normalize(self._factor_lead(common))
        whole = self.domain.normalize(apart)
        if apart == whole or common.support.extents.high[:-1].any():
            return whole
        nvars = common.support.nvars
        f, g = self._pack(nvars, first), self._pack(nvars, second)
        # It drops a leading variable that one of them lacks, by taking the other's content in that.
        for variable in range(nvars - 1):
            if f.support.extents.high[variable] and g.support.extents.high[variable]:
                return whole
            f, g = self._content_in(f, variable), self._content_in(g, variable)
        return apart

    def _content_in(self, f: Poly, variable: int) -> Poly:
        exponents, degrees = f.support.exponents(), f.support.exponents_of(variable)
        exponents[:, variable] = 0
        coefficients = [Poly.from_terms(exponents[degrees == k], f.rows[degrees == k]) for k in np.unique(degrees)]
        return reduce(lambda a, b: gcd.common_divisor(self.field, a, b), coefficients)


def gaussian_content(elements: Iterable[Any]) -> Any:
    """Return the gcd of elements of ZZ_I, without reading the rest once that is one."""
    content = ZZ_I.zero
    for element in elements:
        if (content := ZZ_I.gcd(content, element)) == ZZ_I.one:
            break
    return content


def remaining_coefficient(domain: Any, terms: Terms, parts: list[tuple[Terms, int]]) -> Any:
    """What the product of the powers must be multiplied by to be the polynomial."""
    lead = domain.one
    for part, multiplicity in parts:
        lead *= _lead(part) ** multiplicity
    return _divided(domain, _lead(terms), lead)


def _divided(domain: Any, a: Any, b: Any) -> Any:
    """SymPy runs Euclid's algorithm even to divide by one."""
    return a if b == domain.one else domain.exquo(a, b)


def _lead(terms: Terms) -> Any:
    return terms[max(terms)]
