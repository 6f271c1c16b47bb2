from math import prod

import pytest

from sympy_sparsefactor._errors import NoCoprimeFace
from sympy_sparsefactor._factoring import chooser
from sympy_sparsefactor._factoring.factor import _factor_face, factor_list
from sympy_sparsefactor._lifting.projective import faces
from sympy_sparsefactor._options import options

from ..cases import assert_factorization, packed, random_product, ring


def check(poly, modulus=0, seed=0):
    with options(algorithm="projective", seed=seed, strict=True):
        assert_factorization(poly, *factor_list(packed(poly, modulus)), modulus)


def applies(poly, modulus=0, seed=0):
    try:
        check(poly, modulus, seed)
    except NoCoprimeFace:
        return False
    return True


def hidden(count, modulus=0):
    """Example 7.5 of Demin and van der Hoeven: the factors differ only inside their Newton polytope."""
    x, y, z = ring(4, modulus).gens()[:3]
    hull = x * y + x * z + y * z + x * y * z * (x * y + x * z + y * z)
    return [hull + k * x * y * z for k in range(1, count + 1)]


@pytest.fixture
def edges(monkeypatch):
    """How many edges went into each lifted factor."""
    counts, join = [], faces.join_edges

    def counting(field, polygon, parts):
        counts.append(len(parts))
        return join(field, polygon, parts)

    monkeypatch.setattr(faces, "join_edges", counting)
    return counts


@pytest.mark.parametrize("modulus", [0, 2, 3, 32003, 2**31 - 1, 2**127 - 1])
def test_it_applies_to_most_random_products(modulus, edges):
    count = 14 if modulus > 2**62 else 28
    assert sum(applies(random_product(seed, modulus), modulus, seed) for seed in range(count)) >= 0.9 * count
    assert min(edges) == 1 < max(edges)


def test_the_favorable_case():
    x, y, z = ring(3).gens()
    check((x**3 + x * y * z + 2 * y**2 + z + 1) * (x**2 + 3 * x * z**2 + y * z**3 - y + 2))


def test_the_example_of_several_slopes():
    x, y, z = ring(3).gens()
    check((y + z + x + (y + z) * x**2) * (2 * y + z + x + (y + 2 * z) * x**2))


@pytest.mark.parametrize("modulus", [0, 5, 32003])
def test_factors_that_share_every_slope(modulus, edges):
    """The Newton polygon is an octagon, so every projection sees several edges."""
    x, y = ring(2, modulus).gens()
    corners = [x, x**2, x**3 * y, x**3 * y**2, x**2 * y**3, x * y**3, y**2, y]
    f, g, h = (sum(k**i * m for i, m in enumerate(corners)) + x * y for k in (1, 2, 3))
    check(f * g**2 * h**3, modulus)
    assert max(edges) > 1


@pytest.mark.parametrize("modulus", [0, 2, 32003])
def test_conjugates_are_joined(modulus):
    x, y, z = ring(3, modulus).gens()
    a, b = x * y + z**2 + y + 1, x * z + y**2 + x
    for seed in range(4):
        check(a**2 + a * b + b**2, modulus, seed)
        check((a**3 - b**3) * (a * x + b), modulus, seed)


@pytest.mark.parametrize(("count", "modulus"), [(2, 0), (12, 0), (2, 3), (3, 32003)])
def test_no_face_is_coprime(count, modulus, monkeypatch):
    monkeypatch.setattr(chooser, "_ALGORITHMS", {})
    for seed in range(2 if count < 12 else 1):
        with pytest.raises(ValueError, match=r"projective.*not coprime on the faces"):
            check(prod(hidden(count, modulus)), modulus, seed)


def test_a_face_without_a_coprime_face_goes_to_another_algorithm():
    w = ring(4).gens()[3]
    first, second = hidden(2)
    with options(algorithm="projective"):
        assert dict(_factor_face(packed(first * second))) == {packed(first): 1, packed(second): 1}
    check((first + w * second) * (second + w * (first + second)))


def test_whether_it_applies_does_not_depend_on_the_seed():
    outcomes = [{applies(random_product(case, 2), 2, seed) for seed in range(3)} for case in (4, 18, 32, 46)]
    assert all(len(outcome) == 1 for outcome in outcomes)
    assert set.union(*outcomes) == {True, False}
