"""A glance at an expression, to tell whether reading it will repay the cost."""

from __future__ import annotations

from math import comb
from typing import Any

from sympy import Add, Integer, Mul, Pow

OPERATIONS = (Add, Mul, Pow)
_MANY = 12


def is_compound(expr: Any) -> bool:
    """Whether this is a sum, a product, or an integer power of a sum."""
    kind = type(expr)
    return kind is Add or kind is Mul or (kind is Pow and type(expr.base) is Add and expr.exp.is_Integer)


def is_monomial(expr: Any) -> bool:
    """Whether it is a product of powers of atoms, which SymPy rebuilds sooner than we read it."""
    return all((factor.base if type(factor) is Pow else factor).is_Atom for factor in Mul.make_args(expr))


def rough_terms(expr: Any, depth: int = 3) -> int:
    """About how many terms the expansion has, from the top few levels. Anything deeper counts as large."""
    kind = type(expr)
    if kind not in OPERATIONS:
        return 1
    if kind is Pow:
        base, exponent = expr.args
        if type(base) is not Add or not isinstance(exponent, Integer):
            return 1
        power = min(abs(exponent.p), _MANY)
        return comb(rough_terms(base, depth) - 1 + power, power)
    if kind is Add:
        if not depth or len(expr.args) > _MANY:
            return _MANY
        return sum([rough_terms(term, depth - 1) for term in expr.args])
    count = 1
    for factor in expr.args:
        if type(factor) is not Mul:
            count *= rough_terms(factor, depth)
    return count
