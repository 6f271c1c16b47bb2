"""split=True, against Singular and against the values of the factors."""

from collections import Counter
from random import Random

import pytest
import sympy as sp
from sympy import CRootOf, I, sqrt
from sympy.abc import a, x, y, z
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.polyerrors import DomainError, NotAlgebraic, OptionError

import sympy_sparsefactor as sf
from benchmarks.absolute import Maker

from ..singular import needs_singular


@pytest.fixture(autouse=True)
def strict():
    with sf.options(strict=True):
        yield


def random_case(seed, most_degree=6):
    """A product of norms and random polynomials."""
    rng = Random(seed)
    maker, f = Maker(rng.randint(1, 3), rng), 1
    for _ in range(rng.randint(1, 2)):
        degree = rng.choice([1, 2, 2, 3, rng.randint(2, most_degree)])
        f *= maker.norm(rng.randint(2, 4), rng.randint(1, 2), degree, rng.choice([1, 3, 1000])) ** rng.choice([1, 1, 2])
    return maker, f if f != 0 else maker.gens[0]


def check_product(expr, lead, factors):
    """Compare the values at a point to 25 digits."""
    point = {gen: sp.Rational(17 + 5 * k, 13) for k, gen in enumerate(sorted(expr.free_symbols, key=str))}
    with sf.enabled():
        point |= {root: root.evalf(60) for g, _ in factors for root in g.atoms(CRootOf)}
    found = sp.Mul(lead, *[g.xreplace(point).evalf(60) ** k for g, k in factors]).evalf(50)
    assert abs((found / expr.xreplace(point) - 1).evalf(30, chop=1e-40)) < 1e-25


@needs_singular
@pytest.mark.parametrize("seed", range(30))
def test_agrees_with_singular(seed):
    maker, f = random_case(seed, 4)
    with sf.options(seed=seed, proof=seed % 3 == 0):
        lead, factors = sf.factor_list(expr := maker.expression(f), split=True)
    check_product(expr, lead, factors)
    assert maker.supports(factors) == maker.singular(f, 0)[1]


@pytest.mark.parametrize("degree", [2, 3, 5, 8, 12])
def test_norms_split_into_their_conjugates(degree):
    maker = Maker(2, Random(degree))
    expr, found = maker.expression(maker.norm(8, 2, degree)), []
    for seed in 1, 2:
        with sf.options(seed=seed):
            found.append(sf.factor_list(expr, split=True))
    lead, factors = found[0]
    assert found[0] == found[1] and list(maker.supports(factors).values()) == [degree]
    check_product(expr, lead, factors)


def test_no_single_coefficient_generates_the_field():
    conjugates = [x + s * sqrt(2) * y + t * sqrt(3) * z + 1 for s in (1, -1) for t in (1, -1)]
    lead, factors = sf.factor_list(f := sp.expand(sp.Mul(*conjugates)), split=True)
    assert len(factors) == 4 and {root.poly.degree() for g, _ in factors for root in g.atoms(CRootOf)} == {4}
    check_product(f, lead, factors)


@pytest.mark.parametrize(
    ("f", "expected"),
    [
        (x**2 + y**2, (x - I * y) * (x + I * y)),
        (x**2 + y**2 + 1, x**2 + y**2 + 1),
        (x**2 + 2 * x + 1 - 2 * y**2, (x - sqrt(2) * y + 1) * (x + sqrt(2) * y + 1)),
        (x**3 - 2 * y**3, sp.Mul(*[x - y * CRootOf(x**3 - 2, k) for k in range(3)])),
        (x**5 - x + 1, sp.Mul(*[x - CRootOf(x**5 - x + 1, k) for k in range(5)])),
        (y / (x**2 + 3) ** 2, y / ((x - sqrt(3) * I) ** 2 * (x + sqrt(3) * I) ** 2)),
        (sp.sin(x) ** 2 + 1, (sp.sin(x) - I) * (sp.sin(x) + I)),
        (x**2 + 2 * sqrt(2) * x * y + 2 * y**2, (x + sqrt(2) * y) ** 2),
        (x**2 + sqrt(2) * y**2, (x - y * CRootOf(x**4 - 2, 2)) * (x - y * CRootOf(x**4 - 2, 3))),
        (x**2 + I * y**2 + 1, x**2 + I * y**2 + 1),
        (sp.Eq(x**2 + 1, y), sp.Eq((x - I) * (x + I), y)),
        (sp.Integer(5), 5),
    ],
)
def test_forms(f, expected):
    assert sp.factor(f, split=True, method="sparse") == sf.factor(f, split=True) == expected
    with sf.enabled():
        assert sp.factor(f, split=True) == expected


