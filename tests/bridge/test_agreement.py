"""The backend's results are stock SymPy's, down to the order of arguments and the types of multiplicities."""

import random
from functools import partial

import pytest
import sympy as sp
from sympy import QQ, ZZ, Add, Mul, Poly, Rational, exp, sin, sqrt
from sympy.abc import a, x, y, z
from sympy.polys.densebasic import dmp_from_dict
from sympy.polys.polyutils import dict_from_expr, expr_from_dict

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.domains import dense_lists as dense
from sympy_sparsefactor._bridge.domains.ordering import DenseOrder
from sympy_sparsefactor._bridge.expr import reader, writer
from sympy_sparsefactor._bridge.ops import dictionaries
from sympy_sparsefactor._polynomials.packed.poly import Packed

from .agreement import INERT, SYMBOLS, is_correction, outcome, shape
from .processes import python

A, B = sp.symbols("A B", commutative=False)
TWO = (x + 1) ** 2 - x**2 - 2 * x + 1
EXPRESSIONS = [
    *(0, 6, x, x * y * z, 2 * x + 2 * y, -x - y, x / 2 - y / 3, -(x**2) * y + x * y**3, x**6 - 1),
    *((x + 1) * (x**2 - 1), (x + y) ** 2 * (x**2 - y**2), (x**2 - y**2) / (x + y), x / y - y / x, 1 / x + 1 / (x + y)),
    *(TWO, TWO * (y + 1), (TWO - 2) * y, y / (TWO - 2), (x + y) ** 2 - x**2 - y**2, (x + y) * (z + 1) - y * z - y),
    *(
        exp(2 * x) - 1,
        4**x - 1,
        x - sqrt(x),
        sin(x) ** 2 - y**2,
        sqrt(x**2 - y**2),
        2 ** (x**2 - y**2),
        x**2 - sp.pi**2,
    ),
    *(0.5 * x**2 - 2.0 * y**2, 1.5 * x * (x**2 - y**2), sp.oo * x + y, sp.Integral(x**2 * y - y, x)),
    *(x**2 - sp.Symbol("x", real=True) ** 2, x**2 - sp.Dummy("y") ** 2, A * x**2 - A * y**2, A * B * x + A * B * y),
    *(Add(x, x, -y, y, z, evaluate=False), Mul(x, x, 2, x + y, evaluate=False), Add(x**2, -1, 0, evaluate=False)),
    *(Add(Mul(x, x, y, evaluate=False), -y, evaluate=False), Add(1, 2, evaluate=False), 300 * x**2 - 1200 * y**2),
    *(Add(*[sp.Pow(x, k, evaluate=False) for k in (0, 1)], y, x * y, evaluate=False), Add(x, x, y, y, evaluate=False)),
    *(sp.Eq(x**2, y**2 - 1), sp.Matrix([x**2 - y**2, 1]), (x**2 - y**2, 2), Poly(x**2 - y**2), "x**2 - y**2"),
]


@pytest.fixture(params=["term by term", "in bulk"])
def either_way(request, monkeypatch):
    for module in (reader, writer):
        monkeypatch.setattr(module, "BULK_TERMS", 2 if request.param == "in bulk" else 10**9)
    sp.core.cache.clear_cache()


@pytest.mark.parametrize("function", [sp.factor, sp.factor_list, sp.sqf, sp.sqf_list])
def test_chosen_expressions(function, strict, either_way):
    for expr in EXPRESSIONS:
        expected = outcome(lambda: function(expr))  # noqa: B023
        found = outcome(lambda: function(expr, method="sparse"))  # noqa: B023
        assert shape(found) == shape(expected) or is_correction(function, (expr,), expected, found), expr


@pytest.mark.parametrize(
    ("gens", "flags"),
    [
        *(((y, x, a), {}), ((x,), {}), ((a,), {}), ((), {"wrt": y}), ((), {"sort": "a > y"}), ((), {"frac": True})),
        *(((), {"polys": True}), ((), {"domain": QQ}), ((x, y), {"domain": "ZZ(a)"}), ((), {"domain": "RR"})),
    ],
)
def test_flags(gens, flags, strict, engine_calls):
    expr = sp.expand(-6 * a * x * (a * x - y) ** 2 * (y - x + a))
    for ours, stock in ((sf.factor_list, sp.factor_list), (sf.sqf_list, sp.sqf_list)):
        engine_calls.clear()
        assert shape(ours(expr, *gens, **flags)) == shape(stock(expr, *gens, **flags))
        assert engine_calls


def test_unevaluated_context():
    expr = x**2 - y**2
    for context in (sp.evaluate(False), sp.core.parameters.distribute(False)):
        with context:
            assert shape(sf.cancel((expr, x))) == shape(sp.cancel((expr, x)))


def test_gcd_is_positive():
    h = 100000 * x + 100001 * y
    assert sf.gcd(sp.expand(-h * (x + 1)), sp.expand(h * (x + 2))) == h


