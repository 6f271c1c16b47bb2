"""SparsePoly with generators, against Poly."""

import copy
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import GF, QQ, ZZ, Function, I, IndexedBase, Poly, Rational, Symbol, exp, ring, sin, sqrt
from sympy.abc import a, b, x, y, z
from sympy.polys.polyerrors import (
    CoercionFailed,
    ExactQuotientFailed,
    GeneratorsError,
    GeneratorsNeeded,
    PolynomialError,
)

import sympy_sparsefactor as sf
from sympy_sparsefactor import SparsePoly

from_text, from_sympy, from_dict = SparsePoly.from_text, SparsePoly.from_sympy, SparsePoly.from_dict


def random_poly(rng, modulus):
    gens = rng.sample([x, y, z, a, sin(b)], rng.randint(1, 4))
    terms = {tuple(rng.randrange(3) for _ in gens): rng.randint(1, 2 ** rng.choice([2, 70])) for _ in range(4)}
    return Poly.from_dict(terms, *gens, domain=GF(modulus) if modulus else ZZ)


@pytest.mark.parametrize("seed", range(30))
def test_operations_agree_with_poly(seed):
    rng, modulus = random.Random(seed), [None, 101][seed % 2]
    p, q = random_poly(rng, modulus), random_poly(rng, modulus)
    f, g = from_sympy(p), from_sympy(q)
    gen = rng.choice(p.gens)
    for found, expected in [
        (f + g, p + q),
        (f - g, p - q),
        (f * g, p * q),
        (-(f**2), -(p**2)),
        (f.diff(gen), p.diff(gen)),
    ]:
        assert (found.gens, found.modulus, found.degree_list()) == (expected.gens, modulus, expected.degree_list())
        assert found.as_poly() == expected
        assert from_sympy(found.as_expr(), *found.gens, modulus=modulus).to_dict() == found.to_dict()
    assert f.diff(p.gens.index(gen)) == f.diff(str(gen)) == f.diff(gen)
    assert (f * g).exquo(g) == f
    assert hash((f * g).exquo(g)) == hash(f) == hash(g + f - g)
    common, first, second = sf.cofactors(f * g, g * g)
    assert (common * first, common * second, first.gcd(second)) == (f * g, g * g, 1)
    point = [rng.randint(-(2**70), 2**70) for _ in p.gens]
    assert f(*point) == (int(p(*point)) % modulus if modulus else p(*point))


def test_results_keep_their_names():
    f = from_text("-3*(x - y)^2*z", "z y x")
    results = [h for method in (sf.factor_list, sf.sqf_list) for h, _ in method(f)[1]]
    results += [sf.gcd(f, 6), sf.gcd(6, f), sf.gcd([f, f, 6]), *sf.cofactors(6, f), (f * f).root(2), 1 - f, f.exquo(3)]
    assert {h.gens for h in results} == {(z, y, x)}
    assert sf.factor_list(f)[0] == -3
    assert {(h.as_expr(), k) for h, k in sf.factor_list(f)[1]} == {(z, 1), (y - x, 2)}
    assert sf.cofactors(6, f) == (3, 2, f.exquo(3))
    assert sf.gcd([f]) == -f


def test_an_unnamed_operand_goes_by_position():
    f, first = from_text("x + 2*y", "y x"), from_dict({(1, 0): 1})
    assert first.gens is None
    assert (first + f).as_expr() == (f + first).as_expr() == x + 3 * y
    assert first.as_expr(a, b) == first.as_poly([a, b]).as_expr() == a
    assert f.as_expr(a, b) == 2 * a + b
    assert (f + from_dict({})).gens == from_dict({}, gens=[y, x]).gens == (y, x)
    assert SparsePoly.from_arrays([[1, 0], [0, 1]], [2, 1], gens="y x") == f


def test_equal_values_hash_alike():
    f = from_text("2^70*x^3 - y")
    groups = [
        [f, from_text(str(f), "z y x"), from_dict(f.to_dict())],
        [f - f, 0, from_dict({}), from_text("0"), sympy.S.Zero],
        [f - f - 1, -1, from_dict({(): -1}), np.int8(-1)],
        [from_text("2^70 + 0*x"), 2**70, sympy.Integer(2**70)],
        [from_text("10", modulus=7), 3],
        [from_text("2^70*y^3 - x", "x y")],
    ]
    for group in groups:
        assert all(group[0] == value and value == group[0] and hash(value) == hash(group[0]) for value in group)
        assert sum(group[0] == value for other in groups for value in other) == len(group)
    assert len({hash(from_text(f"x^{i} + {j}*y")) for i in range(1, 9) for j in range(2, 9)}) == 56
    assert sympy.sympify(f) == f.as_expr() and x != from_dict({(1,): 1})


