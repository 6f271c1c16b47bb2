"""The passes over a polynomial's terms, against plain Python."""

import random
from math import prod
from operator import mul

import numpy as np
import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._kernels import evaluation, power_sums
from sympy_sparsefactor._kernels.evaluation import Axis, Progression, evaluate, integer_image, term_values, top_face
from sympy_sparsefactor._kernels.primes import first_field
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._shared.errors import Unlucky
from sympy_sparsefactor._steps.images import weights as weight_search

# Variables, degree, terms and coefficient bits: one word and several, around a chunk of 256 terms, and 31-bit fields.
SHAPES = [(1, 1, 2, 1), (2, 9, 40, 62), (3, 300, 257, 64), (30, 5, 30, 200), (70, 1, 9, 3), (3, 2**31 - 1, 12, 10)]


def dot(a, b):
    return sum(map(mul, a, b))


def random_poly(rng, nvars, degree, terms, bits):
    def exponent():
        return rng.choice([0, degree, rng.randint(0, degree), rng.randint(0, degree)])

    mapping = {
        tuple(exponent() for _ in range(nvars)): rng.choice([-1, 1]) * rng.randint(1, 2**bits) for _ in range(terms)
    }
    return Packed.from_dict(nvars, mapping)


def covering_axis(f, weights):
    degrees = [dot(weights, monomial) for monomial in f.to_dict()]
    return Axis(np.array(weights), -min(degrees), max(degrees) - min(degrees) + 1)


def plain_values(terms, start, ratios, additive, divisor, p):
    """Each term's start and ratio."""

    def value(point, monomial):
        return prod(pow(a, e, p) for a, e in zip(point, monomial))

    pairs = [(c * value(start, m) % p, (dot if additive else value)(ratios, m) % p) for m, c in terms]
    if divisor < 0:
        return pairs
    first, step = pairs[divisor]
    return [(s * pow(first, -1, p) % p, (r - step if additive else r * pow(step, -1, p)) % p) for s, r in pairs]


def random_progression(field, nvars, additive, rng):
    start, ratios = ([rng.randrange(1, field.characteristic) for _ in range(nvars)] for _ in range(2))
    return (start, ratios, additive), Progression(field.elements(start), field.elements(ratios), additive)


