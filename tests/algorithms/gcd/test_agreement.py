"""Seeded agreement with python-flint. `python -m tests.differential` runs the same cases in greater numbers."""

import pytest

from sympy_sparsefactor._algorithms.gcd.gcd import cofactors
from sympy_sparsefactor._algorithms.gcd.root import root
from sympy_sparsefactor._algorithms.gcd.squarefree import sqf_list

from ... import cases
from ...cases import DOMAINS, packed, runs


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
