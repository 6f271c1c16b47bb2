"""ZZ_I, QQ_I and algebraic fields through SymPy's interface."""

import random

import numpy as np
import pytest
import sympy as sp
from sympy import GF, QQ, QQ_I, ZZ_I, I, Poly, sqrt
from sympy.abc import a, x, y, z
from sympy.polys.polyerrors import CoercionFailed

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.number_fields import norm, places
from sympy_sparsefactor._algorithms.number_fields.field import NumberField
from sympy_sparsefactor._algorithms.number_fields.field import Poly as FieldPoly
from sympy_sparsefactor._kernels.primes import long_prime

from ..bridge.agreement import outcome, shape
from .cases import Maker, check_case, domain


def assert_stock(*calls):
    expected = [outcome(call) for call in calls]
    with sf.enabled(), sf.options(strict=True):
        assert shape([outcome(call) for call in calls]) == shape(expected)


@pytest.mark.parametrize("first", range(0, 45, 15))
def test_random_cases(first):
    for seed in range(first, first + 15):
        check_case(seed)


@pytest.mark.parametrize("K", [ZZ_I, QQ_I, domain(0), QQ.algebraic_field(2)], ids=str)
@pytest.mark.parametrize("f", [0, -3, x * y**2, x**4 * y - 4 * y])
def test_trivial_inputs(K, f):
    poly, other = Poly(f, x, y, domain=K), Poly(2 * x * y, x, y, domain=K)
    assert_stock(poly.factor_list, poly.sqf_part, lambda: poly.cofactors(other), lambda: poly.lcm(other))


def test_units_of_gaussian_gcds():
    """SymPy normalises a gcd in the last variable in two ways, according to its course."""
    common = (1 + 2 * I) * ((1 + 3 * I) * z + 1)
    for others in [(1, z), (x, y), (x + y, x), (x * y + y, y + 1), (x * y + 1, y), (x + z, 1)]:
        f, g = (Poly(common * other, x, y, z) for other in others)
        assert_stock(lambda: f.cofactors(g), lambda: f.lcm(g))  # noqa: B023


def test_square_free_coefficient_is_right():
    """Stock SymPy loses a unit in each of these."""
    for f in (Poly((I * x + 1) ** 2), Poly(I * x**2, x, y), Poly((I * x + y) ** 3 * (x + 1))):
        with sf.enabled():
            coefficient, parts = f.sqf_list()
        assert parts == f.sqf_list()[1]
        assert sp.prod(part**k for part, k in parts) * coefficient == f


@pytest.mark.parametrize("K", [ZZ_I, QQ_I, domain(3), GF(7)], ids=str)
def test_ring_arithmetic(K):
    R, rng = sp.ring([x, y, z], K)[0], random.Random(1)
    number = (lambda: K(rng.randint(1, 6))) if K.is_FiniteField else Maker(rng, K, 3, 4).number
    f, g = (R({tuple(rng.randrange(4) for _ in "xyz"): number() for _ in range(36)}) for _ in "fg")
    product = f * g
    with sf.enabled():
        assert shape([f * g, product.exquo(g)]) == shape([product, f])
        assert [(product + 1).rem(g), (2 * product).exquo(2 * g)] == [R.one, f]
    assert_stock(lambda: product.cofactors(2 * R.gens[0]), lambda: product.div(2 * g))


def test_parameters():
    f, g = (sp.expand((a * x + I * y) * other) for other in (x - I * a, 2 * y + a))
    assert_stock(lambda: sp.factor_list(f, x, y), lambda: sp.cofactors(f, g, x, y), lambda: sp.gcd(f / a, g, x, y))


def test_units_with_parameters():
    for content in ((1 + 2 * I) * a + 1, 1 + 2 * I, I * a, 1):
        f, g = (sp.expand(content * ((1 + 3 * I) * x + a) * other) for other in (x, I * x + 1))
        assert_stock(lambda: sp.cofactors(f, g, x))  # noqa: B023


def test_conversion_of_numbers():
    K = QQ.algebraic_field(sqrt(6))
    inside = [sqrt(6) / 2 + 1, (1 + sqrt(6)) ** -2, sqrt(5 + 2 * sqrt(6)) * sqrt(2), sqrt(5 + 2 * sqrt(6)) ** 2]
    assert_stock(*[lambda number=number: K.from_sympy(number) for number in inside])
    for outside in (sqrt(2), 1 + sqrt(3), sp.pi, x, x**2, x + 1):
        with sf.enabled(), pytest.raises(CoercionFailed):
            K.from_sympy(outside)


def test_derivatives():
    sums = [x**3 * y / 3 - 2 * x / z + y, x + y + 1, y + z + 1, 1 / x + x**2 + x, sp.sin(x) + x + y]
    assert_stock(*[lambda f=f: f.diff(x) for f in [*sums, sp.Add(x, x, -y, x**2, evaluate=False)]])


