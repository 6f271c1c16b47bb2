"""Seeded agreement with python-flint. `python -m tests.differential` runs the same cases in greater numbers."""

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring.factor import factor_list

from ... import cases
from ...cases import packed, runs


@pytest.mark.parametrize(("domain", "count"), [("integers", 280), ("small", 126), ("word", 126), ("large", 42)])
def test_factor(domain, count):
    for seed, modulus in runs(domain, count):
        poly = cases.random_product(seed, modulus)
        cases.assert_factorization(poly, *factor_list(packed(poly, modulus)), modulus)


@pytest.mark.parametrize("seed", range(4))
def test_roots_whose_series_have_only_pth_powers(seed):
    x, y = cases.ring(2, 2).gens()
    irreducible = packed(x**4 + x**2 + x + y**4 + y**2 + 1, 2)
    with options(seed=seed):
        assert factor_list(irreducible) == (1, [(irreducible, 1)])
