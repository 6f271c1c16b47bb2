"""Antiderivatives with parameters, from which stock SymPy loses terms."""

import pytest
import sympy as sp

import sympy_sparsefactor as sf

from .agreement import shape

v, m = sp.symbols("v m", real=True)
p, w, g = sp.Symbol("p", positive=True), sp.Symbol("w", imaginary=True), sp.Function("g", positive=True)
j, k = sp.symbols("j k", integer=True, positive=True)


@pytest.mark.parametrize("f", [1 / (v * ((v - m) ** 2 + 1)), 1 / ((v**2 + 1) * ((v - m) ** 2 + 4))])
def test_no_terms_are_lost(f):
    with sf.enabled():
        result = sp.integrate(f, v)
    assert result.has(sp.atan)
    assert sp.cancel((result.diff(v) - f).xreplace({m: sp.Rational(5, 3)})) == 0


@pytest.mark.parametrize("parameter", [g(m).diff(m), sp.Integral(g(m), m)])
def test_no_terms_are_lost_with_any_generator(parameter):
    with sf.enabled():
        result = sp.integrate(f := 1 / (v**2 + parameter**2), v)
    assert sp.cancel((result.diff(v) - f).subs(parameter, 3)) == 0


# The check at a point must not build a vast number from these.
COEFFICIENTS = [2 ** (2 ** (j * k)), sp.factorial(k**k) ** 2]
INTEGRANDS = [1 / (v**2 + p**2), (v + m) / (v**2 + p), 1 / ((v + m) * (v + p)), 1 / (v**2 - w**2)]


@pytest.mark.parametrize("f", INTEGRANDS + [1 / (v**2 + c) for c in COEFFICIENTS])
def test_other_results_keep_sympys_form(f):
    expected = sp.integrate(f, v)
    sp.core.cache.clear_cache()
    with sf.enabled():
        assert shape(sp.integrate(f, v)) == shape(expected)
