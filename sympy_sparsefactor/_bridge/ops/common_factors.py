"""Hooks on the step in which SymPy puts a sum over a common denominator and takes out what its terms share."""

from __future__ import annotations

from collections.abc import Generator
from math import gcd, lcm
from typing import Any

import numpy as np
from sympy import Add, Mul, Pow, Rational, S
from sympy import gcd_terms as sympy_gcd_terms

from ..._errors import Declined
from ..expr import expanded, related, writer
from ..expr.evaluation import value_of
from ..expr.flat import are_evaluated
from ..expr.reader import Reader, Unreadable
from ..expr.sizes import OPERATIONS, is_monomial
from ..expr.walk import walk
from ..passes import contents
from ..patch.internals import decompose_power, double, evaluating, keep_coeff
from ..patch.seams import Function
from ..plan import few_related_terms
from .passes import rewritten

Powers = dict[Any, int]


def together(stock: Function, /, expr: Any, deep: bool = False, fraction: bool = True) -> Any:
    """As SymPy's, but an expanded sum goes through packed form, and a shared subexpression is treated once."""
    if type(expr) not in OPERATIONS or is_monomial(expr) or not evaluating():
        return NotImplemented
    if type(expr) is Add and not deep and (flat := _flat_together(expr, fraction)) is not None:
        return flat
    try:
        return rewritten(expr, contents.together, bool(fraction))
    except (Declined, RecursionError):
        if deep:
            return NotImplemented

    def visit(node: Any) -> Generator[Any, Any, Any]:
        kind = type(node)
        if kind not in OPERATIONS:
            return stock(node, deep, fraction)
        if kind is Pow:
            return Pow((yield node.base), node.exp)
        if kind is Add and node is not expr and (result := _flat_together(node, fraction)) is not None:
            return result
        args = []
        for arg in node.args:
            args.append(arg if arg.is_Atom else (yield arg))
        return sympy_gcd_terms(args, fraction=fraction) if kind is Add else Mul(*args)

    return walk(expr, visit)


def _flat_together(expr: Any, fraction: bool) -> Any:
    reader = Reader(flat=True, rewriting=True)
    try:
        read = value_of(expr, reader)
    except Declined:
        return None
    if read is None:
        return _expanded_together(expr, fraction)
    (_, value), gens = read, tuple(reader.gens)
    if not fraction and min(value.monomial, default=0) < 0:
        return None
    content = abs(value.coefficient)
    if content == 1 and not any(value.monomial) and _is_worth_keeping(expr):
        return expr
    primitive = writer.expression(value.expanded(), gens, value.coefficient / content)
    if not value.powers:
        return keep_coeff(writer.number(content), Mul(*writer.powers(gens, value.monomial), primitive))
    factors = [(gen, exponent) for gen, exponent in zip(gens, value.monomial) if exponent]
    return writer.product_of_powers(writer.number(content), [*factors, (primitive, 1)])


def _is_worth_keeping(expr: Any) -> bool:
    """Whether a sum whose terms share nothing is long, and would only be written again as it is."""
    return len(expr.args) >= writer.BULK_TERMS and are_evaluated(expr.args)


def _expanded_together(expr: Any, fraction: bool) -> Any:
    """For a sum with floats or with related generators, which SymPy takes apart as Poly does."""
    if few_related_terms(len(expr.args)):
        return None
    try:
        (whole,) = expanded.read([expr])
        whole.check_floats()
        low, high = whole.exponents.min(axis=0), whole.exponents.max(axis=0)
        if whole.has_floats:
            content = S.One
        else:
            content = Rational(gcd(*[c.p for c in whole.coefficients]), lcm(*{c.q for c in whole.coefficients}))
        if content is S.One and not low.any() and _is_worth_keeping(expr):
            return expr
        if not fraction and low.min() < 0:
            return None
        values = [double(c) if c.is_Float else c.p * content.q // (c.q * content.p) for c in whole.coefficients]
        numerator = related.expression(whole.exponents - low, values, whole.gens)
    except (Unreadable, Declined):
        return None
    # SymPy's common factor has the denominators of all terms, and its denominator those of some.
    shared = np.where(high < 0, high, np.maximum(low, 0))
    scale, outside = (content * Mul(*writer.powers(whole.gens, shared.tolist()))).as_coeff_Mul()
    rest, numerator = numerator.primitive() if low.min() < 0 else (S.One, numerator)
    return keep_coeff(scale * rest, outside * numerator / Mul(*writer.powers(whole.gens, (shared - low).tolist())))


def gcd_terms(terms: Any, isprimitive: bool = False, fraction: bool = True) -> Any:
    """The shared factor, numerator and denominator of any other sum. SymPy takes a millisecond a term to find them."""
    plain = fraction and type(terms) is list and evaluating()
    rows = [_decomposed(term) for term in terms if term] if plain else []
    readable = [row for row in rows if row is not None]
    if len(rows) < 2 or len(readable) < len(rows):
        return NotImplemented
    shared, lowest = {}, dict[Any, int]()
    for base, first in readable[0][1].items():
        exponents = [powers.get(base, 0) for _, powers in readable]
        shared[base] = max(min(exponents), 0) if first > 0 else min(max(exponents), 0)
    for _, powers in readable:
        for base in powers:
            powers[base] -= shared.get(base, 0)
            if powers[base] < lowest.get(base, 0):
                lowest[base] = powers[base]
    scale = Rational(gcd(*(c.p for c, _ in readable)), lcm(*(c.q for c, _ in readable)))
    numerators = []
    for coefficient, powers in readable:
        for base, exponent in lowest.items():
            powers[base] = powers.get(base, 0) - exponent
        numerators.append(coefficient / scale * _product(powers))
    content, numerator = scale * (_product(shared) / _product(shared, -1)), Add(*numerators)
    if numerator.is_Add and not isprimitive:
        rest, numerator = numerator.primitive()
        content *= rest
    return content, numerator, _product(lowest, -1)


def _decomposed(term: Any) -> tuple[Any, Powers] | None:
    """A rational coefficient and the exponent of each base, or None where SymPy's rules are more than arithmetic."""
    if not term.is_commutative:
        return None
    coefficient, factors = term.as_coeff_mul()
    powers: Powers = {}
    for factor in factors:
        base, exponent = decompose_power(factor)
        if base.is_Add:
            content, base = base.primitive()
            coefficient *= content**exponent
        elif (base.is_Number and not (base.is_Float and base)) or base.as_base_exp()[1].is_Add:
            return None
        if base in powers or (base is S.ImaginaryUnit and exponent != 1):
            return None
        powers[base] = exponent
    return (coefficient, powers) if coefficient.is_Rational and coefficient.p else None


def _product(powers: Powers, sign: int = 1) -> Any:
    """Of the powers with positive exponents, or for `sign` -1 of the inverses of the others."""
    return Mul(*[base if e == sign else base ** (e * sign) for base, e in powers.items() if e * sign > 0])
