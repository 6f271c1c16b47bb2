"""Factors of many terms whose coefficients outgrow one prime, against python-flint's products."""

import random
from itertools import product

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring import attempt
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors

from ... import cases
from ...cases import packed

RING = cases.ring(2)


def dense(rng, degree, bits):
    monomials = product(range(degree + 1), repeat=2)
    return RING.from_dict({m: rng.choice((-1, 1)) * rng.randint(1, 2**bits) for m in monomials})


@pytest.mark.parametrize("bits", [40, 64, 200, 1100])
def test_gcds_from_remainders_in_limbs(bits):
    rng = random.Random(bits)
    a, b, c = (dense(rng, degree, bits) for degree in (11, 10, 5))
    cases.assert_gcd(a * b, a * c, *cofactors(packed(a * b), packed(a * c)))


def test_one_long_factor_beside_short_ones_is_left_to_a_division(monkeypatch):
    for name in "lift_padically", "_by_primes":
        monkeypatch.setattr(attempt, name, lambda *_: pytest.fail("more digits are lifted"))
    rng = random.Random(0)
    parts = [dense(rng, 12, 80), dense(rng, 1, 3), dense(rng, 2, 3)]
    with options(lcc="weights"):
        factors = factor_list(packed(parts[0] * parts[1] * parts[2]))[1]
    assert dict(factors) == {packed(part).primitive()[1]: 1 for part in parts}
