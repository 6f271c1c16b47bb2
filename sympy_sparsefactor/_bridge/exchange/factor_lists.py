"""The factors over QQ of a determinant or black box, as SymPy would list those of its expansion."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cmp_to_key
from math import prod
from typing import Any, NamedTuple

import sympy
from sympy import Add, Float, Mul, S
from sympy.polys.polyerrors import PolificationFailed, PolynomialError

from ..._algorithms.front import factor_list
from ..._algorithms.unexpanded.determinant import Placed
from ..._polynomials.packed import arithmetic
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.phases import phase
from ..domains.ordering import DenseOrder
from ..expr import writer
from ..expr.generators import is_variable
from ..expr.order import argument_key
from ..switch import requested
from .generators import Generators, in_order
from .polynomials import as_expression, from_sympy

# SymPy works term by term on a product with I or surds. One that may be longer than this is left unexpanded.
_MOST_EXPANDED_TERMS = 10_000

Listed = tuple[Any, list[tuple[Any, int]]]


class _Factor(NamedTuple):
    placed: Placed
    multiplicity: int
    among: tuple[int, ...]  # the variables of the Poly in which SymPy would hold it


@dataclass
class FactorList:
    """The caller has `named` the first of the `gens`, or none. A `precision` in bits asks for floats."""

    content: Fraction
    factors: list[tuple[Placed, int]]
    gens: Generators
    named: Generators
    modulus: int = 0
    precision: int = 0

    @phase("write")
    def as_expressions(self) -> Listed:
        if self._needs_sympy():
            listed = self._by_sympy()
        else:
            content, factors = self._in_order()
            listed = writer.number(content), [(self._expression(f.placed), f.multiplicity) for f in factors]
        return _in_floats(*listed, self.precision) if self.precision else listed

    @phase("write")
    def as_polynomials(self) -> tuple[Any, Factors, Generators]:
        if self.precision:
            raise ValueError("sparse=True needs exact entries, since a SparsePoly holds no floats")
        if self._needs_sympy():
            content, listed = self._by_sympy()
            gens = self.named or in_order({gen for f, _ in listed for gen in from_sympy(f, (), 0, False)[1]})
            return content, [(from_sympy(f, gens, self.modulus, False)[0], k) for f, k in listed], gens
        (content, factors), gens = self._in_order(), self.named or self.gens
        polys = [(f.placed.among(range(len(gens))), f.multiplicity) for f in factors]
        if self.modulus:
            return writer.number(content % self.modulus), [(f.reduced(self.modulus), k) for f, k in polys], gens
        return writer.number(content), polys, gens

    def _expression(self, placed: Placed) -> Any:
        return as_expression(placed.poly, tuple([self.gens[v] for v in placed.variables]))

    def _needs_sympy(self) -> bool:
        """Whether a factor has a generator that obeys relations, such as I, or that is not among the named."""
        present = {v for placed, _ in self.factors for v in placed.variables}
        if self.named and max(present, default=0) >= len(self.named):
            return True
        return not all(is_variable(self.gens[v]) for v in present)

    def _by_sympy(self) -> Listed:
        """With the relations, factors may split further, cancel or combine. So SymPy factors their product again."""
        flags = {"modulus": self.modulus} if self.modulus else {}
        content, multiplicities = S.One, Counter[Any]()
        for sign, number in (1, self.content.numerator), (-1, self.content.denominator):
            side = number * self._product([(placed, sign * k) for placed, k in self.factors if sign * k > 0])
            unit, found = _sympy_factors(side, self.named, flags)
            if unit == 0 and sign < 0:
                raise PolynomialError("an entry divides by zero")
            if unit == 0:
                return unit, []
            content *= unit**sign
            for factor, k in found:
                multiplicities[factor] += sign * k
        if self.modulus:
            number, rest = content.as_coeff_Mul()
            content = self._symmetric(number.p * pow(number.q, -1, self.modulus)) * rest
        listed = [(factor, k) for factor, k in multiplicities.items() if k and content != 0]
        return content, sorted(listed, key=lambda pair: bool(sympy.sympify(pair[1]).is_negative))

    def _product(self, powers: list[tuple[Placed, int]]) -> Any:
        degrees = Counter[int]()
        for placed, k in powers:
            degrees.update({v: k * degree for v, degree in zip(placed.variables, placed.poly.degrees())})
        most_terms = min(prod(len(f.poly) ** min(k, 64) for f, k in powers), prod(d + 1 for d in degrees.values()))
        if most_terms > _MOST_EXPANDED_TERMS or not powers:
            return Mul(*[requested(sympy.expand, self._expression(placed)) ** k for placed, k in powers])
        variables = tuple(sorted(degrees))
        whole = arithmetic.product([placed.among(variables) ** k for placed, k in powers])
        return requested(sympy.expand, self._expression(Placed(whole, variables)))

    def _in_order(self) -> tuple[Fraction, list[_Factor]]:
        """Unless generators are named, SymPy takes each variable of the monomial content alone, and the other factors
        in all the variables that occur in any of them."""
        factors = []
        for sign in (1, -1):
            side = [(placed, k) for placed, k in self.factors if sign * k > 0]
            shared = tuple(sorted({v for placed, _ in side if len(placed.poly) > 1 for v in placed.variables}))
            every = tuple(range(len(self.named)))
            factors += [_Factor(f, k, every or (shared if len(f.poly) > 1 else f.variables)) for f, k in side]
        content, factors = self._modular(factors) if self.modulus else (self.content, factors)
        # Comparing is slow, and the first sort leaves little of it for the second.
        factors.sort(key=lambda factor: factor.placed.variables)
        return content, sorted(factors, key=cmp_to_key(self._compare))

    def _modular(self, factors: list[_Factor]) -> tuple[Fraction, list[_Factor]]:
        """The factors of the factors modulo the prime, with the coefficients that SymPy writes."""
        p, found = self.modulus, dict[Placed, _Factor]()
        content = self.content.numerator * pow(self.content.denominator, -1, p)
        for placed, multiplicity, among in factors:
            unit, parts = factor_list(placed.poly.reduced(p))
            content = content * pow(int(unit), multiplicity, p) % p
            for part, k in parts:
                written = part.with_coefficients(list(map(self._symmetric, part.coefficients())))
                key = Placed(written, placed.variables).narrowed()
                found[key] = _Factor(key, k * multiplicity + (found[key].multiplicity if key in found else 0), among)
        return Fraction(self._symmetric(content)), [f for f in found.values() if f.multiplicity and content % p]

    def _symmetric(self, number: int) -> int:
        return (number + (self.modulus - 1) // 2) % self.modulus - (self.modulus - 1) // 2

    def _compare(self, first: _Factor, second: _Factor) -> int:
        keys: list[Any] = [
            (k < 0, f.poly.degrees()[0] * (f.variables[0] == among[0]), len(among), abs(k))
            for f, k, among in (first, second)
        ]
        if keys[0] == keys[1]:
            keys = list(map(DenseOrder, self._comparable(first, second)))
        if keys[0] == keys[1]:
            keys = [argument_key(self.gens[f.variables[0]] ** abs(k)) for f, k, _ in (first, second)]
        return -1 if keys[0] < keys[1] else 1

    def _comparable(self, first: _Factor, second: _Factor) -> list[Packed]:
        """Two factors as SymPy holds them, without the variables that have no bearing on their order."""
        polys = [first.placed.poly, second.placed.poly]
        if len(first.among) > 1:
            variables = sorted({*first.placed.variables, *second.placed.variables, first.among[-1]})
            polys = [first.placed.among(variables), second.placed.among(variables)]
        if self.modulus:
            return [f.reduced(self.modulus) for f in polys]
        if self.precision:
            return [f.scaled(max(map(abs, g.coefficients()))) for f, g in zip(polys, polys[::-1])]
        return polys


def _sympy_factors(expr: Any, gens: Generators, flags: dict[str, int]) -> Listed:
    try:
        unit, above, below = requested(sympy.factor_list, expr, *gens, frac=True, **flags)
    except (PolificationFailed, TypeError):  # factor_list fails on a factor such as 2**x or x**y, which factor takes
        unit, rest = requested(sympy.factor, expr, *gens, **flags).as_coeff_Mul()
        return unit, [(f.base, int(f.exp)) if f.is_Pow and f.exp.is_Integer else (f, 1) for f in Mul.make_args(rest)]
    return unit, [*above, *[(factor, -k) for factor, k in below]]


def _in_floats(content: Any, factors: list[tuple[Any, int]], precision: int) -> Listed:
    """As over SymPy's RR, the largest coefficient of each sum is 1.0 or -1.0."""
    one, scaled = Float(1, precision=precision), []
    for factor, k in factors:
        if factor.is_Add:
            norm = max(abs(term.as_coeff_Mul()[0]) for term in factor.args)
            content, factor = content * norm**k, Add(*[term / norm * one for term in factor.args])
        scaled.append((factor, k))
    return content * one, scaled
