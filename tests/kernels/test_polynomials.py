import random

import numpy as np
import pytest

import tests.kernels.plain_polynomials as plain
from sympy_sparsefactor._kernels import polynomials
from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._shared.errors import Unlucky
from sympy_sparsefactor._shared.options import options

every_prime = pytest.mark.parametrize("p", plain.PRIMES)
DEGREES = [0, 1, 2, 3, 7, 16, 17, 33, 70]


def draw(rng, p, degree):
    return [rng.randrange(p) for _ in range(degree)] + [rng.randrange(1, p)]


def batch(field, polys):
    return np.stack([field.elements(poly) for poly in polys], axis=1)


def lanes_of(field, array):
    return [field.integers(np.ascontiguousarray(lane)) for lane in array.T]


@every_prime
def test_single_arithmetic(p):
    rng, field = random.Random(p), prime_field(p)
    for _ in range(60):
        common = plain.random_poly(rng, rng.choice([0, 0, 1, 9]), p)
        a, b = (plain.multiply(common, plain.random_poly(rng, rng.choice(DEGREES), p), p) for _ in range(2))
        x, y = field.elements(a), field.elements(b)
        assert field.integers(polynomials.multiply(field, x, y)) == plain.multiply(a, b, p)
        assert tuple(map(field.integers, polynomials.divide(field, x, y))) == plain.divide(a, b, p)
        assert field.integers(polynomials.gcd(field, x, y)) == plain.gcd(a, b, p)
        assert field.integers(polynomials.derivative(field, x)) == plain.derivative(a, p)
        if plain.gcd(a, b, p) == [1]:
            inverse = field.integers(polynomials.invert_modulo(field, x, y))
            assert len(inverse) < len(b)
            assert plain.divide(plain.multiply(inverse, a, p), b, p)[1] == plain.divide([1], b, p)[1]
        else:
            with pytest.raises(Unlucky):
                polynomials.invert_modulo(field, x, y)
        assert (field.integers(x), field.integers(y)) == (a, b)


@every_prime
@pytest.mark.parametrize("degrees", [(600, 600), (1023, 1025), (3000, 200), (150, 2048)])
def test_long_products_and_quotients(p, degrees):
    rng, field = random.Random(p), prime_field(p)
    a, b = (plain.random_poly(rng, degree, p) for degree in degrees)
    product = plain.multiply(a, b, p)
    assert field.integers(polynomials.multiply(field, field.elements(a), field.elements(b))) == product
    rest = plain.random_poly(rng, len(b) - 2, p)
    product[: len(rest)] = [(c + d) % p for c, d in zip(product, rest)]
    assert [*map(field.integers, polynomials.divide(field, field.elements(product), field.elements(b)))] == [a, rest]


@pytest.mark.parametrize("p", plain.PRIMES[3:])
@pytest.mark.parametrize("lanes", [1, 2, 5, 8, 16, 19, 64, 300])
def test_batches(p, lanes):
    rng, field = random.Random(lanes), prime_field(p)
    for degrees in [(0, 1, 1), (3, 2, 5), (20, 41, 18)] if lanes < 100 else [(3, 2, 5)]:
        g, u, v = ([plain.random_poly(rng, degree, p) for _ in range(lanes)] for degree in degrees)
        a, b = (polynomials.multiply(field, batch(field, g), batch(field, w)) for w in (u, v))
        assert lanes_of(field, a) == [plain.multiply(*pair, p) for pair in zip(g, u)]
        monic = [plain.monic(poly, p) for poly in g]
        assert lanes_of(field, polynomials.gcd(field, a, b)) == monic
        quotient, remainder = (lanes_of(field, part) for part in polynomials.divide(field, a, batch(field, v)))
        assert [*zip(quotient, remainder)] == [plain.divide(*pair, p) for pair in zip(lanes_of(field, a), v)]
        inverses = lanes_of(field, polynomials.invert_modulo(field, batch(field, u), batch(field, v)))
        assert all(plain.divide(plain.multiply(i, x, p), m, p)[1] == [1] for i, x, m in zip(inverses, u, v))
        parts = polynomials.squarefree(field, polynomials.multiply(field, a, b))
        assert [(lanes_of(field, part), k) for part, k in parts[1:]] == ([(monic, 2)] if degrees[0] else [])
        cube = polynomials.power(field, batch(field, monic), 3)
        assert lanes_of(field, polynomials.root(field, cube, 3)) == monic


@every_prime
@pytest.mark.parametrize(("lanes", "order"), [(1, 1), (1, 700), (3, 33), (5, 100), (40, 9)])
def test_power_series(p, lanes, order):
    rng, field = random.Random(order), prime_field(p)
    a, b = ([draw(rng, p, order - 1)[::-1] for _ in range(lanes)] for _ in range(2))
    products = lanes_of(field, polynomials.multiply(field, batch(field, a), batch(field, b), order))
    assert products == [(plain.multiply(*pair, p) + [0] * order)[:order] for pair in zip(a, b)]
    for f, inverse in zip(a, lanes_of(field, polynomials.reciprocal(field, batch(field, a)))):
        head, *tail = plain.multiply(f, inverse, p)[:order]
        assert head == 1 and not any(tail)


