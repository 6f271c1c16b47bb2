"""Looking over an expanded sum in place, at a cost that follows its size however many generators it has."""

from __future__ import annotations

from itertools import chain
from typing import Any

from sympy import Integer, Mul, Pow, Rational


def factors_of(term: Any, numbers: Any = Rational) -> tuple[Any, ...]:
    """Those of a term, without its coefficient unless that is zero."""
    factors = term.args if type(term) is Mul else (term,)
    return factors[1:] if isinstance(factors[0], numbers) and factors[0] else factors


def distinct_powers(products: list[tuple[Any, ...]]) -> dict[int, tuple[Any, int]]:
    """The base and the integer exponent of each factor in the products, under its id. SymPy's hash is a Python call."""
    factors = list(chain.from_iterable(products))
    return {key: _as_power(factor) for key, factor in dict(zip(map(id, factors), factors)).items()}


def _as_power(factor: Any) -> tuple[Any, int]:
    is_power = type(factor) is Pow and isinstance(factor.exp, Integer) and factor.exp.p not in (0, 1)
    return (factor.base, factor.exp.p) if is_power else (factor, 1)
