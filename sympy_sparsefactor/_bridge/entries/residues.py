"""The value of a rational function at a point modulo a prime, which can prove that it is not zero."""

from __future__ import annotations

from math import prod
from typing import Any

from sympy import I

from ..expressions.generators import is_ordinary

# It is 5 modulo 8, so that a power of 2 is a square root of -1.
_PRIME = 2**62 - 171
_ROOT_OF_MINUS_ONE = pow(2, _PRIME // 4, _PRIME)
# The fractional part of the golden ratio. Its powers as exponents of 3 give a point without a pattern.
_SEED = 0x9E3779B97F4A7C15


def has_nonzero_value(expr: Any) -> bool:
    """True only for a nonzero rational function of symbols over the Gaussian rationals, and for nearly every such."""
    known: dict[Any, int] = {I: _ROOT_OF_MINUS_ONE}

    def value(part: Any) -> int:
        if (result := known.get(part)) is not None:
            return result
        if part.is_Rational:
            result = part.p * pow(part.q, -1, _PRIME)
        elif part.is_Add:
            result = sum(map(value, part.args))
        elif part.is_Mul:
            result = prod(map(value, part.args))
        elif part.is_Pow and part.exp.is_Integer:
            result = pow(value(part.base), part.exp.p, _PRIME)
        elif part.is_Symbol and not part.args and is_ordinary(part):
            result = pow(3, pow(_SEED, len(known), _PRIME), _PRIME)
        else:
            raise ValueError("not a rational function")
        result = known[part] = result % _PRIME
        return result

    try:
        return bool(value(expr))
    except ValueError:  # also from a denominator that vanishes
        return False
