import random

import pytest
import sympy
from sympy import Function, IndexedBase, Symbol, pi, sin, sqrt
from sympy.abc import x, y, z

from sympy_sparsefactor import SparsePoly

from . import fuzz

from_text = SparsePoly.from_text
u, f = IndexedBase("u"), Function("f")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "\n   F =\n       + x^2 * ( 3 - y )\n\n       - 123456\\\n      789*y\n      ;\n",
            x**2 * (3 - y) - 123456789 * y,
        ),
        ("p := 12\\\n34*x^\\\n2-u[1]*u[1,2]:", 1234 * x**2 - u[1] * u[1, 2]),
        ("(2y^2 + 3)x^2 + 12`\n34y - 1", (2 * y**2 + 3) * x**2 + 1234 * y - 1),
        ("-2 x (y - 1)^2 + (6*z^2)/3 + \r\n u[1] u[2]", -2 * x * (y - 1) ** 2 + 2 * z**2 + u[1] * u[2]),
        ("\ufeffg(x) = f(1)*f( 1 ) \u2212\u00a0f\n(\n2\n)", f(1) ** 2 - f(2)),
        ("(x + 1)(x - 1) + x \n y + x**2^2", x**2 - 1 + x * y + x**4),
        ("-x^2 - -y*-2 + (-x)^3 + 2^3*z + x^(4/2)*x^0", -2 * y - x**3 + 8 * z),
        ("x/2 + x/2 + 6*y/(1 + 2) + 4*2^-2", x + 2 * y + 1),
        ("sin(x)^2*pi + f(x, y)", sin(x) ** 2 * pi + f(x, y)),
        ("E + N*gamma + lambda", Symbol("E") + Symbol("N") * Symbol("gamma") + Symbol("lambda")),
        ("007*x - 0*y", 7 * x),
        ("x - x", 0),
        ("-5", -5),
        ("1" + "0" * 5000 + "*x", 10**5000 * x),
    ],
    ids=lambda value: repr(value[:30]) if isinstance(value, str) else "",
)
def test_dialects(text, expected):
    assert from_text(text).as_expr() == sympy.expand(expected)


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("", 1, 1, "found the end"),
        ("x +\n", 1, 4, "found the end"),
        ("x +\r\n  * y", 2, 3, "found '*'"),
        ("\ufeff\u03b1 + $", 1, 5, "found '$'"),
        ("12\\\n   34*x\\\n + ?", 3, 4, "found '?'"),
        ("x*(y + (z)", 1, 3, "never closed"),
        ("x + y)", 1, 6, "found ')'"),
        ("u[1)", 1, 4, "']'"),
        ("x; y", 1, 4, "one polynomial"),
        ("x == 1", 1, 3, "equation"),
        ("x\0 + 1", 1, 2, "operator"),
        ("x\u00bd", 1, 2, "unexpected character"),
        ("1 000*x", 1, 3, "operator"),
        ("x + 1\ny + 2", 2, 1, "ambiguous"),
        ("x + ab\\\n    cd", 1, 7, "ambiguous"),
        ("x + 1/2x", 1, 8, "ambiguous"),
        ("x(y + 1)", 1, 1, "ambiguous"),
        ("x + x(2)", 1, 5, "ambiguous"),
        ("x + I*y", 1, 5, "ambiguous"),
        ("j + 2j", 1, 5, "ambiguous"),
        ("sin^2(x)", 1, 1, "is a function"),
        ("sin(x, y)", 1, 1, "arguments"),
        ("sqrt(2)*x", 1, 1, "no variable"),
        ("Sqrt[2] x", 1, 1, "no variable"),
        ("e3 + 2e3", 1, 6, "floating-point"),
        ("x +\n3*y/4", 2, 4, "clear_denominators=True"),
        ("x^(4/2) + 2^-1", 1, 12, "clear_denominators=True"),
        ("x/(y + 1)", 1, 2, "variable in a denominator"),
        ("y + x^-1", 1, 6, "variable in a denominator"),
        ("x/(y - y)", 1, 2, "division by zero"),
        ("x^(1/2)", 1, 2, "no integer"),
        ("2^x", 1, 2, "no integer"),
        ("__import__('os')", 1, 12, "found"),
        ("(x+y+z)^1000000000", 1, 8, "limit of 250,000,000 terms"),
        ("9^9^9^9", 1, 4, "bits in a coefficient"),
        ("x^2147483648", 1, 2, "degree limit"),
        ("x^2147483647*(x + 1)", 1, 1, "degree limit"),
        ("sin(" * 31 + "x", 1, 125, "nesting limit of 30"),
        ("(" * 10_001 + "x", 1, 10_002, "nesting limit"),
    ],
    ids=lambda value: repr(value[:20]) if isinstance(value, str) else "",
)
def test_errors_give_the_place_and_the_cause(text, line, column, cause):
    with pytest.raises(ValueError) as caught:
        from_text(text)
    assert str(caught.value).startswith(f"line {line}, column {column}: ")
    assert cause in str(caught.value)


