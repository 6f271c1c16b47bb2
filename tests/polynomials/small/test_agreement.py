"""The small path alone, against python-flint. It may decline, but seldom on such inputs."""

import random
from contextlib import suppress
from itertools import product
from math import prod

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.gcd.squarefree import sqf_list
from sympy_sparsefactor._kernels import small as kernel
from sympy_sparsefactor._polynomials.packed import small

from ... import cases
from ...cases import packed
from ...differential.small import handover
from ...paths import general_path
from . import cases as small_cases


def runs(count):
    for seed in range(count):
        with options(seed=seed):
            yield seed, small_cases.modulus_of(seed)


def test_factors():
    solved = 0
    for seed, modulus in runs(1800):
        poly = small_cases.product(seed, modulus)
        found = small.pieces(kernel.FACTORS, packed(poly, modulus))
        if found and not found[2]:
            cases.assert_factorization(poly, *found[:2], modulus)
            solved += 1
    assert solved > 1700


def test_squarefree_parts():
    solved = 0
    for seed, modulus in runs(900):
        poly = small_cases.product(seed, modulus)
        found = small.pieces(kernel.SQUAREFREE, packed(poly, modulus))
        if found and not found[2]:
            cases.assert_squarefree(poly, *sqf_list(packed(poly, modulus)), modulus)
            solved += 1
    assert solved > 870


def test_gcds():
    solved = 0
    for seed, modulus in runs(2000):
        pair = small_cases.pair(seed, modulus)
        f, g = (packed(poly, modulus) for poly in pair)
        if found := small.cofactors(f, g):
            cases.assert_gcd(*pair, *found)
            assert small.gcd(f, g) == found[0]
            solved += 1
    assert solved > 1960


def test_both_paths_give_the_factors_in_one_order():
    for seed, modulus in runs(150):
        f = packed(small_cases.product(seed, modulus), modulus)
        with general_path():
            expected = factor_list(f)
        assert factor_list(f) == expected


@pytest.mark.parametrize("steps", [300, 1000, 3000, 10_000, 30_000, 100_000])
def test_the_general_path_finishes_wherever_the_steps_run_out(monkeypatch, steps):
    monkeypatch.setattr(small, "algebra_steps", lambda *size: steps)
    for seed, modulus in runs(40):
        poly = small_cases.product(seed + steps, modulus)
        cases.assert_factorization(poly, *factor_list(packed(poly, modulus)), modulus)
        cases.assert_squarefree(poly, *sqf_list(packed(poly, modulus)), modulus)


@pytest.mark.parametrize("operation", range(4))
def test_both_sides_of_each_limit(operation):
    for seed in range(60 * operation, 60 * operation + 18):
        case = handover(seed)
        with suppress(StopIteration):
            case.send(next(case)())


@pytest.mark.parametrize("modulus", [0, 17, 1009])
def test_an_odd_power_of_the_last_variable_is_no_square(modulus):
    """The discriminant in x is -32 y^3."""
    x, y = cases.ring(2, modulus).gens()
    f = packed(x**2 * y**2 + 4 * x * y + 8 * y + 4, modulus)
    assert small.pieces(kernel.FACTORS, f) == (1, [(f, 1)], [])


def test_a_gcd_whose_multiple_has_the_same_degree_in_t():
    x, y = cases.ring(2, 3).gens()
    common = x + y**2 + 1
    f, g = common * (x + 2 * y**2), common * (x + 2) ** 3
    assert small.gcd(packed(f, 3), packed(g, 3)) == packed(common, 3)


@pytest.mark.parametrize("modulus", [0, 2, 17])
def test_a_low_degree_that_no_variable_shows(modulus):
    x, y = cases.ring(2, modulus).gens()
    u = x * y
    parts = [u**300 + x * (u**150 + u + 1) + 1, u**7 + u + 1]
    content, factors, left = small.pieces(kernel.FACTORS, packed(parts[0] * parts[1], modulus))
    assert not left
    cases.assert_factorization(parts[0] * parts[1], content, factors, modulus)


