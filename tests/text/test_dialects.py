"""Text as other systems write it is read rightly, or refused with its cause. With its dialect it is read."""

import pytest
import sympy as sp
from sympy import Function, I, Symbol, sqrt
from sympy.abc import x, y, z

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.exchange.strings import from_string

ep, x2, X = Symbol("ep"), Symbol("x2"), Function("x")

# The dialect, the text, its value, and words from the refusal if it has another reading in another dialect.
TEXTS = [
    ("singular", "3x2y+2xz2-7", 3 * x**2 * y + 2 * x * z**2 - 7, "one name or Singular's x^2*y"),
    ("singular", "x2y-z3", x**2 * y - z**3, "one name or Singular's"),
    ("singular", "x2+3x2", 4 * x**2, "one name or Singular's x^2"),
    ("singular", "x2^2+x1*x2", x2**2 + Symbol("x1") * x2, ""),
    ("singular", "x(1)(1)*x(2)(2)-x(1)(2)*x(2)(1)", X(1, 1) * X(2, 2) - X(1, 2) * X(2, 1), "further index"),
    ("singular", "x^2 - 1 // result", x**2 - 1, "starts a comment"),
    ("singular", "poly f=1/2x2y+z;", x**2 * y / 2 + z, "1/(2x)"),
    ("singular", "2e3+e", 2 * Symbol("e") ** 3 + Symbol("e"), None),
    ("julia", "1//2*x^2 + x*y + 1//2*y^2", (x**2 + y**2) / 2 + x * y, "divides"),
    ("julia", "x₁^2 - x₂^2", Symbol("x₁") ** 2 - Symbol("x₂") ** 2, ""),
    ("julia", "x #= not y =# + 2x2", x + 2 * x2, "one name"),
    ("maple", "x^2 # first part\n - y^2\n", x**2 - y**2, ""),
    ("maple", "# saved\np := x^2-ln(y)^2;\n", x**2 - sp.log(y) ** 2, ""),
    ("python", "x² - y²", x**2 - y**2, ""),
    ("python", "2\N{MULTIPLICATION SIGN}x¹² \N{EN DASH} x³y", 2 * x**12 - x**3 * y, ""),
    ("python", "S(1)/2*x + Rational(1, 3)", x / 2 + sp.Rational(1, 3), "a number with"),
    ("mathematica", "Power[x, 2] - Rational[1, 4]", x**2 - sp.Rational(1, 4), ""),
    ("mathematica", "Plus[Times[-1, x, y], Power[Plus[1, x], 2]]", (1 + x) ** 2 - x * y, ""),
    ("mathematica", "Sqrt[2]*x^2 - Sqrt[8]", sqrt(2) * x**2 - sqrt(8), ""),
    ("mathematica", "Complex[1, 2] x", (1 + 2 * I) * x, ""),
    ("mathematica", "(* Created with the Wolfram Language *)\nx^2 - y^2\n", x**2 - y**2, ""),
    ("mathematica", "\\[Alpha]^2 - \\[CapitalOmega]", Symbol("\N{GREEK SMALL LETTER ALPHA}") ** 2 - Symbol("Ω"), ""),
    ("mathematica", "x*Log[1 - z] - Log[1 - z]", (x - 1) * sp.log(1 - z), ""),
    ("mathematica", "x(y + 1) + x", x * y + 2 * x, "a call"),
    ("form", "x^2 + 2*i_*x*y - y^2", x**2 + 2 * I * x * y - y**2, ""),
    ("form", "x^2*rat(1,ep + 1) + y^2*rat( - ep^2,ep + 1)", (x**2 - ep**2 * y**2) / (ep + 1), "a quotient"),
    ("form", "[x+1]^2 - p1.p2;", Symbol("[x+1]") ** 2 - Symbol("p1.p2"), '"form"'),
    ("form", "* a comment\nLocal F = p1.p2^2;", Symbol("p1.p2") ** 2, "found '*'"),
    ("maxima", "x^2+2*%i*x-1$\n", x**2 + 2 * I * x - 1, ""),
    ("maxima", "/* saved */ f: %pi*x;", sp.pi * x, '"maxima"'),
    ("magma", "$.1^2 - $.2^2", Symbol("$.1") ** 2 - Symbol("$.2") ** 2, ""),
    ("pari", "x^2 \\\\ the square\n", x**2, ""),
    ("fermat", "(2y + 3)x2 + 2x2", 2 * y * x2 + 5 * x2, "one name"),
]
REFUSED = ["x^2 - 1\n2*x + y\n", "  x^2 - y\n  x + y", "x^2 - y \nx + y", "x^2 - 1 == 0", "len('abc')*x", "x (* open"]
REFUSED += ["Mod(1, 7)*x^2 + Mod(6, 7)*y^2", "diff(x**3, x)", "x.conjugate()", "Rational(0.5)*x", "x if y else z"]


def is_integral(value):
    return not value.has(I, sqrt(2), 1 / (ep + 1))


def as_polynomial(text, **options):
    return sf.SparsePoly.from_text(text, clear_denominators=True, **options).as_expr()


@pytest.mark.parametrize(("dialect", "text", "value", "cause"), TEXTS)
def test_with_its_dialect(dialect, text, value, cause):
    if is_integral(value):
        assert sp.cancel(as_polynomial(text, dialect=dialect) / value).is_Integer


@pytest.mark.parametrize(("dialect", "text", "value", "cause"), [row for row in TEXTS if row[3] is not None])
def test_without_a_dialect(dialect, text, value, cause):
    if not cause or text.startswith("S("):
        assert sp.cancel(from_string(text) - value) == 0
    if not cause and is_integral(value):
        assert sp.cancel(as_polynomial(text) / value).is_Integer
    for read in [as_polynomial] * bool(cause or not is_integral(value)) + [from_string] * bool(
        cause and text[0] != "S"
    ):
        with pytest.raises(ValueError, match=r"line \d+, column \d+") as caught:
            read(text)
        assert cause in str(caught.value)


@pytest.mark.parametrize("text", REFUSED)
def test_what_has_no_value(text):
    for read in as_polynomial, from_string, lambda text: as_polynomial(text, dialect="python"):
        with pytest.raises(ValueError, match=r"line \d+, column \d+"):
            read(text)


def test_gens_settle_what_they_can():
    assert as_polynomial("3x2y+2xz2", gens="x y z") == 3 * x**2 * y + 2 * x * z**2
    assert as_polynomial("3x2+x2", gens="x2 y") == 4 * x2
    assert as_polynomial("x(1)(2)^2", gens=[X(1, 2)]) == X(1, 2) ** 2
    assert as_polynomial("(x2-y2)*(x+y)", gens="x y", dialect="singular") == sp.expand((x**2 - y**2) * (x + y))
    with pytest.raises(ValueError, match="pass gens"):
        as_polynomial("(x2-y2)*(x+y)", dialect="singular")
    assert as_polynomial("Mod(1, 7)*x^2 + Mod(6, 7)*y^2", modulus=7) == x**2 + 6 * y**2


def test_an_unknown_dialect():
    with pytest.raises(ValueError, match="choose from python, mathematica"):
        sf.SparsePoly.from_text("x", dialect="reduce")
