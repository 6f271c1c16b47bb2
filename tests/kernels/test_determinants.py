import random

import numpy as np
import pytest

from sympy_sparsefactor._kernels.determinants import determinants
from sympy_sparsefactor._kernels.field import Field
from sympy_sparsefactor._kernels.instruction_sets import AVAILABLE
from sympy_sparsefactor._shared.errors import Unlucky
from sympy_sparsefactor._shared.options import options


def plain_determinant(rows, p):
    value = 1
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0] % p), None)
        if place is None:
            return 0
        pivot, *tail = rows.pop(place)
        value, inverse = (-1) ** place * value * pivot % p, pow(pivot, -1, p)
        rows = [[(a - row[0] * inverse * b) % p for a, b in zip(row[1:], tail)] for row in rows]
    return value


def random_input(field, rng, size, turns, steps, density):
    lengths = np.array([rng.randint(1, 3) * (rng.random() < density) for _ in range(size**2)]).reshape(size, size)
    first, second = field.random((lengths.sum(), turns), rng), field.random((lengths.sum(), steps), rng)
    if rng.random() < 0.5:  # zeros in some lanes only
        second[np.random.default_rng(rng.getrandbits(32)).random(second.shape) < 0.4] = field.zeros(1)
    return lengths, first, second


@pytest.mark.parametrize("instruction_set", AVAILABLE)
@pytest.mark.parametrize("p", [2, 3, 7, 2**50 - 27, 2**62 - 57, 2**89 - 1])
def test_against_plain_elimination(p, instruction_set):
    field, rng = Field(p, instruction_set), random.Random(p)
    for _ in range(25):
        size, (turns, steps) = rng.randint(1, 9), rng.choice([(1, 1), (3, 2), (2, 9), (1, 85), (7, 5), (19, 1), (0, 3)])
        lengths, first, second = random_input(field, rng, size, turns, steps, rng.choice([0.3, 0.6, 1]))
        ends, expected = lengths.cumsum().tolist(), []
        for a in map(field.integers, first.T):
            for b in map(field.integers, second.T):
                entries = [sum(a[c] * b[c] for c in range(start, end)) for start, end in zip([0, *ends], ends)]
                expected.append(plain_determinant([entries[i : i + size] for i in range(0, size**2, size)], p))
        assert field.integers(determinants(field, lengths, first, second)) == expected


@pytest.mark.parametrize("instruction_set", AVAILABLE)
@pytest.mark.parametrize(("size", "sides", "turns", "steps"), [(1, 1, 1, 1), (2, 3, 9, 2), (5, 1, 1, 85), (7, 4, 3, 5)])
def test_numerators_of_cramers_rule(size, sides, turns, steps, instruction_set):
    field, rng, width = Field(p := 2**50 - 27, instruction_set), random.Random(size), size + sides
    lengths = np.array([[int(i == j or rng.random() < 0.6) for j in range(width)] for i in range(size)])
    first, second = field.random((lengths.sum(), turns), rng), field.random((lengths.sum(), steps), rng)
    found = determinants(field, lengths, first, second)
    for turn, step in np.ndindex(turns, steps):
        matrix = np.zeros((size, width), object)
        matrix[lengths > 0] = first[:, turn].astype(object) * second[:, step].astype(object)
        choices = [[side if j == k else j for j in range(size)] for k in range(size) for side in range(size, width)]
        expected = [plain_determinant(matrix[:, columns].tolist(), p) for columns in [list(range(size)), *choices]]
        assert found[:, turn, step].tolist() == expected
    second[0, -1] = 0
    with pytest.raises(Unlucky):
        determinants(field, lengths, first, second)


@pytest.mark.threaded
def test_threads_agree():
    field = Field(101)
    arguments = random_input(field, random.Random(1), 20, 9, 300, 0.5)
    with options(threads=1):
        alone = determinants(field, *arguments)
    with options(threads=3):
        assert np.array_equal(determinants(field, *arguments), alone)
    assert 0 < np.count_nonzero(alone) < alone.size


def test_lengths_must_match():
    field = Field(101)
    with pytest.raises(ValueError, match="lengths"):
        determinants(field, np.ones((2, 2), np.int64), field.ones((3, 1)), field.ones((3, 1)))
