"""The contestants that start from an expanded SymPy expression."""

from __future__ import annotations

from typing import Any

import sympy
from sympy.core.cache import clear_cache

from sympy_sparsefactor._bridge.expr.shared import read_values
from sympy_sparsefactor._bridge.expr.values import Variables
from sympy_sparsefactor._polynomials.packed.poly import Packed

from .contestants import Trial
from .flint_forms import normalized
from .problems import Problem


def expression_of(f: Packed) -> tuple[Any, tuple[Any, ...]]:
    symbols = sympy.symbols(f"x1:{f.nvars + 1}")
    terms = (sympy.Mul(c, *(x**e for x, e in zip(symbols, monomial) if e)) for monomial, c in f.to_dict().items())
    return sympy.Add(*terms), symbols


def walk(expression: Any, symbols: tuple[Any, ...]) -> dict[tuple[int, ...], int]:
    """The least that any reader of an expanded polynomial does."""
    places, terms = {symbol: i for i, symbol in enumerate(symbols)}, {}
    for term in sympy.Add.make_args(expression):
        exponents, coefficient = [0] * len(symbols), 1
        for factor in term.args if term.is_Mul else (term,):
            if factor.is_Pow:
                base, exponent = factor.args
                exponents[places[base]] = exponent.p
            elif factor.is_Symbol:
                exponents[places[factor]] = 1
            else:
                coefficient = factor.p
        terms[tuple(exponents)] = coefficient
    return terms


def _factoring(problem: Problem, **flags: str) -> Trial:
    expression, symbols = expression_of(problem.inputs[0])

    def is_right(result: Any) -> bool:
        powers = (factor.as_base_exp() for factor in sympy.Mul.make_args(result))
        factors = [(Packed.from_dict(len(symbols), walk(base, symbols)), int(k)) for base, k in powers]
        return normalized(1, factors) == problem.answer

    return Trial(lambda: sympy.factor(expression, **flags), is_right, clear_cache)


def our_factor(problem: Problem) -> Trial:
    return _factoring(problem, method="sparse")


def stock_factor(problem: Problem) -> Trial:
    return _factoring(problem)


def our_reading(problem: Problem) -> Trial:
    """From the expression to packed form, as `factor` does it."""
    expression, symbols = expression_of(problem.inputs[0])

    def read() -> Any:
        forest, (term,) = read_values(expression)
        return Variables(forest, symbols).value(term)

    return Trial(read, lambda value: value.lowest_terms()[0] == problem.inputs[0], clear_cache)


def bare_walk(problem: Problem) -> Trial:
    expression, symbols = expression_of(problem.inputs[0])
    return Trial(lambda: walk(expression, symbols), lambda terms: terms == problem.inputs[0].to_dict(), clear_cache)
