"""Multiplying out sums with floats, in SymPy's own order of operations so that each rounding is the same."""

from __future__ import annotations

from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np
from sympy import Add, Float, Mul

from ..patch.internals import double
from . import expanded, writer
from .generators import is_inert
from .reader import Unreadable

# Exponents are packed into one integer, with this many bits for each.
_LANE = 64
# SymPy multiplies by halves. With more sums than this, the order of the terms of its left half would matter.
_MOST_SUMS = 3

# The coefficient of each packed monomial: an int, a Fraction or a float.
Terms = dict[int, Any]


def expansion(expr: Any) -> Any:
    """For a product of expanded polynomials and a term, or a sum of those, in inert generators."""
    if Add in map(type, Add.make_args(expr)):  # SymPy may leave a sum inside a sum as it is
        raise Unreadable
    products = [Mul.make_args(term) for term in Add.make_args(expr)]
    sums = [[factor for factor in factors if type(factor) is Add] for factors in products]
    if not any(sums) or max(map(len, sums)) > _MOST_SUMS or not expr.has(Float):
        raise Unreadable
    plain = [Mul(*[factor for factor in factors if type(factor) is not Add]) for factors in products]
    read = expanded.read([*plain, *[each for row in sums for each in row]])
    gens = read[0].gens
    if not all(map(is_inert, gens)) or any((each.exponents < 0).any() for each in read):
        raise Unreadable
    polys = list(map(_packed, read))
    parts, rest = [], iter(polys[len(plain) :])
    for term, row in zip(polys, sums):
        if any(type(c) is Fraction for c in term.values()):  # SymPy would divide last
            raise Unreadable
        factors = [term, *[next(rest) for _ in row]]
        parts.append(reduce(lambda right, left: _product(left, right), factors[::-1]))
    total: Terms = {}
    for part in sorted(parts, key=lambda part: len(part) > 1):  # Add takes its plain terms first
        _add(total, part, 0, 1)
    total = {monomial: c for monomial, c in total.items() if c}
    data = b"".join([monomial.to_bytes(_LANE // 8 * len(gens), "little") for monomial in total])
    if not data:
        raise Unreadable
    return writer.from_table(np.frombuffer(data, "<i8").reshape(len(total), -1), list(total.values()), gens)


def _packed(terms: expanded.Expanded) -> Terms:
    values = [double(c) if c.is_Float else c.p if c.q == 1 else Fraction(c.p, c.q) for c in terms.coefficients]
    monomials = [int.from_bytes(row.astype("<i8").tobytes(), "little") for row in terms.exponents]
    if len(set(monomials)) < len(monomials) or not all(1e-30 < abs(c) < 1e30 for c in values):
        raise Unreadable
    return dict(zip(monomials, values))


def _add(total: Terms, poly: Terms, shift: int, factor: Any) -> None:
    for monomial, c in poly.items():
        total[monomial + shift] = total.get(monomial + shift, 0) + factor * c or 0  # SymPy's zero is exact


def _product(first: Terms, second: Terms) -> Terms:
    total: Terms = {}
    for shift, factor in first.items():
        _add(total, second, shift, factor)
    return {monomial: c for monomial, c in total.items() if c}
