"""Dense interpolation on a grid, against python-flint."""

import random
from itertools import product
from math import inf

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors
from sympy_sparsefactor._algorithms.gcd.root import root
from sympy_sparsefactor._algorithms.gcd.squarefree import sqf_list
from sympy_sparsefactor._steps.costs import plans
from sympy_sparsefactor._steps.interpolation.dense import Grid

from ... import cases
from ...cases import packed

MODULI = [0, 2, 1009, 32003, 2**31 - 1, 2**61 - 1, 2**127 - 1]


@pytest.fixture
def grids(monkeypatch):
    """A list that grows with each interpolation on a grid."""
    calls, interpolate = [], Grid.interpolate
    monkeypatch.setattr(Grid, "interpolate", lambda *args: calls.append(None) or interpolate(*args))
    return calls


def dense(rng, degrees, bits, modulus):
    terms = {m: rng.randint(-(2**bits), 2**bits) for m in product(*(range(degree + 1) for degree in degrees))}
    return cases.ring(len(degrees), modulus).from_dict({m: c % modulus if modulus else c for m, c in terms.items()})


@pytest.mark.parametrize(("bits", "modulus"), [(8, 0), (200, 0), (40, 32003), (40, 2**31 - 1)])
@pytest.mark.parametrize("degrees", [(20, 20), (6, 6, 6)])
def test_dense_gcds_take_a_grid(grids, degrees, bits, modulus):
    rng = random.Random(0)
    a, b, c = (dense(rng, degrees, bits, modulus) for _ in range(3))
    with options(seed=0):
        cases.assert_gcd(a * b, a * c, *cofactors(packed(a * b, modulus), packed(a * c, modulus)))
    assert grids


@pytest.mark.parametrize("modulus", MODULI)
def test_any_decomposition_on_a_grid(monkeypatch, grids, modulus):
    cost = plans.grid
    monkeypatch.setattr(plans, "grid", lambda *args: 0 if cost(*args) < 2e7 else inf)
    for seed in range(25):
        pair, powers = cases.random_pair(seed, modulus), cases.random_powers(seed, modulus)
        radicand, k = cases.random_radicand(seed, modulus)
        with options(seed=seed):
            cases.assert_gcd(*pair, *cofactors(*(packed(f, modulus) for f in pair)))
            cases.assert_squarefree(powers, *sqf_list(packed(powers, modulus)), modulus)
            cases.assert_root(radicand, k, root(packed(radicand, modulus), k), modulus)
    assert len(grids) > 10
