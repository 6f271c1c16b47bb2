"""GF(p) through SymPy's interface."""

import random

import pytest
import sympy as sp
from sympy import GF, Mul, Poly
from sympy.abc import x, y, z
from sympy.external.gmpy import GROUND_TYPES

import sympy_sparsefactor as sf

from ..bridge.agreement import shape
from ..bridge.processes import python
from .modular_calls import answer, random_call

PRIMES = (2, 3, 5, 11, 32003, 2**61 - 1, 2**127 - 1)


def random_product(rng, gens, p):
    def part():
        return sum(rng.randrange(1, p) * Mul(*[v ** rng.randint(0, 2) for v in gens]) for _ in range(3))

    return sp.expand(Mul(*[part() ** rng.choice((1, 1, 1, 2, 3)) for _ in range(rng.randint(1, 3))]))


@pytest.mark.parametrize("p", PRIMES[:-1] if GROUND_TYPES == "flint" else PRIMES)  # where stock SymPy fails
def test_one_variable_is_stock(p):
    rng = random.Random(p)
    for _ in range(8):
        domain = GF(p, symmetric=rng.random() < 0.5)
        f, g = (Poly(random_product(rng, [x], p), x, domain=domain) or Poly(x, domain=domain) for _ in "fg")
        calls = (f.factor_list, f.sqf_list, f.sqf_part, lambda: (f.is_irreducible, f.cofactors(g), f.lcm(g)))  # noqa: B023
        expected = [call() for call in calls]
        with sf.enabled(), sf.options(strict=True):
            assert shape([call() for call in calls]) == shape(expected)
            # An idle second variable changes nothing.
            for method, (content, parts) in zip((Poly.factor_list, Poly.sqf_list), expected):
                wider = method(Poly(f.as_expr(), x, y, domain=f.domain))
                assert wider == (content, [(Poly(h.as_expr(), x, y, domain=f.domain), k) for h, k in parts])


@pytest.mark.parametrize("p", PRIMES[:5])
def test_several_variables(p):
    flint = pytest.importorskip("flint")
    context = flint.nmod_mpoly_ctx.get(("x", "y"), modulus=p)
    R = sp.ring([x, y], GF(p))[0]
    rng = random.Random(p)

    def listed(powers, terms):
        return sorted((sorted((tuple(m), int(c) % p) for m, c in terms(h).items()), k) for h, k in powers)

    for _ in range(6):
        f, g = (R(random_product(rng, [x, y], p)) for _ in "fg")
        peer, other = (context.from_dict({m: int(c) for m, c in h.items()}) for h in (f, g))
        if not f or not g:
            continue
        with sf.enabled(), sf.options(strict=True):
            content, factors = f.factor_list()
            assert content == f.LC
            assert listed(factors, dict) == listed(peer.factor()[1], flint.nmod_mpoly.to_dict)
            assert listed([(f.gcd(g), 1)], dict) == listed([(peer.gcd(other), 1)], flint.nmod_mpoly.to_dict)
            poly = Poly(f.as_expr(), x, y, modulus=p)
            assert [(R(h.as_expr()), k) for h, k in poly.factor_list()[1]] == factors
            assert f.sqf_part() == R.mul([h for h, _ in factors])
            assert f.is_irreducible == poly.is_irreducible == (sum(k for _, k in factors) <= 1)
            assert poly.is_sqf == all(k == 1 for _, k in factors)
            content, parts = f.sqf_list()
            assert R.mul([h**k for h, k in parts]) * content == f


def test_gcds_are_stock():
    rng = random.Random(1)
    for p in PRIMES:
        common = rng.randrange(1, p) * x * y + x + rng.randrange(p)
        f, g = sp.expand(common * (3 * x + y + 1)), sp.expand(common * (7 * y**2 + x))
        R = sp.ring([x, y], GF(p), sp.grlex)[0]
        calls = [lambda h=h: h(f, g, modulus=p) for h in (sp.gcd, sp.cofactors, sp.lcm)]  # noqa: B023
        calls += [lambda: sp.cancel(f / g, modulus=p), lambda: (R(f).cofactors(R(g)), R(f).cancel(R(g)))]  # noqa: B023
        expected = [call() for call in calls]
        with sf.enabled(), sf.options(strict=True):
            assert shape([call() for call in calls]) == shape(expected)


