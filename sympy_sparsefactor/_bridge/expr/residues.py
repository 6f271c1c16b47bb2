"""Telling that a rational function is not zero, from its value modulo a prime at one point."""

from __future__ import annotations

from math import prod
from typing import Any

from sympy import Add, Dummy, Mul, Pow, Symbol, cacheit

from .generators import is_ordinary

_PRIME = 2**61 - 1


@cacheit
def is_surely_nonzero(expr: Any) -> bool:
    """False may also mean that it is no rational function of symbols, or that the point is a zero or a pole."""
    try:
        return _residue(expr, {}) != 0
    except ValueError:
        return False


def _residue(expr: Any, known: dict[int, int]) -> int:
    """Raises ValueError at a pole too, as `pow` does."""
    if (value := known.get(id(expr))) is not None:
        return value
    kind = type(expr)
    if kind is Add:
        value = sum([_residue(term, known) for term in expr.args])
    elif kind is Mul:
        value = prod([_residue(factor, known) for factor in expr.args])
    elif kind is Pow and expr.exp.is_Integer:
        value = pow(_residue(expr.base, known), expr.exp.p, _PRIME)
    elif (kind is Symbol or kind is Dummy) and is_ordinary(expr):
        value = hash(expr)
    elif expr.is_Rational:
        value = expr.p * pow(expr.q, -1, _PRIME)
    else:
        raise ValueError("it is no rational function of symbols")
    return known.setdefault(id(expr), value % _PRIME)