@pytest.mark.parametrize("ground_types", ["python", "gmpy", "flint"])
def test_random_calls(ground_types):
    if ground_types == "flint":
        pytest.importorskip("flint")
    first = {"python": 0, "gmpy": 100, "flint": 200}[ground_types]
    run = python("-m", "tests.bridge.agreement", first, 16, SYMPY_GROUND_TYPES=ground_types)
    assert run.returncode == 0, run.stdout + run.stderr


def random_terms(rng, nvars, low=0):
    monomials = {tuple(rng.randint(low, 2) for _ in range(nvars)) for _ in range(rng.randint(1, 6))}
    return {monomial: rng.choice((-2, -1, 1, 2)) for monomial in sorted(monomials, reverse=True)}


def test_dense_order_and_conversions():
    rng = random.Random(1)
    for _ in range(600):
        nvars = rng.randint(1, 3)
        first = random_terms(rng, nvars)
        second = dict(sorted((first | random_terms(rng, nvars)).items(), reverse=True)[: rng.randint(1, 8)])
        lists = [dmp_from_dict(terms, nvars - 1, ZZ) for terms in (first, second)]
        keys = [DenseOrder(Packed.from_dict(nvars, terms)) for terms in (first, second)]
        assert (keys[0] < keys[1], keys[1] < keys[0]) == (lists[0] < lists[1], lists[1] < lists[0])
        assert dense.from_terms(first, nvars - 1, ZZ) == lists[0]
        assert dense.to_terms(lists[0], nvars - 1) == first


def test_written_expressions_are_canonical(either_way):
    rng = random.Random(2)
    for _ in range(200):
        gens = tuple(rng.sample(SYMBOLS + INERT, rng.randint(1, 3)))
        rows = list(random_terms(rng, len(gens), low=-2))
        coefficients = [Rational(rng.choice((-3, -1, 1, 1, 2, 10**30)), rng.choice((1, 1, 2, 3))) for _ in rows]
        expected = Add(*[Mul(c, *map(sp.Pow, gens, row)) for c, row in zip(coefficients, rows)])
        with sf.enabled(), sf.options(strict=True):
            assert shape(dictionaries.expr_from_dict(dict(zip(rows, coefficients)), *gens)) == shape(expected)


def test_long_sums():
    """Of many terms, and with exponents too large for an array."""
    rng = random.Random(3)
    for scale in (1, 2**40, 2**70):
        terms = {
            tuple(scale * rng.randint(0, 9) for _ in range(3)): sp.Integer(rng.randint(1, 400)) for _ in range(150)
        }
        expected = Add(*[c * x**i * y**j * z**k for (i, j, k), c in terms.items()])
        with sf.enabled():
            assert shape(expr_from_dict(terms, x, y, z)) == shape(expected)
            assert dict_from_expr(expected, expand=False) == (terms, (x, y, z))


IRRATIONAL, INTEGER = sp.Symbol("r", algebraic=True, irrational=True), sp.Symbol("n", integer=True)


@pytest.mark.parametrize(
    ("arguments", "flags"),
    [
        ((x**2 - 1, x - 1, x), {"domain": "EX"}),
        ((x**2 - 1, x - 1, x), {"domain": "RR"}),
        ((x**2 - 1, x - 1, x), {"domain": "ZZ[x]"}),
        ((x**2 - 1, x - 1, x, x), {}),
        ((x**2 - 1, x - 1), {"symmetric": False}),
        ((IRRATIONAL / 2, IRRATIONAL / 3), {}),
        ((x**2 - 1, (x - 1) * sp.Piecewise((x, x > 0), (1, True))), {}),
        ((2 * INTEGER**2 - 2, 6 * INTEGER + 6), {}),
        ((2 * sp.GoldenRatio, 4 * sp.GoldenRatio, sp.GoldenRatio, x), {"modulus": 5}),
    ],
)
def test_gcds_with_rules_of_their_own(arguments, flags):
    for name in ("gcd", "cofactors"):
        stock, ours = (outcome(partial(getattr(module, name), *arguments, **flags)) for module in (sp, sf))
        assert shape(ours) == shape(stock)


@pytest.mark.parametrize("base", [x, x + 1, sp.Symbol("p", positive=True), sp.Symbol("p", positive=True) + 1])
@pytest.mark.parametrize("exponent", [a, -a, Rational(1, 2), INTEGER])
def test_equal_bases_with_exponents_that_are_no_integers(base, exponent):
    for other in (base, base ** Rational(5, 3), base**z, sp.expand(base * (base + 2)), 1 / base):
        expr = base**exponent * other * (y**2 - 1)
        assert shape(sf.factor(expr)) == shape(sp.factor(expr)), expr


@pytest.mark.parametrize("rest", [z, y * z, y + 1])
def test_fractions_that_together_leaves_in_a_sum(rest):
    """That sum is a polynomial over QQ, whose square-free parts SymPy makes monic."""
    expr = Mul(Rational(-1, 4), 1 / z, 2 * z * (12 * z**2 - 2) - z * rest)
    for function in (sp.sqf, sp.factor, partial(sp.sqf_list, frac=True), partial(sp.factor_list, frac=True)):
        assert shape(function(expr, method="sparse")) == shape(function(expr))
