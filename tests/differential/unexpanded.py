"""Determinants and black boxes, against python-flint on the expanded polynomial."""

from functools import partial
from itertools import permutations
from math import prod

import sympy as sp
from sympy.combinatorics import Permutation
from sympy.polys.matrices import DomainMatrix

import sympy_sparsefactor as sf

from .. import cases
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


KINDS = {determinant: 4, blackbox: 10}
