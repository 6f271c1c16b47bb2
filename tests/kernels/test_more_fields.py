"""Large prime fields and extension fields, against arithmetic in plain Python."""

import random
from functools import cache, reduce

import gmpy2
import numpy as np
import pytest

from sympy_sparsefactor._kernels import polynomials, power_sums, univariate
from sympy_sparsefactor._kernels.extension_fields import BinaryField, Tower, _tower, extension_field
from sympy_sparsefactor._kernels.field import Field, prime_field
from sympy_sparsefactor._kernels.instruction_sets import AVAILABLE
from sympy_sparsefactor._kernels.logarithms import logarithm_base
from sympy_sparsefactor._kernels.native import ffi, lib, pointer, words

LARGE = [2**62 + 135, 2**64 - 59, 2**64 + 13, 2**127 - 1, 2**128 - 159, 2**192 - 237, 2**255 - 19, 2**521 - 1]
EXTENSIONS = [(3, 20), (3, 30), (3, 45), (5, 30), (7, 30), (37, 45), (101, 30), (191, 45), (1009, 45), (32003, 20),
              (32003, 30), (32003, 45), (2**21 + 17, 45), (2**31 - 1, 45), (2**62 - 57, 70),
              (13, 22), (29, 22), (127, 22), (829, 22), (46337, 22)]  # fmt: skip
# (p, base degree, height): each table of vector operations, and the limits of their digits and sums.
VECTOR_TOWERS = [(8388593, 1, 2), (1009, 1, 3), (32749, 1, 4), (2039, 1, 5), (13, 1, 6), (3, 8, 2), (3, 7, 3),
                 (7, 5, 2), (5, 5, 3), (13, 4, 2), (181, 2, 3)]  # fmt: skip


def tower(p, base_degree, height, name):
    return Tower(p, base_degree, height, _tower(p, base_degree, height).constant, name)


FIELDS = [
    *((tower, *shape, name) for shape in VECTOR_TOWERS for name in AVAILABLE),
    *((prime_field, p) for p in LARGE),
    *((extension_field, p, 2**bits) for p, bits in EXTENSIONS),
    *((BinaryField, degree, name) for degree in (30, 60) for name in AVAILABLE),
]


@pytest.fixture(params=FIELDS, ids=lambda recipe: "-".join(map(str, recipe[1:]))[:40])
def field(request):
    return request.param[0](*request.param[1:])


class Residues:
    def __init__(self, p):
        self.order = p

    def add(self, a, b, sign=1):
        return (a + sign * b) % self.order

    def multiply(self, a, b):
        return a * b % self.order

    def element(self, rng):
        return rng.choice([0, 1, self.order - 1, self.order - 1, *(rng.randrange(self.order) for _ in range(4))])


