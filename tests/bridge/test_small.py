"""Under plain enable(), small problems go to the small path unweighed, and get SymPy's results."""

from operator import add, mul, sub, truediv

import pytest
import sympy as sp
from sympy import GF, QQ, ZZ, Add, Mul, Poly, Pow, Rational
from sympy.abc import x, y, z
from sympy.core.cache import clear_cache

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge import stock_costs

from .agreement import outcome, shape

F, G = sp.expand((x + 2 * y) ** 2 * (x - z)), sp.expand((x + 2 * y) * (y * z - 3))
X1, X01 = sp.symbols("x1 x01")
SUMS = [
    *(x + 1, -x - 1, 1 - x**2, -2 * x - 2, -x / 2 - y / 2, -(x**2) - 2 * x - 1, x**3 * y - x * y, x**2 / 4 - y**2 / 9),
    *(x**2 - X1**2, X01**2 - x**2, x**2 - sp.Dummy("x") ** 2, x**2 - sp.Symbol("x", positive=True) ** 2),
    *(2**61 * x + 2**61, 2**63 * x**2 - 2**63, x / 2**62 + 1, x / (2**40 + 1) + y / 2**40, 0.5 * x**2 - 2, 1 / x + x),
    *(Add(x, x, 1, evaluate=False), Add(x, -x, evaluate=False), Add(x, 0, evaluate=False), Add(1, 2, evaluate=False)),
    *(Add(term, -1, evaluate=False) for term in (Mul(x, x, evaluate=False), Mul(x, 2, evaluate=False))),
    *(Add(Pow(x, k, evaluate=False), y, evaluate=False) for k in (0, 1)),
    *(sp.Symbol("A", commutative=False) * x + x, sp.Symbol("w", infinite=True) ** 2 + 2 * x),
]


def agrees(call):
    expected = shape(outcome(call))
    clear_cache()
    with sf.enabled():
        return shape(outcome(call)) == expected


@pytest.mark.parametrize("f", SUMS)
def test_plain_sums_at_the_edges_of_the_small_path(f):
    assert agrees(lambda: sp.factor(f))
    for g in (x + 1, -2 * x - 2, x**2 + x, x * y - x, x / 3 - Rational(1, 3)):
        assert agrees(lambda: [sp.cancel(f / g), sp.cancel(g / f)]), g  # noqa: B023


@pytest.mark.parametrize("domain", [ZZ, QQ, GF(32003)])
def test_small_problems_are_not_weighed(domain, monkeypatch, engine_calls):
    ring = sp.ring([x, y, z], domain)[0]
    f, g, p, q = ring(F), ring(G), Poly(F, domain=domain), Poly(G, domain=domain)
    calls = [lambda: f.cofactors(g), lambda: p.cofactors(q), lambda: p.lcm(q)]
    if not domain.is_FiniteField:
        first, second = ring.to_field().new(f, g + 1), ring.to_field().new(g, f - 2)
        calls += [f.factor_list, f.sqf_list, p.factor_list, p.sqf_list, p.sqf_part]
        calls += [lambda operator=operator: operator(first, second) for operator in (add, sub, mul, truediv)]
        calls += [lambda: sp.factor(F / G), lambda: sp.cancel(x / F + 1 / G), lambda: sp.gcd(F, G)]
    for name in ("size_of", "sizes_of_packed"):
        monkeypatch.delattr(stock_costs, name)
    for call in calls:
        engine_calls.clear()
        expected = shape(call())
        with sf.enabled():
            # A bound method from before the hooks were attached would miss them.
            assert shape(getattr(call.__self__, call.__name__)() if hasattr(call, "__self__") else call()) == expected
        assert engine_calls


def test_a_fraction_that_is_not_in_lowest_terms():
    field, a, b = sp.field("a,b", ZZ)
    f, g = field.raw_new((a**2 - b**2).numer, (-2 * a - 2 * b).numer), (a + 3) / (b + 1)
    assert agrees(lambda: [f + g, f - g, f * g, f / g, g / f])


def test_an_infinite_symbol_is_no_variable():
    k = sp.Symbol("k", finite=False)
    f = k * y + k - y + (1 - k) * (y + 1) + 2 * (1 - k) / ((k + 1) * (k + y)) - 1
    assert agrees(lambda: [sp.cancel(f), sp.factor(f), sp.expand(f), sp.together(f)])
