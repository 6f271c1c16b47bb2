"""Splitting a sparse product by its terms alone, against python-flint's products."""

import random
from math import prod

import pytest

from sympy_sparsefactor._algorithms.factoring import factor, translates
from sympy_sparsefactor._algorithms.factoring.translates import ALL_TRIES, split_by_translates
from sympy_sparsefactor._kernels.terms import partners
from sympy_sparsefactor._steps.reductions.monomials import strip_monomial

from ... import cases


def draw(rng, nvars, degree, terms, bits, modulus):
    monomials = [tuple(rng.randint(0, degree) for _ in range(nvars)) for _ in range(terms)]
    values = [rng.choice((-1, 1)) * rng.randint(1, 2**bits) for _ in monomials]
    return cases.ring(nvars, modulus).from_dict({m: c % modulus if modulus else c for m, c in zip(monomials, values)})


def normal(poly, modulus):
    return strip_monomial(cases.packed(poly, modulus).primitive()[1])[0]


@pytest.mark.parametrize(("bits", "modulus"), [(4, 0), (3000, 0), (30, 1009), (200, 2**127 - 1)])
@pytest.mark.parametrize(("nvars", "degree"), [(2, 10**6), (3, 300), (40, 9)])
def test_products_without_collisions_split(nvars, degree, bits, modulus):
    rng = random.Random(nvars)
    for _ in range(5):
        parts = [draw(rng, nvars, degree, rng.randint(3, 12), bits, modulus) for _ in range(2)]
        pieces = split_by_translates(normal(prod(parts), modulus), rng)
        assert {piece.poly for piece in pieces} == {normal(part, modulus) for part in parts}


@pytest.mark.parametrize("modulus", [0, 1009])
def test_the_monomials_of_a_product_are_not_enough(modulus):
    x, y, z = cases.ring(3, modulus).gens()
    poly = (x**70 * y + 2 * z**31 + 3) * (x * y**50 + 5 * z**9 + 7 * y) + 4 * y
    assert len(poly.factor()[1]) == 1
    assert split_by_translates(normal(poly, modulus), random.Random(0)) is None


@pytest.mark.parametrize("is_product", [True, False])
def test_a_long_cofactor_is_read_off_and_checked(is_product, monkeypatch):
    rng = random.Random(0)
    parts = [draw(rng, 5, 1000, terms, 30, 0) for terms in (150, 220)]
    f = normal(prod(parts), 0)
    if is_product:
        monkeypatch.delattr(translates, "exact_quotient")
        assert {piece.poly for piece in split_by_translates(f, rng)} == {normal(part, 0) for part in parts}
    else:
        spoilt = [c + (row == len(f) // 2) for row, c in enumerate(f.coefficients())]
        assert split_by_translates(f.with_coefficients(spoilt), rng) is None


@pytest.mark.parametrize("seed", range(3))
def test_a_long_product_with_a_few_collisions_needs_no_division(seed, monkeypatch):
    rng = random.Random(seed)
    parts = [draw(rng, 7, 6, terms, 12, 0) for terms in (150, 220)]
    f = normal(prod(parts), 0)
    assert len(f) < len(parts[0]) * len(parts[1])
    monkeypatch.delattr(translates, "exact_quotient")
    assert {piece.poly for piece in split_by_translates(f, rng, ALL_TRIES[:1])} == {normal(part, 0) for part in parts}


@pytest.mark.parametrize(("nvars", "bits", "modulus"), [(3, 5000, 0), (3, 200, 2**127 - 1), (50, 4, 0)])
def test_what_the_small_path_cannot_hold_is_split_before_any_lift(nvars, bits, modulus, monkeypatch):
    sizes, attempt = [], factor.attempt_factoring
    monkeypatch.setattr(
        factor, "attempt_factoring", lambda source, *a: sizes.append(source.size) or attempt(source, *a)
    )
    rng = random.Random(0)
    parts = [draw(rng, nvars, 6, terms, bits, modulus) for terms in (3, 4)]
    found = factor.factor_list(normal(prod(parts), modulus))[1]
    assert dict(found) == {normal(part, modulus): 1 for part in parts}
    assert max(sizes, default=0) <= 4


@pytest.mark.parametrize(
    ("nvars", "degree", "terms"), [(1, 50, 20), (3, 4, 60), (2, 150, 9000), (4, 30, 3000), (30, 7, 40)]
)
def test_partners_against_plain_python(nvars, degree, terms):
    rng = random.Random(terms)
    f = cases.packed(draw(rng, nvars, degree, terms, 3, 0) * draw(rng, nvars, 2, 3, 3, 0))
    keys = [int.from_bytes(row.astype(">u8").tobytes(), "big") for row in f.exponent_words]
    rows = {key: row for row, key in enumerate(keys)}
    for higher, lower in [(0, 1), (0, len(f) - 1), sorted(rng.sample(range(len(f)), 2))]:
        ratio = keys[higher] - keys[lower]
        expected = [[row, rows[key - ratio]] for row, key in enumerate(keys) if key - ratio in rows]
        for most in 1, 5, len(f):
            assert partners(f.view, higher, lower, most).tolist() == expected[:most]
