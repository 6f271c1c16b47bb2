"""Isolating and refining roots gives stock SymPy's intervals."""

import pickle
from contextlib import nullcontext
from random import Random

import gmpy2
import pytest
import sympy as sp
from sympy import QQ, ZZ, CRootOf, Poly, Rational
from sympy.abc import x
from sympy.polys import rootisolation
from sympy.polys.densetools import dup_shift, dup_transform
from sympy.polys.rootisolation import dup_root_upper_bound

import sympy_sparsefactor as sf


def random_poly(seed, most_degree=7):
    """Roots at random, on the axes, on the lines that halve the rectangles, at fractions, and close together."""
    rng = Random(seed)

    def factor():
        c, degree = rng.randint(-4, 4), rng.randint(2, 5)
        return rng.choice(
            [
                Poly([rng.randint(1, 9), *[rng.randint(-9, 9) for _ in range(degree)]], x).as_expr(),
                Poly([1, *[rng.randint(-(2**70), 2**70) for _ in range(degree)]], x).as_expr(),
                (rng.choice([1, 2, 4]) * x - c) ** 2 + rng.choice([1, 2, 4, 9, -2, -7]),
                x**4 + c * x**2 + rng.randint(-3, 3),
                (x - 1) ** 4 + 3 * (x - 1) ** 2 + 1,
                x**degree + rng.choice([1, -1, 2]),
                rng.randint(1, 9) * x + c,
                x**degree - 2 * (20 * x - 1) ** 2,
                sp.chebyshevt(degree, x),
            ]
        )

    while (f := Poly(sp.Mul(*[factor() for _ in range(rng.randint(1, 3))]), x)).degree() > most_degree:
        pass
    return f * rng.choice([1, -1, Rational(2, 3)])


def views(f, is_ours, digits=4):
    """All that a user can see of the roots, in an order in which later calls depend on earlier ones."""
    CRootOf.clear_cache()
    sp.core.cache.clear_cache()
    with sf.enabled() if is_ours else nullcontext():
        part, tiny = f.sqf_part(), Rational(1, 10**25)
        roots, reals = f.all_roots(radicals=False), part.intervals(sqf=True)
        indexed = [root for root in roots if isinstance(root, CRootOf)]
        found = [
            roots,
            f.real_roots(),
            part.intervals(all=True, sqf=True),
            part.intervals(all=True, sqf=True, eps=Rational(1, 10)),
            f.intervals(eps=tiny),
            part.intervals(sqf=True, eps=tiny, fast=True),
            [root._get_interval().as_tuple() for root in indexed],
            [root.eval_rational(n=30 if root.is_real else digits) for root in indexed],
            [root.eval_rational(Rational(1, 10 ** (digits + 3)), Rational(1, 100)) for root in indexed[-2:]],
            [(root.is_real, root.is_imaginary, root.eval_approx(8), str(root._get_interval())) for root in indexed],
        ]
        for s, t in reals:
            try:
                found.append(part.refine_root(s, t, eps=tiny))
            except sp.polys.RefinementFailed as error:
                found.append(str(error))
    return sp.srepr(found)


def loses_a_root(f):
    """Stock SymPy has no rectangle, or one in the wrong place, for some roots on an edge."""
    margin = Rational(1, 10**20)
    for g in f.sqf_part(), *[factor for factor, _ in f.factor_list()[1]]:
        dense = [g.domain.convert(c) for c in g.all_coeffs()]
        for eps in None, QQ(1, 10):
            boxes = rootisolation.dup_isolate_complex_roots_sqf(dense, g.domain, eps, blackbox=True)
            boxes = [box.refine_size(QQ(1, 10**4)).as_tuple() for box in boxes]
            roots = [root.as_real_imag() for root in g.nroots(40, maxsteps=500) if not root.is_real]
            held = [
                any(a - margin < u < c + margin and b - margin < v < d + margin for (a, b), (c, d) in boxes)
                for u, v in roots
            ]
            if len(boxes) != len(roots) or not all(held):
                return True
    return False


