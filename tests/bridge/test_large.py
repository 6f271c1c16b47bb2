"""Inputs too large or too deep for stock SymPy to serve as the oracle."""

import random
from itertools import combinations

import pytest
import sympy as sp
from sympy import Add, Mul
from sympy.abc import s, t, w, x, y, z

import sympy_sparsefactor as sf
from benchmarks import reports
from sympy_sparsefactor._shared.limits import MAX_NESTING

CALLS = reports.OVER_THE_RATIONALS | reports.LIKE_THEM


@pytest.fixture(autouse=True)
def _enabled(strict):
    with sf.enabled():
        yield


def point(symbols):
    rng = random.Random(0)
    return {symbol: sp.Integer(rng.randint(2, 10**6)) for symbol in sorted(symbols, key=str)}


def term_counts(quotient):
    return tuple(len(Add.make_args(part)) for part in sp.fraction(quotient))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("sympy-20874", 1),
        ("sympy-29095", 1),
        ("sage-35747", Mul(*[(t * v**2 - 1) / v for v in sp.symbols("t1:11")])),
        ("partial-fractions", 0),
        ("divided-difference", Add(*sp.symbols("v:5"))),
        ("parametric-gcd", sp.Poly((x + y + z + t) ** 3 + w, x).as_expr()),
        ("square-free", (1, [(x * y - z**7 + t * w + 1, 3), (x**9 + y * z * t + w, 5)])),
    ],
)
def test_reports_with_short_values(name, value):
    assert CALLS[name]() == value


def test_sparse_binomials():
    u, v = sp.symbols("u v")
    in_u = [f.subs(u, x**12 * y) for f, _ in sp.factor_list(1 + u**13)[1]]
    in_v = [f.subs(v, x * y**19) for f, _ in sp.factor_list(1 + v**6)[1]]
    content, factors = CALLS["flint-2408"]()
    assert (content, len(factors), set(factors)) == (1, 4, {(f, 1) for f in in_u + in_v})


@pytest.mark.parametrize(("name", "counts"), [("sympy-24537", (12, 69)), ("ladder", (987, 610))])
def test_cancelled_circuits(name, counts, monkeypatch):
    result = CALLS[name]()
    monkeypatch.setattr(sp, "cancel", lambda expr: expr)
    original = CALLS[name]()
    values = point(original.free_symbols)
    assert result.xreplace(values) == original.xreplace(values)
    assert term_counts(result) == counts
    del values[s]
    above, below = (sp.Poly(part.xreplace(values), s) for part in sp.fraction(result))
    assert above.resultant(below) != 0


def test_resistor_network(monkeypatch):
    inverse = CALLS["sympy-25009"]()
    monkeypatch.setattr(type(inverse), "inv", lambda matrix: matrix)
    matrix = CALLS["sympy-25009"]()
    values = point(inverse.domain.symbols)
    assert inverse.to_Matrix().xreplace(values) * matrix.to_Matrix().xreplace(values) == sp.eye(7)
    # Every entry is a ratio of minors, and a minor has degree at most 1 in each resistance.
    assert {
        max(part.degrees()) for entry in inverse.to_list_flat() if entry for part in (entry.numer, entry.denom)
    } <= {0, 1}


def test_vandermonde():
    vs = sp.symbols("v:6")
    assert CALLS["eliminated-vandermonde"]() == sp.expand(Mul(*[vs[5] - v for v in vs[:5]]))
    assert CALLS["unexpanded-determinant"]() == -Mul(*[u - v for u, v in combinations(vs, 2)])


def test_linear_system():
    a = sp.symbols("a:5")
    values = point(a)
    (solution,) = CALLS["linear-system"]()
    matrix = sp.Matrix(5, 5, lambda i, j: values[a[abs(i - j)]])
    assert matrix * sp.Matrix(solution).xreplace(values) == sp.eye(5)[:, 0]


def test_nodal_analysis():
    matrix, voltages = reports.admittances(5), CALLS["nodal-analysis"]()
    values = point(matrix.free_symbols)
    solution = sp.Matrix([voltages[v] for v in sp.symbols("V:5")])
    assert matrix.xreplace(values) * solution.xreplace(values) == sp.eye(5)[:, 0]


@pytest.mark.parametrize(
    ("name", "matrix"), [("nodal-inverse", reports.admittances(4)), ("cauchy-inverse", reports.cauchy(4))]
)
def test_inverses(name, matrix):
    values = point(matrix.free_symbols)
    assert CALLS[name]().xreplace(values) * matrix.xreplace(values) == sp.eye(4)


def test_poles():
    us, vs = sp.symbols("u:7"), sp.symbols("v:7")
    values = point([x, *us, *vs])
    terms = [(u + 1) / (x - u) / Mul(*[u - v for v in vs[:5] if v != u]) for u in vs[:5]]
    found = CALLS["simple-poles"]().args
    assert sorted(term.xreplace(values) for term in found) == sorted(term.xreplace(values) for term in terms)
    total = CALLS["sum-of-poles"]()
    assert total.xreplace(values) == sum(u / (x - v) for u, v in zip(us, vs)).xreplace(values)
    assert term_counts(total) == (7 * 2**6, 2**7)


def test_difference_of_powers():
    u, v = sp.symbols("u v")
    parts = [f.subs({u: x + y + z + t + 1, v: x - y + z - w}) for f, _ in sp.factor_list(u**12 - v**12)[1]]
    assert CALLS["difference-of-powers"]() == Mul(*map(sp.expand, parts))


def test_visible_powers_are_not_expanded():
    power = (x + y + z + 1) ** 10**6
    assert sf.factor(power * x**2 - power * y**2) == power * (x - y) * (x + y)
    assert sf.cancel((power * x + power * y) / (power * z + power)) == (x + y) / (z + 1)


def horner(depth):
    expr = y
    for _ in range(depth):
        expr = Add._from_args((y, Mul._from_args((x, expr), True)), True)
        hash(expr)
    return expr


def test_deeper_than_the_stack():
    expr = horner(1100)
    assert sp.expand(expr) == sp.Poly({(k, 1): 1 for k in range(1101)}, x, y).as_expr()
    assert sf.gcd(expr, y * z + y) == y


@pytest.mark.parametrize("function", [sf.factor, sf.factor_list, sf.sqf_list, sf.cancel, lambda f: sf.gcd(f, x + y)])
def test_nesting_limit(function):
    with pytest.raises(ValueError, match="nesting limit of 10,000"):
        function(horner(MAX_NESTING + 1))
    expr = sp.Dummy()
    for _ in range(2000):
        expr = sp.Function("f")(expr, evaluate=False)
        assert expr.is_commutative
    with pytest.raises(ValueError, match="nesting limit"):
        function(expr**2 - y**2)


@pytest.mark.parametrize("expr", [x**10**30 + y, x**2**31 * y + 1, ((x**10**6 + y) ** 10**6 + 1) * z + 1])
def test_degree_limit(expr):
    with pytest.raises(ValueError, match="limit"):
        sf.factor(expr)


def test_exponents_beyond_the_limit_still_work_where_sympy_is_sparse():
    n = 10**30
    assert sp.expand((x**n + y + 1) * (x**n - y - 1)) == x ** (2 * n) - y**2 - 2 * y - 1
    with sf.options(strict=False):
        assert sp.cancel((x ** (2 * n) - y**2) / (x**n - y)) == x**n + y
