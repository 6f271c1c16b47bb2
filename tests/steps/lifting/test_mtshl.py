from math import comb, prod

import pytest

from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._shared.options import options
from sympy_sparsefactor._steps.attempts import retries
from sympy_sparsefactor._steps.lifting import mtshl
from sympy_sparsefactor._steps.lifting.partial import PartialFactors

from ...cases import Maker, assert_factorization, packed, random_product, ring


def check(poly, modulus=0, seed=0):
    with options(algorithm="mtshl", seed=seed, strict=True):
        assert_factorization(poly, *factor_list(packed(poly, modulus)), modulus)


@pytest.fixture
def solves(monkeypatch):
    """The number of images in each diophantine solve."""
    counts, solve = [], mtshl.solve_on_support

    def counting(field, product, *arguments):
        counts.append(product.shape[1])
        return solve(field, product, *arguments)

    monkeypatch.setattr(mtshl, "solve_on_support", counting)
    return counts


@pytest.mark.parametrize("modulus", [0, 2, 3, 32003, 2**31 - 1, 2**127 - 1])
def test_random_products(modulus, solves):
    for seed in range(14 if modulus > 2**62 else 28):
        check(random_product(seed, modulus), modulus, seed)
    assert solves


@pytest.mark.parametrize("p", [2, 3, 5, 101])
def test_a_coefficient_has_no_term_that_its_parent_lacks(p):
    for k, parent in list(enumerate(mtshl._parents(60, p).tolist()))[1:]:
        assert 0 <= parent < k
        assert parent == k - 1 or k % p == 0
        assert all(comb(e, parent) % p for e in range(130) if comb(e, k) % p)


@pytest.mark.parametrize("p", [2, 3, 5])
def test_vanishing_binomial_coefficients_need_no_retry(p, solves, monkeypatch):
    monkeypatch.setattr(retries, "MOST_ATTEMPTS", 1)
    t, x, y, z = ring(4, p).gens()
    f = t**2 + t * (x * y**p + x**p * z**p + (x * y) ** (p + 1) + z) + (x * y * z) ** p + x + y + 1
    g = t**2 + t * (x**p + y**p + z ** (p + 1) + x * y * z**p) + (x * z) ** p + y + 1
    check(f * g, p)
    assert solves


def test_the_images_become_fewer_as_the_order_rises(solves):
    t, x, y = ring(3).gens()
    check(prod(t + sum((k + i) * x**i * y**j for i in range(7) for j in range(7 - i)) for k in (1, 2)))
    assert solves == [7, 6, 5, 4, 3, 2]


def test_negative_powers_and_multiplicities(solves):
    w, x, y, z = ring(4).gens()
    f = w * x**2 * y**2 * z**2 + x * y + y * z**2 + 3 * x * z + w + 1
    g = w * x * y**3 * z + x**2 + y * z - 2 * y**2 + w * z + 5
    check(f**3 * g**2 * (f + g))
    assert solves


def test_a_large_factor_is_left_to_division(monkeypatch):
    results, finish = [], PartialFactors.finish
    monkeypatch.setattr(PartialFactors, "finish", lambda partial: results.append(finish(partial)) or results[-1])
    maker = Maker(0)
    maker.ring = ring(6)
    maker.gens, maker.degree, maker.bits, maker.filled = maker.ring.gens(), 5, 10, 1
    large, small = (maker.ring.from_dict({maker.monomial(): maker.coefficient() for _ in range(n)}) for n in (1500, 4))
    check(large * small)
    assert sorted(len(found.exponents) if found else 0 for found in results[-1]) == [0, len(small)]
