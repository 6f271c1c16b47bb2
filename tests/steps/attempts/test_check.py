"""The final check refuses wrong products, and nothing gets past it."""

import random

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors
from sympy_sparsefactor._algorithms.gcd.root import root
from sympy_sparsefactor._algorithms.gcd.squarefree import sqf_list
from sympy_sparsefactor._kernels import primes
from sympy_sparsefactor._steps.attempts import check

from ...bad_luck import wrong_lifts
from ...cases import packed, ring

MODULI = [0, 2, 3, 32003, 2**61 - 1, 2**127 - 1]


def draw(context, seed, terms):
    rng = random.Random(seed)
    inner = {tuple(rng.choices(range(6), k=4)): rng.randint(1, 99) for _ in range(terms)}
    return context.from_dict(inner | {(6, 6, 6, 6): 1, (0, 0, 0, 0): 1})


@pytest.mark.parametrize("proof", [False, True])
@pytest.mark.parametrize("terms", [3, 20])
@pytest.mark.parametrize("modulus", MODULI)
def test_only_the_true_product_passes(modulus, terms, proof):
    context = ring(4, modulus)
    (x, y, z, _), a, b = context.gens(), draw(context, 0, terms), draw(context, 1, terms)
    f, rng = a * b**2, random.Random(0)

    def passes(poly, *powers):
        with options(proof=proof):
            return check.is_product(packed(poly, modulus), [(packed(g, modulus), k) for g, k in powers], rng)

    assert passes(f, (a, 1), (b, 2))
    assert not passes(f, (a, 2), (b, 1))
    assert not passes(f, (a, 1), (b, 1))
    assert not passes(f, (a + x * y, 1), (b, 2))
    assert not passes(f * z, (a, 1), (b, 2))
    assert modulus == 2 or not passes(-f, (a, 1), (b, 2))
    # These errors are invisible modulo the first prime and a power of two, and at every point of the prime field.
    if not modulus:
        assert not passes(f + primes.first_field().characteristic * 2**128 * x * y, (a, 1), (b, 2))
    elif modulus < 5:
        assert not passes(f + x**modulus - x, (a, 1), (b, 2))


@pytest.mark.parametrize("modulus", MODULI)
def test_a_proof_takes_no_random_choice(modulus):
    a, b = (packed(draw(ring(4, modulus), seed, 100), modulus) for seed in range(2))
    for proof in (True, False):
        rng = random.Random(0)
        with options(proof=proof):
            assert check.is_product(a * b, [(a, 1), (b, 1)], rng)
        assert (rng.getstate() == random.Random(0).getstate()) == proof


def problems(modulus, terms):
    a, b, c = (packed(draw(ring(4, modulus), seed, terms), modulus) for seed in range(3))
    return [
        (lambda: dict(factor_list(a * b)[1]), {a: 1, b: 1}),
        (lambda: cofactors(a * b, a * c), (a, b, c)),
        (lambda: sqf_list(a * b**2), (1, [(a, 1), (b, 2)])),
        (lambda: root(a**2, 2), a),
    ]


@pytest.mark.parametrize("modulus", [0, 7, 32003])
def test_a_wrong_lift_is_tried_again(modulus, monkeypatch):
    for solve, expected in problems(modulus, 25):
        with monkeypatch.context() as patch, options(seed=0):
            calls = wrong_lifts(patch, random.Random(0))
            assert solve() == expected
            assert next(calls) > 1


@pytest.mark.parametrize("modulus", [0, 2**61 - 1])
def test_lifts_that_are_always_wrong_end_in_an_error(modulus, monkeypatch):
    wrong_lifts(monkeypatch, random.Random(0), times=10**9)
    for solve, _ in problems(modulus, 2):
        with options(seed=0), pytest.raises(RuntimeError, match="unlucky"):
            solve()
