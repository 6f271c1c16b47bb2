"""Inputs built on the first prime, so that it is unlucky for them whatever the seed."""

import random

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors
from sympy_sparsefactor._algorithms.gcd.root import root
from sympy_sparsefactor._algorithms.gcd.squarefree import sqf_list
from sympy_sparsefactor._kernels import primes

from ...cases import assert_factorization, assert_gcd, assert_root, assert_squarefree, packed, ring

p = primes.first_field().characteristic
RING = ring(5)
x, y, z, v, w = RING.gens()


def filler(seed, terms):
    rng = random.Random(seed)
    return 1 + RING.from_dict({tuple(rng.choices(range(6), k=5)): rng.randint(1, 99) for _ in range(terms)})


@pytest.mark.parametrize("part", [x + p, y + p, x * y * z * v * w + p, p * x * y * z * v * w + 1], ids=str)
def test_a_part_that_is_a_monomial_modulo_the_prime(part):
    """What is left of the gcd or the square still divides the input, so a check by division alone would pass it."""
    a, b, common = filler(0, 400), filler(1, 400), part * filler(2, 2)
    for seed in range(3):
        with options(seed=seed):
            assert cofactors(packed(a * common), packed(b * common)) == (packed(common), packed(a), packed(b))
            assert sqf_list(packed(a * part**2)) == (1, [(packed(a), 1), (packed(part), 2)])


f, g = x**2 * y + 3 * y * z**2 + x * z + 2, x * y**2 - z**2 * x + 5 * y + z
PAIRS = {
    "equal factors": (f, f + p * x * y),
    "a common factor": (f * (x + y + 1) + p, f * (x - z + 2) + p * z),
    "a factor that splits": (f * g + p * x, x + y + z),
    "a factor that is a square": (f**2 + p * x, g),
    "lost leading terms": (p * (x * y * z) ** 3 + f, p * (x * y * z) ** 4 + g),
    "lost last terms": (x * y * z * f + p, x * y * z * g + 2 * p),
    "lost inner terms": (f + p * x * y * z, g + p * x * y),
    "a lost variable": (f + p * w * x, g + p * w),
    "a lost factor": (p * f + 1, g),
    "terms lost modulo the square": (f + p**2 * x * y * z + 3**70 * y, g * 5**40 + x * y),
}


@pytest.mark.parametrize("name", PAIRS)
@pytest.mark.parametrize("algorithm", ["auto", "cmshl", "mtshl", "onepass"])
def test_factor(name, algorithm):
    a, b = PAIRS[name]
    for seed, poly in enumerate((a, a * b, a**2 * b)):
        with options(seed=seed, algorithm=algorithm):
            assert_factorization(poly, *factor_list(packed(poly)))


@pytest.mark.parametrize("name", PAIRS)
def test_gcd_squarefree_and_root(name):
    a, b = PAIRS[name]
    for seed, other in enumerate((x * z + y + 7, filler(3, 150))):
        with options(seed=seed):
            for pair in ((a, b), (a * other, b * other), (a * other, a * b), (a * other, b * a * (other + p))):
                assert_gcd(*pair, *cofactors(*map(packed, pair)))
            for poly in (a * b, a**2 * b * other, a * b**3):
                assert_squarefree(poly, *sqf_list(packed(poly)))
            for poly in (a**2, a * b, a**2 + p * x * y):
                assert_root(poly, 2, root(packed(poly), 2))
