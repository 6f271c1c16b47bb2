"""The small path alone, against python-flint. It may decline, but seldom on such inputs."""

from contextlib import suppress

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._factoring.factor import factor_list
from sympy_sparsefactor._gcd.squarefree import sqf_list
from sympy_sparsefactor._kernels import small as kernel
from sympy_sparsefactor._packed import small

from .. import cases
from ..cases import packed
from ..differential.small import handover
from ..paths import general_path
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


def test_conjugates_stay_together_where_no_word_bounds_the_coefficients():
    """It splits modulo every prime, and its degrees put Gelfond's bound far above a word."""
    x, y, z = cases.ring(3).gens()
    f = packed((x**3 + y**4 * z + 1) ** 4 + (y**3 + x * z**5 + 2) ** 4)
    assert factor_list(f) == (1, [(f, 1)])
