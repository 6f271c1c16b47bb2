"""GF(p^k), absolute factors and roots, against Singular where it is installed, planted factors and stock SymPy."""

import shutil
from collections import Counter
from functools import partial

import sympy_sparsefactor as sf
from benchmarks.galois_fields import solve

from ..fields import test_absolute, test_galois_fields, test_roots
from .sparse import settings

HAS_SINGULAR = bool(shutil.which("Singular"))


def _galois_problem(seed):
    ring, parts = test_galois_fields.random_case(seed, test_galois_fields.FIELDS + test_galois_fields.LARGE_FIELDS[1:])
    return ring, [ring.product(parts), *[ring.product([parts[0], ring.linear()])] * (seed % 4 == 0)]


def _galois(seed):
    ring, polys = _galois_problem(seed)
    with sf.enabled(), settings(seed):
        factors = solve(list(map(ring.element, polys)))
    return [
        ({tuple(map(int, m)): int(c) for m, c in test_galois_fields.lifted(ring, g).terms()}, k)
        for g, k in factors.items()
    ]


def galois_field(seed):
    ring, polys = _galois_problem(seed)
    factors = Counter({ring.element(ring.context.from_dict(terms)): k for terms, k in (yield partial(_galois, seed))})
    if len(polys) == 1:
        f = ring.element(polys[0])
        test_galois_fields.check_factors(ring, polys[0], f.LC, list(factors.items()))
    if HAS_SINGULAR and ring.degree > 1 and ring.p < 2**29:
        assert ring.singular(polys, 0)[1] in (None, factors)


def _split(seed, expr):
    with settings(seed):
        return sf.factor_list(expr, split=True)


def absolute(seed):
    maker, f = test_absolute.random_case(seed, 4)
    lead, factors = yield partial(_split, seed, expr := maker.expression(f))
    test_absolute.check_product(expr, lead, factors)
    if HAS_SINGULAR:
        assert maker.singular(f, 0)[1] in (None, maker.supports(factors))


def roots(seed):
    f = test_roots.random_poly(seed)
    assert (yield partial(test_roots.views, f, True)) == test_roots.views(f, False) or test_roots.loses_a_root(f)


KINDS = {galois_field: 4, absolute: 20, roots: 40}
