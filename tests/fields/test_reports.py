"""The values of the calls from bug reports, and of others like them."""

import random

import sympy as sp
from sympy import GF, ZZ_I, I, Matrix, Poly, Rational, sqrt

import sympy_sparsefactor as sf
from benchmarks import reports
from benchmarks.reports import t, x, y, z


def value(name):
    with sf.enabled(), sf.options(strict=True):
        return (reports.OVER_OTHER_FIELDS | reports.LIKE_THOSE)[name]()


def at_a_point(expr):
    """Each symbol always gets the same integer."""
    point = {v: sp.Integer(random.Random(v.name).randint(2, 99)) for v in expr.free_symbols}
    return expr.xreplace(point).expand(complex=True)


def test_gaussian_linear_form():
    _, *xs = sp.ring("x:50", ZZ_I)
    assert value("sympy-23131") == sum(ZZ_I(0, 1) ** k * v for k, v in enumerate(xs))


def test_coupled_meshes(monkeypatch):
    solution = value("sympy-24135")
    monkeypatch.setattr(sp, "solve", lambda equations, unknowns: equations)
    currents = {current: at_a_point(result) for current, result in solution.items()}
    assert [at_a_point(equation.xreplace(currents)) for equation in reports.coupled_meshes()] == [0] * 4


def test_two_surds():
    root = 3 ** Rational(1, 3)
    assert value("sympy-19196") == (root, [(x - root**2 * z / 3, 1), (x**2 + 2 * y + sqrt(2), 1)])


def test_finite_fields():
    assert value("sympy-26791") == (x - y) * (x + y)
    _, X, Y, Z = sp.ring([x, y, z], GF(17))
    parts = (11 + X**7 * Y**14 + X**14 * Z**7 + Y**7) * (11 + 3 * Y**7 * Z**14 + 4 * X**7 * Y**14 + 5 * Z**7)
    common = parts * (X**2 * Y**2 * Z - 2 * X * Y**3 - 10 * X**12 * Y**13 * Z**7) * Y**2
    assert value("diofant-1132") == common.monic().as_expr()

    content, factors = value("M2-3518")
    assert (content, factors[:3], len(factors)) == (1, [(y + z, 1), (x + y, 1), (x + z, 1)], 4)
    product = sp.prod(Poly(factor, x, y, z, modulus=2) ** k for factor, k in factors)
    assert product == Poly((x + y + z) ** 15 - x**15 - y**15 - z**15, modulus=2)


def test_circuits():
    assert at_a_point(value("ac-ladder")) == at_a_point(reports.ac_ladder(5))
    assert at_a_point(value("ac-simplify")) == at_a_point(reports.ac_ladder(2))
    assert (at_a_point(value("ac-inverse")) * at_a_point(reports.ac_meshes(3))).expand() == sp.eye(3)
    currents = Matrix([current for _, current in sorted(value("ac-currents").items(), key=str)])
    assert (at_a_point(reports.ac_meshes(4)) * at_a_point(currents)).expand() == sp.eye(4)[:, 0]


def test_surds():
    common, above = x**3 * y + sqrt(2) * z**2 * t - sqrt(3) * x + 1, x**2 * z - sqrt(6) * y**3 + t
    assert value("surd-gcd") == common
    assert value("surd-cancel") == (-above) / (2 - sqrt(3) * x * y * t - z**3)
    assert value("surd-factor") == common * above


def test_conjugates():
    expected = {sp.expand(x * y - t - (sqrt(2) * (1 + I) / 2) ** k * (x + y + z)) for k in range(8)}
    assert {part.expand() for part in value("conjugates").args} == expected | {-1}
