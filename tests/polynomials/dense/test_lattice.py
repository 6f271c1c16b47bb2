import random
from fractions import Fraction
from itertools import pairwise
from math import gcd
from operator import le

import numpy as np
import pytest
import sympy

from sympy_sparsefactor._kernels.integers import from_integers, to_integers
from sympy_sparsefactor._kernels.lattice import gram_schmidt_bounds, reduce_lattice
from sympy_sparsefactor._polynomials.dense.lattice import lll
from sympy_sparsefactor._polynomials.dense.rational import integer_multiple

P50 = 2**50 - 27


def dot(a, b):
    return sum(x * y for x, y in zip(a, b))


@pytest.mark.parametrize("bits", [3, 30, 52, 63, 400])
def test_lll_reduces_the_same_lattice(bits):
    rng = random.Random(bits)
    for size in range(1, 9):
        rows = [
            [int(i == j) for j in range(size)] + [rng.getrandbits(rng.choice([bits, bits, 2])) for _ in range(2)]
            for i in range(size)
        ]
        reduced, determinants = lll(rows)
        steps = sympy.Matrix(reduced)[:, :size]
        assert abs(steps.det()) == 1 and steps * sympy.Matrix(rows) == sympy.Matrix(reduced)
        orthogonal = []
        for i, row in enumerate(reduced):
            mu = [Fraction(dot(row, b), dot(b, b)) for b in orthogonal]
            orthogonal.append([c - dot(mu, [b[j] for b in orthogonal]) for j, c in enumerate(row)])
            square = dot(orthogonal[i], orthogonal[i])
            assert square == Fraction(int(determinants[i + 1]), int(determinants[i]))
            assert all(2 * abs(m) <= 1 for m in mu)
            assert not i or square >= (Fraction(3, 4) - mu[-1] ** 2) * dot(orthogonal[i - 1], orthogonal[i - 1])


def recovered(vector, modulus):
    unit = pow(vector[0], -1, modulus)
    residues = [c * unit % modulus for c in vector]
    result = integer_multiple(residues, modulus)
    if modulus < 2**62:
        from_array = integer_multiple(np.array(residues, np.uint64), modulus)
        assert result == (None if from_array is None else from_array.tolist())
    else:
        from_limbs = integer_multiple(from_integers(residues), modulus)
        assert result == (None if from_limbs is None else to_integers(from_limbs))
    return result


def random_vector(rng, length, bits):
    vector = [rng.randint(1, 2**bits), *(rng.randint(-(2**bits), 2**bits) for _ in range(length - 1))]
    common = gcd(*vector)
    return [c // common for c in vector]


@pytest.mark.parametrize(
    ("length", "bits", "modulus"),
    [(1, 1, P50), (2, 14, P50), (3, 20, P50), (100, 1, P50), (100, 14, P50), (10, 35, P50), (100, 42, P50),
     (1000, 50, 2**62 - 57), (30, 80, P50**2), (50, 850, P50**20)],
)  # fmt: skip
def test_vectors_come_back(length, bits, modulus):
    rng = random.Random(bits)
    for _ in range(30 if bits < 100 else 3):
        vector = random_vector(rng, length, bits)
        assert recovered(vector, modulus) == vector


def test_structured_vectors_come_back():
    rng = random.Random(1)
    small = random_vector(rng, 200, 8)
    for vector in (
        [1, *(720 * c for c in small)],
        [2**30 + 1, *small],
        [3, *[0] * 500, -7],
        [5, *[6, -6] * 300, 35],
        [1, *(2**20 * c for c in small), 2**10],
    ):
        assert recovered(vector, P50) == vector


def test_large_vectors_are_refused():
    rng = random.Random(2)
    for length in 2, 3, 10, 100:
        assert sum(recovered(random_vector(rng, length, 60), P50) is not None for _ in range(100)) <= 1
    outliers = [[*random_vector(rng, 100, 10), rng.getrandbits(70)] for _ in range(100)]
    assert sum(recovered(vector, P50) is not None for vector in outliers) <= 1


def knapsack_rows(rng, size, bits):
    return [[int(i == j) << 4 for j in range(size)] + [rng.getrandbits(bits)] for i in range(size)]


def exact_squares(rows):
    orthogonal = []
    for row in rows:
        mu = [Fraction(dot(row, b), dot(b, b)) for b in orthogonal]
        orthogonal.append([c - dot(mu, [b[j] for b in orthogonal]) for j, c in enumerate(row)])
    return [dot(b, b) for b in orthogonal]


@pytest.mark.parametrize("bits", [10, 25, 44, 51, 60])
@pytest.mark.parametrize("size", [2, 8, 20])
def test_the_kernel_reduces_and_its_bounds_hold(size, bits):
    rows = knapsack_rows(random.Random(bits), size, bits)
    reduced = reduce_lattice(rows)
    assert (reduced[:, :size] // 16 @ np.array(rows, object)).tolist() == reduced.tolist()
    assert abs(sympy.Matrix(reduced[:, :size] // 16).to_DM().det()) == 1
    for basis in np.array(rows), reduced:
        assert all(map(le, gram_schmidt_bounds(basis), exact_squares(basis.tolist())))
    if bits <= 44:
        squares = exact_squares(reduced.tolist())
        assert all(later > 0.7 * earlier for earlier, later in pairwise(squares))
        assert all(bound > 0.99 * square for bound, square in zip(gram_schmidt_bounds(reduced), squares))


def test_nearly_dependent_rows_get_no_bound():
    assert gram_schmidt_bounds(np.array([[2**55, 1], [2**55, 2]]))[1] == 0
    assert 0.9 < gram_schmidt_bounds(np.array([[2**40, 1], [2**40, 2]]))[1] < 1
