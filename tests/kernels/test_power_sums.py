import random
from itertools import islice, product

import numpy as np
import pytest

import tests.kernels.plain_polynomials as plain
from sympy_sparsefactor._kernels import power_sums
from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._shared.errors import Unlucky

every_prime = pytest.mark.parametrize("p", [*plain.PRIMES, 5, 101, 65537])


def sums_of_powers(nodes, coefficients, count, p):
    terms, sums = list(coefficients), []
    for _ in range(count):
        sums.append(sum(terms) % p)
        terms = [term * node % p for term, node in zip(terms, nodes)]
    return sums


def random_nodes(rng, length, p):
    """Small and consecutive as often as not, since packed exponents are."""
    return rng.sample(range(rng.choice([p, min(p, length + 1)])), min(length, p))


def table(field, rows, width):
    return field.elements(c for row in rows for c in row + [0] * (width - len(row))).reshape(len(rows), width)


@every_prime
@pytest.mark.parametrize("lengths", [[], [0, 0], [1], [2] * 200, [*range(12)] * 20, [8] * 37 + [33, 70, 70], [270, 3]])
def test_terms_come_back(p, lengths):
    rng, field = random.Random(p), prime_field(p)
    nodes = [random_nodes(rng, length, p) for length in lengths]
    coefficients = [[[rng.randrange(1, p) for _ in row] for _ in range(2)] for row in nodes]
    count = 2 * max(lengths, default=0) + rng.randrange(1, 4)
    sums = [sums_of_powers(row, side, count, p) for row, sides in zip(nodes, coefficients) for side in sides]
    sequences = table(field, sums, count).reshape(len(nodes), 2, count)

    found, polynomials = power_sums.recurrences(field, sequences[:, 0])
    assert found.tolist() == [len(row) for row in nodes]
    masters = [plain.product([[-node % p, 1] for node in row], p) for row in nodes]
    assert np.array_equal(polynomials, table(field, masters, count // 2 + 1))

    roots = iter(field.integers(power_sums.roots(field, polynomials, found, rng)))
    assert [sorted(next(roots) for _ in row) for row in nodes] == [sorted(row) for row in nodes]

    solved = power_sums.solve_vandermonde(
        field, field.elements(node for row in nodes for node in row), found, sequences
    )
    assert field.integers(solved) == [c for sides in coefficients for pair in zip(*sides) for c in pair]


@pytest.mark.parametrize(("p", "count"), [(2, 0), (2, 1), (2, 8), (2, 9), (3, 6)])
def test_complexity_of_every_short_sequence(p, count):
    def annihilates(poly, terms):
        windows = (terms[i : i + len(poly)] for i in range(count - len(poly) + 1))
        return all(sum(c * term for c, term in zip(poly, window)) % p == 0 for window in windows)

    field, sequences = prime_field(p), [list(terms) for terms in product(range(p), repeat=count)]
    settling = [[*low, 1] for degree in range((count + 1) // 2) for low in product(range(p), repeat=degree)]
    for terms, length, poly in zip(sequences, *power_sums.recurrences(field, table(field, sequences, count))):
        expected = next((candidate for candidate in settling if annihilates(candidate, terms)), None)
        if expected is None:
            assert 2 * length >= count
        else:
            assert (length, plain.trim(field.integers(poly))) == (len(expected) - 1, expected)


@every_prime
def test_roots_must_be_distinct_and_in_the_field(p):
    rng, field = random.Random(p), prime_field(p)
    nonresidue = next((c for c in range(2, p) if pow(c, p // 2, p) != 1), None)
    irreducible = [1, 1, 1] if p == 2 else [p - nonresidue, 0, 1]
    for bad, extra in product([irreducible, [0, 0, 1], [1, 2 % p, 1]], [0, 1, 9]):
        rows = [[0, 1, 1], plain.product([bad, *([node, 1] for node in random_nodes(rng, extra, p))], p)]
        with pytest.raises(Unlucky):
            power_sums.roots(field, table(field, rows, 12), np.array([len(row) - 1 for row in rows]), rng)


@pytest.mark.parametrize("length", [2, 9, 1500])
def test_equal_nodes_are_unlucky(length):
    rng, field = random.Random(length), prime_field(plain.LIFTING_PRIME)
    nodes = field.random(length, rng)
    nodes[-1] = nodes[0]
    with pytest.raises(Unlucky):
        power_sums.solve_vandermonde(field, nodes, np.array([length]), field.random((1, 1, length), rng))


@pytest.mark.parametrize("lengths", [[-1, 3], [4, 0], [2], [1, 2]])
def test_lengths_must_fit(lengths):
    field = prime_field(101)
    with pytest.raises(ValueError, match="lengths"):
        power_sums.solve_vandermonde(field, field.elements([1, 2]), np.array(lengths), field.zeros((2, 1, 3)))


@pytest.mark.parametrize("p", [2, 3, 32003, 12289, plain.LIFTING_PRIME, 2**61 - 1, 29 * 2**57 + 1])
@pytest.mark.parametrize(
    ("lengths", "count"), [([], 3), ([4], 0), ([3, 0, 70, 1], 1), ([5000, 2], 13), ([2501, 0, 9], 2500), ([6700], 4096)]
)
def test_evaluation(p, lengths, count):
    rng, field = random.Random(p), prime_field(p)
    starts, ratios = field.random(sum(lengths), rng), field.random(sum(lengths), rng)
    ratios[:1] = 0
    sums = power_sums.evaluate(field, starts, ratios, np.array(lengths, np.int64), count)
    assert sums.shape == (len(lengths), count)
    terms = zip(field.integers(starts), field.integers(ratios))
    # One random combination of a row's sums tests them all.
    z = rng.randrange(p)
    for row, length in zip(sums, lengths):
        expected = 0
        for start, ratio in islice(terms, length):
            step = ratio * z % p
            expected += start * (count if step == 1 else (pow(step, count, p) - 1) * pow(step - 1, -1, p))
        assert sum(c * pow(z, j, p) for j, c in enumerate(field.integers(row))) % p == expected % p


@pytest.mark.parametrize("lengths", [[512], [513, 5, 1024], [2049], [1087, 1088, 1089], [9000]])
def test_long_rows_of_weights(lengths):
    rng, field, lengths = random.Random(0), prime_field(plain.LIFTING_PRIME), np.array(lengths)
    nodes, coefficients = field.random(lengths.sum(), rng), field.random((lengths.sum(), 3), rng)
    nodes[7] = 0
    sequences = np.stack(
        [power_sums.evaluate(field, side, nodes, lengths, max(lengths)) for side in coefficients.T], axis=1
    )
    assert np.array_equal(power_sums.solve_vandermonde(field, nodes, lengths, sequences), coefficients)


def test_a_long_recurrence_and_its_roots():
    rng, field, lengths = random.Random(0), prime_field(plain.LIFTING_PRIME), np.array([1024, 700])
    nodes = field.random(lengths.sum(), rng)
    sequences = power_sums.evaluate(field, field.random(len(nodes), rng), nodes, lengths, 2050)
    found, polynomials = power_sums.recurrences(field, sequences)
    assert found.tolist() == lengths.tolist()
    assert sorted(power_sums.roots(field, polynomials, found, rng)) == sorted(nodes)


@every_prime
@pytest.mark.parametrize("length", [0, 1, 2, 5, 37])
def test_vandermonde_inverse(p, length):
    rng, field = random.Random(p), prime_field(p)
    nodes = random_nodes(rng, length, p)
    coefficients = [rng.randrange(p) for _ in nodes]
    inverse = power_sums.vandermonde_inverse(field, field.elements(nodes))
    sums = field.elements(sums_of_powers(nodes, coefficients, len(nodes), p))
    assert field.integers(field.matmul(inverse, sums)) == coefficients
    if nodes:
        with pytest.raises(Unlucky):
            power_sums.vandermonde_inverse(field, field.elements([*nodes, nodes[0]]))
