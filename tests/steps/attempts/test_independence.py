"""The answer, with the order of its factors, is the same under any seed, thread count or kind of check."""

import random

import pytest

from sympy_sparsefactor import SparsePoly, options

from ... import cases

SETTINGS = [{"seed": 1, "threads": 1}, {"seed": 2, "threads": 2}, {"seed": None, "threads": 5}, {"proof": True}]


def answers(method, *args):
    found = []
    for settings in SETTINGS:
        with options(**settings):
            found.append(method(*args))
    return found


def sparse(poly, modulus):
    return SparsePoly._wrap(cases.packed(poly, modulus))


@pytest.mark.parametrize("modulus", [0, 3, 2**31 - 1])
def test_small_problems(modulus):
    for seed in range(2000, 2014):
        for method, *polys in (
            (SparsePoly.factor_list, cases.random_product(seed, modulus)),
            (SparsePoly.sqf_list, cases.random_powers(seed, modulus)),
            (SparsePoly.gcd, *cases.random_pair(seed, modulus)),
        ):
            first, *others = answers(method, *(sparse(poly, modulus) for poly in polys))
            assert all(other == first for other in others)


@pytest.mark.threaded
@pytest.mark.parametrize(("modulus", "bits"), [(None, 8), (None, 90), (2, 1), (2**31 - 1, 30)])
def test_problems_large_enough_for_threads(modulus, bits):
    rng = random.Random(bits)

    def draw():
        terms = {tuple(rng.choices(range(7), k=7)): rng.getrandbits(bits) | 1 for _ in range(250)}
        return SparsePoly.from_dict(terms | {(7,) * 7: 1, (0,) * 7: 1}, modulus)

    a, b, c = draw(), draw(), draw()
    first, *others = answers(SparsePoly.factor_list, a * b)
    assert (first[0], dict(first[1])) == (1, {a: 1, b: 1})
    assert all(other == first for other in others)
    assert answers(SparsePoly.gcd, a * b, a * c) == [a] * len(SETTINGS)


def test_the_global_generator_is_left_alone():
    state = random.getstate()
    sparse(cases.random_product(0), 0).factor_list()
    assert random.getstate() == state
