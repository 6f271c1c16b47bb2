"""The small path modulo many primes, against python-flint."""

import random
from math import prod

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring import factor
from sympy_sparsefactor._algorithms.gcd import gcd, long_coefficients, squarefree
from sympy_sparsefactor._kernels.primes import long_prime
from sympy_sparsefactor._kernels.small import FACTORS, SQUAREFREE

from ... import cases
from ...cases import packed

RING = cases.ring(3)
x, y, z = RING.gens()


def parts_of(seed):
    """Three primitive polynomials of different lengths, without monomial content."""
    rng = random.Random(f"long/{seed}")
    bits = rng.choice([62, 64, 130, 700, 2500])
    monomials = [(i, j, k) for i in range(3) for j in range(3) for k in range(3)]

    def part(length):
        chosen = [monomials[0], *rng.sample(monomials[1:], length - 1)]
        f = RING.from_dict({m: rng.choice((-1, 1)) * rng.randint(2 ** (bits - 1), 2**bits) for m in chosen})
        return RING.from_dict(packed(f).primitive()[1].to_dict())

    return [part(length) for length in rng.sample(range(3, 7), 3)]


@pytest.fixture
def no_general_images(monkeypatch):
    """The general path's gcds, square-free parts and factors all start from these."""
    for module in (gcd, squarefree, factor):
        monkeypatch.setattr(module, "packed_sources", lambda *_: pytest.fail("the general path takes images"))


@pytest.mark.usefixtures("no_general_images")
@pytest.mark.parametrize("seed", range(12))
def test_gcds(seed):
    a, b, c = parts_of(seed)
    for f, g in ((a * b, a * c), (-6 * x * a * a * b, 4 * x * y * a * c), (a * b, c), (a, a * b)):
        with options(seed=seed):
            cases.assert_gcd(f, g, *gcd.cofactors(packed(f), packed(g)))


@pytest.mark.usefixtures("no_general_images")
@pytest.mark.parametrize("seed", range(12))
def test_factors_and_squarefree_parts(seed):
    a, b, c = parts_of(seed)
    for poly in (a + b, a * b, -10 * z * a * b * c, a**2 * b, a**2 * b**3):
        with options(seed=seed):
            cases.assert_factorization(poly, *factor.factor_list(packed(poly)))
            cases.assert_squarefree(poly, *squarefree.sqf_list(packed(poly)))


def test_factors_with_the_same_monomials_stay_in_the_rest():
    """Their products collide, so that no coefficient of one can be read off."""
    n = 3**90
    twins = ((n + 1) * x**2 + n * x * y + 5 * y**2 + x + 7) * (2 * x**2 + (n + 4) * x * y + 3 * y**2 + n * x + 1)
    other = x**2 + n * x + y + 2
    assert long_coefficients.pieces(FACTORS, packed(twins * other)) == ([(packed(other), 1)], packed(twins))
    assert long_coefficients.pieces(FACTORS, packed(twins)) is None
    cases.assert_factorization(twins * other, *factor.factor_list(packed(twins * other)))


def test_a_sparse_product_takes_one_prime(monkeypatch):
    monkeypatch.setattr(long_coefficients, "lifted", lambda *_: pytest.fail("further primes are taken"))
    n = 3**900
    a, b, c = x**2 * y + n * z + (n + 2), (n + 1) * x**2 * y + 5 * z + n, (n + 4) * y**3 + 7 * x * z**2 + n
    for poly in a * c, b * c:
        cases.assert_factorization(poly, *factor.factor_list(packed(poly)))
    f, g = 6 * x * a * c, -4 * x * y * b * c
    cases.assert_gcd(f, g, *gcd.cofactors(packed(f), packed(g)))


@pytest.mark.parametrize("indices", [[0], [1], [0, 1], [0, 2], range(9)])
def test_inputs_made_for_the_primes_to_be_unlucky(indices):
    """Modulo these primes they lose a term, or a factor does, or they gain a factor, a square or a common divisor."""
    n = prod(map(long_prime, indices))
    a, b, c = x**2 * y + 3**50 * z + y + 1, x * z**2 + y**2 + 7 * x + z + 5, x + y * z + 2
    for poly in (a * b + n * y, a * a + n * y, a * (a + n * y), (a + n * x) * b, (n * x**3 + a) * b, a * b * (b + n)):
        cases.assert_factorization(poly, *factor.factor_list(packed(poly)))
        cases.assert_squarefree(poly, *squarefree.sqf_list(packed(poly)))
    for f, g in ((a * b, (a + n) * c), (a * b, a * (b + n)), ((a + n * x) * b, (a + n * x) * c), (a, a + n * y)):
        cases.assert_gcd(f, g, *gcd.cofactors(packed(f), packed(g)))


def test_short_coefficients_and_prime_fields_are_left_alone():
    f, g = (x + y + 1) * (x + z + 2), (x + y + 1) * (y + z + 3)
    for modulus in (0, 2**89 - 1):
        assert long_coefficients.cofactors(packed(f, modulus), packed(g, modulus)) is None
        assert long_coefficients.pieces(SQUAREFREE, packed(f, modulus)) is None
