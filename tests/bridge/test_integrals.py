"""Antiderivatives with parameters, from which stock SymPy loses terms."""

import pytest
import sympy as sp

import sympy_sparsefactor as sf

from .agreement import shape

v, m = sp.symbols("v m", real=True)
p = sp.Symbol("p", positive=True)


@pytest.mark.parametrize("f", [1 / (v * ((v - m) ** 2 + 1)), 1 / ((v**2 + 1) * ((v - m) ** 2 + 4))])
def test_no_terms_are_lost(f):
    with sf.enabled():
        result = sp.integrate(f, v)
    assert result.has(sp.atan)
    assert sp.cancel((result.diff(v) - f).xreplace({m: sp.Rational(5, 3)})) == 0


@pytest.mark.parametrize("f", [1 / (v**2 + p**2), (v + m) / (v**2 + p), 1 / ((v + m) * (v + p))])
def test_right_results_keep_sympys_form(f):
    expected = sp.integrate(f, v)
    sp.core.cache.clear_cache()
    with sf.enabled():
        assert shape(sp.integrate(f, v)) == shape(expected)


def test_an_element_of_ex_is_zero_where_sympy_says_so():
    a, zero, n = sp.Symbol("a"), sp.Symbol("o", zero=True), sp.Symbol("n", even=True)
    disguised = (a + 1) ** 2 - a**2 - 2 * a - 1
    sums = [a + 1 / (a + n), disguised, a + 1 / disguised, zero + zero**2, (-1) ** n - 1, a / (2**61 - 1) + n]
    sums += [sp.Add(a, -a, evaluate=False), sp.Add(1, -1, evaluate=False), (2**61 - 1) * (a + n), sp.sqrt(a) + 0.5]
    expected = [bool(sp.EX(each)) for each in sums]
    assert set(expected) == {True, False}
    with sf.enabled():
        assert [bool(sp.EX(each)) for each in sums] == expected
