"""Products and echelon forms of matrices, against plain Python."""

import random

import numpy as np
import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._kernels.matrices import row_reduce


def random_matrix(rng, rows, columns, p):
    entries = [rng.choice([0, p - 1, rng.randrange(p)]) for _ in range(rows * columns)]
    return np.array(entries, object).reshape(rows, columns)


def in_field(field, matrix):
    return field.elements(matrix.ravel()).reshape(matrix.shape)


def plain_echelon_form(matrix, p):
    matrix, pivots = matrix % p, []
    for column in range(matrix.shape[1]):
        rank = len(pivots)
        candidates = np.flatnonzero(matrix[rank:, column]) + rank
        if len(candidates):
            pivot = matrix[candidates[0]] * pow(matrix[candidates[0], column], -1, p)
            matrix[candidates[0]] = matrix[rank]
            matrix = (matrix - np.outer(matrix[:, column], pivot)) % p
            matrix[rank] = pivot % p
            pivots.append(column)
    return matrix[: len(pivots)].ravel().tolist(), pivots


def check_echelon_forms(field):
    rng, p = random.Random(1), field.characteristic
    for rows, rank, columns in (1, 0, 1), (1, 1, 1), (4, 2, 9), (9, 5, 4), (12, 12, 12), (10, 7, 45), (0, 0, 3):
        matrix = random_matrix(rng, rows, rank, p).dot(random_matrix(rng, rank, columns, p))
        given = in_field(field, matrix)
        reduced, pivots = row_reduce(field, given)
        assert (field.integers(reduced), pivots.tolist()) == plain_echelon_form(matrix, p)
        assert field.integers(given) == (matrix % p).ravel().tolist()


def test_echelon_form(each_prime_field):
    check_echelon_forms(each_prime_field)


@pytest.mark.parametrize("p", [2, 3])
def test_echelon_form_where_pivots_often_vanish(p):
    check_echelon_forms(prime_field(p))


@pytest.mark.parametrize("shape", [(1, 1, 1), (3, 0, 2), (5, 9, 1), (66, 5, 67), (2, 140, 130)], ids=str)
def test_product(each_prime_field, shape):
    field, p, rng = each_prime_field, each_prime_field.characteristic, random.Random(2)
    a, b = random_matrix(rng, *shape[:2], p), random_matrix(rng, *shape[1:], p)
    assert field.integers(field.matmul(in_field(field, a), in_field(field, b))) == (a.dot(b) % p).ravel().tolist()


@pytest.mark.threaded
def test_product_on_threads():
    field = prime_field(32003)
    a, b = (field.random(shape, random.Random(3)) for shape in [(150, 170), (170, 140)])
    with options(threads=3):
        assert np.array_equal(field.matmul(a, b), a @ b % 32003)
