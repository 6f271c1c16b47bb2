"""Expanded sums with every kind of generator take the direct route, and give SymPy's own results."""

import random
from contextlib import nullcontext
from functools import partial

import pytest
import sympy as sp
from sympy.abc import x, y, z

import sympy_sparsefactor as sf
from benchmarks.programs import generators
from sympy_sparsefactor._bridge.patch.internals import merges_equal_factors

from .agreement import shape


def without_dense_lists(call, monkeypatch):
    sp.core.cache.clear_cache()
    merges_equal_factors()  # which asks SymPy once
    with monkeypatch.context() as patch, sf.enabled(), sf.options(strict=True):
        patch.setattr(sp.Poly, "_from_expr", None)
        patch.setattr("sympy.polys.polytools._poly_from_expr", None)
        patch.setattr("sympy.polys.polytools._parallel_poly_from_expr", None)
        patch.setattr("sympy.polys.rings.sring", None)
        return call()


@pytest.mark.parametrize("last", [sp.exp(z), sp.sqrt(z), sp.Function("q")(z).diff(z), sp.I, sp.sqrt(2), 0.5, z])
@pytest.mark.parametrize("function", [sp.factor, sp.factor_list, sp.sqf_list, sp.gcd, sp.cancel])
def test_results_are_sympys(function, last, monkeypatch):
    if function is sp.sqf_list and last in (sp.I, 0.5):
        pytest.skip("these parts follow SymPy's own chain of gcds")
    common, named = x**2 + 3 * last * x * y - y + 2, [x] * (last is z)
    f, g = sp.expand(common * (x**3 - 2 * y**3 + x + 5)), sp.expand(common * (x * y + y**3 - 4))
    arguments = (f, g) if function is sp.gcd else (f / g,) if function is sp.cancel else (f,)
    expected = function(*arguments, *named)
    assert shape(without_dense_lists(lambda: function(*arguments, *named), monkeypatch)) == shape(expected)


@pytest.mark.parametrize("seed", range(12))
def test_factors_of_one_degree_come_in_sympys_order(seed):
    rng, last = random.Random(seed), [sp.exp(z), sp.sqrt(2) * z, z / 2, 0.5 * z][seed % 4]

    def random_sum():
        rest = [rng.choice([-2, -1, 1, 2]) * x ** rng.randint(0, 1) * y ** rng.randint(0, 2) for _ in range(3)]
        return x**2 + sp.Add(*rest) + rng.choice([-1, 1]) * last * x ** rng.randint(0, 1)

    f = sp.expand(random_sum() * random_sum() * random_sum())
    expected = sp.factor_list(f)
    sp.core.cache.clear_cache()
    with sf.enabled(), sf.options(strict=True):
        assert shape(sp.factor_list(f)) == shape(expected)


@pytest.mark.parametrize("kind", generators.kinds())
def test_long_sums(kind):
    """These go through the arrays. SymPy's own factoring would take minutes, so it checks by multiplying."""
    calls = generators.prepared(kind, 150)
    product, f = calls["expand"].args[0], calls["factor"].args[0]
    with sf.enabled():
        sp.core.cache.clear_cache()
        found = {name: calls[name]() for name in ("expand", "together", "factor")}
        scaled = sp.expand(6 * x * f)
        taken_out = sp.together(scaled)
    assert shape([found["expand"], found["together"], taken_out]) == shape([f, sp.together(f), sp.together(scaled)])
    assert sum(factor.is_Add for factor in found["factor"].args) == 2
    point = dict.fromkeys(sp.symbols("x y z u v"), 1)
    values = [sp.expand(each.xreplace(point)) for each in (found["factor"], product)]
    assert (
        values[0] == values[1] if kind != "floats" else abs(sp.Mul(values[0], 1 / values[1]).subs("w", 1) - 1) < 1e-12
    )


@pytest.mark.parametrize("scale", [0.5, sp.I])
def test_a_long_square_free_part_is_written_as_poly_writes_it(scale):
    f = sp.expand((x + scale * y + z + 1) ** 7 + scale * x**2 + y)
    with sf.enabled():
        found = sp.sqf_list(f)
    assert shape(found[1]) == shape([(sp.Poly(f).as_expr(), 1)])


