"""The passes on light trees give SymPy's own expressions, and the hooks reach them."""

from collections import Counter

import pytest
import sympy as sp
from sympy import Add, Mul
from sympy.abc import a, b, c, x, y, z
from sympy.simplify.simplify import dotprodsimp

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.expr import shared
from sympy_sparsefactor._shared.errors import Declined

from . import passes
from .agreement import outcome, shape

f = sp.Function("f")
REAL = sp.Symbol("r", real=True)
PASSES = sp.signsimp, sp.powsimp, sp.factor_terms, sp.count_ops, sp.expand, sp.expand_mul
ROOT2, ROOT3 = sp.sqrt(2), sp.sqrt(3)
LADDER = a + 1 / (x * b + 1 / (c + 1 / (x * y - z)))


def on_both(call):
    sp.core.cache.clear_cache()
    expected = shape(call())
    sp.core.cache.clear_cache()
    with sf.enabled():
        return shape(call()), expected


@pytest.mark.parametrize("name", passes.PASSES)
def test_random_trees(name):
    outcomes = Counter(passes.outcome(name, seed) for seed in range(15 if name == "simplify" else 30))
    assert outcomes.keys() <= {"agreed", "declined"}
    assert outcomes["agreed"] > 2 * outcomes["declined"]


@pytest.mark.parametrize("function", [*PASSES, dotprodsimp])
def test_hooks_need_none_of_sympys_evaluation(function, monkeypatch):
    expr = LADDER - 2 * (z - x) ** 2 / (y - x * y)
    expected = shape(function(expr))
    with sf.enabled():
        function(expr + 1)  # the first call asks how this release of SymPy counts
    sp.core.cache.clear_cache()
    monkeypatch.setattr(Mul, "flatten", None)
    monkeypatch.setattr(sp.Expr, "could_extract_minus_sign", None)
    with sf.enabled():
        assert shape(function(expr)) == expected


@pytest.mark.parametrize(
    "expr",
    [
        *(
            Add(y, x, evaluate=False),
            Add(x, x, evaluate=False),
            Add(x, 0, evaluate=False),
            Add(x, y + z, evaluate=False),
        ),
        *(
            Mul(y, x, evaluate=False),
            Mul(x, x**2, evaluate=False),
            Mul(1, x, evaluate=False),
            sp.Pow(x * y, 2, evaluate=False),
        ),
        *(
            Mul(ROOT2, ROOT3, x, evaluate=False),
            Mul(ROOT2, ROOT2, x, evaluate=False),
            x + sp.Pow(ROOT2, 2, evaluate=False),
            x + sp.Pow(8, sp.S.Half, evaluate=False),
            x + sp.Pow(sp.I, 3, evaluate=False),
        ),
        *(x + sp.oo, x + sp.Symbol("A", commutative=False), x + sp.Symbol("o", zero=True)),
    ],
)
def test_what_is_left_to_sympy(expr):
    with pytest.raises(Declined):
        shared.read_form(expr)
    found, expected = on_both(lambda: sp.simplify(expr))
    assert found == expected


@pytest.mark.parametrize(
    "gen",
    [
        *(sp.cbrt(2), sp.sqrt(32771), sp.Float(0.5), sp.sqrt(y), sp.sqrt(x + y), sp.exp(y), sp.log(a), sp.Abs(a), a**b),
        *(f(2 * x + 2 * y), f(y - x), sp.Symbol("w", polar=True)),
    ],
)
def test_any_generator_leaves_the_passes_on(gen):
    expr = gen * LADDER + (x + gen) ** 2 / (x + z)
    expected = shape(sp.simplify(expr))
    sp.core.cache.clear_cache()
    with sf.enabled(), sf.report() as report:
        assert shape(sp.simplify(expr)) == expected
    assert {"factor_terms", "powsimp", "count_ops", "signsimp", "together"} <= report._served.keys()
    assert not any("recursion" in reason for _, reason, _ in report._left)


