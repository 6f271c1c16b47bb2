"""Sums with a product that was built with evaluate=False, as a parser of students' answers builds them."""

import random

import pytest
import sympy as sp
from sympy.abc import a, x, y, z

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.expr.order import argument_key
from sympy_sparsefactor._bridge.expr.shared import read_form
from sympy_sparsefactor._shared.errors import Declined

from .agreement import shape

PRODUCTS = ["x*x*z", "z*x", "1*x*z", "2*3*z", "x**1*z", "I*I*z", "x*z*sqrt(x)", "z*exp(x)*exp(2*x)", "sqrt(2)*sqrt(3)"]
CALLS = {
    "expand": sp.expand,
    "together": sp.together,
    "diff": lambda f: f.diff(z),
    "collect": lambda f: sp.collect(f, sp.I, evaluate=False),
    "polys": lambda f: sp.parallel_poly_from_expr((f, y + 1), y, z)[0],
}


@pytest.mark.parametrize("terms", [2, 110])
@pytest.mark.parametrize("product", PRODUCTS)
def test_results_are_sympys(product, terms):
    plain = [x ** (k // 11) * y ** (k % 11 + 1) for k in range(terms)]
    f = sp.Add(*plain, sp.sympify(product, evaluate=False))
    expected = {name: shape(call(f)) for name, call in CALLS.items()}
    sp.core.cache.clear_cache()
    with sf.enabled():
        assert {name: shape(call(f)) for name, call in CALLS.items()} == expected


def test_a_product_counts_as_evaluated_just_if_mul_rebuilds_it():
    def is_evaluated(term):
        try:
            return bool(read_form(term))
        except Declined:
            return False

    rng, verdicts = random.Random(0), set()
    factors = [x, y, x**2, 1 / x, x**a, sp.sqrt(x), sp.I, sp.E, sp.pi, sp.sqrt(2), sp.sqrt(3), 2**x, 3**x, 2**y]
    factors += [sp.exp(x), sp.exp(2 * x), sp.exp(y), sp.sin(x), sp.S(2), sp.S.One]
    for _ in range(1500):
        chosen = rng.choices(factors, k=rng.randint(2, 4))
        term = sp.Mul._from_args(sorted(chosen, key=argument_key) if rng.random() < 0.8 else chosen)
        verdicts.add(verdict := is_evaluated(term))
        assert verdict == (sp.Mul(*term.args) == term), term
    assert verdicts == {True, False}


@pytest.mark.parametrize("number", [2, 1.5, sp.I, sp.sqrt(2), sp.exp(x)])
@pytest.mark.parametrize("other", [z, z * (x + 2), z / x])
def test_a_sum_inside_a_sum_is_expanded_as_sympy_expands_it(number, other):
    f = sp.Add(*sp.expand((x + y + 1) ** 4).args, other, number * x**2 + y, evaluate=False)
    expected = shape([sp.expand(f), sp.expand(y * f), sp.together(f)])
    sp.core.cache.clear_cache()
    with sf.enabled():
        assert shape([sp.expand(f), sp.expand(y * f), sp.together(f)]) == expected
