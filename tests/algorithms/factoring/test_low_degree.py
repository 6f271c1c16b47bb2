"""Splitting by a variable of degree 1 or 2, against python-flint."""

import random
from math import inf, prod

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring import factor
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.factoring.low_degree import split_by_low_degree
from sympy_sparsefactor._shared.allowance import Allowance

from ... import cases
from ...cases import packed

MODULI = [0, 3, 5, 257, 2**31 - 1]


def low_degree_product(seed, modulus):
    """Of degree at most 2 in one variable, and often with a content in it."""
    rng, ring = random.Random(f"low/{seed}"), cases.ring(3, modulus)
    x, y, z = rng.sample(ring.gens(), 3)

    def free():
        return sum(rng.choice([-2, -1, 1, 2]) * y ** rng.randint(0, 4) * z ** rng.randint(0, 4) for _ in range(3))

    def linear():
        return free() * x + free()

    shapes = [
        linear,
        lambda: linear() * linear(),
        lambda: linear() ** 2,
        lambda: linear() * x + free(),
        lambda: (free() * x) ** 2 - rng.choice([1, 4, -1, 2]) * free() ** 2,
    ]
    return shapes[seed % len(shapes)]() * (free() if rng.random() < 0.3 else 1)


@pytest.mark.parametrize("modulus", MODULI)
def test_pieces_are_coprime_and_marked_truly(modulus):
    kinds = set()
    for seed in range(60):
        poly = low_degree_product(seed, modulus)
        if len(poly) < 2:
            continue
        f = packed(poly / poly.term_content(), modulus).primitive()[1]
        with options(seed=seed):
            pieces = split_by_low_degree(f, inf)
        if pieces is None:
            assert not {1, 2} & set(f.extents.high.tolist())
            continue
        polys = [poly.context().from_dict(piece.poly.to_dict()) for piece in pieces]
        assert packed(prod(g**piece.multiplicity for g, piece in zip(polys, pieces)), modulus) == f
        assert len(polys) == 1 or polys[0].gcd(polys[1]) == 1
        for g, piece in zip(polys, pieces):
            assert piece.poly.primitive()[0] == 1
            if piece.irreducible:
                cases.assert_irreducible(g)
        kinds.add(tuple((piece.multiplicity, piece.irreducible) for piece in pieces))
    done, unfinished = (1, True), (1, False)
    assert kinds == {(done,), (done, done), ((2, True),), (unfinished, done), (unfinished, unfinished)}


@pytest.mark.parametrize("modulus", [0, 5, 2**31 - 1])
def test_high_degrees_need_no_lifting(monkeypatch, modulus):
    monkeypatch.setattr(factor, "_pieces", lambda *_: pytest.fail("it lifts"))
    x, y, z = cases.ring(3, modulus).gens()
    a, b, c = y**90 + z**7 + 1, z**80 + y**3 + 2, y**41 * z**70 + y + z
    for poly in ((a * x + b) * (b * x + c), (a * x + c) ** 2, (a * x) ** 2 - b**2, (a * x) ** 2 - 2 * b**2):
        content, factors = factor_list(packed(poly, modulus))
        assert content * prod(poly.context().from_dict(g.to_dict()) ** k for g, k in factors) == poly
        is_irreducible = poly == (a * x) ** 2 - 2 * b**2 and modulus != 2**31 - 1  # 2 is a square only there
        assert sum(k for _, k in factors) == (1 if is_irreducible else 2)


def test_what_it_leaves_alone():
    x, y = cases.ring(2).gens()
    assert split_by_low_degree(packed(x**3 + y**3 + x * y + 1), inf) is None
    assert split_by_low_degree(packed(x**2 + y**3 + x * y + 1), 0) is None
    x, y = cases.ring(2, 2).gens()
    assert split_by_low_degree(packed(x**2 + y**3 + x * y + 1, 2), inf) is None


def test_a_discriminant_past_the_degree_limit_refuses_nothing():
    x, y, z = cases.ring(3).gens()
    n = 2**30 + 5
    for parts in ([x**2 + x * (y**n + z + 1) + y**5 * z**n + z**3 + y + 3], [x + y**n + z, x + z**n + 2 * y]):
        content, factors = factor_list(packed(prod(parts)))
        assert (content, dict(factors)) == (1, {packed(part): 1 for part in parts})


@pytest.mark.parametrize(("n", "allowance"), [(10**7, inf), (500_000, 1e7)])
def test_a_content_out_of_reach_refuses_nothing(n, allowance):
    """The Newton polytope shows that it is irreducible."""
    x, y, z = cases.ring(3).gens()
    f = packed(x * (y**n * z + z**n + y + 1) + y ** (n // 3) * z**n + y**n + z + 7)
    with Allowance(lambda: allowance):
        assert factor_list(f) == (1, [(f, 1)])