def test_an_exponential_of_a_high_power_needs_no_dense_list():
    with sf.enabled():
        assert sp.factor(sp.exp((x + 1) ** 25)) == sp.expand(sp.exp((x + 1) ** 25))


@pytest.mark.parametrize("inverted", [False, True])
def test_a_radical_that_one_side_shares_is_taken_out_as_in_sympy(inverted):
    r, s = sp.cbrt(2), sp.sqrt(3)
    quotients = [
        (46 * r + 8 * r * s + 12 + 2 * s - 8 * r**2, 36 * r**2 * x**2 + 9 * r * x**2 - r * s - 4 * r**2 * s),
        (sp.expand((5 * z - 0.7) * (y**2 + z)), sp.expand(sp.sqrt(2) * (1.4 * y + 1.4) * (y**2 + z))),
    ]
    for above, below in quotients:
        f = below / above if inverted else above / below
        expected = sp.cancel(f)
        assert shape(sf.cancel(f)) == shape(expected)


def test_floats_round_as_in_sympy():
    expr = 0.3 * (0.1 * x + y / 3 + 0.7) * (x - 0.1 * y + 1) * (3 * x + 0.2) + 0.1 * x**2 - x**3
    expected = sp.expand(expr)
    sp.core.cache.clear_cache()
    with sf.enabled():
        assert shape(sp.expand(expr)) == shape(expected)


@pytest.mark.parametrize("seed", range(12))
def test_gaussian_coefficients_give_sympys_results(seed):
    rng = random.Random(seed)
    scale = [1, 1 + sp.I, 6, sp.Rational(2, 3)][seed % 4]

    def random_sum():
        numbers = [rng.randint(-3, 3) + rng.randint(-2, 2) * sp.I for _ in range(5)]
        return x**3 + sp.Add(*[c * x ** rng.randint(0, 2) * y ** rng.randint(0, 1) for c in numbers])

    a, b, c = random_sum(), random_sum(), random_sum()
    f, g = sp.expand(scale * a * b), sp.expand(a * c)
    calls = [lambda: sp.sqf_list(f), lambda: sp.gcd(f, g), lambda: sp.cancel(f / g), lambda: sp.cancel(a / g + sp.I**3)]
    expected = [call() for call in calls]
    sp.core.cache.clear_cache()
    with sf.enabled(), sf.options(strict=True):
        assert shape([call() for call in calls]) == shape(expected)


@pytest.mark.parametrize("seed", range(4))
def test_a_long_sum_with_compound_coefficients_is_written_as_poly_writes_it(seed):
    rng, (a, b) = random.Random(seed), sp.symbols("a b")
    numbers = [1, -1, sp.Rational(1, 2), sp.I, 2 - sp.I, a, 3 * a * b, a**2, a + b, a * b - 1, sp.sin(a), 1 / b]
    rows = [(i, j, k) for i in range(6) for j in range(6) for k in range(6) if rng.random() < 0.7]
    poly = sp.Poly.from_dict({row: rng.choice(numbers[: 5 + 3 * seed]) for row in rows}, x, y, z, domain=sp.EX)
    expected = poly.as_expr()
    with sf.enabled():
        assert shape(poly.copy().as_expr()) == shape(expected)


@pytest.mark.parametrize("base", [x, sp.exp(x), sp.sin(x), sp.pi])
def test_a_named_power_is_refused_as_sympy_refuses_it(base):
    common = base**2 + y * z + y + 3
    f, g = sp.expand(common * (base**3 * y + z**2 + base + 1)), sp.expand(common * (base + z + y**2 + 5))
    for mode in nullcontext, sf.enabled:
        for call in partial(sp.gcd, f, g), partial(sp.cancel, f / g):
            with mode(), pytest.raises(sp.PolynomialError):
                call(y, base**2)


def test_generators_that_sympy_cannot_compare():
    first, second = (sp.Wild("w", properties=[test]) for test in (bool, callable))
    expr = 2 * x * first + 2 * x**2 * sp.sin(second) + x * (2 * second + 4) ** 2
    expected = sp.factor_terms(expr)
    with sf.enabled():
        assert sp.factor_terms(expr) == expected
