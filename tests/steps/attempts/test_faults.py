"""A faulty vector kernel ends in a retry or an error, and never in a wrong answer."""

import random
from collections import Counter
from functools import cache
from math import prod

import pytest
import sympy

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors, gcd
from sympy_sparsefactor._algorithms.gcd.root import root
from sympy_sparsefactor._algorithms.gcd.squarefree import sqf_list
from sympy_sparsefactor._steps.attempts import check

from ...cases import flint_factorization, packed, ring
from ...kernels.faults import KINDS, OPERATIONS, count_calls, faulty
from ...safety import problems

WORD = 2**31 - 1


def draw(seed, nvars, degree, terms, modulus=0):
    rng = random.Random(seed)
    inner = {tuple(rng.choices(range(degree + 1), k=nvars)): rng.randint(1, 999) for _ in range(terms)}
    return ring(nvars, modulus).from_dict(inner | {(degree,) * nvars: 1, (0,) * nvars: 1})


def factoring(poly, modulus=0):
    def call():
        content, factors = factor_list(packed(poly, modulus))
        return content, Counter(dict(factors))

    return problems.Problem(call, flint_factorization(poly, modulus))


def product(count, *shape, modulus=0):
    return factoring(prod(draw(seed, *shape, modulus) for seed in range(count)), modulus)


def common(*shape, modulus=0, solve=lambda f, g: cofactors(f, g)[0]):
    a, b, c = (draw(seed, *shape, modulus) for seed in range(3))
    f, g = packed(a * c, modulus), packed(b * c, modulus)
    return problems.Problem(lambda: solve(f, g), packed((a * c).gcd(b * c), modulus))


def powers(*shape, modulus=0):
    a, b = (packed(draw(seed, *shape, modulus), modulus) for seed in range(2))
    return problems.Problem(lambda: sqf_list(a * b**2), (1, [(a, 1), (b, 2)]))


def cube(*shape, modulus=0):
    a = packed(draw(0, *shape, modulus), modulus)
    return problems.Problem(lambda: root(a**3, 3), a)


def gaussian_factors():
    x, y, z = sympy.symbols("x y z")
    a, b = x**2 + sympy.I * y * z + y**2 + x * y + z + 1, x**2 + x * z**2 + sympy.I * y**2 + x * y + y + 2
    return problems.on_expression(sf.factor, sympy.expand(a * b), a * b, gaussian=True)


def gaussian_gcd():
    x, y, z = sympy.symbols("x y z")
    h = x + sympy.I * y * z + y**2 + 1
    f, g = (sympy.expand(h * other) for other in (x * y + z + 2, x + y + z**2))
    return problems.on_expression(lambda f: sf.gcd(f, g, gaussian=True), f, h)


MAKERS = {
    "factors": lambda: product(3, 3, 3, 6),
    "factors of many terms": lambda: product(2, 6, 4, 125),
    "factors modulo p": lambda: product(2, 3, 3, 14, modulus=WORD),
    "factors of a long section": lambda: product(2, 2, 24, 60),
    "univariate factors": lambda: product(3, 1, 12, 30),
    "univariate factors modulo p": lambda: product(2, 1, 25, 60, modulus=WORD),
    "univariate factors modulo 5": lambda: product(2, 1, 70, 90, modulus=5),
    "roots modulo p": lambda: product(12, 1, 2, 9, modulus=WORD),
    "gcd": lambda: common(3, 3, 8),
    "gcd alone": lambda: common(3, 3, 8, modulus=WORD, solve=gcd),
    "gcd of high degree": lambda: common(2, 30, 8),
    "univariate gcd modulo p": lambda: common(1, 40, 60, modulus=WORD),
    "long univariate gcd modulo 7": lambda: common(1, 500, 600, modulus=7),
    "square-free parts": lambda: powers(3, 3, 8),
    "univariate square-free parts": lambda: powers(1, 30, 50, modulus=WORD),
    "root": lambda: cube(3, 2, 6),
    "number field factors": gaussian_factors,
    "number field gcd": gaussian_gcd,
    "determinant": lambda: problems.problem("determinant"),
    "black box": lambda: problems.problem("blackbox"),
}


@cache
def problem(name):
    return MAKERS[name]()


def outcome(name, *fault, **settings):
    with faulty(*fault, **settings):
        try:
            return "right" if problem(name).is_solved() else "wrong"
        except RuntimeError as error:
            assert "unlucky" in str(error)
        except (ValueError, sympy.PolynomialError):
            # Faulty values fit no polynomial, and without the checks they reach any step.
            assert name in ("determinant", "black box") or not settings.get("checked", True)
    return "error"


def transient_outcomes(name, count, checked=True):
    rng, calls = random.Random(name), count_calls(problem(name).solve, checked)
    for _ in range(count):
        first = rng.randrange(calls or 1)
        yield outcome(name, rng.choice(KINDS), range(first, first + rng.choice([1, 1, 4, 30])), checked=checked)


@pytest.mark.parametrize("name", MAKERS)
def test_a_passing_fault_is_survived(name):
    outcomes = Counter(transient_outcomes(name, 10))
    assert "wrong" not in outcomes and outcomes["right"] > outcomes["error"]


@pytest.mark.parametrize("name", MAKERS)
def test_a_lasting_fault_gives_no_wrong_answer(name):
    rng = random.Random(name)
    for kind in rng.sample(KINDS[:-1], 3):
        assert outcome(name, kind, operations=rng.choice([OPERATIONS, rng.sample(OPERATIONS, 2)])) != "wrong", kind


@pytest.mark.parametrize("name", ["factors", "univariate factors", "univariate gcd modulo p"])
def test_kernels_that_always_round_down(name):
    assert outcome(name, "rounded down") != "wrong"


def test_late_attempts_do_without_the_vector_kernels():
    assert [outcome(name, "noise") for name in ("factors", "gcd", "root")] == ["right"] * 3


@pytest.mark.parametrize("name", ["factors", "univariate factors", "gcd", "square-free parts", "root"])
def test_the_faults_would_mislead_without_the_checks(name):
    assert "wrong" in transient_outcomes(name, 200, checked=False)


@pytest.mark.parametrize("modulus", [0, WORD])
@pytest.mark.parametrize("checked", [True, False])
def test_zeros_do_not_pass_for_a_product(modulus, checked):
    a, b, c = (packed(draw(seed, 4, 6, 60, modulus), modulus) for seed in range(3))
    with faulty("zeros", checked=checked):
        assert check.is_product(a * b, [(a, 1), (c, 1)], random.Random(0)) != checked
