"""Wang's leading coefficient correction, with each lifting algorithm, against python-flint."""

from collections import Counter
from math import prod

import pytest
from sympy.abc import x as symbol

from sympy_sparsefactor import factor_blackbox, options
from sympy_sparsefactor._algorithms.factoring import attempt, factor
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.factoring.main_variable import split_by_content
from sympy_sparsefactor._steps.costs import estimates
from sympy_sparsefactor._steps.images.main_variable import CorrectedSource
from sympy_sparsefactor._steps.lifting import two_variables
from sympy_sparsefactor._steps.splitting import leading_coefficients

from ... import cases
from ...cases import packed
from ...paths import main_variable_first

ALGORITHMS = ["cmshl", "mtshl", "onepass"]


@pytest.fixture
def steps(monkeypatch):
    """Counts each way to distribute, p-adic lifts, and images with leading coefficients of several terms."""
    counts = Counter()

    def count(module, name, key=None):
        function = getattr(module, name)

        def counting(*args):
            counts[key(*args) if key else name] += 1
            return function(*args)

        monkeypatch.setattr(module, name, counting)

    count(leading_coefficients, "_by_values")
    count(leading_coefficients, "_by_section")
    count(attempt, "lift_padically")
    count(two_variables, "lift", lambda *_: "two variables")
    count(CorrectedSource, "images", lambda source, *_: "polynomial leads" if _is_hard(source) else "")
    return counts


def _is_hard(source):
    return any(lead.size > 1 for lead in source.leads)


def check(poly, modulus=0, **settings):
    with options(**{"lcc": "wang", "strict": True, "seed": 0} | settings):
        cases.assert_factorization(poly, *factor_list(packed(poly, modulus)), modulus)


def hard_factors(modulus=0, scale=1):
    """In every variable, both end coefficients have several terms, and the factors share some of their factors."""
    x, y, z = cases.ring(3, modulus).gens()
    frame = (x**2 + x + 3) * (y**2 + 3 * y + 1)
    return [
        frame * (z**2 + z + 5) + scale * x * y * z,
        (x**2 + x + 3) * (y**2 + y + scale) * (z**2 + 7) + 5 * x * y * z,
        (x**2 + 1) * (y + 1) ** 2 * (z**2 + z + 5) + x * y * z,
    ]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("modulus", [0, 2, 3, 32003, 2**127 - 1])
def test_leading_coefficients_with_shared_and_repeated_factors(algorithm, modulus, steps):
    if algorithm != "onepass" or modulus not in (2, 3):
        a, b, c = hard_factors(modulus)
        check(a * b * c, modulus, algorithm=algorithm)
        check(a**2 * c, modulus, algorithm=algorithm)
        assert steps["polynomial leads"]
        assert steps["_by_section" if modulus else "_by_values"]


@pytest.mark.parametrize("algorithm", ["auto", *ALGORITHMS])
def test_random_products(algorithm, steps):
    for seed in range(2000, 2048):
        modulus = [0, 0, 32003, 2, 3][seed % (3 if algorithm == "onepass" else 5)]
        poly = cases.random_product(seed, modulus) if seed % 4 else cases.Maker(seed, modulus).framed()
        check(poly, modulus, algorithm=algorithm, seed=seed)
    assert steps["polynomial leads"] > 10


def test_values_that_collide_are_told_apart_on_a_section(monkeypatch, steps):
    """Here every value shares all its primes with another."""
    monkeypatch.setattr(leading_coefficients, "prod", lambda values: 0)
    check(prod(hard_factors()))
    assert steps["_by_section"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("is_padic", [True, False])
def test_long_coefficients(algorithm, is_padic, monkeypatch, steps):
    monkeypatch.setattr(estimates, "padic_is_cheaper", lambda *_: is_padic)
    monkeypatch.setattr(estimates, "last_by_division", lambda *_: False)
    x, y, z = cases.ring(3).gens()
    a, b, _ = hard_factors(scale=3**150)
    check((a + 5**90 * (x * y * z) ** 2) * b, algorithm=algorithm)
    assert steps["polynomial leads"]
    assert steps["lift_padically"] == is_padic


@pytest.mark.parametrize("modulus", [0, 5])
def test_a_content_in_the_main_variable(modulus):
    x, y, z = cases.ring(3, modulus).gens()
    check((y**3 + z**3 + y * z + 1) ** 2 * (y**2 + z**2 + 3) * (x * (y + z) + y * z + 2) * (x * y + z + 1), modulus)


@pytest.mark.parametrize("seed", range(4))
def test_conjugates_that_share_a_factor_of_the_leading_coefficient(seed):
    """Over GF(4) the norm splits, and so do its end coefficients in every variable."""
    x, y = cases.ring(2, 2).gens()
    a, b = x * y + x + 1, x * y + y + x**2 * y**2 + x**2 + y**2
    a += x**2 * y + x * y**2
    check((a**2 + a * b + b**2) * (x * y + x + y), 2, seed=seed)


def test_weights_never_runs_wang_and_auto_runs_it_where_weights_raise_the_degree(steps):
    x, y = cases.ring(2, 32003).gens()
    ends = (y**90 + y + 1) * (x**2 + x + 1)
    poly = (ends + x * y**45) * (ends + 3 * x**2 * y + 2 * x * y**7)
    check(poly, 32003, lcc="weights")
    assert not steps["polynomial leads"] and not steps["two variables"]
    check(poly, 32003, lcc="auto")
    assert steps["two variables"]


def test_it_is_refused_where_it_cannot_run():
    with pytest.raises(ValueError, match=r"projective.*lcc"):
        check(prod(hard_factors()), algorithm="projective")
    with options(lcc="wang"), pytest.raises(ValueError, match="explicit polynomial"):
        factor_blackbox(lambda point, p: point[0], [symbol])


@pytest.mark.parametrize("modulus", [0, 32003])
@pytest.mark.parametrize("shift", [0, 1])
def test_a_content_is_taken_out_under_the_weights(modulus, shift, monkeypatch):
    """With a shift, the end coefficients share a factor that the others lack."""
    monkeypatch.setattr(estimates, "wang_is_cheaper", lambda *_: False)
    found = []
    monkeypatch.setattr(
        factor, "split_by_content", lambda *args: found.append(pieces := split_by_content(*args)) or pieces
    )
    x, y = cases.ring(2, modulus).gens()
    poly = (x + 2) * (y + 3) ** 2 * ((x + 1) ** 60 * (y + 1) ** 60 + x * y) + shift * x * y
    check(poly, modulus, lcc="auto")
    assert bool(found[0]) != shift


@pytest.mark.parametrize("modulus", [0, 2, 3, 32003, 2**61 - 1])
def test_two_variables_need_no_distribution(steps, modulus):
    for seed in range(16):
        with main_variable_first():
            check(cases.random_bivariate(seed, modulus), modulus, lcc="auto")
    assert steps["two variables"]
    assert not modulus or not steps["_by_section"]


def test_a_sparse_input_of_high_degree_is_not_lifted_densely(steps, monkeypatch):
    monkeypatch.setattr(factor, "split_by_translates", lambda *_: None)
    x, y = cases.ring(2).gens()
    factors = [(y + k) * x**3 + y**900 * x**2 + k * y**411 * x + y**k + 3 for k in (1, 2)]
    with main_variable_first():
        found = factor_list(packed(prod(factors)))
    assert found == (1, [(packed(g), 1) for g in factors])
    assert steps["polynomial leads"] and not steps["two variables"]