@pytest.mark.parametrize(
    "call",
    [
        lambda: sp.simplify(sp.GoldenRatio**2 - sp.GoldenRatio - 1),
        lambda: outcome(lambda: (x + 1).equals(True)),  # a TypeError in SymPy 1.13
        lambda: (x * (x + 1) * sp.Derivative(f(y, z), z, y)).diff(x),
        lambda: (-(x / 2 + 1) * sp.Function("w", infinite=True)(y)).diff(x),
        lambda: (sp.Poly(abs(sp.sin(REAL)) + sp.sin(REAL) + x + 1) ** 3).as_expr(),
        lambda: (x * sp.log((x + y + z + 1) ** 10**6 + 1) + 1).diff(x),
        lambda: sp.together(sum(x**k * sp.sqrt((y + z + 1) ** 10**6 + 1) for k in range(20))),
    ],
)
def test_generators_with_rules_of_their_own(call):
    found, expected = on_both(call)
    assert found == expected


def test_another_release_keeps_its_own_passes(monkeypatch):
    monkeypatch.setattr(shared, "IS_KNOWN_RELEASE", False)
    with pytest.raises(Declined):
        shared.read_form(x + y)


@pytest.mark.parametrize(
    "expr",
    [
        2 / (x + 1) + 3 / (y + 1) + 5 / (z + 1),  # SymPy overlooks these denominators
        x / (x - y) - y / (x - y),
        sp.sqrt(-x) - 2 * sp.sqrt(-x) / sp.pi,
        (a * f(y) - b) / (f(y) - f(x)) + c / (f(x) - f(y)),  # the sign follows the order of its dummies
        (x + sp.I * y) ** 3 / (x - sp.I) + a * b,
        (sum((a, b, x, 1)) ** 4 * sum((a, -b, x, 2)) ** 5 - 1) / (a - x),  # a packed product
        (x**2 - 2) / (x + ROOT2) + a * b,  # SymPy does not see this factor
        a / (ROOT2 * x + ROOT2 * ROOT3 * y) + b / (x + ROOT3 * y),  # but it sees that these are one denominator
        (a + ROOT3 * f(y)) ** 2 / (ROOT2 * f(x) - ROOT3),
        (x + sp.sqrt(32749) * y) ** 2 * (x - sp.sqrt(181 * 179)) / (sp.sqrt(181 * 3) + a),
        (sum((a, ROOT2 * b, x, ROOT3)) ** 4 * sum((ROOT3 * a, -b, x, 2)) ** 5 - 1) / (a - ROOT2 * x),
    ],
)
def test_dotprodsimp(expr):
    found, expected = on_both(lambda: dotprodsimp(expr))
    assert found == expected


@pytest.mark.parametrize(
    "call",
    [
        lambda: sp.expand_mul((x + 1) * (y + Mul(3, z + 1, evaluate=False)), deep=False),
        lambda: sp.expand((x + 1 / (3 - sp.cos(sp.pi, evaluate=False))) ** 2),
        lambda: sp.powsimp((-1 - sp.I) / (1 + sp.I) ** 2),
        lambda: sp.powsimp(sp.exp(x) * sp.exp(-sp.I * x) + 1 / (z + 1), deep=True),
        lambda: sp.powsimp(sp.exp(sp.I * x) * sp.exp(-a * x) + 1 / (z + 1)),
        lambda: (x + 1 / (y + 1 / (1 - ROOT2)) ** 3).as_numer_denom(),
    ],
)
def test_products_with_rules_of_their_own(call):
    found, expected = on_both(call)
    assert found == expected


@pytest.mark.parametrize(
    "gen", [sp.sqrt(1 - x), f(1 - x), sp.log(y - x), (1 - x) ** y, f(Mul(-1, x + 1, evaluate=False)), f(x - 1)]
)
@pytest.mark.parametrize("sign", [1, -1])
def test_a_sign_inside_a_generator_multiplies_out_a_hollow_product(gen, sign):
    hollow = Mul(3, sign * (y + gen), evaluate=False)
    for expr in hollow, hollow + z, z / (hollow + 1), hollow - gen / (y + gen):
        with sf.enabled(), sf.options(strict=True):
            found = passes.PASSES["signsimp"][0](expr)
        assert shape(found) == shape(sp.signsimp(expr))


@pytest.mark.parametrize("gen", [sp.exp(1 - x), sp.exp(y - x), 2 ** (1 - x), y ** (1 - x), f(1 - x), f(1 / (1 - x))])
def test_a_turned_generator_decides_the_sign_of_its_sum(gen):
    for expr in 1 / (gen - 1), 1 / (gen - f(x + 2)), Mul(3, y + gen, evaluate=False):
        found, expected = on_both(lambda expr=expr: sp.signsimp(expr))
        assert found == expected


