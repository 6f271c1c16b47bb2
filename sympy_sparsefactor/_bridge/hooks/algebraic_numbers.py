"""The hook on converting an expression to an element of an algebraic field."""

from __future__ import annotations

from functools import reduce
from operator import add, mul
from typing import Any

from sympy import Add, Expr, Mul, Pow, Symbol, cacheit
from sympy.polys.polyerrors import CoercionFailed

from ..seams import Function


def from_sympy(stock: Function, field: Any, /, a: Any) -> Any:
    """SymPy seeks a minimal polynomial and an embedding for each coefficient, and even for each power of a variable
    that it meets. We need them once for each radical."""
    base = a.base if type(a) is Pow and a.exp.is_Integer else a
    if isinstance(base, Symbol) and not base.is_algebraic:
        raise CoercionFailed(f"{a} is not a valid algebraic number in {field}")
    element = _element(stock, field, a) if isinstance(a, Expr) and a.is_number else None
    return NotImplemented if element is None else element


def _element(stock: Function, field: Any, a: Any) -> Any:
    """None if it is not in the field."""
    if a.is_Rational:
        return stock(field, a)
    if type(a) in (Add, Mul):
        parts = [_element(stock, field, arg) for arg in a.args]
        # The whole may be in the field though a part is not.
        if all(part is not None for part in parts):
            return reduce(add if a.is_Add else mul, parts)
    return _embedded(stock, field, a)


@cacheit
def _embedded(stock: Function, field: Any, a: Any) -> Any:
    try:
        return stock(field, a)
    except CoercionFailed:
        return None