@pytest.mark.parametrize("coefficients", [[8, 12, 9], [8, -12, 9], [1, 0, 0, -1, 0], [1, 2, 4, 2, 3]])
def test_a_root_on_an_edge_has_its_rectangle(coefficients):
    with sf.enabled():
        assert not loses_a_root(Poly(coefficients, x))


@pytest.mark.parametrize("f", [x**4 - x, (x**3 - 1) * (x**3 + x + 1), (x**2 + 2) * (x**2 + x + 2), x**2 + 2 * x + 2])
@pytest.mark.parametrize("eps", [None, Rational(1, 3), Rational(1, 100)])
def test_a_root_on_an_edge_is_on_stocks_side_of_it(f, eps):
    expected = sp.intervals(f, all=True, eps=eps)
    with sf.enabled():
        assert sp.intervals(f, all=True, eps=eps) == expected


def test_rectangles_that_share_roots_on_their_borders_are_refined_as_on_stock():
    f = [ZZ(int(c)) for c in Poly((x**2 + 3) * (x**2 + 4) * (x**2 - 2 * x + 3)).all_coeffs()]

    def refined():
        boxes = rootisolation.dup_isolate_complex_roots_sqf(f, ZZ, blackbox=True)
        return [box.refine_size(QQ(1, 20)).as_tuple() for box in boxes]

    expected = refined()
    with sf.enabled():
        assert refined() == expected


@pytest.mark.parametrize("seed", range(24))
def test_every_view_is_stocks(seed):
    f = random_poly(seed, 5)
    assert views(f, True) == views(f, False)


@pytest.mark.parametrize("seed", range(40))
def test_real_roots_are_refined_as_on_stock(seed):
    f, rng = random_poly(seed, 8), Random(seed)
    eps = Rational(rng.randint(1, 9), 10 ** rng.randint(1, 30))
    expected = f.intervals(eps=eps), f.sqf_part().intervals(sqf=True, eps=eps, inf=-1)
    with sf.enabled():
        assert (f.intervals(eps=eps), f.sqf_part().intervals(sqf=True, eps=eps, inf=-1)) == expected


@pytest.mark.parametrize("seed", range(5))
def test_steps_are_stocks(seed):
    rng = Random(seed)

    def numbers(length):
        near_powers = [rng.choice([1, -1]) * ((1 << rng.randrange(200)) - rng.randint(0, 1)) for _ in range(3)]
        found = [ZZ(rng.choice([0, rng.randint(-99, 99), *near_powers])) for _ in range(length)]
        return sp.polys.densebasic.dmp_normal(found, 0, ZZ)

    def steps(f, p, q):
        return dup_root_upper_bound(f, ZZ), dup_shift(f, ZZ(1), ZZ), dup_transform(f, p, q, ZZ)

    for _ in range(100):
        arguments = numbers(rng.randint(0, 12)), numbers(2), numbers(2)
        expected = steps(*arguments)
        with sf.enabled():
            assert steps(*arguments) == expected


def test_many_digits_at_a_high_degree():
    f = Poly(sp.randMatrix(14, seed=1).charpoly(x).all_coeffs(), x)
    with sf.enabled(), gmpy2.context(precision=5):
        values = [root.evalf(40) for root in f.all_roots()]
    for expected in f.nroots(50, maxsteps=500):
        assert min(abs(value / expected - 1).evalf(50) for value in values) < 1e-38


def test_stock_goes_on_from_our_intervals():
    f = Poly(x**3 + x + 5, x)
    CRootOf.clear_cache()
    expected = CRootOf(f, 2).eval_rational(n=6)
    CRootOf.clear_cache()
    with sf.enabled():
        root = f.all_roots(radicals=False)[2]
    assert pickle.loads(pickle.dumps(root)).eval_rational(n=6) == expected