@pytest.mark.parametrize("modulus", [0, 1009])
def test_sparse_products_of_any_degree_split_without_an_image(modulus):
    x, y, z = cases.ring(3, modulus).gens()
    a, b = (
        x**9000 * y**77 + 3 * y**5000 * z**5 + 7 * z**8001 + 2,
        5 * x**7001 + y**6000 * x**11 + 2 * z**4000 * y**3 + 9,
    )
    _, factors, left = small.pieces(kernel.FACTORS, packed(a * b, modulus))
    assert not left
    assert dict(factors) == {packed(f, modulus).primitive()[1]: 1 for f in (a, b)}


def test_conjugates_stay_together_where_no_word_bounds_the_coefficients():
    """It splits modulo every prime, and its degrees put Gelfond's bound far above a word."""
    x, y, z = cases.ring(3).gens()
    f = packed((x**3 + y**4 * z + 1) ** 4 + (y**3 + x * z**5 + 2) ** 4)
    assert factor_list(f) == (1, [(f, 1)])


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ((6, 6, 8, 2, 1, 7, 9), (6, 3, 7, 2, 2, 7, 7)),
        ((5, 3, 8, 2, 1, 8, 9), (6, 3, 2, 2, 1, 8, 3)),
        ((7, 2, 3, 2, 2, 6, 3), (5, 5, 5, 1, 1, 1, 6)),
        ((5, 4, 7, 1, 1, 4, 3), (6, 7, 6, 1, 1, 3, 9)),
        ((6, 4, 5, 2, 2, 8, 6), (7, 2, 4, 2, 1, 6, 6)),
    ],
)
def test_signatures_that_cancel_by_chance_lose_no_factor(first, second):
    """With the default seed, parts of the two factors' images look like a factor together."""
    x, y = cases.ring(2, 257).gens()
    parts = [x**n + a * y**n + b * x**i * y**j + c * x + d for n, a, b, i, j, c, d in (first, second)]
    content, factors, left = small.pieces(kernel.FACTORS, packed(parts[0] * parts[1], 257))
    assert (content, dict(factors), left) == (1, {packed(part, 257): 1 for part in parts}, [])


def dense(rng, nvars, degree, modulus, bits=4):
    """Every monomial up to a total degree."""
    monomials = [m for m in product(range(degree + 1), repeat=nvars) if sum(m) <= degree]
    values = [rng.randrange(1, modulus or 2**bits) for _ in monomials]
    return cases.ring(nvars, modulus).from_dict(dict(zip(monomials, values)))


@pytest.mark.parametrize("modulus", [0, 7, 43051, 2**20 + 7, 2**30 - 35, 2**31 - 1, 2**50 - 27, 2**62 - 57])
def test_dense_parts_take_long_progressions(modulus):
    rng = random.Random(modulus)
    for nvars, degree in (2, 14), (4, 4), (6, 2):
        a, b, c = (dense(rng, nvars, degree, modulus) for _ in range(3))
        cases.assert_gcd(a * b, a * c, *small.cofactors(packed(a * b, modulus), packed(a * c, modulus)))
        _, factors, left = small.pieces(kernel.FACTORS, packed(a * b, modulus))
        assert (dict(factors), left) == ({packed(f, modulus).primitive()[1]: 1 for f in (a, b)}, [])


@pytest.mark.parametrize("modulus", [2, 3, 5, 251, 257, 2**31 - 1, 2**62 - 57])
def test_long_gcds_in_one_variable(modulus):
    rng, (x,) = random.Random(modulus), cases.ring(1, modulus).gens()

    def draw(degree):
        return x**degree + x.context().from_dict({(k,): rng.randrange(modulus) for k in range(degree)})

    for _ in range(12):
        a, b, c = (draw(rng.choice([0, 1, 11, 12, 63, 64, 99, 100, 170, 700])) for _ in range(3))
        cases.assert_gcd(a * b, a * c, *small.cofactors(packed(a * b, modulus), packed(a * c, modulus)))


@pytest.mark.parametrize("seed", range(12))
def test_several_pairs_of_conjugates(seed):
    """Modulo most primes, some of these norms split and others do not."""
    rng = random.Random(seed)
    poly = prod(
        dense(rng, 3, 1, 0, 2) ** 2 - k * (dense(rng, 3, 1, 0, 2) + k) ** 2 for k in rng.sample([2, 3, 5, 7], 3)
    )
    with options(seed=seed):
        cases.assert_factorization(poly, *factor_list(packed(poly)))
