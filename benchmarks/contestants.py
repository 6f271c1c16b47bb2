"""What is timed. Each contestant sets up a problem in its own form, and can tell whether an answer is right."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import prod
from typing import Any

from sympy_sparsefactor._polynomials.packed.poly import Packed

from .flint_forms import factorable, read_factorization, to_flint, to_packed
from .problems import Problem

# Converting a term to python-flint costs about as much as this many products of terms do there.
PRODUCTS_PER_CONVERSION = 50


@dataclass
class Trial:
    run: Callable[[], Any]
    is_right: Callable[[Any], bool]
    reset: Callable[[], None] = lambda: None


def fresh(f: Packed) -> Packed:
    """Without the extents and views that an earlier run has cached."""
    return Packed(f.nvars, f.bits, f.exponent_words, f.limbs, f.modulus)


def our_factor(problem: Problem) -> Trial:
    from sympy_sparsefactor._algorithms.factoring.factor import factor_list

    def is_right(result: Any) -> bool:
        unit, factors = result
        return (unit, dict(factors)) == problem.answer and len(factors) == len(problem.answer[1])

    return Trial(lambda: factor_list(fresh(problem.inputs[0])), is_right)


def flint_factor(problem: Problem) -> Trial:
    (f,) = problem.inputs
    is_quick_product = prod(map(len, problem.parts)) < PRODUCTS_PER_CONVERSION * len(f)
    converted = factorable(prod(map(to_flint, problem.parts)) if is_quick_product else to_flint(f))
    return Trial(converted.factor, lambda result: read_factorization(result, f.modulus) == problem.answer)


def yardstick(problem: Problem) -> Trial:
    first, *others = map(to_flint, problem.parts)
    return Trial(lambda: prod(others, start=first), lambda result: len(result) == len(problem.inputs[0]))


def our_gcd(problem: Problem) -> Trial:
    from sympy_sparsefactor._algorithms.gcd.gcd import cofactors

    def is_right(result: Any) -> bool:
        common, *rest = result
        return common in problem.answer[1] and [common * cofactor for cofactor in rest] == problem.inputs

    return Trial(lambda: cofactors(*map(fresh, problem.inputs)), is_right)


def flint_gcd(problem: Problem) -> Trial:
    f, g = map(to_flint, problem.inputs)
    return Trial(lambda: f.gcd(g), lambda result: to_packed(result, 0) in problem.answer[1])