def test_generators():
    assert from_text("b + x10 + x2 + a + y").gens == sympy.Poly("b + x10 + x2 + a + y").gens
    positive, odd = Symbol("x", positive=True), Symbol("u[1]")
    found = from_text("x*u[ 1 ]^2 + I*sqrt(2)", gens=[odd, "I", z, positive, sqrt(2)])
    assert found.gens == (odd, Symbol("I"), z, positive, sqrt(2))
    assert found.to_dict() == {(2, 0, 0, 1, 0): 1, (0, 1, 0, 0, 1): 1}
    assert from_text("x", "y x").to_dict() == {(0, 1): 1}
    with pytest.raises(ValueError, match="column 3: y is not among the gens"):
        from_text("x*y", [x])
    with pytest.raises(ValueError, match="ambiguous"):
        from_text("x", [x, positive])
    with pytest.raises(TypeError, match="must be a str"):
        from_text(b"x")


def test_modulus_and_denominators():
    assert from_text("(x - 8*y)^282475249", modulus=7).to_dict() == {(7**10, 0): 1, (0, 7**10): 6}
    assert from_text("(x/2 + y)^2*4", modulus=3).to_dict() == {(2, 0): 1, (1, 1): 1, (0, 2): 1}
    assert from_text("2*x/4 - y/6 + 1", clear_denominators=True).as_expr() == 3 * x - y + 6
    assert from_text("x/2 - y", modulus=5, clear_denominators=True).as_expr() == x + 3 * y
    with pytest.raises(ValueError, match="multiple of the modulus"):
        from_text("x/7 + 1", modulus=7, clear_denominators=True)
    with pytest.raises(ValueError, match="limit of 250,000,000 terms"):
        from_text("(x + y + z)^1000000000", modulus=7)


def test_deep_nesting_and_many_names():
    assert from_text("(" * 5000 + "1" + ")*x + 2" * 5000).to_dict() == {(5000,): 1} | {(e,): 2 for e in range(5000)}
    total = from_text("+".join(f"{v + 1}*v[{v}]" for v in range(700)))
    assert total(*[gen.indices[0] for gen in total.gens]) == sum(v * (v + 1) for v in range(700))


def random_polynomial(rng, gens):
    degree, bits = rng.choice([1, 3, 2**31 - 1]), rng.choice([1, 20, 63, 64, 300])
    monomials = [
        tuple(rng.choice([0, rng.randint(0, degree)]) for _ in gens) for _ in range(rng.choice([0, 1, 4, 150]))
    ]
    terms = {monomial: rng.randint(-(2**bits), 2**bits) for monomial in monomials}
    return SparsePoly.from_dict(terms, rng.choice([None, None, 2, 2**127 - 1]), gens=gens)


@pytest.mark.parametrize("seed", range(60))
def test_text_reads_back(seed):
    rng = random.Random(seed)
    g = random_polynomial(rng, rng.sample([x, y, z, Symbol("e1"), u[1], u[2, 3], f(0), sin(x), pi], rng.randint(0, 5)))
    assert from_text(str(g), modulus=g.modulus) == g
    assert from_text(str(g), g.gens, g.modulus).to_dict() == g.to_dict()
    if len(g) < 10:
        assert sympy.sympify(str(g), {"u": u}) == g.as_expr()


@pytest.mark.parametrize("order", ["descending", "ascending", "shuffled"])
@pytest.mark.parametrize("degree", [20, 9999])
def test_long_text_against_flint(order, degree):
    flint, rng = pytest.importorskip("flint"), random.Random(order)
    monomials = sorted([[rng.randrange(degree) for _ in "xyz"] for _ in range(5000)], reverse=order == "descending")
    if order == "shuffled":
        rng.shuffle(monomials)
    text = "1" + "".join(f"{rng.randint(-(2**70), 2**70):+}*x^{i}*y^{j}*z^{k}" for i, j, k in monomials)
    assert from_text(text).to_dict() == flint.fmpz_mpoly(text, flint.fmpz_mpoly_ctx.get(tuple("xyz"), "lex")).to_dict()


@pytest.mark.parametrize("first", range(0, 100, 25))
def test_fuzzed_text(first):
    for seed in range(first, first + 25):
        fuzz.check(seed)