@pytest.mark.parametrize("surd", [sqrt(2), I, sp.cbrt(2)])
def test_over_a_number_field(surd):
    f = sp.expand((x + surd * y) ** 2 - 5 * (z + surd) ** 2)
    lead, factors = sf.factor_list(f, split=True)
    assert len(factors) == 2
    check_product(f, lead, factors)


def test_lists_and_polys():
    factors = [(x + I * y, 1), (x - I * y, 1)]
    assert sf.factor_list("2*x^2 + 2*y^2", split=True) == (2, factors)
    assert sf.factor_list(sp.Poly(x**2 + y**2), split=True) == (1, [(sp.Poly(g, x, y), k) for g, k in factors])
    assert sf.factor_list(z / (x**2 + y**2), split=True, frac=True) == (1, [(z, 1)], factors)
    assert sf.factor(x**2 + y**2, split=False) == x**2 + y**2


@pytest.mark.parametrize(
    ("f", "p", "degree"),
    [(x**2 + y**2, 7, 2), (x**3 + x + 1, 2, 3), ((x**2 + y**2) * (x**3 - 2 * (y + z) ** 3), 7, 6)],
)
def test_modulo_a_prime_the_error_shows_the_field(f, p, degree):
    with pytest.raises(ValueError, match=f"extension of degree {degree},") as caught:
        sf.factor(f, split=True, modulus=p)
    call = str(caught.value).partition("domain=")[2].partition(", from")[0]
    field = sp.sympify(call, {"FiniteExtension": FiniteExtension})
    factors = sf.factor_list(f, domain=field)[1]
    assert Counter(sp.Poly(g, x, y, z).total_degree() for g, _ in factors).keys() == {1}


def test_modulo_a_prime_that_is_enough():
    assert sf.factor(x**2 + y**2, split=True, modulus=5) == (x - 2 * y) * (x + 2 * y)
    assert sf.factor(f := x**2 + y**2 + 1, split=True, modulus=7) == f


@pytest.mark.parametrize("extension", [sqrt(a**2 - 4), "all", sp.pi, [sqrt(2), a]])
def test_an_extension_that_is_no_number(extension):
    with pytest.raises((NotAlgebraic, sp.CoercionFailed), match="split=True"):
        sp.factor(x**2 + y**2, extension=extension, method="sparse")


@pytest.mark.parametrize("f", [sqrt(1 - 2 * x**2), (x**2 + 1) ** y])
def test_the_base_of_a_root_stays_whole(f):
    assert sf.factor(f, split=True) == f
    assert sf.factor_list(f, split=True) == sp.factor_list(f)


def test_a_poly_keeps_its_characteristic():
    assert sf.factor(sp.Poly(x**2 + y**2, modulus=2), split=True) == (x + y) ** 2
    for call in sf.factor, sf.factor_list:
        with pytest.raises(ValueError, match=r"Poly\(a0\*\*2 \+ 1, a0, modulus=3"):
            call(sp.Poly(x**2 + a**2, modulus=3), split=True)
        for domain in FiniteExtension(sp.Poly(a**2 + 1, a, modulus=3)), sp.GF(5).poly_ring(y):
            with pytest.raises(DomainError, match="GF"):
                call(sp.Poly(x**2 + 1, x, domain=domain), split=True)
        with pytest.raises(DomainError, match="rational coefficients"):
            call(x**2 + sqrt(2), split=True, modulus=7)


def test_roots_can_be_coefficients():
    sp.core.cache.clear_cache()
    factors = [x - CRootOf(a**3 - 11, k) for k in range(3)]
    assert [f.as_expr() for f, _ in sf.factor_list(sp.Poly(x**3 - 11), split=True)[1]] == factors
    assert sf.factor(product := sf.factor(x**3 - 11, split=True), split=True) == product
    if sp.__version__ < "1.15":  # that renames the root's variable to x, and `deep` then rewrites its polynomial
        assert sf.factor(sp.sin(x**3 - 13) + 1, split=True, deep=True) == sp.sin(sf.factor(x**3 - 13, split=True)) + 1


def test_linear_factors_may_have_any_coefficients():
    factors = sf.factor_list(sp.pi * (x**2 + 1) * (x + sp.pi), split=True)[1]
    assert {f for f, _ in factors} - {sp.pi} == {x + sp.pi, x + I, x - I}


def test_bad_input():
    for f in x**2 + 1.0, x**2 + sp.pi * y**2:
        with pytest.raises(DomainError, match="exact algebraic coefficients"):
            sf.factor(f, split=True)
    with pytest.raises(OptionError):
        sf.factor(x**2 + 1, split="yes")


def test_a_square_root_with_a_long_multiplier():
    n = sp.nextprime(3**700)
    assert sf.factor_list(x**2 - 2 * n**2 * y**2, split=True) == (1, [(x + k * n * sqrt(2) * y, 1) for k in (1, -1)])
