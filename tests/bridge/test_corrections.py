"""Where stock SymPy's value is wrong, ours is right at every size. Everywhere else it is SymPy's."""

import random

import pytest
import sympy as sp
from sympy import QQ, Add, Function, Matrix, Poly, Rational, S, Symbol, sqrt
from sympy.abc import a, t, x, y, z

import sympy_sparsefactor as sf

from .agreement import shape

f = Function("f")


@pytest.fixture
def enabled():
    with sf.enabled():
        yield


def sylvester(p, q):
    first, second = (Poly(each, x).all_coeffs() for each in (p, q))
    size = len(first) + len(second) - 2
    rows = [[0] * k + row + [0] * (size - k - len(row)) for row in (first, second) for k in range(size - len(row) + 1)]
    return Matrix(rows).det(method="berkowitz").expand()


@pytest.mark.parametrize("degrees", [(1, 3), (3, 1), (1, 5), (2, 3), (1, 1), (1, 4)])
@pytest.mark.parametrize("parameter", [0, y, y * z + 1, Rational(1, 2), sp.I, sqrt(2)])
def test_a_resultant_is_sylvesters_determinant(degrees, parameter):
    rng = random.Random(str(degrees))
    p, q = (Add(*[(rng.randint(1, 9) + k % 2 * parameter) * x**k for k in range(n + 1)]) for n in degrees)
    expected = sylvester(p, q)
    with sf.enabled():
        found = [sp.resultant(p, q, x), sp.resultant(p, q, x, y, z), sp.resultant(p, q, x, includePRS=True)[0]]
        if not (p + q).has(sp.I, sqrt(2)):
            ring = sp.ring([x, y, z], QQ)[0]
            found.append(ring(p).resultant(ring(q)).as_expr())
    assert [sp.expand(sp.numer(sp.together(each - expected))) for each in found] == [0] * len(found)


def test_the_sign_of_a_large_resultant(enabled):
    p, q = sp.symbols("p:4"), sp.symbols("q:6")
    result = sp.resultant(*(Add(*[c * x**k for k, c in enumerate(each)]) for each in (p, q)), x)
    assert result.coeff(p[3] ** 5 * q[0] ** 3) == 1


def test_what_is_built_on_resultants_keeps_its_form():
    field = QQ.algebraic_field(sp.cbrt(2))
    calls = [lambda: Poly(x + sp.cbrt(2), x, domain=field).lift(), lambda: Poly(x + 2).nth_power_roots_poly(3)]
    calls += [lambda: sp.integrate((x + 0.5) / (x**3 + 1.5 * x), x), lambda: sp.minimal_polynomial(sp.cbrt(2) + 1, x)]
    expected = [call() for call in calls]
    sp.core.cache.clear_cache()
    with sf.enabled():
        assert shape([call() for call in calls]) == shape(expected)


@pytest.mark.parametrize("gens", [(t,), (t, x, y, z)])
def test_a_resultant_of_floats_is_rounded_once(gens, enabled):
    exact = Rational(25, 4) - x**2 - (z - 8 * t) ** 2 - (t**2 + y) ** 2
    envelope = exact - Rational(25, 4) + 6.25
    for call in lambda h: sp.resultant(h, h.diff(t), *gens), lambda h: sp.discriminant(h, *gens):
        assert Poly(call(envelope), x, y, z).terms() == [
            (m, sp.Float(c, 15)) for m, c in Poly(call(exact), x, y, z).terms()
        ]
    assert sp.resultant(envelope, envelope.diff(t), *gens, includePRS=True)[0].has(sp.Float)


@pytest.mark.parametrize(
    ("expr", "parts"),
    [
        ((x**2 - 1) * (x + 1), [(x - 1, 1), (x + 1, 2)]),
        ((x**2 - y**2) * (x + y) ** 2, [(x - y, 1), (x + y, 3)]),
        (x * (x**2 + x * y), [(x + y, 1), (x, 2)]),
        ((x * y + x) * (y**2 - 1), [(x * y - x, 1), (y + 1, 2)]),
    ],
)
def test_square_free_parts_of_a_product(expr, parts):
    with sf.enabled():
        assert sp.sqf_list(expr) == (1, parts)
        assert [(g.as_expr(), k) for g, k in sp.sqf_list(expr, polys=True)[1]] == parts
        assert sp.sqf(expr) == sp.Mul(*[g**k for g, k in parts])
    assert sf.sqf_list(expr) == sp.sqf_list(expr, method="sparse") == (1, parts)


