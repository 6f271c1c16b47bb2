"""Seeded agreement with python-flint. `python -m tests.differential` runs the same cases in greater numbers."""

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._factoring.factor import factor_list
from sympy_sparsefactor._gcd.gcd import cofactors
from sympy_sparsefactor._gcd.root import root
from sympy_sparsefactor._gcd.squarefree import sqf_list

from .. import cases
from ..cases import packed

DOMAINS = {"integers": [0], "small": cases.SMALL_PRIMES, "word": cases.WORD_PRIMES, "large": cases.LARGE_PRIMES}


def runs(domain, count):
    """Seeds and moduli, with the options set for each."""
    for seed in range(count):
        with options(seed=seed, strict=True):
            yield seed, DOMAINS[domain][seed % len(DOMAINS[domain])]


@pytest.mark.parametrize(("domain", "count"), [("integers", 280), ("small", 126), ("word", 126), ("large", 42)])
def test_factor(domain, count):
    for seed, modulus in runs(domain, count):
        poly = cases.random_product(seed, modulus)
        cases.assert_factorization(poly, *factor_list(packed(poly, modulus)), modulus)


@pytest.mark.parametrize("domain", DOMAINS)
def test_gcd(domain):
    for seed, modulus in runs(domain, 200 if domain == "integers" else 60):
        f, g = cases.random_pair(seed, modulus)
        cases.assert_gcd(f, g, *cofactors(packed(f, modulus), packed(g, modulus)))


@pytest.mark.parametrize("domain", DOMAINS)
def test_squarefree(domain):
    for seed, modulus in runs(domain, 120 if domain == "integers" else 40):
        poly = cases.random_powers(seed, modulus)
        cases.assert_squarefree(poly, *sqf_list(packed(poly, modulus)), modulus)


@pytest.mark.parametrize("domain", DOMAINS)
def test_root(domain):
    outcomes = set()
    for seed, modulus in runs(domain, 120 if domain == "integers" else 40):
        poly, k = cases.random_radicand(seed, modulus)
        found = root(packed(poly, modulus), k)
        cases.assert_root(poly, k, found, modulus)
        outcomes.add(found is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", range(4))
def test_roots_whose_series_have_only_pth_powers(seed):
    x, y = cases.ring(2, 2).gens()
    irreducible = packed(x**4 + x**2 + x + y**4 + y**2 + 1, 2)
    with options(seed=seed):
        assert factor_list(irreducible) == (1, [(irreducible, 1)])
