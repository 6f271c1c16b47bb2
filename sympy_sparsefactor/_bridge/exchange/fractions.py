"""Between a rational function with its generators, and SymPy's expressions and field elements."""

from __future__ import annotations

from functools import reduce
from operator import mul
from typing import Any

from gmpy2 import mpq
from sympy import Expr, Poly, S, sympify
from sympy.polys.polyerrors import CoercionFailed, PolynomialError

from ..._algorithms.fractions.products import Product
from ..._polynomials.packed.poly import Packed
from ..._text.tree import Steps, finish
from ..domains.grounds import cleared_fractions
from ..patch.internals import FracElement, decompose_power
from .generators import Generators, check_included, in_order
from .polynomials import as_expression, coefficient_domain, modulus_of, shown


def from_sympy(value: Any, gens: Generators, modulus: int) -> tuple[Product, Generators]:
    """Return the rational function and its generators, which are `gens` if there are any."""
    own: Generators = ()
    if isinstance(value, FracElement) or coefficient_domain(value) is not None:
        ring = value.field if isinstance(value, FracElement) else value if isinstance(value, Poly) else value.ring
        own, modulus = tuple(value.gens if ring is value else ring.symbols), modulus_of(ring.domain, modulus)
        value = value.as_expr()
    if isinstance(value, str) or not isinstance(value := sympify(value, strict=True), Expr):
        hint = "; from_text reads strings" if isinstance(value, str) else ""
        raise TypeError(
            f"expected an expression, a Poly, or an element of a ring or field, not {type(value).__name__}{hint}"
        )
    if not value.is_commutative:
        raise PolynomialError(f"{shown(value)} is not commutative")
    powers = _powers_in(value, set(gens or own))
    found = {base for base, _ in powers.values()}
    gens = gens or (*own, *in_order(found.difference(own)))
    check_included(found, gens)
    places = {gen: place for place, gen in enumerate(gens)}
    reader = _Reader({factor: (places[base], k) for factor, (base, k) in powers.items()}, len(gens), modulus)
    return finish(reader.value(value)), gens


def _is_arithmetic(expr: Any) -> bool:
    return expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer)


def _powers_in(root: Expr, named: set[Any]) -> dict[Any, tuple[Any, int]]:
    """Return the generator and the exponent of each factor in an expression that is no arithmetic."""
    found, seen, pending = {}, set[int](), [root]
    while pending:
        if id(expr := pending.pop()) in seen or expr.is_Rational:
            continue
        seen.add(id(expr))
        if expr.is_Symbol or expr in named:
            found[expr] = expr, 1
        elif _is_arithmetic(expr):
            pending += expr.args
        elif expr.has(S.ComplexInfinity):
            raise ZeroDivisionError("the expression divides by zero")
        elif expr.is_Number:
            raise CoercionFailed(f"the coefficients must be rational, and {shown(expr)} is not")
        else:
            base, exponent = decompose_power(expr)
            found[expr] = (expr, 1) if base.is_Rational or _is_arithmetic(base) else (base, exponent)
    return found


class _Reader:
    def __init__(self, powers: dict[Any, tuple[int, int]], nvars: int, modulus: int) -> None:
        self._powers, self._nvars, self._modulus = powers, nvars, modulus
        self._sums: dict[int, Product] = {}

    def value(self, expr: Any) -> Steps[Product]:
        if id(expr) in self._sums:
            return self._sums[id(expr)]
        flat: dict[tuple[int, ...], Any] = {}
        parts = []
        for term in expr.args if expr.is_Add else (expr,):
            number, monomial, factors = mpq(1), [0] * self._nvars, []
            for factor in term.args if term.is_Mul else (term,):
                base, k = (
                    (factor.base, int(factor.exp)) if factor not in self._powers and factor.is_Pow else (factor, 1)
                )
                if base in self._powers:
                    monomial[self._powers[base][0]] += k * self._powers[base][1]
                elif factor.is_Rational:
                    number *= mpq(factor.p, factor.q)
                else:
                    factors.append((yield self.value(base)) ** k)
            if factors or min(monomial, default=0) < 0:
                parts.append(reduce(mul, factors, self._term(number, monomial)))
            else:
                flat[tuple(monomial)] = flat.get(tuple(monomial), 0) + number
        if flat:
            integers, common = cleared_fractions(flat.values())
            poly = Packed.from_dict(self._nvars, dict(zip(flat, map(int, integers))), self._modulus)
            parts.append(Product.of(poly) * Product.number(mpq(1, common), self._nvars, self._modulus))
        self._sums[id(expr)] = found = Product.total(parts) if len(parts) > 1 else parts[0]
        return found

    def _term(self, number: Any, monomial: list[int]) -> Product:
        unit = Product(mpq(1), tuple(monomial), {}, self._modulus, True) ** -1  # a power checks the limits
        return Product.number(number, self._nvars, self._modulus) * unit**-1


def quotient_expression(numerator: Packed, denominator: Packed, gens: Generators) -> Any:
    return as_expression(numerator, gens) / as_expression(denominator, gens)