def test_from_sympy():
    assert from_sympy((x + y) * (x - exp(z))).gens == Poly((x + y) * (x - exp(z))).gens
    assert from_sympy(exp(2 * x) - sqrt(y)).as_expr() == exp(2 * x) - sqrt(y)
    assert from_sympy(7) == from_sympy(7, x) == 7
    assert from_sympy(Poly(a * x + 1, x)).gens == (x, a)
    assert from_sympy(Poly(x, x, y), z, x).to_dict() == {(0, 1): 1}
    assert from_sympy(x / 2 + Rational(1, 3), clear_denominators=True).as_expr() == 3 * x + 2
    for domain, modulus in [(ZZ, None), (QQ, None), (GF(5), 5), (ZZ[a], None)]:
        _, s, t = ring("y, x", domain)
        f = from_sympy(s - 2 * t**2)
        assert (f.gens[:2], f) == ((y, x), from_text("y - 2*x^2", modulus=modulus))


def test_values_at_other_numbers():
    f = from_text("x^70 - 3*x*y")
    assert f(np.int8(2), np.int8(1)) == 2**70 - 6
    assert f(Fraction(1, 2), 2) == f(Rational(1, 2), 2) == Fraction(1, 2**70) - 3
    assert f(1.0, 0.5) == -0.5
    assert from_text("x^2147483647 + 1", modulus=101)(3) == (pow(3, 2**31 - 1, 101) + 1) % 101


def test_printing():
    f = from_text("1 - alpha*x^12 + 2*x[1]")
    assert str(f) == repr(f) == "-x**12*alpha + 2*x[1] + 1"
    assert f._repr_latex_() == r"$\displaystyle -x^{12} \alpha + 2 {x}_{1} + 1$"
    assert (str(f - f), str(f - f - 1), repr(from_text("x - 1", modulus=7))) == ("0", "-1", "x + 6 (mod 7)")
    assert sympy.sympify(str(from_sympy(4**x + 2**y) ** 2)) == sympy.expand((4**x + 2**y) ** 2)
    assert "<93 more terms>" in repr(from_text("(x + y)^100"))
    for long in (from_text("(x + y + z)^200"), from_text("10^9999*x"), from_dict({(1,) * 999: 1}, gens="x:999")):
        assert len(repr(long)) < 400 > len(long._repr_latex_()) - 100
        assert from_text(str(long)) == long
    assert from_dict({(1,): 1})._repr_latex_() is None


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_pickles_keep_the_names(protocol):
    call = sympy.sin(2) if sympy.__version__.startswith("1.13") else Function("f")(2)  # which 1.13 cannot pickle
    gens = Symbol("x", positive=True), IndexedBase("u")[1], call, sympy.Dummy()
    f = from_dict({(1, 0, 2, 1): -(2**70), (0, 3, 0, 0): 1}, gens=gens)
    for copied in (pickle.loads(pickle.dumps(f, protocol)), copy.deepcopy(f)):
        assert (copied.gens, copied.to_dict()) == (gens, f.to_dict())


F = from_text("x*y + 1")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: from_sympy(x / 2), ValueError, "clear_denominators"),
        (lambda: from_sympy(x / 7, modulus=7, clear_denominators=True), ValueError, "multiple of the modulus"),
        (lambda: from_sympy(Poly(x, modulus=5), modulus=7), ValueError, "modulus 7"),
        (lambda: from_sympy(1 / x), PolynomialError, "denominator"),
        (lambda: from_sympy(I * x), CoercionFailed, "rational"),
        (lambda: from_sympy(sqrt(2) * x), CoercionFailed, "rational"),
        (lambda: from_sympy(0.5 * x), CoercionFailed, "rational"),
        (lambda: from_sympy(x * y, x), GeneratorsError, "include y"),
        (lambda: from_sympy(Poly(x * y), x), GeneratorsError, "include y"),
        (lambda: from_sympy("x"), TypeError, "from_text"),
        (lambda: from_dict({(1,): 1}, gens=[x, y]), GeneratorsError, "1 variables but 2"),
        (lambda: from_dict({(1, 1): 1}, gens=[x, x]), GeneratorsError, "duplicated"),
        (lambda: from_dict({(1, 1): 1}, gens={x, y}), GeneratorsError, "order"),
        (lambda: from_dict({(1,): 1}, gens=[2]), GeneratorsError, "symbol"),
        (lambda: from_dict({(1,): 1}).as_expr(), GeneratorsNeeded, "no names"),
        (lambda: F.as_poly(x), GeneratorsError, "2 variables but 1"),
        (lambda: from_text("x^2000000000").as_poly(), ValueError, "limit"),
        (lambda: F.exquo(F + 1), ExactQuotientFailed, "does not divide"),
        (lambda: F.exquo(0), ZeroDivisionError, "zero"),
        (lambda: F.diff(z), GeneratorsError, "not z"),
        (lambda: F.diff(2), ValueError, "no index 2"),
        (lambda: F(1), ValueError, "2 variables but 1"),
        (lambda: F(1, "2"), TypeError, "coordinate"),
        (lambda: from_text("x^2000000000")(3), ValueError, "limit"),
        (lambda: F + from_dict({(1,): 1}), ValueError, "numbers of variables"),
        (lambda: F + from_text("z", modulus=3), ValueError, "moduli"),
        (lambda: sf.factor_list(F, modulus=3), TypeError, "no flags"),
        (lambda: sf.factor(F), TypeError, "factor_list"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()
