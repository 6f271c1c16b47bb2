"""Every named algorithm is right wherever it applies, and says so where it does not."""

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring.factor import factor_list

from ... import cases
from ...cases import packed

MODULI = {"integers": [0], "primes": [2, 32003, 3, 2**31 - 1, 2**127 - 1]}


@pytest.mark.parametrize("domain", MODULI)
@pytest.mark.parametrize("algorithm", cases.ALGORITHMS)
def test_agrees_with_flint(algorithm, domain):
    seeds, refusals = range(1000, 1056), 0
    for seed in seeds:
        modulus = MODULI[domain][seed % len(MODULI[domain])]
        poly = cases.random_product(seed, modulus)
        try:
            with options(algorithm=algorithm, seed=seed, strict=True):
                answer = factor_list(packed(poly, modulus))
        except ValueError as error:
            assert cases.is_documented_refusal(error, algorithm, modulus)
            refusals += 1
        else:
            cases.assert_factorization(poly, *answer, modulus)
    assert refusals <= len(seeds) * 0.4


@pytest.mark.parametrize("modulus", [2, 3, 251, 16381])
def test_onepass_refuses_a_small_characteristic(modulus):
    x, y, z = cases.ring(3, modulus).gens()
    with options(algorithm="onepass"), pytest.raises(ValueError, match=r"onepass.*characteristic"):
        factor_list(packed((x * y + z**2 + x + 1) * (x**2 * z + y**2 + y * z + 1), modulus))
