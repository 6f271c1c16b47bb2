"""Strings that are passed to the functions mean what they mean to sympify, or are refused. None is run."""

import numpy
import pytest
import sympy
from sympy import SympifyError, srepr, sympify
from sympy.abc import x, y

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.exchange import strings

ALGEBRA = [
    "x^2*E**2 - pi**2*sin(x)**2",
    "x**2 + 2*I*x - 1",
    "2*(x + 1)*y - (x + 1)*y*2 + -(x - 1)*y",
    "(x**2 - 1)*(x + 1)/(y**2 - 1)",
    "0.1*x + 0.2*x + x - x + 1e-3",
    "f(x, y)**2 - z(1)**2*sqrt(2)**2",
    "Rational(1, 4)*x**2 - S(1)/9 + abs(y)",
    "2**x*4**x - x**(1/2) + x**-2",
    "x**2 -\n y**2",
]
ALGEBRA += ["sin (x)**2 - 1", "x - oo  # note", "Symbol('a b')**2 - binomial(y, 2)"]
PYTHON = ["x*y\nz - x", "f (x + 1)", "diff(x**3 - x**2, x)", "2j*x + 0x10", "x! - x", "x < 1", "f(x).diff(x)", "N(pi)"]


@pytest.mark.parametrize("text", ALGEBRA)
def test_the_meaning_is_that_of_sympify(text):
    assert srepr(strings.from_string(text)) == srepr(sympify(text))
    assert sf.factor(text) == sympy.factor(text)


@pytest.mark.parametrize("text", PYTHON)
def test_what_needs_python_is_refused(text):
    with pytest.raises(SympifyError, match=r"line \d, column \d+: "):
        sf.factor(text)


class Printable:
    def __str__(self):
        return "x"


@pytest.mark.parametrize(
    "call",
    [
        *(sf.factor, sf.factor_list, sf.sqf_list, sf.cancel, lambda s: sf.gcd([s, x]), lambda s: sf.cofactors(x, s)),
        *(
            lambda s: sf.cancel((s, x)),
            lambda s: sf.factor({s}),
            lambda s: sf.factor({s: s}),
            lambda s: sf.gcd(iter([s])),
        ),
        *(lambda s: sf.factor(numpy.array([s])), lambda s: sf.factor(x, s), lambda s: sf.factor(x, gens=[s])),
        *(lambda s: sf.factor(x, extension=s), lambda s: sf.factor(x, modulus=s), lambda s: sf.factor_det([[s]])),
        *(
            lambda s: sf.factor(x, domain=f"ZZ[{s}]"),
            lambda s: sf.factor(x, domain=f"QQ<{s}>"),
            sf.SparsePoly.from_text,
        ),
        *(lambda s: sf.factor(Printable()), lambda s: sf.SparsePoly.from_sympy(x, x).diff(s)),
    ],
)
def test_no_function_runs_a_string(call, monkeypatch):
    monkeypatch.setattr("sympy.parsing.sympy_parser.eval_expr", lambda *_: pytest.fail("the text was run"))
    with pytest.raises((ValueError, sympy.GeneratorsError)):
        call("print('run') or x")


def test_options_may_be_text():
    assert sf.factor("x^2 - 2", extension="sqrt(2)") == sf.factor("x^2 - 2", domain="QQ<sqrt(2)>") != x**2 - 2
    assert sf.factor_list("x^2 - y^2", "x", domain="ZZ[y]") == sympy.factor_list(x**2 - y**2, x, domain="ZZ[y]")
    assert sf.factor("3x2y-3y3", x, y) == 3 * y * (x - y) * (x + y)
    assert sf.factor("Mod(1, 7)*x^2 + Mod(6, 7)*y^2", modulus=7) == (x - y) * (x + y)


def test_each_function_takes_text():
    first, second = "F = x^2 - y^2;", "2 x (x + y)"
    assert sf.factor_list(first, y, x) == sympy.factor_list(x**2 - y**2, y, x)
    assert sf.sqf_list("x^2 + 2x + 1") == (1, [(x + 1, 2)])
    assert sf.gcd(first, second) == sf.gcd([first, second]) == sf.gcd([first, second], x, y) == x + y
    assert sf.cofactors(first, second) == (x + y, x - y, 2 * x)
    assert sf.cancel("(x^2 - y^2)/(x + y):") == x - y
    assert sf.factor("(x + y + 1)^1000000000") == (x + y + 1) ** 1000000000
    assert str(sf.factor("gamma^2 + N*gamma")) == "gamma*(N + gamma)"


def test_long_text():
    f, g = (sf.SparsePoly.from_text(text) for text in ["(x + y + sin(z) + 1)^15 + 2", "(x - y + sin(z))^16 + 3"])
    assert len(f * g) > 5000
    content, factors = sf.factor_list(str(f * g))
    assert (content, dict(factors)) == (1, {f.as_expr(): 1, g.as_expr(): 1})


@pytest.mark.parametrize("text", ["x +\n * y", "x +\n 'a'.b", "x +\n sin y", "x +\n __import__('os').getpid()"])
def test_bad_text(text):
    with pytest.raises(SympifyError, match="line 2, column"):
        sf.factor(text)


def test_text_past_a_limit():
    with pytest.raises(ValueError, match=r"column 6: .* limit"):
        sf.factor("(2*x)^1000000000")