@pytest.mark.parametrize("p", [257, 12289, plain.LIFTING_PRIME, 29 * 2**57 + 1])
@pytest.mark.parametrize("lanes", [1, 3, 16])
def test_transforms_agree_with_plain_products(p, lanes):
    rng, field = random.Random(p), prime_field(p)
    for degrees in [(127, 128), (255, 256), (256, 256), (900, 1100), (5000, 1000)][: 5 if lanes < 16 else 3]:
        a, b = ([plain.random_poly(rng, degree, p) for _ in range(lanes)] for degree in degrees)
        x, y = batch(field, a), batch(field, b)
        product = polynomials.multiply(field, x, y)
        assert lanes_of(field, product) == [plain.multiply(*pair, p) for pair in zip(a, b)]
        assert lanes_of(field, polynomials.multiply(field, y, y)) == [plain.multiply(f, f, p) for f in b]
        quotient, remainder = polynomials.divide(field, product, y)
        assert (lanes_of(field, quotient), len(remainder)) == (a, 0)


@pytest.mark.parametrize("p", [5, 32003, plain.LIFTING_PRIME, 2**61 - 1, 2**64 - 59, 2**89 - 1])
@pytest.mark.parametrize("seed", range(6))
def test_half_gcd_on_a_planted_remainder_sequence(p, seed):
    """The quotients are linear, of mixed degrees, or now and then very long."""
    rng, field = random.Random(f"{p}/{seed}"), prime_field(p).scalar
    older, newer = polynomials.monic(field, field.elements(draw(rng, p, rng.choice([0, 1, 40, 700])))), field.zeros(0)
    common, length = older, rng.choice([400, 1100, 2500])
    while len(older) < length:
        quotient = field.elements(draw(rng, p, rng.choice([[1], [1, 1, 2, 3], [1] * 30 + [35, 90, 400]][seed % 3])))
        older, newer, rest = polynomials.multiply(field, quotient, older), older, newer
        older[: len(rest)] = field.add(older[: len(rest)], rest)
    for pair in (
        (older, newer),
        (newer, older),
        (older, field.add(older, np.concatenate([newer, field.zeros(len(older) - len(newer))]))),
    ):
        assert np.array_equal(polynomials.gcd(prime_field(p), *pair), common)


@pytest.mark.threaded
def test_wide_batch_on_threads():
    rng, field = random.Random(1), prime_field(plain.LIFTING_PRIME)
    g, u, v = (field.random((8, 20001), rng) for _ in range(3))
    a, b = polynomials.multiply(field, g, u), polynomials.multiply(field, g, v)
    with options(threads=3):
        assert np.array_equal(polynomials.gcd(field, a, b), polynomials.monic(field, g))
        b[:, -1] = a[:, -1]
        with pytest.raises(Unlucky):
            polynomials.gcd(field, a, b)


def test_lanes_need_only_agree_in_their_results():
    rng, field = random.Random(2), prime_field(5)
    pairs = [[plain.random_poly(rng, degree, 5) for degree in (9, 8)] for _ in range(40)]
    a, b = zip(*(pair for pair in pairs if len(plain.gcd(*pair, 5)) == 1))
    assert lanes_of(field, polynomials.gcd(field, batch(field, a), batch(field, b))) == [[1]] * len(a)
    with pytest.raises(Unlucky):
        polynomials.gcd(field, batch(field, [[1, 1], [2, 1]]), batch(field, [[1, 1], [1, 1]]))
    with pytest.raises(Unlucky):
        polynomials.divide(field, batch(field, [[1, 1], [2, 1]]), batch(field, [[1, 1], [1, 1]]))


def test_zero():
    field = prime_field(7)
    zero, a = field.elements([]), field.elements([2, 4])
    assert len(polynomials.multiply(field, zero, a)) == len(polynomials.gcd(field, zero, zero)) == 0
    assert field.integers(polynomials.gcd(field, zero, a)) == field.integers(polynomials.gcd(field, a, zero)) == [4, 1]
    assert [len(part) for part in polynomials.divide(field, zero, a)] == [0, 0]
    with pytest.raises(ZeroDivisionError):
        polynomials.divide(field, a, zero)
    with pytest.raises(Unlucky):
        polynomials.invert_modulo(field, zero, a)


@every_prime
def test_squarefree_and_root(p):
    rng, field = random.Random(p), prime_field(p)
    for _ in range(40):
        powers = [[plain.random_poly(rng, rng.randrange(4), p, True)] * rng.choice([1, 2, 3, 4, 6, 9]) for _ in "abc"]
        a = plain.product(sum(powers, []), p)  # noqa: RUF017
        parts = [(field.integers(part), k) for part, k in polynomials.squarefree(field, field.elements(a))]
        assert plain.product([part for part, k in parts for _ in range(k)], p) == a
        assert [k for _, k in parts] == sorted({k for _, k in parts})
        radical = plain.product([part for part, _ in parts], p)
        assert plain.gcd(radical, plain.derivative(radical, p), p) == [1]
        for k in (2, 3):
            power = plain.product([a] * k, p)
            assert field.integers(polynomials.root(field, field.elements(power), k)) == a
            other = plain.multiply(power, [0] * (k - 1) + [1, 1], p)
            assert polynomials.root(field, field.elements(other), k) is None
