import random
from functools import reduce

import pytest
import sympy

from sympy_sparsefactor._kernels.primes import prime_below
from sympy_sparsefactor._polynomials.dense import factor, knapsack, recombine
from sympy_sparsefactor._polynomials.dense.arithmetic import inflated, quotient
from sympy_sparsefactor._polynomials.dense.factor import factor_list
from sympy_sparsefactor._polynomials.dense.gcd import cofactors, sqf_list


@pytest.fixture
def flint():
    return pytest.importorskip("flint")


def times(*polys):
    def pair(a, b):
        product = [0] * (len(a) + len(b) - 1)
        for i, c in enumerate(a):
            for j, d in enumerate(b):
                product[i + j] += c * d
        return product

    return reduce(pair, polys)


def random_poly(rng, degree, bits):
    coefficients = [rng.randint(-(2**bits), 2**bits) for _ in range(degree)]
    return [*coefficients, rng.choice([1, -1, rng.randint(1, 2**bits)])]


def random_product(rng):
    parts = []
    for _ in range(rng.randint(1, 6)):
        part = random_poly(rng, rng.randint(0, rng.choice([2, 6, 25])), rng.choice([1, 1, 4, 30, 200]))
        parts += [inflated(part, rng.choice([1, 1, 1, 2]))] * rng.choice([1, 1, 1, 2, 3])
        if rng.random() < 0.2:
            parts.append([c * (-1) ** i for i, c in enumerate(part)])
    return times(*parts)


def listed(poly):
    return [int(c) for c in poly.coeffs()]


def assert_agrees(flint, f):
    content, factors = flint.fmpz_poly(f).factor()
    ours = factor_list(f)
    assert (ours[0], sorted(ours[1])) == (int(content), sorted((listed(g), k) for g, k in factors))


def test_trivial_inputs():
    assert factor_list([]) == factor_list([0, 0]) == (0, [])
    assert factor_list([-6, 0]) == (-6, [])
    assert factor_list([0, 0, -2]) == (-2, [([0, 1], 2)])
    assert factor_list([4, 0, 0, 0, 1]) == (1, [([2, -2, 1], 1), ([2, 2, 1], 1)])


@pytest.mark.parametrize("most_for_subsets", [2, recombine.MOST_FOR_SUBSETS])
def test_random_products(flint, monkeypatch, most_for_subsets):
    monkeypatch.setattr(recombine, "MOST_FOR_SUBSETS", most_for_subsets)
    rng = random.Random(most_for_subsets)
    for _ in range(70):
        assert_agrees(flint, random_product(rng))


def test_tiny_primes(flint, monkeypatch):
    """They are often unlucky, and chance agreements between traces are common."""
    monkeypatch.setattr(recombine, "SPARE_BITS", 0)
    images = factor._images
    monkeypatch.setattr(factor, "_images", lambda f, bits: images(f, 4))
    rng = random.Random(1)
    for _ in range(300):
        assert_agrees(flint, times(*(random_poly(rng, rng.randint(1, 5), 2) for _ in range(rng.randint(1, 5)))))


def test_unlucky_primes():
    p = prime_below(2**50)
    q = prime_below(p)
    factors = [[1, 1], [1 + prime_below(q), 1], [1, 0, q], [p, 1, 0, 1]]
    assert factor_list(times(*factors)) == (1, [(g, 1) for g in factors])


def test_small_inputs_agree_with_sympy():
    rng, x = random.Random(2), sympy.Symbol("x")
    for _ in range(150):
        f = times(*(random_poly(rng, rng.randint(1, 3), 2) for _ in range(3)))
        content, factors = sympy.Poly(f[::-1], x).factor_list()
        ours = factor_list(f)
        assert (ours[0], sorted(ours[1])) == (content, sorted((g.all_coeffs()[::-1], k) for g, k in factors))


def test_many_modular_factors(flint):
    x, swinnerton_dyer = flint.fmpz_poly([0, 1]), flint.fmpz_poly.swinnerton_dyer
    assert_agrees(flint, listed(swinnerton_dyer(6)(x + 1)))
    assert_agrees(flint, listed(swinnerton_dyer(5)(x + 1) * swinnerton_dyer(5)(3 * x) * swinnerton_dyer(4)))
    assert_agrees(flint, times(*([k, k % 3 + 1] for k in range(1, 60))))


