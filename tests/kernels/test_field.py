import random

import numpy as np
import pytest

from sympy_sparsefactor._kernels.native import ffi, lib, pointer, words
from sympy_sparsefactor._shared.errors import Unlucky

from .instruction_sets import NAMES, field_on

PRIMES = [2, 3, 32003, 2**31 - 1, 2**50 - 27, 2**61 - 1, 2**62 - 57]


@pytest.fixture(params=[(p, name) for p in PRIMES for name in NAMES if name == "portable" or 2 < p < 2**50], ids=str)
def field(request):
    return field_on(*request.param)


def residues(rng, p, n):
    """Extremes are as likely as anything else, because they are what overflows."""
    kind = rng.random()
    if kind < 0.2:
        return [p - 1] * n
    return [rng.choice([0, 1, p - 1, p // 2, (p + 1) // 2 % p]) if kind < 0.5 else rng.randrange(p) for _ in range(n)]


def test_elementwise(field):
    rng, p = random.Random(1), field.characteristic
    for n in range(40):
        a, b = residues(rng, p, n), residues(rng, p, n)
        x, y = field.elements(a), field.elements(b)
        assert field.integers(field.add(x, y)) == [(i + j) % p for i, j in zip(a, b)]
        assert field.integers(field.subtract(x, y)) == [(i - j) % p for i, j in zip(a, b)]
        assert field.integers(field.multiply(x, y)) == [i * j % p for i, j in zip(a, b)]
        k = rng.getrandbits(rng.randrange(100))
        assert field.integers(field.power(x, k)) == [pow(i, k, p) for i in a]
        assert field.integers(field.geometric(x, 7, y)) == [
            j * pow(i, k, p) % p for k in range(7) for i, j in zip(a, b)
        ]


def test_inverses(field):
    rng, p = random.Random(2), field.characteristic
    for n in [*range(1, 20), 5000]:
        a = [rng.randrange(1, p) for _ in range(n)]
        assert field.integers(field.invert(field.elements(a))) == [pow(i, -1, p) for i in a]
        a[rng.randrange(n)] = 0
        with pytest.raises(Unlucky):
            field.invert(field.elements(a))


def test_sums_of_products(field):
    rng, p = random.Random(3), field.characteristic
    for _ in range(150):
        count, rows, lanes = rng.randrange(40), rng.choice([1, 1, 3, 5, 37]), rng.choice([1, 1, 2, 4, 9, 16])
        a_step, b_step = rng.choice([1, lanes, -lanes, rows * lanes]), rng.choice([1, lanes, -lanes])
        a_at, b_at = max(0, -a_step * count), max(0, -b_step * count)
        a = residues(rng, p, abs(a_step) * count + rows * lanes)
        b = residues(rng, p, abs(b_step) * count + lanes)
        before = residues(rng, p, rows * lanes)
        sums = [
            sum(a[a_at + k * a_step + i] * b[b_at + k * b_step + i % lanes] for k in range(count))
            for i in range(rows * lanes)
        ]
        x, y = words(field.elements(a)), words(field.elements(b))
        shape = ffi.new("sf_products *", (x + a_at, y + b_at, a_step, b_step, count, rows, lanes))
        for mode, kept, sign in [(lib.SF_SET, 0, 1), (lib.SF_ADD, 1, 1), (lib.SF_SUBTRACT, 1, -1)]:
            out = field.elements(before)
            field.c.ops.sum_products(words(out), mode, shape, field.c)
            assert field.integers(out) == [(kept * old + sign * new) % p for old, new in zip(before, sums)]


@pytest.mark.parametrize("limbs", [1, 2, 5, 64, 150])
def test_from_integers(field, limbs):
    rng, p, top = random.Random(4), field.characteristic, 2 ** (64 * limbs - 1)
    values = [0, -1, top - 1, -top, p, -p, p - 1, *(rng.randrange(-top, top) >> rng.randrange(64) for _ in range(50))]
    data = np.frombuffer(b"".join(value.to_bytes(8 * limbs, "little", signed=True) for value in values), "<u8")
    out = field.empty(len(values))
    field.c.ops.from_integers(words(out), words(data), limbs, len(values), field.c)
    assert field.integers(out) == [value % p for value in values]


@pytest.mark.parametrize("width", [1, 8, 24])
def test_scattered_powers(field, width):
    rng, p = random.Random(5), field.characteristic
    for n, cell_count in [(0, 1), (3, 2), (150, 1), (203, 3), (70, 50)]:
        starts, ratios = residues(rng, p, n), residues(rng, p, n)
        cells = [rng.randrange(cell_count) for _ in range(n)]
        expected = [0] * (cell_count * width)
        for cell, start, ratio in zip(cells, starts, ratios):
            for j in range(width):
                expected[cell * width + j] += start * pow(ratio, j, p)
        table = field.zeros(cell_count * width)
        terms = pointer(np.array(cells, np.uint32)), words(field.elements(starts)), words(field.elements(ratios))
        field.c.ops.scatter_powers(words(table), width, *terms, n, field.c)
        field.c.ops.settle(words(table), table.size, field.c)
        assert field.integers(table) == [value % p for value in expected]
