"""GF(p^k), against planted factors and Singular."""

from collections import Counter
from random import Random

import pytest
import sympy as sp
from sympy.abc import a, x, y, z
from sympy.polys.agca.extensions import FiniteExtension

import sympy_sparsefactor as sf
from benchmarks.galois_fields import Ring, solve

from ..singular import needs_singular

FIELDS = [(2, 2), (2, 3), (2, 8), (2, 13), (3, 2), (3, 7), (3, 10), (5, 1), (7, 5), (32003, 2), (32003, 5)]
LARGE_FIELDS = [(2, 25), (2**31 - 1, 3), (2**64 - 59, 2), (2**89 - 1, 2)]
GF4 = FiniteExtension(sp.Poly(a**2 + a + 1, a, modulus=2))


@pytest.fixture(autouse=True)
def strict():
    with sf.options(strict=True):
        yield


def random_case(seed, fields=FIELDS):
    """A ring, and some factors: sparse, dense or linear ones, powers, conjugates, and polynomials in p-th powers."""
    rng = Random(seed)
    ring = Ring(*fields[seed % len(fields)], rng.randint(1, 4), rng)
    p, others = ring.p, ring.gens[1:]

    def factors():
        f = ring.random(rng.randint(2, 6), rng.randint(1, 3))
        match rng.randrange(8):
            case 0:
                return [ring.linear() for _ in range(rng.randint(1, 3))]
            case 1:
                return [f] * rng.choice([2, 3, min(p, 4)])
            case 2 if p < 8:
                return [f.compose(ring.gens[0] ** p, *others, ring.a)]
            case 3 if p < 8:
                return [f, f.compose(*ring.gens, ring.a**p)]
            case 4:
                return [rng.choice(ring.gens), f**2 + f * ring.gens[0] + ring.number() * ring.gens[0] ** 2]
            case 5:
                return [rng.choice(ring.gens) ** rng.randint(1, 9) - ring.number()]
        return [f]

    return ring, [f for _ in range(rng.randint(1, 3)) for f in factors() if f % ring.minimal != 0] or [ring.linear()]


def lifted(ring, f):
    terms = {(*m, k): int(c) for m, e in f.items() for (k,), c in e.rep.to_dict().items()}
    return ring.context.from_dict(terms)


def check_factors(ring, f, lead, factors):
    assert all(ring.domain.one == g.LC and not g.is_ground for g, _ in factors)
    assert len({g for g, _ in factors}) == len(factors)
    found = [lifted(ring, g) for g, k in [(ring.sympy_ring(lead), 1), *factors] for _ in range(k)]
    assert ring.product(found) == f


@pytest.mark.parametrize("seed", range(90))
def test_factors_are_those_of_the_planted_parts(seed):
    ring, parts = random_case(seed, FIELDS + LARGE_FIELDS)
    f = ring.product(parts)
    with sf.enabled(), sf.options(seed=seed, proof=seed % 4 == 0):
        lead, factors = ring.element(f).factor_list()
        check_factors(ring, f, lead, factors)
        assert Counter(dict(factors)) == sum([solve([ring.element(part)]) for part in parts], Counter())
        lead, squarefree = ring.element(f).sqf_list()
    check_factors(ring, f, lead, squarefree)
    for part, k in squarefree:
        assert lifted(ring, part) == ring.product([lifted(ring, g) for g, j in factors if j == k])


@needs_singular
@pytest.mark.parametrize("seed", range(100, 133))
def test_factors_and_gcds_agree_with_singular(seed):
    ring, parts = random_case(seed, [field for field in FIELDS if field[1] > 1])
    f, g = ring.product(parts), ring.product([parts[0], ring.linear()])
    for polys in [f], [f, g]:
        with sf.enabled():
            assert solve(list(map(ring.element, polys))) == ring.singular(polys, 0)[1]


