"""SparseFraction against SymPy's fields."""

import pickle
from fractions import Fraction
from functools import reduce
from math import prod
from operator import add
from pathlib import Path

import numpy as np
import pytest
import sympy as sp
from sympy.abc import a, x, y, z

import sympy_sparsefactor as sf
from sympy_sparsefactor import SparseFraction, SparsePoly

from .cases import GENS, Maker

read = SparseFraction.from_text
STORED = Path(__file__).parents[1] / "stored"
STORED_TEXTS = [("3*(x - 2^70*f(y))^2/(4*z^3*(x^2 - y^2))", None), ("(x + 3)/(2*y + 1)^2/x", 7), ("0*x", None)]


@pytest.fixture(autouse=True)
def strict():
    with sf.options(strict=True):
        yield


@pytest.mark.parametrize("seed", range(80))
def test_arithmetic(seed):
    maker = Maker(seed)
    r, expected = maker.pair(2)
    same = pickle.loads(pickle.dumps(r))
    maker.check(r, expected)
    content, factors = r.factor_list()
    assert all(f.factor_list() == (1, [(f, 1)]) for f, _ in factors)
    assert len({f for f, _ in factors}) == len(factors)
    others = [same, prod([(f / 1) ** k for f, k in factors], start=r * 0 + content)]
    others += [read(str(r), modulus=r.modulus), SparseFraction.from_sympy(r.as_expr(), modulus=r.modulus)]
    for other in [*others, SparseFraction.from_sympy(expected)]:
        assert (other == r, hash(other) == hash(r), other == r + 1) == (True, True, False)
    assert not r or (r * r.denominator == r.numerator and hash(r * r.denominator) == hash(r.numerator))


@pytest.mark.parametrize("seed", range(30))
def test_sums(seed):
    maker = Maker(seed)
    pairs = [maker.pair(0) for _ in range(6)]
    pairs += [(-r, -value) for r, value in pairs[: seed % 7]]
    maker.rng.shuffle(pairs)
    ours, theirs = zip(*pairs)
    expected = reduce(add, theirs)
    maker.check(SparseFraction.sum(iter(ours)), expected)
    maker.check(sum(ours), expected)


@pytest.mark.parametrize("seed", range(40))
def test_derivatives_substitution_and_values(seed):
    maker = Maker(seed)
    r, value = maker.pair(1)
    r, field, p = r + read("0*x*y*z*a", modulus=maker.modulus), maker.field, maker.modulus
    maker.check(r.diff(y), value.diff(field(y)))
    given = {gen: maker.rng.choice([*maker.pool, maker.pair(0), (2, field(2)), (0, field(0))]) for gen in (x, z)}
    images = [given[gen][1] if gen in given else field(gen) for gen in GENS]
    degrees = list(map(max, value.numer.degrees(), value.denom.degrees()))

    def homogenised(row):
        """SymPy's gcds would take too long."""
        powers = [(f, k) for v, e, d in zip(images, row, degrees) for f, k in [(v.numer, e), (v.denom, d - e)]]
        return prod([f**k for f, k in powers if k], start=field.ring.one)

    above, below = (
        sum([homogenised(row) * c for row, c in f.items()], field.ring.zero) for f in (value.numer, value.denom)
    )
    if below:
        found = r.subs({gen: pair[0] for gen, pair in given.items()})
        assert field.ring(found.numerator.as_expr()) * below == field.ring(found.denominator.as_expr()) * above
    else:
        pytest.raises(ZeroDivisionError, r.subs, {gen: pair[0] for gen, pair in given.items()})
    point = {gen: maker.rng.randint(-2, 2) for gen in GENS}
    above, below = (f(*point.values()) for f in (value.numer, value.denom))
    if below:
        expected = int(above / below) % p if p else Fraction(str(above / below))
        assert r(*map(point.get, r.gens)) == expected == r.subs(point)
    else:
        pytest.raises(ZeroDivisionError, r, *map(point.get, r.gens))


def test_collect():
    r = read("(u + 2*v*x)^2/(x - 1) + u/(u*y) + 3/v + w*(x^2 - 1)/(x + 1) + w*(1 - x)")
    assert r.collect("u", "v", "w") == {
        (2, 0, 0): read("1/(x - 1)"),
        (1, 1, 0): read("4*x/(x - 1)"),
        (0, 2, 0): read("4*x^2/(x - 1)"),
        (0, 0, 0): read("1/y"),
        (0, -1, 0): 3,
    }
    assert all(c.gens == (x, y) for c in r.collect(["u", "v", "w"]).values())
    assert read("u^2/(u + 1) - 1/(u + 1)").collect("u") == {(1,): 1, (0,): -1}
    pytest.raises(sp.PolynomialError, read("1/(u + 1)").collect, "u")
    f = SparsePoly.from_text("(x + y + z + 2)^9")
    expected = sp.Poly(f.as_expr(), z, x).as_dict()
    assert {key: c.as_expr() for key, c in f.collect(z, x).items()} == expected
    assert list(f.collect(z, x)) == sorted(expected, reverse=True)