@pytest.mark.parametrize("additive", [False, True])
def test_evaluate_along_a_long_progression(additive, monkeypatch):
    field, rng, steps = first_field(), random.Random(0), range(7, 2607)
    f, p = random_poly(rng, 3, 3000, 16000, 70), first_field().characteristic
    terms, columns = list(f.to_dict().items()), Axis(np.array([1, 0, 1]), 1, 2)
    monkeypatch.setattr(evaluation, "_SORTED_AT_ONCE", 5500)
    assert power_sums.is_quasi_linear(min(len(f), 5500) // columns.size, len(steps))
    plain, progression = random_progression(field, 3, additive, rng)
    found = evaluate(field, f.view, progression, columns=columns, steps=steps, divisor=5)
    values = plain_values(terms, *plain, 5, p)
    for j in (0, 1234, len(steps) - 1):
        expected = [0, 0]
        for (m, _), (start, ratio) in zip(terms, values):
            expected[(m[0] + m[2] + 1) % 2] += start * pow(ratio, steps[j], p)
        assert field.integers(found[:, 0, j]) == [value % p for value in expected]


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_evaluate(each_prime_field, shape):
    field, p, rng = each_prime_field, each_prime_field.characteristic, random.Random(str(shape))
    f = random_poly(rng, *shape)
    terms = list(f.to_dict().items())
    for case, steps in enumerate([range(1), range(1), range(1), range(1, 2), range(8), range(5, 24), range(3)]):
        plain, progression = random_progression(field, f.nvars, case % 2 == 1, rng)
        has_rows = case % 3 > 0 and shape[1] < 1000
        row_weights = [rng.randint(-1, 2) * has_rows for _ in range(f.nvars)]
        column_weights = [rng.randint(-9, 9) for _ in range(f.nvars)]
        rows = covering_axis(f, row_weights)
        columns = Axis(np.array(column_weights), rng.randint(-20, 20), rng.choice([2, 5, 12]) if case > 1 else 1)
        divisor = rng.choice([-1, rng.randrange(len(f))])
        expected = np.zeros((columns.size, rows.size, len(steps)), object)
        for (m, _), (start, ratio) in zip(terms, plain_values(terms, *plain, divisor, p)):
            cell = (dot(column_weights, m) + columns.offset) % columns.size, dot(row_weights, m) + rows.offset
            expected[cell] += np.array([start * pow(ratio, j, p) for j in steps], object)
        found = evaluate(field, f.view, progression, rows, columns, steps, divisor)
        assert field.integers(found) == (expected % p).ravel().tolist()


def test_unreduced_sums_of_extreme_coefficients(each_prime_field):
    """Many terms to a cell, for each size of the first group of windows, and with leading windows that chunks share."""
    field, p, rng = each_prime_field, each_prime_field.characteristic, random.Random(1)
    for nvars, bits in (1, 63), (2, 127), (3, 63), (4, 127), (5, 63), (7, 127), (8, 63), (20, 63):
        ends = rng.choice([[-(2**bits)], [2**bits - 1], [-(2**bits), 2**bits - 1, -1, 1]])
        monomials = [(rng.randrange(2), *(rng.randrange(32) for _ in range(nvars))) for _ in range(600)]
        f = Packed.from_dict(nvars + 1, {m: rng.choice(ends) for m in monomials})
        plain, progression = random_progression(field, f.nvars, False, rng)
        rows, columns = covering_axis(f, [1] + [0] * nvars), Axis(np.array([0] * nvars + [1]), 0, 3)
        expected = np.zeros((3, 2), object)
        for m, (start, _) in zip(f.to_dict(), plain_values(list(f.to_dict().items()), *plain, -1, p)):
            expected[m[-1] % 3, m[0]] += start
        assert field.integers(evaluate(field, f.view, progression, rows, columns)) == (expected % p).ravel().tolist()
        assert field.integers(evaluate(field, f.view, progression)) == [expected.sum() % p]


@pytest.mark.parametrize("shape", SHAPES, ids=str)
@pytest.mark.parametrize("additive", [False, True])
def test_term_values(each_prime_field, shape, additive):
    field, p, rng = each_prime_field, each_prime_field.characteristic, random.Random(str(shape))
    f = random_poly(rng, *shape)
    plain, progression = random_progression(field, f.nvars, additive, rng)
    for coefficients, divisor in (None, -1), (f.coefficients(), len(f) - 1):
        terms = zip(f.to_dict(), coefficients or [1] * len(f))
        found = term_values(field, f.exponents(), progression, coefficients and field.elements(coefficients), divisor)
        assert list(zip(*map(field.integers, found))) == plain_values(terms, *plain, divisor, p)


def test_a_term_outside_the_rows_is_refused():
    field, f = first_field(), Packed.from_dict(2, {(3, 0): 1, (0, 1): 1})
    for rows in Axis(np.array([1, 0]), 0, 3), Axis(np.array([1, 0]), -1, 4):
        with pytest.raises(OverflowError):
            evaluate(field, f.view, Progression(field.ones(2)), rows)
        with pytest.raises(OverflowError):
            integer_image(f.view, [2, 3], rows, 64)


def test_a_vanishing_divisor_is_unlucky():
    field, f = first_field(), Packed.from_dict(2, {(3, 0): 1, (0, 1): 1})
    with pytest.raises(Unlucky):
        evaluate(field, f.view, Progression(field.elements([0, 5])), divisor=0)


@pytest.mark.parametrize("shape", SHAPES[:-1], ids=str)
def test_integer_image(shape):
    rng = random.Random(str(shape))
    f = random_poly(rng, *shape)
    for point_bits in 1, 9, 33, 63:
        point = [rng.choice([0, 1, -1, 2**point_bits - 1, -rng.randint(1, 2**point_bits)]) for _ in range(f.nvars)]
        weights = [rng.randint(-1, 1) for _ in range(f.nvars)]
        rows = covering_axis(f, weights)
        values = {m: c * prod(map(pow, point, m)) for m, c in f.to_dict().items()}
        expected = [0] * rows.size
        for m, value in values.items():
            expected[dot(weights, m) + rows.offset] += value
        assert integer_image(f.view, point, rows, sum(map(abs, values.values())).bit_length()) == expected


@pytest.mark.parametrize("shape", [*SHAPES, (12, 1, 900, 1)], ids=str)
def test_top_face(shape):
    rng = random.Random(str(shape))
    f = random_poly(rng, *shape)
    for reach in 0, 1, 1, 10**6:
        weights = [rng.randint(-reach, reach) for _ in range(f.nvars)]
        degrees = [dot(weights, m) for m in f.to_dict()]
        highest = max(degrees)
        top = [i for i, degree in enumerate(degrees) if degree == highest]
        face = top_face(f.view, np.array(weights))
        assert (*face[:3], face.indices.tolist()) == (min(degrees), highest, len(top), top[:256])


@pytest.mark.threaded
def test_threads_give_what_numpy_does():
    """With ratios of 1 and 2 and starts of 1, the values are plain sums of small integers."""
    generator, field = np.random.default_rng(0), first_field()
    f = Packed.from_terms(generator.integers(0, 16, (500_000, 6)), generator.integers(1, 100, 500_000))
    exponents, coefficients, weights = f.exponents(), np.array(f.coefficients()), np.array([0, 0, 0, 1, -1, 2])
    degrees = exponents @ weights
    progression = Progression(field.ones(6), field.elements([1, 1, 2, 1, 1, 1]))
    with options(threads=3):
        face = top_face(f.view, weights)
        table = evaluate(field, f.view, progression, Axis(weights, 15, 61), steps=range(2))
        value = evaluate(field, f.view, progression)
    top = np.flatnonzero(degrees == 45)
    assert (*face[:3], face.indices.tolist()) == (-15, 45, len(top), top[:256].tolist())
    for j in range(2):
        assert table[0, :, j].tolist() == np.bincount(degrees + 15, coefficients << j * exponents[:, 2]).tolist()
    assert field.integers(value) == [coefficients.sum()]


@pytest.mark.parametrize("shape", [*SHAPES, (12, 1, 900, 1)], ids=str)
def test_a_face_from_the_extents(shape, monkeypatch):
    monkeypatch.setattr(weight_search, "_SEARCHED_AT_ONCE", 100)
    f = random_poly(random.Random(str(shape)), *shape)
    for side, variable in (0, 0), (1, 0), (0, f.nvars - 1), (1, f.nvars // 2):
        found = weight_search._end_face(f, side, variable)
        expected = top_face(f.view, (1 - 2 * side) * (np.arange(f.nvars) == variable))
        assert (*found[:3], found.indices.tolist()) == (*expected[:3], expected.indices.tolist())


@pytest.mark.parametrize("nvars, bits", [(2, 9), (6, 5), (9, 4), (9, 7), (20, 4)])
def test_a_long_input_with_wide_windows(nvars, bits):
    field, rng = first_field(), np.random.default_rng(nvars)
    exponents = rng.integers(0, 2**bits, (140_000, nvars))
    f, p = Packed.from_terms(exponents, rng.integers(1, 1000, len(exponents))), field.characteristic
    # At the point 1 the first sum of an additive progression is a linear form in the exponents.
    ratios, coefficients = rng.integers(0, 100, nvars), f.limbs[:, 0].view(np.int64)
    along = Progression(field.ones(nvars), field.elements(ratios.tolist()), True)
    sums = [int(coefficients @ (f.exponents() @ ratios) ** j) % p for j in range(2)]
    assert field.integers(evaluate(field, f.view, along, steps=range(2))) == sums
    signs = 1 - 2 * (f.exponents().sum(axis=1) % 2)
    assert field.integers(evaluate(field, f.view, Progression(field.elements([-1] * nvars)))) == [
        int(coefficients @ signs) % p
    ]
