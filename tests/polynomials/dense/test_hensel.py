"""The linear and the quadratic lift, against planted factors."""

import random
from math import prod

import pytest

import tests.kernels.plain_polynomials as plain
from sympy_sparsefactor._polynomials.dense import hensel


@pytest.mark.parametrize("most_linear", [0, 100, 10**6])
@pytest.mark.parametrize("p", [5, 251, 65267, 2**25 - 39, 2**50 - 27])
def test_planted_factors_come_back(monkeypatch, most_linear, p):
    monkeypatch.setattr(hensel, "MOST_LINEAR_DIGITS", most_linear)
    rng, modulus = random.Random(p), p**120
    for degrees in [1, 1], [1, 30], [2, 3, 5], [4, 1, 2, 7, 3, 3, 9]:
        while True:
            factors = [[*(rng.randrange(modulus) for _ in range(degree)), 1] for degree in degrees]
            monic = plain.product(factors, modulus)
            image = [c % p for c in monic]
            if plain.gcd(image, plain.derivative(image, p), p) == [1]:
                break
        tree, lead = hensel.FactorTree([[c % p for c in g] for g in factors], p), prod([p + 1, 2 * p - 1])
        for exponent in 1, 2, 7, 8, 50:
            tree.lift([c * lead for c in monic], exponent)
            assert exponent <= tree.exponent <= 120 and tree.modulus == p**tree.exponent
            assert tree.factors == [[c % tree.modulus for c in g] for g in factors]
