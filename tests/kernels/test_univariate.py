import random

import numpy as np
import pytest

import tests.kernels.plain_polynomials as plain
from sympy_sparsefactor._kernels import power_sums, univariate
from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._shared.errors import Unlucky

flint = pytest.importorskip("flint")
every_prime = pytest.mark.parametrize("p", [*plain.PRIMES, 5, 7, 101])


def flint_factors(a, p):
    return sorted(([int(c) for c in f.coeffs()], k) for f, k in flint.nmod_poly(a, p).factor()[1])


def check(a, p, rng):
    field, expected = prime_field(p), flint_factors(a, p)
    assert sorted((field.integers(f), k) for f, k in univariate.factor(field, field.elements(a), rng)) == expected
    radical = field.elements(plain.product([f for f, _ in expected], p))
    assert univariate.degree_pattern(field, radical) == sorted(len(f) - 1 for f, _ in expected)


@every_prime
def test_random_polynomials(p):
    rng = random.Random(p)
    for degree in [*range(45), 64, 65, 130] + [256] * (p == plain.LIFTING_PRIME):
        check(plain.random_poly(rng, degree, p), p, rng)


@every_prime
def test_repeated_factors_and_factors_of_equal_degree(p):
    rng = random.Random(p)
    pool = [f for _ in range(60) for f, _ in flint_factors(plain.random_poly(rng, 12, p), p)]
    for degree in range(1, 9):
        alike = [f for f in pool if len(f) == degree + 1]
        for count in (2, 3, 20):
            check(plain.product(alike[:count], p), p, rng)
    for _ in range(20):
        check(plain.product([f for f in rng.sample(pool, 5) for _ in range(rng.choice([1, 1, 2, 3, 4]))], p), p, rng)


@every_prime
@pytest.mark.parametrize("n", [15, 64, 105])
def test_roots_of_unity(p, n):
    check([p - 1] + [0] * (n - 1) + [1], p, random.Random(n))


@pytest.mark.parametrize("p", [3, 5, 13, 101, 257, 1009, 12289])
def test_roots_that_fill_much_of_a_small_field(p):
    rng, field = random.Random(p), prime_field(p)
    for count in {2, min(p, 7), min(p - 1, 60), min(p, 300)}:
        linear = [[root, 1] for root in rng.sample(range(p), count)]
        check(plain.product(linear, p), p, rng)
        repeated = field.elements(plain.product([*linear, linear[0]], p))
        with pytest.raises(Unlucky):
            power_sums.roots(field, repeated[None], np.array([count + 1]), rng)


def test_the_order_does_not_depend_on_the_seed():
    field = prime_field(plain.LIFTING_PRIME)
    a = field.elements([-1] + [0] * 31 + [1])
    first, second = ([field.integers(f) for f, _ in univariate.factor(field, a, random.Random(s))] for s in (1, 2))
    assert first == second


def test_zero_is_refused():
    field = prime_field(7)
    with pytest.raises(ValueError, match="nonzero"):
        univariate.factor(field, field.elements([]), random.Random(0))


@pytest.mark.parametrize(("p", "n"), [(2, 1023), (3, 728)])
def test_more_factors_than_berlekamps_algorithm_keeps_residues(p, n):
    check([p - 1] + [0] * (n - 1) + [1], p, random.Random(n))


@pytest.mark.parametrize(("p", "n"), [(5, 101), (7, 149), (32003, 211), (2**61 - 1, 101)])
def test_equal_degrees_beyond_the_baby_steps(p, n):
    check([1] * n, p, random.Random(n))
