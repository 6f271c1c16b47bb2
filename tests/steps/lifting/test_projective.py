from math import prod

import pytest

from sympy_sparsefactor._algorithms.factoring import chooser
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._shared.options import options
from sympy_sparsefactor._steps.lifting.projective import faces, homotopy

from ...cases import assert_factorization, packed, random_product, ring


def check(poly, modulus=0, seed=0):
    with options(algorithm="projective", seed=seed, strict=True):
        assert_factorization(poly, *factor_list(packed(poly, modulus)), modulus)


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
def test_random_products(modulus, edges):
    for seed in range(14 if modulus > 2**62 else 28):
        check(random_product(seed, modulus), modulus, seed)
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
def test_where_no_face_is_coprime_a_homotopy_matches_the_factors(count, modulus, monkeypatch):
    calls, lift = [], homotopy.lift
    monkeypatch.setattr(chooser, "_ALGORITHMS", {})
    monkeypatch.setattr(homotopy, "lift", lambda *args: calls.append(args) or lift(*args))
    check(prod(hidden(count, modulus)), modulus)
    assert calls


def test_a_homotopy_with_long_coefficients_and_multiplicities():
    x, y, z = ring(4).gens()[:3]
    first, second = hidden(2)
    check(first**2 * (second + 3**99 * x * y * z))


def test_a_face_without_a_coprime_face():
    w = ring(4).gens()[3]
    first, second = hidden(2)
    check((first + w * second) * (second + w * (first + second)))
