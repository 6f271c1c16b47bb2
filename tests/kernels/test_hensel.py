"""Hensel lifting recovers the factors of a product of series that plain Python has multiplied out."""

import random
from math import comb

import numpy as np
import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._kernels.hensel import RowLayout, hensel_lift, to_columns, to_series
from sympy_sparsefactor._kernels.primes import first_field
from sympy_sparsefactor._shared.errors import Unlucky

from . import plain_polynomials as plain


def random_series(rng, degree, order, p):
    """[order][degree + 1], monic in t."""
    return [[*(rng.randrange(p) for _ in range(degree)), int(k == 0)] for k in range(order)]


def series_product(factors, multiplicities, p):
    """By the substitution z = t^width."""
    order, width = len(factors[0]), sum((len(f[0]) - 1) * e for f, e in zip(factors, multiplicities)) + 1
    product = [1]
    for factor, multiplicity in zip(factors, multiplicities):
        flat = [c for row in factor for c in row + [0] * (width - len(row))]
        for _ in range(multiplicity):
            product = plain.multiply(product, flat, p)[: order * width]
    return [product[k * width : (k + 1) * width] for k in range(order)]


def as_array(field, lanes):
    """[order, rows, lanes] from a list of series."""
    values = np.array(lanes, object).transpose(1, 2, 0)
    return field.elements(values.ravel()).reshape(values.shape)


def lifted_and_expected(field, lanes, multiplicities, rng):
    layout = RowLayout([len(factor[0]) - 1 for factor in lanes[0]], multiplicities)
    series = as_array(field, [series_product(factors, multiplicities, field.characteristic) for factors in lanes])
    expected = as_array(field, [[[c for row in rows for c in row] for rows in zip(*factors)] for factors in lanes])
    return field.integers(hensel_lift(field, series, expected[0], layout, rng)), field.integers(expected)


@pytest.mark.parametrize(
    ("degrees", "multiplicities", "order", "lanes"),
    [
        ([1, 1], [1, 1], 1, 1),
        ([1, 1], [1, 1], 2, 3),
        ([3, 5], [1, 1], 20, 4),
        ([2], [2], 6, 9),
        ([2, 1, 4], [3, 6, 1], 7, 41),
        ([1] * 9, [1] * 9, 5, 8),
        ([70, 45], [1, 2], 4, 2),
    ],
    ids=str,
)
def test_lift(each_prime_field, degrees, multiplicities, order, lanes):
    rng, p = random.Random(order), each_prime_field.characteristic
    problems = [[random_series(rng, degree, order, p) for degree in degrees] for _ in range(lanes)]
    lifted, expected = lifted_and_expected(each_prime_field, problems, multiplicities, rng)
    assert lifted == expected


@pytest.mark.parametrize("lanes", [1, 5, 70])
def test_series_that_end_or_have_gaps(each_prime_field, lanes):
    rng, p, order = random.Random(lanes), each_prime_field.characteristic, 12

    def with_terms(degree, kept):
        series = random_series(rng, degree, order, p)
        return [row if k in kept or not k else [0] * len(row) for k, row in enumerate(series)]

    for _ in range(6):
        terms = [rng.sample(range(1, rng.choice([3, order])), rng.randint(0, 2)) for _ in range(4)]
        problems = [[with_terms(*pair) for pair in zip([1, 2, 1, 3], terms)] for _ in range(lanes)]
        lifted, expected = lifted_and_expected(each_prime_field, problems, [1, 3, 2, 1], rng)
        assert lifted == expected


@pytest.mark.threaded
def test_lift_on_threads():
    rng, field = random.Random(1), first_field()
    problems = [[random_series(rng, degree, 24, field.characteristic) for degree in (14, 16)] for _ in range(40)]
    with options(threads=3):
        lifted, expected = lifted_and_expected(field, problems, [1, 1], rng)
    assert lifted == expected


def test_a_common_root_in_one_lane_is_unlucky(each_prime_field):
    rng, p = random.Random(2), each_prime_field.characteristic
    problems = [[random_series(rng, 2, 3, p) for _ in range(2)] for _ in range(9)]
    problems[5][0][0], problems[5][1][0] = [2, 3, 1], [3, 4, 1]
    with pytest.raises(Unlucky):
        lifted_and_expected(each_prime_field, problems, [1, 1], rng)


def test_mismatched_shapes_are_refused():
    field = first_field()
    with pytest.raises(ValueError, match="do not match"):
        hensel_lift(field, field.ones((2, 4, 1)), field.ones((4, 1)), RowLayout([1, 1], [1, 1]), random.Random(0))


def binomial(n, k):
    return comb(n, k) if n >= 0 else (-1) ** k * comb(k - n - 1, k)


@pytest.mark.parametrize(
    ("count", "order", "low", "lanes"), [(1, 1, 0, 1), (1, 5, -3, 2), (9, 4, 2, 3), (30, 33, -17, 150)]
)
def test_between_columns_and_series(each_prime_field, count, order, low, lanes):
    field = each_prime_field
    columns = field.random((count, lanes), random.Random(count))
    matrix = np.array([[binomial(low + j, k) for j in range(count)] for k in range(order)], object)
    expected = matrix @ np.array(field.integers(columns), object).reshape(count, lanes) % field.characteristic
    series = to_series(field, columns, low, order)
    assert field.integers(series) == expected.ravel().tolist()
    if order >= count:
        assert field.integers(to_columns(field, series, low)) == field.integers(columns) + [0] * lanes * (order - count)