def test_large_coefficients(flint):
    rng = random.Random(3)
    for degree, bits, count in [(60, 1000, 2), (8, 3000, 3), (25, 300, 5), (70, 2000, 1)]:
        assert_agrees(flint, times(*(random_poly(rng, degree, bits) for _ in range(count))))


def test_factors_taller_than_their_product(flint):
    x = flint.fmpz_poly([0, 1])
    assert_agrees(flint, listed((2 * x) ** 105 - 1))
    assert_agrees(flint, listed((x**105 - 1) * (x + 2)))


def test_cyclotomic_products_and_binomials(flint):
    rng, cyclotomic = random.Random(4), flint.fmpz_poly.cyclotomic
    for n in range(1, 80, 3):
        for constant in 1, -1, 4, -64, 27:
            assert_agrees(flint, [constant, *[0] * (n - 1), 1])
        assert_agrees(flint, times(*(listed(cyclotomic(rng.randint(1, 40))) for _ in range(3))))
    assert_agrees(flint, [1, 1, 0, -1, -1, -1, -1, -1, 0, 1, 1])  # Lehmer's, which is nearly cyclotomic
    expected = sorted((listed(cyclotomic(d)), 1) for d in sympy.divisors(2310))
    assert sorted(factor_list([-1, *[0] * 2309, 1])[1]) == expected


def test_cofactors(flint):
    rng = random.Random(5)
    for _ in range(200):
        g, a, b = (random_poly(rng, rng.choice([0, 1, 5, 40]), rng.choice([1, 3, 300])) for _ in range(3))
        a, b = times(a, g, [rng.choice([1, -6])]), times(b, g, [rng.choice([1, 4])])
        h, rest_a, rest_b = cofactors(a, b)
        assert h == listed(flint.fmpz_poly(a).gcd(flint.fmpz_poly(b)))
        assert (times(h, rest_a), times(h, rest_b)) == (a, b)
    assert cofactors([], []) == ([], [], [])
    assert cofactors([0], [2, -4]) == ([-2, 4], [], [-1])


def test_square_free_parts(flint):
    rng = random.Random(6)
    for _ in range(100):
        f = random_product(rng)
        content, factors = flint.fmpz_poly(f).factor()
        multiplicities = sorted({k for _, k in factors})
        parts = [(times(*(listed(g) for g, j in factors if j == k)), k) for k in multiplicities]
        assert sqf_list(f) == (int(content), parts)


def test_quotient_taller_than_the_dividend():
    assert quotient(times(*[[-1, *[0] * 19, 1]] * 12), times(*[[-1, 1]] * 12)) == times(*[[1] * 20] * 12)
    assert quotient([2, 1, 0, 1], [1, 0, 1]) is None


def test_the_knapsack_survives_a_failing_kernel(flint, monkeypatch):
    monkeypatch.setattr(knapsack, "reduce_lattice", lambda rows, lovasz: rows)
    monkeypatch.setattr(knapsack, "gram_schmidt_bounds", lambda rows: [0.0] * len(rows))
    f = flint.fmpz_poly.swinnerton_dyer(4)
    assert_agrees(flint, listed(f(flint.fmpz_poly([1, 1])) * f(flint.fmpz_poly([2, 3]))))


@pytest.mark.parametrize("q", [2, 3, 5, 4, 6])
def test_inflated_polynomials_split_just_where_a_root_is_a_power(flint, q):
    """The roots of g are q-th powers, or those times a unit, so that the norm tells nothing."""
    rng, context = random.Random(q), flint.fmpz_mpoly_ctx.get(("x", "y"), "lex")
    x, y = context.gens()
    for _ in range(8):
        h = y ** rng.randint(2, 6) + sum(rng.randint(-9, 9) * y**k for k in range(1, 3)) * y + rng.choice([1, -1])
        for twist in 1, -1, y:
            g = h.resultant(x**q - twist * y**q, "y").to_dict()
            assert_agrees(flint, [int(g.get((k, 0), 0)) for k in range(max(g)[0] + 1)])
