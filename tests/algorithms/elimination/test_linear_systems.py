"""Row reduction over a field of parameters, by both routes, against stock SymPy."""

import random
from contextlib import nullcontext
from unittest.mock import patch

import pytest
import sympy as sp
from sympy.polys.matrices import DomainMatrix

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.elimination import cramer, gauss_jordan

from ...paths import by_cramer


def random_matrix(seed):
    """Its entries share their factors, and some rows depend on others."""
    rng = random.Random(seed)
    field = rng.choice([sp.ZZ, sp.QQ]).frac_field(*sp.symbols("a b")[: rng.randint(1, 2)])
    pool = [rng.choice(field.gens) * rng.choice([1, -2, 2**70]) + rng.randint(-2, 2) for _ in range(3)]
    pool += [field.zero] * rng.randint(1, 8) + [field.one, pool[0] / pool[1], pool[2] ** 2 / 3]
    width = rng.randint(1, 6)
    rows = [rng.choices(pool, k=width) for _ in range(rng.randint(1, 4))]
    for _ in range(rng.randint(0, 3)):
        first, second, scale = rng.choice(rows), rng.choice(rows), rng.choice(pool)
        rows.insert(rng.randrange(len(rows)), [f * scale + g for f, g in zip(first, second)])
    return DomainMatrix(rows, (len(rows), width), field)


@pytest.fixture
def interpolations():
    with patch.object(cramer, "interpolated", wraps=cramer.interpolated) as spy:
        yield spy


@pytest.mark.parametrize("proof", [False, True])
@pytest.mark.parametrize("route", [by_cramer, nullcontext])
def test_random_systems(route, proof, interpolations):
    for matrix in map(random_matrix, range(40)):
        expected = matrix.rref(method="GJ")
        with sf.enabled(), sf.options(strict=True, proof=proof), route():
            assert matrix.rref(method="GJ") == expected
    assert route is nullcontext or interpolations.call_count >= 5


def test_pivots_from_an_unlucky_image(interpolations):
    """The image's pivots are in the second and third columns, and the true ones in the first two."""
    field = sp.ZZ.frac_field(sp.Symbol("a"))
    (a,), p = field.gens, 2**61 - 1
    matrix = DomainMatrix([[p * a, a + 1, a], [field.zero, a, a + 2]], (2, 3), field)
    expected = matrix.rref(method="GJ")
    with sf.enabled(), sf.options(strict=True), by_cramer(), patch.object(gauss_jordan, "_random_prime", lambda _: p):
        assert matrix.rref(method="GJ") == expected
    assert interpolations.call_count == 1


def test_minors_out_of_reach_stay_with_fractions(interpolations):
    field = sp.ZZ.frac_field(*sp.symbols("a:8"))
    rows = [[gen**9 if j in (i, 8) else field.zero for j in range(9)] for i, gen in enumerate(field.gens)]
    rows = [[*row[:8], row[8] + 1] for row in rows]
    expected = (matrix := DomainMatrix(rows, (8, 9), field)).rref(method="GJ")
    with sf.enabled(), by_cramer():
        assert matrix.rref(method="GJ") == expected
    assert not interpolations.called


def test_a_long_common_denominator_is_never_multiplied_out(interpolations):
    field = sp.ZZ.frac_field(*sp.symbols("a:40"))
    matrix = DomainMatrix([[1 / (gen + 1) for gen in field.gens]], (1, 40), field)
    expected = matrix.rref(method="GJ")
    with sf.enabled(), sf.options(strict=True), by_cramer():
        assert matrix.rref(method="GJ") == expected
    assert not interpolations.called
