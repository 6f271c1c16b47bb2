"""factor_resultant, against SymPy's resultants and Singular's elimination."""

import random

import pytest
import sympy
from sympy.abc import a, b, c, x, y, z
from sympy.polys.polyerrors import PolynomialError

import sympy_sparsefactor as sf
from benchmarks.systems import heron
from sympy_sparsefactor._algorithms.unexpanded import resultant

from ...singular import needs_singular, singular
from .cases import random_poly


def value(listed):
    return listed[0] * sympy.Mul(*[f**k for f, k in listed[1]])


def sylvester(f, g):
    (m, first), (n, second) = ((sympy.degree(h, x), sympy.Poly(h, x).all_coeffs()) for h in (f, g))
    return [[0] * k + h + [0] * (shifts - 1 - k) for h, shifts in [(first, n), (second, m)] for k in range(shifts)]


@pytest.mark.parametrize("seed", range(40))
def test_one_unknown(seed, monkeypatch):
    rng = random.Random(seed)
    if seed % 2:
        monkeypatch.setattr(resultant, "_MOST_EXPANDED_TERMS", 0)
    f, g = (
        sympy.prod(random_poly(rng, [x, a, b], 3) + x**k for k in rng.sample(range(4), rng.randint(1, 2))) for _ in "fg"
    )
    f, g = sympy.expand(f) / rng.choice([1, 2, a + 1]), sympy.expand(g)
    assert sf.factor_resultant([f, g], x) == sf.factor_det(sylvester(f, g))


def test_forms_of_input():
    expected = (1, [(a - b**2, 1)])
    assert sf.factor_resultant([a - x**2, x - b], x) == expected
    assert sf.factor_resultant(["a - x^2", sf.SparsePoly.from_text("x - b")], "x") == expected
    assert sf.factor_resultant((sympy.Eq(a, x**2), sympy.Poly(x - b, x)), [x]) == expected
    assert sf.factor_resultant([a - x**2, x - b], x, sparse=True) == (1, [(sf.SparsePoly.from_text("a - b^2"), 1)])
    assert sf.factor_resultant([x - 1, x**2 - 3], x) == (-2, [])
    assert sf.factor_resultant([x**3 - 1, a + 1], x) == (1, [(a + 1, 3)])
    assert sf.factor_resultant([(x - a) * (x + 1), x**2 - a**2], x) == sf.factor_resultant([x, 0], x) == (0, [])
    assert sf.factor_resultant([7 * x**2 + x - a, x**2 + b**2], x, modulus=7) == (1, [(a**2 + b**2, 1)])
    assert sf.factor_resultant([x - a, x**2 + b**2], x, modulus=5) == (1, [(a + 2 * b, 1), (a - 2 * b, 1)])
    assert value(sf.factor_resultant([x - sympy.I * a, y - b, x**2 + y**2], x, y)) in (
        (a - b) * (a + b),
        -(a - b) * (a + b),
    )


def random_system(rng, unknowns):
    def term():
        return rng.choice([a, b, a + 1, 1, 2, -3]) * sympy.prod(rng.choices(unknowns, k=rng.randint(0, 2)))

    return [sympy.expand(sum(term() for _ in range(3))) for _ in range(len(unknowns) + 1)]


@needs_singular
@pytest.mark.parametrize("seed", range(40))
def test_against_singulars_elimination(seed):
    """Every hypersurface that has solutions is among our factors, and a failure has its reason."""
    rng, p = random.Random(seed), [0, 0, 7, 32003][seed % 4]
    polys = random_system(rng, unknowns := [x, y, z][: 2 + (seed % 5 == 0)])
    ideal = ",".join(map(str, polys)).replace("**", "^")
    script = f"ring r = {p}, (x, y, z, a, b), dp; short = 0; ideal e = eliminate(ideal({ideal}), x*y*z); poly g = 0;"
    (common,) = singular(script + "for (int i = 1; i <= ncols(e); i++) {g = gcd(g, e[i]);} cleardenom(g);")
    common = sf.SparsePoly.from_text(common, "a b", p or None)
    if not common:
        with pytest.raises(ValueError, match="Dixon"):
            sf.factor_resultant(polys, *unknowns, modulus=p or None)
        return
    found = sf.factor_resultant(polys, *unknowns, modulus=p or None)[1]
    ours = {sf.SparsePoly.from_sympy(f, a, b, modulus=p or None).factor_list()[1][0][0] for f, _ in found}
    assert {f for f, _ in common.factor_list()[1]} <= ours


@pytest.mark.parametrize("n", [2, 3, 4])
def test_heron(n):
    equations, unknowns = heron(n)
    squares = sympy.Matrix(n + 1, n + 1, lambda i, j: sympy.Symbol(f"e{min(i, j)}{max(i, j)}") ** 2 * int(i != j))
    bordered = sympy.ones(n + 2) - sympy.eye(n + 2)
    bordered[1:, 1:] = squares
    volume = sympy.Symbol("vo") * sympy.factorial(n)
    relation = sf.SparsePoly.from_sympy(value(sf.factor_det(bordered)) + (-2) ** n * volume**2)
    results = []
    for seed in range(2):
        with sf.options(seed=seed):
            results.append(sf.factor_resultant(equations, *unknowns, sparse=True))
    assert results[0] == results[1]
    assert [f for f, _ in results[0][1] if len(f) > 1] == [relation.factor_list()[1][0][0]]


def test_extraneous_factors_are_dropped():
    found = sf.factor_resultant([x**2 + y**2 - a, x * y - b, x + y - c], x, y)
    assert [f for f, _ in found[1]] == [a + 2 * b - c**2]


@pytest.mark.parametrize(
    ("polys", "unknowns", "error", "words"),
    [
        ([x - y, a * (x - y), x**2 - y**2], (x, y), ValueError, "Dixon"),
        ([a * x + y, x + b * y, x * y], (x, y), ValueError, "solutions"),
        ([x - a, y - b, 0], (x, y), ValueError, "Dixon"),
        ([x - sympy.I, y - 1, x**2 + y], (x, y), ValueError, "relation"),
        ([x, y], (x, y), ValueError, "n \\+ 1"),
        ([x], (), ValueError, "n \\+ 1"),
        ("x", (x,), TypeError, "sequence"),
        ([1 / x - a, x - b], (x,), PolynomialError, "denominator"),
        ([sympy.sin(x) - a, x - b], (x,), PolynomialError, "not polynomial"),
    ],
)
def test_errors_say_why(polys, unknowns, error, words):
    with pytest.raises(error, match=words):
        sf.factor_resultant(polys, *unknowns)


def test_solutions_under_two_conditions_are_not_passed_off_as_none():
    with pytest.raises(ValueError, match="two or more conditions"):
        sf.factor_resultant([y, x * y - a, x**2 * y**2 - b], x, y)


def test_a_misspelt_unknown():
    with pytest.raises(ValueError, match="X is in no polynomial"):
        sf.factor_resultant(["x^2 - a", "x - b"], "X")
