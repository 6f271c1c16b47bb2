"""The hook on converting an expression to an element of an algebraic field."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from sympy import Add, Mul
from sympy.polys.polyerrors import CoercionFailed

from .seams import Function


def from_sympy(stock: Function, field: Any, a: Any) -> Any:
    """SymPy finds a minimal polynomial and an embedding for each coefficient.

    We need them once for each product of radicals.
    """
    try:
        return _element(stock, field, a)
    except CoercionFailed:  # the whole may be in the field though a part is not
        return stock(field, a)


def _element(stock: Function, field: Any, a: Any) -> Any:
    if type(a) is Add:
        return field.sum([_element(stock, field, term) for term in a.args])
    if type(a) is Mul:
        coefficient, rest = a.as_coeff_Mul(rational=True)
        if coefficient != 1:
            return stock(field, coefficient) * _element(stock, field, rest)
    if getattr(a, "is_Rational", True):
        return stock(field, a)
    return _irrational(stock, field, a)


@lru_cache(maxsize=1024)
def _irrational(stock: Function, field: Any, a: Any) -> Any:
    return stock(field, a)
