"""Determinants, resultants, black boxes and linear systems, against python-flint and stock SymPy."""

import random
from contextlib import nullcontext
from functools import partial
from itertools import permutations
from math import prod

import sympy as sp
from sympy.combinatorics import Permutation
from sympy.polys.matrices import DomainMatrix

import sympy_sparsefactor as sf

from .. import cases
from ..algorithms.elimination.test_linear_systems import random_matrix
from ..algorithms.unexpanded import test_rational_boxes as boxes
from ..algorithms.unexpanded.test_resultants import random_system
from ..fractions.cases import Maker
from ..paths import by_cramer
from .sparse import settings, unwrapped


def _factor_det(seed, rows):
    ring = sp.ring(sp.symbols(f"x:{rows[0][0].nvars}"), sp.ZZ)[0]
    matrix = DomainMatrix([[ring(f.to_dict()) for f in row] for row in rows], (len(rows),) * 2, ring.to_domain())
    with settings(seed), sf.options(proof=False):
        return sf.factor_det(matrix if seed % 2 else matrix.to_Matrix(), *ring.symbols, sparse=True)


def determinant(seed):
    maker = cases.Maker(seed)
    rng, maker.degree = maker.rng, min(maker.degree, 2)
    size, zero = rng.randint(1, 5), maker.ring.constant(0)
    pool = [rng.choice([maker.variable, lambda: maker.poly(2), lambda: zero + maker.coefficient()])() for _ in range(9)]
    entry = rng.choice(
        [
            lambda i, j: rng.choice([*pool, zero, zero]),
            lambda i, j: pool[abs(i - j)],
            lambda i, j: pool[(i - j) % size],
            lambda i, j: pool[i] ** j,
            lambda i, j: pool[i + j] * ((i > j) - (i < j)),
            lambda i, j: pool[i] * pool[j + 1] + pool[8] * (i == j),
        ]
    )
    rows = [[entry(i, j) for j in range(size)] for i in range(size)]
    for i, j in rng.sample(list(permutations(range(size), 2)), rng.randrange(size)):
        rows[i] = [a + 2 * b for a, b in zip(rows[i], rows[j])]
    poly = sum(
        Permutation(order).signature() * prod(row[j] for row, j in zip(rows, order))
        for order in permutations(range(size))
    )
    answer = yield partial(_factor_det, seed, [[cases.packed(f) for f in row] for row in rows])
    cases.assert_factorization(poly, *unwrapped(answer))


def _factor_blackbox(seed, nvars, terms):
    def probe(point, p):
        return sum(c * prod(pow(x, e, p) for x, e in zip(point, monomial)) for monomial, c in terms) % p

    degrees = [max(monomial[v] for monomial, _ in terms) + seed % 2 for v in range(nvars)] if terms else None
    with settings(seed), sf.options(proof=False):
        return sf.factor_blackbox(probe, sp.symbols(f"x:{nvars}"), degrees=degrees if seed % 3 else None, sparse=True)


def blackbox(seed):
    maker = cases.Maker(seed)
    maker.degree, maker.terms = min(maker.degree, 2), min(maker.terms, 4)
    while len(poly := cases.KINDS[seed % len(cases.KINDS)](maker)) > 60:
        maker = cases.Maker(maker.rng.random())
    answer = yield partial(_factor_blackbox, seed, maker.nvars, list(cases.packed(poly).to_dict().items()))
    cases.assert_factorization(poly, *unwrapped(answer))


def _random_entries(seed):
    rng = random.Random(seed)
    nvars = rng.randint(1, 5)
    shared = boxes.random_fraction(rng, nvars) ** (seed % 2)
    return [boxes.random_fraction(rng, nvars) * shared for _ in range(1 + seed % 3 // 2 * 2)]


def _rational_box(seed):
    entries = _random_entries(seed)
    with settings(seed), sf.options(proof=False):
        probe = boxes.Probe(*entries, is_list=True, spurious=[0, 17][seed % 4 == 0])
        return sf.factor_blackbox(probe, entries[0].gens, sparse=True)


def rational_box(seed):
    """The planted factors are the oracle. Some points are poles of the probe alone."""
    assert all(map(boxes.agrees, (yield partial(_rational_box, seed)), _random_entries(seed)))


def _dixon(seed, polys, unknowns):
    with settings(seed), sf.options(proof=False):
        try:
            return sf.factor_resultant(polys, *unknowns)[1]
        except ValueError as error:
            assert "Dixon" in str(error) or "in no polynomial" in str(error)


def dixon(seed):
    """Where a system has a planted solution, a factor vanishes. A failure needs a solution for all values."""
    rng, (x, y, a, b, c) = random.Random(seed), sp.symbols("x y a b c")
    polys = random_system(rng, [x, y])
    planted = {gen: rng.randint(-2, 2) for gen in (x, y, a, b)}
    polys = [f - f.subs(planted) * (c if k else 1) for k, f in enumerate(polys)]
    if seed % 5 == 0:
        polys[2] = sp.expand(polys[0] * x - a * polys[1])
    is_generally_solvable = sp.groebner([f.subs({a: 1009, b: -733, c: 577}) for f in polys], x, y).exprs != [1]
    factors = yield partial(_dixon, seed, polys, (x, y))
    assert (
        factors is None
        if is_generally_solvable
        else factors is None or any(f.subs(planted | {c: 1}) == 0 for f, _ in factors)
    )


def _reduced(seed):
    reduced, pivots = random_matrix(seed).rref(method=["GJ", "GJ_dense"][seed % 2])
    return pivots, {place: str(entry) for place, entry in reduced.to_dok().items()}


def _reduced_on_backend(seed):
    with sf.enabled(), settings(seed), by_cramer() if seed % 4 < 2 else nullcontext():
        return _reduced(seed)


def linear_system(seed):
    expected = _reduced(seed)
    assert (yield partial(_reduced_on_backend, seed)) == expected


def _fraction(seed):
    with settings(seed):
        return Maker(seed).pair(2)[0]


def fraction(seed):
    expected = (maker := Maker(seed)).pair(2)[1]
    maker.check((yield partial(_fraction, seed)), expected)


KINDS = {determinant: 4, blackbox: 10, rational_box: 10, dixon: 4, linear_system: 4, fraction: 4}