class Quotient:
    """base[y] / (y^len(tail) - tail), with the coefficients as the digits of an integer."""

    def __init__(self, base, radix, tail):
        self.base, self.radix, self.tail = base, radix, tail

    def split(self, a):
        return [a // self.radix**i % self.radix for i in range(len(self.tail))]

    def join(self, digits):
        return sum(digit * self.radix**i for i, digit in enumerate(digits))

    def add(self, a, b, sign=1):
        return self.join(self.base.add(c, d, sign) for c, d in zip(self.split(a), self.split(b)))

    def multiply(self, a, b):
        base, total, b = self.base, [0] * len(self.tail), self.split(b)
        for c in reversed(self.split(a)):
            carried = [base.add(d, base.multiply(total[-1], t)) for d, t in zip([0, *total], self.tail)]
            total = [base.add(d, base.multiply(c, e)) for d, e in zip(carried, b)]
        return self.join(total)

    def element(self, rng):
        digit = self.base.element(rng)
        return self.join(digit if rng.random() < 0.5 else self.base.element(rng) for _ in self.tail)


def reference(field):
    p = field.characteristic
    base = Residues(p)
    if field.degree == 1:
        return base
    if p == 2:
        return Quotient(base, 2, [1, 1, *[0] * (field.degree - 2)])
    digits = field.degree // field.height
    if digits > 1:
        (tail,) = field.integers(field.power(array(field, [p]), digits))
        base = Quotient(base, p, [tail // p**i % p for i in range(digits)])
    return Quotient(base, 2 ** (64 * field.words // field.height), [field.constant, 1, *[0] * (field.height - 2)])


def array(field, values):
    return np.frombuffer(b"".join(v.to_bytes(8 * field.words, "little") for v in values), field.dtype).copy()


def extreme_elements(field, rng, n):
    draw = cache(lambda _: reference(field).element(rng))
    kinds = rng.choice([1, 50])
    return array(field, [draw(rng.randrange(kinds)) for _ in range(n)])


def test_elementwise(field):
    rng, plain = random.Random(1), reference(field)
    a, b = ([plain.element(rng) for _ in range(42)] for _ in range(2))
    x, y = array(field, a), array(field, b)
    assert field.integers(field.add(x, y)) == list(map(plain.add, a, b))
    assert field.integers(field.subtract(x, y)) == [plain.add(i, j, -1) for i, j in zip(a, b)]
    assert field.integers(field.multiply(x, y)) == list(map(plain.multiply, a, b))
    assert field.nonzero(x.reshape(6, 7).T).T.ravel().tolist() == [i != 0 for i in a]
    assert field.in_prime_field(x).tolist() == [i < field.characteristic for i in a]
    for unit in x[field.nonzero(x)].reshape(-1, 1):
        assert field.integers(field.multiply(unit, field.invert(unit))) == [1]


def test_random_elements_fill_the_field(field):
    x = field.random(300, random.Random(2))
    assert len(set(field.integers(x))) >= 298
    assert field.integers(field.power(x, field.order)) == field.integers(x)
    assert field.in_prime_field(x).sum() <= 3 or field.degree == 1
    assert 100 < field.integers(field.power(x, (field.order - 1) // 2)).count(1) < 200 or field.characteristic == 2


def test_sums_of_products(field):
    rng = random.Random(3)
    for count in [0, 1, 1, 2, 7, 13, 30, 64, 700]:
        rows, lanes = rng.choice([1, 3, 6]), rng.choice([1, 1, 4, 5])
        a_step, b_step = rng.choice([1, -lanes, rows * lanes]), rng.choice([1, -lanes])
        a_at, b_at = max(0, -a_step * count), max(0, -b_step * count)
        a = extreme_elements(field, rng, abs(a_step) * count + rows * lanes)
        b = extreme_elements(field, rng, abs(b_step) * count + lanes)
        before, sums = extreme_elements(field, rng, rows * lanes), field.zeros(rows * lanes)
        for k in range(count):
            left, right = a[a_at + k * a_step :][: rows * lanes], b[b_at + k * b_step :][:lanes]
            sums = field.add(sums, field.multiply(left, np.tile(right, rows)))
        x, y = words(a) + a_at * field.words, words(b) + b_at * field.words
        shape = ffi.new("sf_products *", (x, y, a_step, b_step, count, rows, lanes))
        expected = {
            lib.SF_SET: sums,
            lib.SF_ADD: field.add(before, sums),
            lib.SF_SUBTRACT: field.subtract(before, sums),
        }
        for mode, values in expected.items():
            out = before.copy()
            field.c.ops.sum_products(words(out), mode, shape, field.c)
            assert field.integers(out) == field.integers(values)


def test_longest_unreduced_sums(field):
    """All digits at their largest, in the operands and then in the products."""
    plain, count = reference(field), 5000

    def largest(ring):
        return ring.order - 1 if isinstance(ring, Residues) else ring.join([largest(ring.base)] * len(ring.tail))

    ones = plain.join([1] * len(plain.tail)) if field.degree > 1 else 1
    for other in largest(plain), ones:
        a, b = array(field, [largest(plain)] * count), array(field, [other] * count)
        expected = plain.multiply(plain.multiply(largest(plain), other), count % field.characteristic)
        assert field.integers(field.matmul(a[None], b)) == [expected]
        for terms in 16, count:
            out, shape = field.zeros(4), ffi.new("sf_products *", (words(a), words(b), 0, 0, terms, 4, 1))
            field.c.ops.sum_products(words(out), lib.SF_SET, shape, field.c)
            each = plain.multiply(plain.multiply(largest(plain), other), terms % field.characteristic)
            assert field.integers(out) == [each] * 4


@pytest.mark.parametrize("limbs", [1, 2, 5, 70])
def test_from_integers(field, limbs):
    rng, p, top = random.Random(4), field.characteristic, 2 ** (64 * limbs - 1)
    values = [0, -1, top - 1, -top, p % top, -(p % top), *(rng.randrange(-top, top) for _ in range(20))]
    data = np.frombuffer(b"".join(value.to_bytes(8 * limbs, "little", signed=True) for value in values), "<u8")
    out = field.ones(len(values))
    field.c.ops.from_integers(words(out), words(data), limbs, len(values), field.c)
    assert field.integers(out) == field.integers(field.elements(values)) == [value % p for value in values]


@pytest.mark.parametrize("width", [1, 8, 40, 136])
def test_scattered_powers(field, width):
    rng = random.Random(5)
    for n, cell_count in [(0, 1), (3, 2), (300, 3), (70, 50)]:
        starts, ratios = field.random(n, rng), extreme_elements(field, rng, n)
        cells = [rng.randrange(cell_count) for _ in range(n)]
        expected, table = field.zeros((cell_count, width)), field.zeros((cell_count, width))
        for cell, row in zip(cells, field.geometric(ratios, width, starts).T):
            expected[cell] = field.add(expected[cell], row)
        terms = pointer(np.array(cells, np.uint32)), words(starts), words(ratios)
        field.c.ops.scatter_powers(words(table), width, *terms, n, field.c)
        field.c.ops.settle(words(table), table.size, field.c)
        assert field.integers(table) == field.integers(expected)


def test_polynomial_kernels(field):
    rng = random.Random(6)

    def product(factors):
        return reduce(lambda a, b: polynomials.multiply(field, a, b), factors)

    a, b, c = (np.concatenate([field.random(n, rng), field.ones(1)]) for n in (3, 5, 6))
    assert field.integers(polynomials.gcd(field, product([a, b]), product([a, c]))) == field.integers(a)
    f = product([a, a, b, c])
    factors = univariate.factor(field, f, rng)
    assert len(factors) >= 3
    assert field.integers(product(g for g, k in factors for _ in range(k))) == field.integers(f)
    nodes, weights = field.random(9, rng), field.random(9, rng)
    sums = field.matmul(field.geometric(nodes, 20), weights)[None]
    lengths, generators = power_sums.recurrences(field, sums)
    assert sorted(field.integers(power_sums.roots(field, generators, lengths, rng))) == sorted(field.integers(nodes))
    assert field.integers(power_sums.solve_vandermonde(field, nodes, lengths, sums[None])) == field.integers(weights)
    base = logarithm_base(field)
    exponents = [rng.randrange(min(base.capacity, 2**62)) for _ in range(3)]
    assert base.logarithms(np.concatenate([field.power(base.base, k) for k in exponents])).tolist() == exponents


def test_every_small_prime_has_its_extensions():
    rng = random.Random(7)
    for p in [2, 3, 5, 7, 11, 13, 17, 31, 47, 67, 181, 257, 509, 1021, 4093, 65521, 65537, 2**24 + 43, 2**32 + 15]:
        for bits in 20, 30, 37, 48:
            field = extension_field(p, 2**bits)
            assert field is extension_field(p, 2**bits) and field.characteristic == p and field.order >= 2**bits
            x = field.random(20, rng)
            assert field.integers(field.power(x, field.order)) == field.integers(x)


def test_fields_are_told_from_other_rings():
    for height in 2, 3, 4, 6:
        for constant in range(1, 11):
            poly = prime_field(11).elements([-constant, -1, *[0] * (height - 2), 1])
            irreducible = [len(g) for g, _ in univariate.factor(prime_field(11), poly, random.Random(0))] == [
                height + 1
            ]
            assert Tower(11, 1, height, constant).is_field() == irreducible


def test_limits():
    p = 2**4423 - 1
    x = Field(p).elements([3**2000])
    assert Field(p).integers(Field(p).invert(x)) == [gmpy2.invert(3**2000, p)]
    with pytest.raises(ValueError, match="limit of 8,192 bits"):
        prime_field(2**9689 - 1)
    with pytest.raises(ValueError, match="limit"):
        extension_field(3, 2**200)
