"""Each reason to try again does come up under bad luck, and the answer is right all the same."""

import random

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._algorithms.factoring.factor import factor_list
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors
from sympy_sparsefactor._algorithms.gcd.root import root
from sympy_sparsefactor._algorithms.gcd.squarefree import sqf_list
from sympy_sparsefactor._kernels import primes

from ... import bad_luck, cases
from ...bad_luck import (
    first_prime_again,
    narrow_sections,
    tiny_fields,
    tiny_integer_points,
    tiny_points,
    wrong_exponents,
    wrong_face,
    wrong_groups,
    wrong_lifts,
)
from ...cases import packed

P = primes.first_field().characteristic
WORD = 2**31 - 1
SAFE = 2**31 - 69  # it has no roots of unity to spread terms over, so series grow long
MOST_SEEDS = 400


def factor(algorithm, build=None):
    def solve(seed, modulus):
        poly = build(*cases.ring(4, modulus).gens()) if build else cases.random_product(seed, modulus)
        try:
            with options(algorithm=algorithm):
                answer = factor_list(packed(poly, modulus))
        except ValueError as error:
            assert cases.is_documented_refusal(error, algorithm, modulus)
        else:
            cases.assert_factorization(poly, *answer, modulus)

    return solve


def gcd(seed, modulus):
    f, g = cases.random_pair(seed, modulus)
    cases.assert_gcd(f, g, *cofactors(packed(f, modulus), packed(g, modulus)))


def squarefree(seed, modulus):
    poly = cases.random_powers(seed, modulus)
    cases.assert_squarefree(poly, *sqf_list(packed(poly, modulus)), modulus)


def radical(seed, modulus):
    poly, k = cases.random_radicand(seed, modulus)
    cases.assert_root(poly, k, root(packed(poly, modulus), k), modulus)


def gcd_on_the_first_prime(seed, modulus):
    x, y, z = cases.ring(3).gens()
    common = (x + P) * (y + P) * (z + P) * (x * y + z + 1)
    f, g = common * (x * z + y + 2), common * (y * z + x + 3)
    cases.assert_gcd(f, g, *cofactors(packed(f), packed(g)))


def norm(x, y, z, w):
    a, b = x * y + z**2 + y * w + 1, x * z + y**2 + x + w
    return a**2 + a * b + b**2


def small_norm(x, y, z, w):
    return (x + y + 1) ** 2 + (x + y + 1) * z + z**2


def norm_and_more(x, y, z, w):
    return norm(x, y, z, w) * (x * w + y * z + x + 1)


def repeated(x, y, z, w):
    return (x * y + z * w + x + 1) ** 2 * (x * z + y * w + y + 2)


def roots_at_ones(x, y, z, w):
    return (x**2 * y + z - w**2 - y * z) * (x * y**2 + z**2 * w - x - w) * (x + y * z + w + 2)


def square_root_in_one_row(x, y, z, w):
    return (x + y + z + 1) ** 6 - (w**7 + w + 3)


def square_root_in_many_rows(x, y, z, w):
    return (x**3 + y**4 + 1) ** 2 - (w**9 + w + 3) * (x**2 + x + 2) ** 2


def lost_inner_term(x, y, z, w):
    return (x**2 * y + P * x * y * z + z**2 + w + 3**40) * (x * y**2 + 5**30 * z * w + x + 2)


def lost_faces(x, y, z, w):
    return (x**3 + y**3 + z**3 + w**3 + P * (x**2 + w**2) * (y * z) ** 2 + 1) * (x * y + z + w * x + y + 2)


def vanishing_end(x, y, z, w):
    return (x + (y - 2) * (y - 3) * (y - 5) * P) * (x + y**4 + y * z**3 + 1) * (x * P + z**4 + y + 3)


def no_luck(monkeypatch, rng):
    """The input is unlucky by itself."""


def run(luck, solve, modulus, seed):
    """The reasons for which a case was retried. The check is exact, since its own points could be spoiled."""
    with pytest.MonkeyPatch.context() as patch, options(seed=seed, proof=True):
        reasons = bad_luck.record_reasons(patch)
        luck(patch, random.Random(seed))
        solve(seed, modulus)
    return reasons


SCENARIOS = {
    "degenerate image": (tiny_points, factor("auto"), 0),
    "the image has lost a coefficient": (tiny_fields, factor("auto"), 13),
    "lost a coefficient at its end": (tiny_integer_points, factor("auto", vanishing_end), 0),
    "inseparable": (no_luck, factor("auto"), 2),
    "the sections do not tell": (tiny_points, factor("auto", roots_at_ones), WORD),
    "neither splits nor is known to be irreducible": (wrong_groups, factor("auto"), WORD),
    "two factors share a root": (wrong_groups, factor("auto", repeated), WORD),
    "the factors of an image do not lift": (narrow_sections, factor("cmshl", square_root_in_one_row), WORD),
    "the series are not those of polynomials": (narrow_sections, factor("onepass", square_root_in_many_rows), SAFE),
    "the images are not those of polynomials": (narrow_sections, factor("onepass", square_root_in_one_row), WORD),
    "a polynomial has lost its last coefficient": (no_luck, gcd_on_the_first_prime, 0),
    "does not fit its power of t": (wrong_exponents, factor("auto"), 0),
    "not the images of integer polynomials": (wrong_lifts, factor("auto"), 0),
    "the lifts do not multiply to the input": (wrong_lifts, factor("auto"), WORD),
    "a factor has a term that vanishes modulo p": (no_luck, factor("cmshl", lost_inner_term), 0),
    "a term vanishes modulo one of the primes": (first_prime_again, factor("cmshl", lost_inner_term), 0),
    "belong to one factor of the input": (no_luck, factor("cmshl", norm), 2),
    "a conjugate of a factor is not among the factors": (wrong_groups, factor("cmshl", norm_and_more), 2),
    "the field is too small for the degrees": (tiny_fields, factor("cmshl", small_norm), 5),
    "a lift is not a factor": (wrong_lifts, factor("cmshl"), 3),
    "a face vanishes at the point": (no_luck, factor("projective", lost_faces), 0),
    "the factors of a face do not match": (wrong_face, factor("projective"), 0),
    "more in common than the inputs": (tiny_fields, gcd, 13),
    "two images decompose differently": (tiny_fields, squarefree, 13),
    "two terms have the same node": (tiny_fields, radical, 13),
    "a ratio is not that of a monomial": (tiny_fields, radical, 5),
}


@pytest.mark.parametrize("reason", SCENARIOS)
def test_it_comes_up(reason):
    assert any(reason in given for seed in range(MOST_SEEDS) for given in run(*SCENARIOS[reason], seed))


@pytest.mark.parametrize(("luck", "moduli"), [(tiny_points, [0, 0, 2, 32003, WORD]), (tiny_fields, [3, 5, 13])])
def test_every_algorithm_recovers(luck, moduli):
    retries = 0
    for solve in (*map(factor, cases.ALGORITHMS), gcd, squarefree, radical):
        retries += sum(len(run(luck, solve, moduli[seed % len(moduli)], seed)) for seed in range(14))
    assert retries > 10