@pytest.mark.parametrize(
    ("expr", "verdict"),
    [(LADDER - sp.cancel(LADDER), True), ((x + y) ** 2 - x**2, False), (LADDER, False), (x / y + y / x, None)],
)
def test_equals_keeps_sympys_verdict(expr, verdict):
    assert expr.equals(0) is verdict
    with sf.enabled():
        assert expr.equals(0) is verdict


@pytest.mark.parametrize("method", ["det", "rref", "rank", "nullspace", "inverse_GE"])
def test_elimination_with_fractions(method):
    matrix = sp.Matrix([[a + 1 / x, -1 / x, 0], [-1 / x, b + 1 / x + 1 / y, -1 / y], [0, -1 / y, 1 / y]])
    found, expected = on_both(getattr(matrix, method))
    assert found == expected


AREA = sp.Integral(y * f(x), x)


@pytest.mark.parametrize(
    "expr",
    [
        x * AREA**2 / (x * (x + y) * AREA - 2) + 1 / (x * AREA + (x + y) * AREA),
        (3 - 2 * (sp.E * x + sp.exp(-1)) ** 2 / (x**2 + 1)) ** 2,
        (sp.exp(2) * x**2 - 1) / (sp.E * x - 1) + 1 / (x + y),
        1 / (sp.log(x) ** a - sp.Dummy("d")) - sp.log(x) ** a - 2,
    ],
)
def test_dotprodsimp_keeps_each_function_whole(expr):
    found, expected = on_both(lambda: dotprodsimp(expr))
    assert found == expected


def test_symbolic_powers_that_merge_twice():
    p = x ** (a + 1)
    expr = p**2 * (p * z + p**2 * y + p**2 * sp.cbrt(x) + 1) ** 2 * (p * y + p**2 * z + p * p**2 + b)
    found, expected = on_both(lambda: sp.expand(expr))
    assert found == expected


def test_symbolic_powers_that_merge_only_once():
    p = x ** (a + 1)
    expr = p * (p * y + p * z) * (p**2 * y + p**2 * b)
    found, expected = on_both(lambda: sp.together(expr))
    assert found == expected


ROOT = sp.sqrt(1 / (x + 1))


@pytest.mark.parametrize(
    "expr",
    [
        (x + 1) * (x**2 + 2 * x + 1) * (0.1 * a * x * y + 0.1 * a * y + 0.05) * (0.1 * a * x**2 + 0.3 * x + 0.7 + a),
        (x + 3) * (x + 1) * (0.7 * x**2 + 0.1 * x + 0.3 + 1.1 * x**3) * (0.1 * x**3 + 0.7 * x**2 + 0.3 * x + 1.1),
        ((x + 1) * ROOT + ROOT**3 + 3) ** 2,
    ],
)
def test_expansion_adds_floats_and_merges_roots_in_sympys_order(expr):
    found, expected = on_both(lambda: sp.expand(expr))
    assert found == expected


@pytest.mark.parametrize("function", [sp.factor, sp.factor_list, sp.sqf, lambda expr: sp.gcd(expr, expr)])
def test_an_irreducible_input_comes_back_evaluated(function):
    expr = Mul(2, x, x**2, evaluate=False) + sp.sqrt(x**2) + a * y + 1
    found, expected = on_both(lambda: function(expr))
    assert found == expected


def test_ring_elements_with_floats_keep_the_order_that_decides_their_roundings():
    def square():
        element = sp.sring(sp.expand((0.1 * x + 0.7 * y + 0.3 * z + 1.1) ** 6))[1]
        return (element * element).as_expr()

    found, expected = on_both(square)
    assert found == expected


@pytest.mark.parametrize("exponent", [2, -2])
@pytest.mark.parametrize(
    "base",
    [
        sp.exp(sp.I * sp.pi / 3) + sp.exp(-sp.I * sp.pi / 3) + 1,
        1 + sp.cbrt(-1) - ROOT3 * sp.I / 2,
        2 - 4 * sp.cos(sp.pi, evaluate=False),
    ],
)
def test_a_power_of_a_rational_number_in_disguise(base, exponent):
    found, expected = on_both(lambda: sp.expand((x + 1) ** 3 * base**exponent))
    assert found == expected
