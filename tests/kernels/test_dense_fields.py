"""The dense kernels over wide and extension fields."""

import random
from functools import partial, reduce

import numpy as np
import pytest

from sympy_sparsefactor._kernels import polynomials, power_sums, univariate
from sympy_sparsefactor._kernels.extension_fields import extension_field
from sympy_sparsefactor._kernels.logarithms import LogarithmBase
from sympy_sparsefactor._shared.errors import Unlucky

# The last two primes have transforms, in one word and in four.
PRIMES = [2, 3, 7, 32003, 2**28 - 57, 2**127 - 1, 2**255 - 19, 2**64 - 2**32 + 1, 2**251 + 17 * 2**192 + 1]


@pytest.fixture(params=PRIMES)
def field(request):
    return extension_field(request.param, 2**29)


def random_monic(field, degree, rng, *lanes):
    return np.concatenate([field.random((degree, *lanes), rng), field.ones((1, *lanes))])


def product(field, polys):
    return reduce(partial(polynomials.multiply, field), polys)


def as_set(array):
    return {element.tobytes() for element in array}


@pytest.mark.parametrize(("degree", "lanes"), [(5, ()), (9, (21,)), (500, ())])
def test_arithmetic(field, degree, lanes):
    rng = random.Random(degree)
    a, b, g = (random_monic(field, n, rng, *lanes) for n in (degree, degree + 1, 3))
    both = polynomials.multiply(field, a, b)
    powers = field.geometric(field.random(1, rng), len(both)).T
    values = [field.matmul(powers[:, : len(f)], f) for f in (a, b, both)]
    assert np.array_equal(field.multiply(*values[:2]), values[2])
    assert np.array_equal(polynomials.divide(field, both, a)[0], b)
    assert np.array_equal(polynomials.gcd(field, product(field, [a, g]), product(field, [b, g])), g)
    unit = polynomials.multiply(field, polynomials.invert_modulo(field, a, g), a)
    assert np.array_equal(polynomials.divide(field, unit, g)[1], field.ones((1, *lanes)))
    for k in (2, 3, 14):
        assert np.array_equal(polynomials.root(field, product(field, [g] * k), k), g)


def test_factors_multiply_back_and_split_no_further(field):
    rng = random.Random(1)
    planted = [random_monic(field, degree, rng) for degree in (1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3)]
    a = product(field, planted + planted[2:4] * 2)
    factors = univariate.factor(field, a, rng)
    assert np.array_equal(product(field, [f for f, k in factors for _ in range(k)]), a)
    assert as_set(f for f, _ in factors) == as_set(f for g in planted for f, _ in univariate.factor(field, g, rng))
    for f, _ in factors:
        if len(f) > 2:
            with pytest.raises(Unlucky):
                power_sums.roots(field, f[None], np.array([len(f) - 1]), rng)


@pytest.mark.parametrize("lengths", [[0, 1, 2, 2, 2, 6], [5] * 13, [18]])
def test_terms_come_back(field, lengths):
    rng, lengths = random.Random(2), np.array(lengths)
    nodes, weights = field.random((2, lengths.sum()), rng)
    sums = power_sums.evaluate(field, weights, nodes, lengths, 2 * max(lengths) + 1)
    found, characteristic = power_sums.recurrences(field, sums)
    assert found.tolist() == lengths.tolist()
    assert as_set(power_sums.roots(field, characteristic, found, rng)) == as_set(nodes)
    assert np.array_equal(power_sums.solve_vandermonde(field, nodes, lengths, sums[:, None])[:, 0], weights)


def test_a_long_row_of_weights(field):
    rng, lengths = random.Random(3), np.array([400])
    nodes, weights = field.random((2, 400), rng)
    sums = power_sums.evaluate(field, weights, nodes, lengths, 400)
    assert np.array_equal(power_sums.solve_vandermonde(field, nodes, lengths, sums[:, None])[:, 0], weights)


def test_logarithms(field):
    rng, table = random.Random(4), LogarithmBase(field)
    exponents = [0, table.capacity - 1, *(rng.randrange(table.capacity) for _ in range(20))]
    assert table.capacity >= 2**20
    assert table.logarithms(np.concatenate([field.power(table.base, k) for k in exponents])).tolist() == exponents
