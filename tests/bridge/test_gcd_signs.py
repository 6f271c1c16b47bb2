"""Under plain enable(), a gcd has the sign that SymPy's heuristic gives it.

`python -m tests.bridge.test_gcd_signs FIRST_SEED COUNT` checks that many more cases.
"""

import random
import sys

import pytest
import sympy as sp
from sympy import QQ, ZZ, Poly
from sympy.abc import x, y, z

import sympy_sparsefactor as sf

from .agreement import shape


def random_pair(rng):
    ring = sp.ring([x, y, z][: rng.choice((1, 2, 2, 3))], ZZ)[0]
    stride = rng.choice((1, 1, 1, 2))

    def draw():
        bound, absent = 10 ** rng.choice((1, 3, 4, 5, 6, 9, 25)), rng.randrange(2 * ring.ngens + 2)
        rows = [
            [stride * rng.randint(0, 2) * (v != absent) for v in range(ring.ngens)] for _ in range(rng.randint(1, 3))
        ]
        return ring({tuple(row): rng.randint(-bound, bound) or 1 for row in rows})

    common = draw() + draw() or ring.one
    return common * draw(), common * draw()


def results(f, g, seed):
    gens, exprs = f.ring.symbols, (f.as_expr(), g.as_expr())
    p, q = (Poly(each, *gens) for each in exprs)
    graded = [each.set_ring(f.ring.clone(domain=(ZZ, QQ)[seed % 2], order=sp.grlex)) for each in (f, g)]
    found = [sp.gcd(*exprs), sp.lcm(*exprs), p.cofactors(q), p.lcm(q), f.cofactors(g), f.lcm(g)]
    return [*found, graded[0].gcd(graded[1]), sp.gcd(*exprs, gens[0]), Poly(exprs[0], x).gcd(Poly(exprs[1], x))]


def count_negative(seeds):
    negative = 0
    for seed in seeds:
        f, g = random_pair(random.Random(seed))
        expected = results(f, g, seed)
        sp.core.cache.clear_cache()
        with sf.enabled(), sf.options(strict=seed % 3 == 0 and f.ring.ngens < 3):
            assert shape(results(f, g, seed)) == shape(expected), (seed, f, g)
        negative += expected[4][0].LC < 0
    return negative


@pytest.mark.parametrize("is_small", [True, False])
def test_random_gcds_have_sympys_sign(is_small, request):
    if not is_small:
        request.getfixturevalue("without_small_path")
    assert count_negative(range(150 * is_small, 150 + 150 * is_small)) > 5


def test_a_program_sees_the_same_sign():
    p, q = 10009 - 10007 * x * y, 10007 * x * y**2 - 10009 * y
    with sf.enabled():
        assert sp.gcd(p, q) == Poly(p).gcd(Poly(q)).as_expr() == p
        assert sp.solve(sp.cancel(q / sp.gcd(p, q)) > 0, y).as_set() == sp.Interval.open(-sp.oo, 0)
    assert sf.gcd(p, q) == -p


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    print(f"{count} cases agree, of which {count_negative(range(first, first + count))} have a negative gcd")