@pytest.mark.parametrize("strict", [False, True])
def test_expressions(strict):
    with sf.enabled(), sf.options(strict=strict):
        assert sp.factor(x + y, modulus=11) == x + y
        assert sp.factor_list(x**2 - 1, modulus=7) == (1, [(x + 1, 1), (x - 1, 1)])
        assert sp.factor_list(3 * x**2 - 3 * y**2, modulus=7) == (3, [(x + y, 1), (x - y, 1)])
        assert sp.factor(x**2 - y**2, modulus=7, symmetric=False) == (x + y) * (x + 6 * y)
        assert sp.factor(x**2 + y**2 + z**2, domain=GF(2)) == (x + y + z) ** 2
        assert sp.factor(x**2 - 1, modulus=PRIMES[-1]) == (x - 1) * (x + 1)
        assert sp.sqf(x**3 + y**3, modulus=3) == (x + y) ** 3
        assert sp.sqf_part(x**3 + y**3, modulus=3) == x + y
        for constant in (0, 3):
            poly = Poly(constant, x, y, modulus=5)
            assert poly.factor_list() == poly.sqf_list() == (-2 if constant else 0, [])
            assert poly.sqf_part() == Poly(int(bool(constant)), x, y, modulus=5)


@pytest.mark.parametrize("seed", range(6))
def test_expressions_agree_with_the_route_through_poly(seed):
    rng = random.Random(seed)
    for _ in range(40):
        call = random_call(rng)
        assert answer(*call) == answer(*call, through_poly=True), call


@pytest.mark.parametrize(
    "tied", [(y, x), (sp.pi, x), (x, sp.sin(x)), (x, sp.Dummy("d")), (x, sp.IndexedBase("A")[1])], ids=str
)
def test_a_sum_that_becomes_a_generator(tied):
    """Factors that tie keep the order of SymPy's arguments, in which a sum follows a symbol and precedes a function."""
    (other,) = set(tied) - {x}
    for expr in (other * x + 7 * other, other * (x + 7), other * x / z + 7 * other / z):
        assert sf.factor_list(expr, modulus=7, frac=True)[1] == [(gen, 1) for gen in tied]


@pytest.mark.parametrize("flags", [{"modulus": 7}, {"domain": GF(7)}])
def test_high_degrees_need_no_dense_list(flags):
    f, g = x**10**9 * y - 1, x**10**9 + y + 3
    assert sf.factor(sp.expand(f * g), **flags) == f * g
    assert sf.factor_list(sp.expand(9 * f * g), **flags) == (2, [(g, 1), (f, 1)])
    assert sf.factor_list(f * g, **flags) == (1, [(g, 1), (f, 1)])
    assert sf.sqf_list(sp.expand(f**2), **flags) == sf.sqf_list(f**2, **flags) == (1, [(f, 2)])
    assert sf.cofactors(sp.expand(f * g), sp.expand(f * (y + 12)), x, y, **flags) == (f, g, y - 2)
    assert sf.gcd(sp.expand(f * g), f, y, x) == sf.gcd(sp.expand(f * g), f, [y, x]) == f
    assert sf.gcd((x + y) ** 7**10, x**7**10 + y**7**10, **flags) == x**7**10 + y**7**10
    for function in (sf.factor_list, sf.sqf_list):
        assert function(x**7**10 + y**7**10, **flags) == (1, [(x + y, 7**10)])


def test_composite_modulus():
    for call in (sf.factor, sf.factor_list, sf.sqf_list, lambda f, **flags: sf.gcd(f, f + x, **flags)):
        for f in (x**2 + 3, x**2 - y**2):
            with pytest.raises(ValueError, match="must be a prime, and 6 is not"):
                call(f, modulus=6)
    with sf.enabled(), pytest.raises(ValueError, match="must be a prime"):
        sp.factor(x + y, modulus=4)


@pytest.mark.parametrize("ground_types", [name for name in ("python", "gmpy", "flint") if name != GROUND_TYPES])
def test_other_ground_types(ground_types):
    if ground_types == "flint":
        pytest.importorskip("flint")
    arguments = "-m", "pytest", "-q", __file__, "-k", "expressions or composite or gcds"
    result = python(*arguments, SYMPY_GROUND_TYPES=ground_types)
    assert result.returncode == 0, result.stdout