def test_polynomials_divide_and_substitute():
    f = SparsePoly.from_text("(x + 2*y + z)^7")
    assert (f / 2).denominator == 2 and (1 / f).factor_list() == (1, [(f.root(7), -7)])
    for values in [{x: y, y: x}, {x: 3}, {y: sp.Rational(1, 2)}, {z: 1 / x, y: a**2 - 1}, {"x": "y/(y + 1)"}]:
        found = f.subs(values)
        expected = f.as_expr().subs(sp.sympify(values), simultaneous=True)
        assert sp.cancel(sp.sympify(found) - expected) == 0
        assert isinstance(found, SparsePoly) == (sp.denom(sp.together(expected)) == 1)
    assert sp.sympify(f.root(7)) == x + 2 * y + z and isinstance(sp.Rational(1, 2) * read("1/y"), SparseFraction)


def test_variables_without_names():
    f, g = SparsePoly.from_dict({(2, 0): 1, (0, 2): -1}), SparsePoly.from_dict({(1, 0): 2, (0, 1): 2})
    assert (f / g).gens is None and (f / g)(5, 1) == 2 and (f / g).subs({0: 3})(0, 1) == 1
    assert f / g + read("y/2", "x y") == read("x/2")
    assert pickle.loads(pickle.dumps(f / g)) == f / g
    pytest.raises(ValueError, add, f / g, read("x"))
    pytest.raises(ValueError, sf.dumps, f / g)


@pytest.mark.parametrize(
    "divide",
    [
        lambda: read("x") / 0,
        lambda: 1 / (read("1/x") - read("1/x")),
        lambda: read("0") ** -1,
        lambda: SparsePoly.from_text("x") / SparsePoly.from_text("x - x"),
        lambda: read("x/(y - y)"),
        lambda: read("x + x/(1/(x - x))"),
        lambda: read("x/(7*x + 14)", modulus=7),
        lambda: read("x + x/(7*x + 14)", modulus=7),
        lambda: read("x", modulus=7) + Fraction(1, 7),
        lambda: read("1/(x - y)")(2, 2),
        lambda: read("1/x")(0.0),
        lambda: read("1/(x - y)").subs({x: y}),
        lambda: SparseFraction.from_sympy(1 / ((x + 1) ** 2 - x**2 - 2 * x - 1)),
    ],
)
def test_division_by_zero(divide):
    pytest.raises(ZeroDivisionError, divide)


def test_bad_operands():
    r = read("1/x")
    for operand in [1.5, "x", None, [r]]:
        pytest.raises(TypeError, add, r, operand)
        pytest.raises(TypeError, SparseFraction.sum, [r, operand])
    pytest.raises(ValueError, add, r, read("x", modulus=3))
    pytest.raises(ValueError, pow, r, 2**40)
    pytest.raises(sp.GeneratorsError, r.subs, {y: 1})
    pytest.raises(sp.CoercionFailed, SparseFraction.from_sympy, x / 1.5)
    assert r != read("1/x", modulus=3) and np.int64(2) * r == 2 / read("x") and SparseFraction.sum([]) == 0
    assert {read("1/2"), Fraction(1, 2)} == {Fraction(1, 2)}


def test_nothing_is_multiplied_out_unasked():
    r = read("(x + y + z + 1)^100000/(x^2 - y^2)") * read("x - y") / 3
    assert [k for _, k in r.factor_list()[1]] == [100000, -1]
    unfinished = sum([r, r * r, 1])
    assert unfinished.gens == (x, y, z)
    pytest.raises(ValueError, lambda: unfinished.numerator)


def test_long_chains_and_shared_sums():
    r = read("1/x")
    for _ in range(200):
        r = r + r
    assert r == 2**200 / read("x")
    assert sum([read("1/x")] * 5000) == read("5000/x")
    assert sum(1 / (read("x") + k) - 1 / (read("x") + k + 1) for k in range(300)) == read("300/(x^2 + 300*x)")


def test_denominators_too_hard_to_factor():
    hard = "(x^100000 + x*y^77 + 2^70)"
    r = read(f"1/({hard}*(x + 1)*1 + 0) + 1/({hard}*(x - 1) + 0)")
    assert (r.numerator, r.denominator) == (SparsePoly.from_text("2*x"), SparsePoly.from_text(f"{hard}*(x^2 - 1)"))


def test_display():
    assert repr(read("-(x + 1)/(2*y)")) == str(read("-(x + 1)/(2*y)")) == "(-x - 1)/(2*y)"
    assert repr(read("x/(y^2 + 6)", modulus=5)) == "x/(y**2 + 1) (mod 5)"
    assert read("x/y^2", modulus=5)._repr_latex_() == r"$\displaystyle \frac{x}{y^{2}} \pmod{5}$"


@pytest.mark.parametrize("protocol", [2, 5])
def test_stored_pickles_open(protocol):
    stored = pickle.loads((STORED / f"fraction-format-1-protocol-{protocol}.pickle").read_bytes())
    expected = [read(text, modulus=modulus) for text, modulus in STORED_TEXTS]
    assert stored == expected
    assert [(r.gens, r.modulus) for r in stored] == [(r.gens, r.modulus) for r in expected]


def test_later_and_damaged_pickles_are_refused():
    _, gens, powers = read("1/(x + y)").__getstate__()
    for state, words in [((2, gens, powers), "later"), ((1, gens[:1], powers), "damaged"), ((1, gens, []), "damaged")]:
        with pytest.raises(ValueError, match=words):
            object.__new__(SparseFraction).__setstate__(state)
