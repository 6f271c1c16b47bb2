"""Long products and factorizations modulo primes without roots of unity, on every instruction set."""

import random
from collections import Counter

import numpy as np
import pytest

import tests.kernels.plain_polynomials as plain
from sympy_sparsefactor._kernels import polynomials, univariate
from sympy_sparsefactor._kernels.field import Field

from .instruction_sets import NAMES, field_on

SHORTEST_LONG = 2**23 + 9
LONGEST_SHORT = 2**23 - 15
WORD_PRIMES = [3, 251, 32003, 65537, LONGEST_SHORT, SHORTEST_LONG, 2**31 - 1, 2**32 - 5, 2**32 + 15, 2**50 - 27]
LONG_PRIMES = [2, 2**62 - 57, 2**64 - 59, 2**127 - 1, 2**128 - 159, 2**521 - 1]
RECIPES = [*((p, name) for p in WORD_PRIMES for name in NAMES), *((p, NAMES[0]) for p in LONG_PRIMES)]


@pytest.fixture(params=RECIPES, ids=lambda recipe: f"{recipe[0].bit_length()}-bits-{recipe[1]}")
def field(request):
    return field_on(*request.param)


def test_products_of_the_largest_residues(field):
    """They come nearest to the product of the carrier primes."""
    p, rng = field.characteristic, random.Random(0)
    for length, other in (2048, 2049), (4096, 1500):
        for a, b in ([p - 1] * length, [p - 1] * other), [plain.random_poly(rng, n, p) for n in (length, other)]:
            product = polynomials.multiply(field, field.elements(a), field.elements(b))
            assert field.integers(product) == plain.multiply(a, b, p)
            assert field.integers(polynomials.divide(field, product, field.elements(b))[0]) == a


@pytest.mark.parametrize("count", [1, 63, 64, 65, 200])
def test_long_sums_of_the_largest_residues(field, count):
    p = field.characteristic
    a, b = field.elements([-1] * count), field.elements([-1] * count * 37).reshape(count, 37)
    assert field.integers(field.matmul(a[None], b)) == [count % p] * 37


def test_signed_words(field):
    values = [0, 1, -1, 2**63 - 1, -(2**63), *(random.Random(k).getrandbits(64) - 2**63 for k in range(40))]
    limbs = np.array(values, np.int64).view(np.uint64)[:, None]
    assert field.integers(field.residues(limbs)) == [value % field.characteristic for value in values]


def planted(p, degrees, rng):
    """Irreducible polynomials by python-flint's test."""
    context, found = pytest.importorskip("flint").fmpz_mod_poly_ctx(p), []
    for degree in degrees:
        while not context(f := plain.random_poly(rng, degree, p, monic=True)).is_irreducible():
            pass
        found.append(f)
    return found


@pytest.mark.parametrize("p", [3, 32003, 2**31 - 1, 2**61 - 1])
def test_factors_of_a_long_polynomial(p):
    rng = random.Random(p)
    parts = planted(p, [1, 1, 2, *[7] * 30, *[20] * 9, 33, 33, 60], rng)
    for name in NAMES:
        field = field_on(p, name)
        whole = field.elements(plain.product(parts, p))
        found = {tuple(field.integers(g)): k for g, k in univariate.factor(field, whole, rng)}
        assert found == Counter(map(tuple, parts))
        square_free = field.elements(plain.product(list(map(list, found)), p))
        assert univariate.degree_pattern(field, square_free) == sorted(len(g) - 1 for g in found)


@pytest.mark.parametrize("p", [2, 3])
def test_sliced_polynomials_at_the_ends_of_words(p):
    rng, field = random.Random(p), Field(p)
    for degree in [*range(61, 68), *range(126, 131), 192]:
        common, a, b = (plain.random_poly(rng, n, p) for n in (degree, rng.choice([0, 1, 64]), rng.randint(0, 130)))
        a, b = plain.multiply(a, common, p), plain.multiply(b, common, p)
        assert field.integers(polynomials.gcd(field, field.elements(a), field.elements(b))) == plain.gcd(a, b, p)
        parts = planted(p, [degree // 3] * 3 + [degree % 3] * (degree % 3 > 0), rng)
        found = univariate.factor(field, field.elements(plain.product(parts, p)), rng)
        assert {tuple(field.integers(g)): k for g, k in found} == Counter(map(tuple, parts))