@pytest.mark.parametrize("seed", range(200, 230))
def test_cofactors_multiply_back(seed):
    ring, parts = random_case(seed, FIELDS + LARGE_FIELDS)
    operands = ring.product(parts), ring.product([*parts[:2], ring.random(3, 2)])
    with sf.enabled():
        common, *cofactors = ring.element(operands[0]).cofactors(ring.element(operands[1]))
        assert ring.domain.one == common.LC and not solve([cofactors[0]]) & solve([cofactors[1]])
    assert tuple(ring.product([lifted(ring, common), lifted(ring, c)]) for c in cofactors) == operands


def test_every_spelling():
    f, factors = x**2 + x * y + y**2, [(x + a * y, 1), (x + (a + 1) * y, 1)]
    poly, polys = sp.Poly(f, x, y, domain=GF4), [(sp.Poly(g, x, y, domain=GF4), k) for g, k in factors]
    assert poly.factor_list(method="sparse") == sf.factor_list(poly) == (1, polys)
    assert sf.factor_list(f, domain=GF4) == (1, factors)
    assert sp.factor(f, domain=GF4, method="sparse") == sf.factor(f, domain=GF4) == factors[0][0] * factors[1][0]
    assert sf.gcd(poly, polys[0][0] * sp.Poly(a * x + 1, x, y, domain=GF4)) == polys[0][0]
    assert sf.sqf_list(poly**2 * polys[0][0]) == (1, [(polys[1][0], 2), (polys[0][0], 3)])
    with sf.enabled():
        assert poly.factor_list() == (1, polys) and not poly.is_irreducible
        assert (poly**2).sqf_part() == poly


def test_zero_and_constants():
    zero, number, f = (sp.Poly(g, x, y, domain=GF4) for g in (0, a, a * x * y + 1))
    with sf.enabled():
        assert zero.factor_list() == zero.sqf_list() == (0, [])
        assert number.factor_list() == number.sqf_list() == (a, [])
        assert zero.gcd(zero) == zero and number.gcd(f) == 1
        assert f.gcd(zero) == zero.gcd(f) == sp.Poly(x * y + a + 1, x, y, domain=GF4)


@pytest.mark.parametrize("gens", [(x,), (x, y, z)])
@pytest.mark.parametrize(
    ("p", "message"), [(2, r"a\*\*2 \+ 1 is not irreducible modulo 2"), (15, "must be a prime, and 15 is not")]
)
def test_a_ring_that_is_no_field(gens, p, message):
    poly = sp.Poly(x**2 + 1, *gens, domain=FiniteExtension(sp.Poly(a**2 + 1, a, modulus=p)))
    with pytest.raises(ValueError, match=message):
        poly.factor_list(method="sparse")
    with sf.enabled(), pytest.raises(ValueError, match=message):
        poly.factor_list()


def test_plain_enable_leaves_such_a_ring_what_works_on_stock():
    poly = sp.Poly(a * x * y, x, y, domain=FiniteExtension(sp.Poly(a**2 + 1, a, modulus=5)))
    expected = poly.sqf_list(), poly.sqf_part()
    with sf.enabled(), sf.options(strict=False):
        assert (poly.sqf_list(), poly.sqf_part()) == expected


def test_calls_that_divide_by_a_coefficient():
    f, g = sp.Poly(a * x * y + 1, x, y, domain=GF4), sp.Poly(x + y, x, y, domain=GF4)
    with sf.enabled():
        assert (f * g).exquo(f) == g and f.lcm(g) == (f * g).monic()
        assert len(sp.Poly(a * x**3 + a, x, domain=GF4).factor_list_include()) == 3


def test_expressions_in_the_generator():
    assert sf.factor_list((a**2 + a + 1) * (x + 1), x, domain=GF4) == (0, [])
    assert sf.factor((a**2 + a + 1) * x, x, domain=GF4) == 0
    with pytest.raises(sp.GeneratorsError):
        sf.factor(x**2 + a**2, x, a, domain=GF4)
