"""The hook on `collect` for the coefficients of 1 and I, by which `integrate` makes real logarithms of complex ones."""

from __future__ import annotations

from itertools import chain
from typing import Any

from sympy import Add, I, Mul, Pow, S

from ..expr.flat import are_evaluated
from ..expr.generators import is_inert
from ..patch.internals import evaluating


def collect(
    expr: Any,
    syms: Any,
    func: Any = None,
    evaluate: Any = None,
    exact: Any = False,
    distribute_order_term: Any = True,
) -> Any:
    """For an expanded rational function. SymPy substitutes for I in every copy of a denominator."""
    if syms is not I or evaluate is not False or func is not None or exact is not False or type(expr) is not Add:
        return NotImplemented
    terms = list(map(Mul.make_args, expr.args))
    if not (evaluating() and all(map(_is_plain, set(chain(*terms)))) and are_evaluated(expr.args)):
        return NotImplemented
    imaginary = [Mul(*[factor for factor in factors if factor is not I]) for factors in terms if I in factors]
    real = [term for term, factors in zip(expr.args, terms) if I not in factors]
    parts = {key: Add(*part) for key, part in ((I, imaginary), (S.One, real)) if part}
    return NotImplemented if S.Zero in parts.values() else parts  # an unevaluated sum


def _is_plain(factor: Any) -> bool:
    """Whether it is I, or else is free of I and stays whole when the terms are taken apart and multiplied again."""
    if factor is I or factor.is_Rational:
        return True
    base, exponent = factor.args if type(factor) is Pow else (factor, S.One)
    if type(base) is Add:
        return bool(exponent.is_Integer and exponent < 0 and all(map(_is_real_term, base.args)))
    return bool(exponent.is_Integer and base.is_Symbol and is_inert(base))


def _is_real_term(term: Any) -> bool:
    return all(factor is not I and _is_plain(factor) for factor in Mul.make_args(term))