@pytest.mark.parametrize("minimal", [x**2 - 2, 2 - x**2, 3 * x**2 - 6])
def test_a_field_whose_minimal_polynomial_is_over_the_integers(minimal, enabled):
    field = QQ.algebraic_field((Poly(minimal), sqrt(2)))
    assert sf.factor(x**2 - 2 * y**2, domain=field) == (x - sqrt(2) * y) * (x + sqrt(2) * y)
    assert sp.factor(x**2 - 2, domain=field) == (x - sqrt(2)) * (x + sqrt(2))


@pytest.mark.parametrize("slope", [Function("g", positive=True)(t).diff(t), Function("g", positive=True)(t)])
def test_an_antiderivative_with_any_generator_as_parameter(slope, enabled):
    v, k, r = sp.symbols("v k r", positive=True)
    integrand = t * (r / (v - k) - slope / (v**2 + k * v))
    error = (sp.integrate(integrand, v).diff(v) - integrand).subs(slope, 3).subs({k: 2, v: 7, r: 5, t: 11})
    assert sp.cancel(error) == 0


class Field(Function):
    """It depends on t, which is not among its arguments."""

    free_symbols = property(lambda self: {t, *self.args})

    def _eval_derivative(self, s):
        return Symbol("rate") if s == t else S.Zero


class Three(Symbol):
    def doit(self, **hints):
        return S(3)

    def _eval_simplify(self, **options):
        return S(3)


class Split(Symbol):
    def as_numer_denom(self):
        return a, y

    def _eval_expand_basic(self, **hints):
        return a + 1

    def as_content_primitive(self, radical=False, clear=True):
        return S(2), a

    def _eval_factor(self, **hints):
        return a * y


LONG = x * y * (z + 1) + 2 * x**2 / (y + 1) + 4 * z
CALLS = [sp.expand, sp.together, sp.cancel, sp.factor, sp.factor_terms, sp.simplify, sp.powsimp, sp.count_ops]
CALLS += [lambda e: e.diff(t), lambda e: e.as_numer_denom(), lambda e: e.equals(e.xreplace({Three("c"): S(3)}))]
CALLS += [
    lambda e: sp.gcd(e.as_numer_denom()[0], x + 1),
    lambda e: Matrix(4, 4, lambda i, j: e.args[i % 2] + x**j * i).det(),
]


@pytest.mark.parametrize(
    "gen",
    [
        *(Field(x), Three("c"), f(Three("c")), Split("s"), sp.log(sqrt(x) * sqrt(y)), f(sp.Integral(y, x))),
        *(sp.cos(sp.pi, evaluate=False), sp.sin(sp.asin(y), evaluate=False), sp.sin(0.5, evaluate=False)),
    ],
    ids=str,
)
def test_a_generator_keeps_what_it_overrides_or_leaves_unevaluated(gen):
    calls = [*CALLS, lambda e: sp.powsimp(e, deep=True, force=True), lambda e: sp.together(e, deep=True)]
    for expr in x * gen + 1, gen / 2 - x - 3 * y / 2, LONG + gen**2 * x + 1 / gen:
        for call in calls[: None if len(expr.args) < 4 else 11]:
            sp.core.cache.clear_cache()
            expected = shape(call(expr))
            sp.core.cache.clear_cache()
            with sf.enabled():
                assert shape(call(expr)) == expected, (expr, call)


def test_square_free_parts_may_share_an_exponential():
    expr = (x * sp.exp(x) + y * sp.exp(y)) * sp.exp(-y) * sp.exp(2 * x - 2 * y) * x**2
    expected = sp.sqf(expr)
    with sf.enabled():
        assert sp.sqf(expr) == expected
