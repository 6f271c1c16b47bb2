import random
from math import gcd, prod

import numpy as np
import pytest

from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._polynomials.packed.small import is_evidently_irreducible
from sympy_sparsefactor._steps.reductions.exponent_lattice import compress, direction


def poly(terms, modulus=0):
    """Without monomial content."""
    low = [min(column) for column in zip(*terms)]
    return Packed.from_dict(len(low), {tuple(a - b for a, b in zip(e, low)): c for e, c in terms.items()}, modulus)


def times(f, g):
    product = {}
    for a, c in f.to_dict().items():
        for b, d in g.to_dict().items():
            e = tuple(i + j for i, j in zip(a, b))
            product[e] = product.get(e, 0) + c * d
    return Packed.from_dict(f.nvars, product)


def on_lattice(rng, basis, count, degree):
    points = [[rng.randint(0, degree) for _ in basis] for _ in range(count)]
    return poly({tuple(map(int, np.dot(point, basis))): rng.randint(1, 99) for point in points})


def test_direction():
    line = {(3 * k, 0, 4000 - 2 * k): 1 for k in range(0, 2000, 2)}
    assert direction(poly(line)).tolist() == [3, 0, -2]
    assert direction(poly({**line, (7, 0, 1): 1})) is None
    assert direction(poly({**line, (6, 1, 3996): 1})) is None
    assert direction(poly({(0, 2**31 - 2): 1, (0, 0): 1})).tolist() == [0, 1]
    assert direction(poly({(1, 0): 1, (0, 1): 1, (0, 0): 1})) is None
    assert direction(poly({(1, 2): 1})) is None


def test_high_degrees_become_tiny():
    f = poly({(1000000, 1): 1, (999999, 1): 2, (0, 0): 3})
    small = compress(f, saturated=True)
    assert small.unimodular and small.poly.extents.high.tolist() == [1, 1]
    assert small.expand(small.poly) == f


def test_deflation_needs_permission():
    f = poly({(2 * i, 3 * j): 1 + i + j for i in range(4) for j in range(4)})
    assert compress(f, saturated=True) is None
    small = compress(f, saturated=False)
    assert not small.unimodular and small.poly == poly({(i, j): 1 + i + j for i in range(4) for j in range(4)})


@pytest.mark.parametrize("nvars", [2, 7, 45])
def test_homogeneous_loses_its_last_variable(nvars):
    rng = random.Random(nvars)
    terms = {tuple(map(rng.choices(range(nvars), k=9).count, range(nvars))): k + 1 for k in range(3000)}
    small = compress(poly(terms), saturated=True)
    assert small.poly == poly({e[:-1]: c for e, c in terms.items()})
    assert small.expand(small.poly) == poly(terms)


@pytest.mark.parametrize("saturated", [False, True])
def test_one_term_outside_the_sample_counts(saturated):
    terms = {(2 * i, 2 * j, 800 - 2 * i - 2 * j): 1 for i in range(200) for j in range(200)}
    assert compress(poly(terms), saturated).poly.nvars == 2
    assert compress(poly({**terms, (33, 33, 734): 1}), saturated).unimodular
    f = poly({**terms, (33, 33, 33): 1})
    small = compress(f, saturated)
    assert small is None or (small.poly.nvars == 3 and small.expand(small.poly) == f)


@pytest.mark.parametrize("nvars", [1, 3, 8, 40, 200])
def test_ordinary_inputs_are_left_alone(nvars):
    f = on_lattice(random.Random(1), np.eye(nvars, dtype=int), 500, 5)
    assert compress(f, saturated=False) is None


@pytest.mark.parametrize("saturated", [False, True])
def test_factors_correspond(saturated):
    rng = random.Random(2)
    for _ in range(80):
        nvars, size = rng.randint(2, 7), rng.choice([3, 1000, 10**7])
        basis = [[rng.randint(-size, size) for _ in range(nvars)] for _ in range(rng.randint(1, nvars))]
        f = times(on_lattice(rng, basis, rng.randint(2, 9), 3), on_lattice(rng, basis, rng.randint(2, 9), 3))
        if len(f) == 1:
            continue
        rank = np.linalg.matrix_rank(f.exponents() - f.exponents()[0])
        small = compress(f, saturated)
        if small is None:
            assert size == 3 or saturated or nvars == 1
            assert rank == np.count_nonzero(f.extents.high)
            continue
        assert small.poly.nvars == rank and not small.poly.extents.low.any()
        assert small.unimodular or not saturated
        assert saturated or size == 3 or prod((small.poly.extents.high + 1).tolist()) <= 40**rank
        assert small.expand(small.poly) == f
        g, h = small.poly.take(slice(2)), small.poly.take(slice(-2, None))
        assert small.expand(times(g, h)) == times(small.expand(g), small.expand(h))


def test_unimodular_changes_keep_the_factor_count():
    flint = pytest.importorskip("flint")

    def count(f):
        context = flint.fmpq_mpoly_ctx.get(("x", f.nvars), "lex")
        return sum(k for _, k in context.from_dict(f.to_dict()).factor()[1])

    rng, seen = random.Random(3), 0
    for _ in range(100):
        basis = [[rng.randint(-3, 3) for _ in range(3)] for _ in range(2)]
        f = poly(dict.fromkeys(on_lattice(rng, basis, 2, 2).to_dict(), 1))
        f = times(f, on_lattice(rng, basis, 3, 2))
        if small := compress(f, saturated=True):
            seen += 1
            assert count(small.poly) == count(f)
    assert seen > 50


@pytest.mark.parametrize("p", [0, 2, 3, 5])
def test_criteria_are_sound(p):
    flint = pytest.importorskip("flint")
    rng, proved = random.Random(p), 0
    for _ in range(600):
        nvars, scale = rng.randint(1, 4), rng.choice([1, 1, 2, 3])
        exponents = [tuple(scale * rng.randint(0, 2) for _ in range(nvars)) for _ in range(rng.randint(2, 5))]
        f = poly({e: rng.choice([1, -1]) for e in exponents}, p)
        if rng.random() < 0.3:
            f = poly(times(f, f).embedded(nvars + 1, range(nvars)).to_dict() | {(0,) * nvars + (2,): -1}, p)
        if is_evidently_irreducible(f):
            proved += 1
            names = ("x", f.nvars)
            context = flint.nmod_mpoly_ctx.get(names, modulus=p) if p else flint.fmpq_mpoly_ctx.get(names)
            assert [k for _, k in context.from_dict(f.to_dict()).factor()[1]] == [1], f
    assert proved > 80


def test_criteria_apply():
    for a in range(1, 7):
        for b in range(1, 7):
            assert is_evidently_irreducible(poly({(a, 0): 1, (0, b): 1})) == (gcd(a, b) == 1)
            assert is_evidently_irreducible(poly({(a, 0): 1, (0, b): 1, (0, 0): 1}))
    assert not is_evidently_irreducible(poly({(3, 0): 1, (0, 3): 1, (0, 0): 1}, 3))
    assert is_evidently_irreducible(poly({(2, 0): 1, (0, 3): 1, (0, 2): 1, (0, 1): 1, (0, 0): 1}))