def test_unlucky_primes():
    """Inputs built from the primes that every first attempt uses."""
    first = places.first_place(NumberField((1, 0, 1)), 0, random.Random())
    _, X, Y = sp.ring([x, y], ZZ_I)
    common = X * Y + ZZ_I(2**70, 1)
    for p in (first.p, first.following().p, first.p * first.following().p):
        near, far, vanishing = X + Y + 1, X + Y + 1 + p, X + p * Y + ZZ_I(0, 1)
        with sf.enabled(), sf.options(strict=True):
            assert (common * near).cofactors(common * far) == (common, near, far)
            assert (common * vanishing).gcd(common * near) == common
            assert dict((common * near * far).factor_list()[1]).keys() >= {near, far}
            assert len((common * (X**2 - Y**2 + p * ZZ_I(0, 1))).factor_list()[1]) == 2


def test_unlucky_points(monkeypatch):
    """At a first point where the image splits, the modular factors show that the input does not."""
    image, seen = norm.Norm._image, []

    def at_ones_first(self, support, rows):
        seen.extend([self] * (self not in seen))
        if self is seen[0]:
            self._point[:] = 1
        return image(self, support, rows)

    monkeypatch.setattr(norm.Norm, "_image", at_ones_first)
    parts = [x**2 - c * y**3 * z**3 + (y - z) * x for c in (2 * I, -2 * I)]
    with sf.options(strict=True):
        assert {f.expand() for f, _ in sf.factor_list(sp.expand(sp.prod(parts)), gaussian=True)[1]} == set(
            map(sp.expand, parts)
        )
    assert len(seen) > 1


def test_huge_coefficients():
    _, X, Y = sp.ring([x, y], QQ_I)
    parts = {X + Y * QQ_I(3**1000, 1) + 1, X + Y * QQ_I(1, 5**300) + 2}
    with sf.enabled():
        assert dict(sp.prod(parts).factor_list()[1]).keys() == parts


@pytest.mark.parametrize("order", [sp.lex, sp.grevlex], ids=str)
def test_gcds_in_one_of_the_variables(order):
    """The last pair has a common factor modulo the kernel's first prime, and is left to the general method."""
    K = QQ.algebraic_field(sp.CRootOf(7 * x**3 - 2 * x + 12, 0))
    R, _, Y, _ = sp.ring([x, y, z], K, order)
    common = Y**3 * K.new([QQ(1, 3), 0, 2**70]) + R(K.unit)
    for u, v in [(Y**2 + R(K.unit), Y - 1), (Y, Y**4), (R.one, Y + 2), (Y + 1, Y + 1 + long_prime(0))]:
        f, g = common * u, common * v
        assert_stock(lambda: f.gcd(g), lambda: f.cofactors(g), lambda: (f + 1).gcd(f))  # noqa: B023


def test_products_are_told_from_their_neighbours():
    field, rng = NumberField((-7, 3, 0, 1)), random.Random(0)
    for bits, terms in [(2, 2), (70, 5), (3000, 5), (5, 30), (70, 30)]:
        exponents = np.array(rng.sample(sorted(np.ndindex(4, 4, 4)), terms))
        rows = (np.array([rng.getrandbits(bits) + 1 for _ in range(3 * terms)], object).reshape(-1, 3) for _ in "fgh")
        factors = [FieldPoly.from_terms(exponents, part) for part in rows]
        f = field.product(factors)
        rows = f.rows @ field.matrix(field.theta + field.one)
        assert field.is_product(FieldPoly(f.support, rows), factors)
        assert not field.is_product(FieldPoly(f.support.shifted([0, 1, 0]), rows), factors)
        assert not field.is_product(FieldPoly.from_terms(f.support.exponents()[:-1], rows[:-1]), factors)
        for k in range(3):
            wrong = rows.copy()
            wrong[rng.randrange(len(rows)), k] += 1
            assert not field.is_product(FieldPoly(f.support, wrong), factors)


def test_short_divisors_take_few_primes_however_long_the_different(monkeypatch):
    K = QQ.algebraic_field(sp.CRootOf(x**7 + 10**12 * x**6 + 3, 0))
    _, X, Y = sp.ring([x, y], K)
    common, u, v = (X * Y * K.new([k, 1]) + Y * K.new([2, k, 5]) + k for k in (1, 2, 3))
    f, g, primes, image = common * u, common * v, set(), places.Place.image
    monkeypatch.setattr(places.Place, "image", lambda place, h: primes.add(place.p) or image(place, h))
    with sf.enabled(), sf.options(strict=True):
        assert f.gcd(g) == common.monic()
    assert 0 < len(primes) < 5


def test_unreduced_numbers_are_left_to_sympy():
    K = QQ.algebraic_field(sqrt(2))
    R, X = sp.ring([x], K)
    f = X + R({(0,): K.new([1, 0, 0])})
    expected = f.gcd(X**2 - 4)
    with sf.enabled():
        assert f.gcd(X**2 - 4) == expected


def test_products_over_a_field_of_degree_one():
    """The root may be the base at which short products are compared."""
    exponents = np.array([[1], [0]])
    f, g = (FieldPoly.from_terms(exponents, np.array([[1], [c]], object)) for c in (2, 3))
    for root in (2**k - c for k in range(1, 40) for c in (0, 1)):
        field = NumberField((-root, 1))
        assert field.is_product(f, [f]) and not field.is_product(f, [g])
