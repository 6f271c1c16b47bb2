"""Short problems through SparsePoly, most of them kept from the small path, against python-flint."""

import random
from contextlib import nullcontext
from functools import partial

from sympy_sparsefactor import SparsePoly, options
from sympy_sparsefactor._shared.options import CORRECTIONS

from .. import cases
from ..paths import general_path, main_variable_first

PRIMES = cases.SMALL_PRIMES + cases.WORD_PRIMES + cases.LARGE_PRIMES


def sparse(poly, modulus):
    return SparsePoly._wrap(cases.packed(poly, modulus))


def unwrapped(answer):
    content, powers = answer
    return content, [(base._packed, k) for base, k in powers]


def settings(seed):
    """Options that must not change the answer."""
    rng = random.Random(f"options/{seed}")
    return options(seed=seed, strict=True, threads=rng.choice([1, 1, 2, 3]), proof=rng.random() < 0.1)


def prime(seed):
    return random.Random(f"prime/{seed}").choice(PRIMES)


def any_modulus(seed):
    return prime(seed) if random.Random(f"domain/{seed}").random() < 0.5 else 0


def solve(seed, method, *args):
    before = [arg.to_dict() for arg in args if isinstance(arg, SparsePoly) and len(arg) < 1000]
    with settings(seed), general_path() if random.Random(f"path/{seed}").random() < 0.7 else nullcontext():
        answer = method(*args)
    assert before == [arg.to_dict() for arg in args if isinstance(arg, SparsePoly) and len(arg) < 1000]
    return answer


def _factor(seed, modulus):
    poly = cases.random_product(seed, modulus)
    answer = yield partial(solve, seed, SparsePoly.factor_list, sparse(poly, modulus))
    cases.assert_factorization(poly, *unwrapped(answer), modulus)


def factor(seed):
    return _factor(seed, 0)


def factor_modular(seed):
    return _factor(seed, prime(seed))


def _by_algorithm(algorithm, lcc, f):
    with options(algorithm=algorithm, lcc=lcc):
        try:
            return f.factor_list()
        except ValueError as error:
            if not cases.is_documented_refusal(error, algorithm, f.modulus):
                raise
    return f.factor_list()


def algorithms(seed):
    modulus, algorithm = any_modulus(seed), cases.ALGORITHMS[seed // len(cases.KINDS) % len(cases.ALGORITHMS)]
    poly = cases.random_product(seed, modulus)
    lcc = random.Random(f"lcc/{seed}").choice(["auto", "weights"] if algorithm == "projective" else CORRECTIONS)
    answer = yield partial(solve, seed, _by_algorithm, algorithm, lcc, sparse(poly, modulus))
    cases.assert_factorization(poly, *unwrapped(answer), modulus)


def leading_coefficients(seed):
    modulus, rng = any_modulus(seed), random.Random(f"lcc/{seed}")
    poly = cases.Maker(seed, modulus).framed()
    method = rng.choice(["auto", "cmshl", "mtshl", "onepass"]), rng.choice(["wang", "wang", "weights", "auto"])
    answer = yield partial(solve, seed, _by_algorithm, *method, sparse(poly, modulus))
    cases.assert_factorization(poly, *unwrapped(answer), modulus)


def _with_main_variable(f):
    with main_variable_first():
        return f.factor_list()


def two_variables(seed):
    modulus = any_modulus(seed)
    poly = cases.random_bivariate(seed, modulus)
    answer = yield partial(solve, seed, _with_main_variable, sparse(poly, modulus))
    cases.assert_factorization(poly, *unwrapped(answer), modulus)


def gcd(seed):
    modulus = any_modulus(seed)
    pair = cases.random_pair(seed, modulus)
    cases.assert_gcd(*pair, (yield partial(solve, seed, SparsePoly.gcd, *(sparse(poly, modulus) for poly in pair))))


def squarefree(seed):
    modulus = any_modulus(seed)
    poly = cases.random_powers(seed, modulus)
    answer = yield partial(solve, seed, SparsePoly.sqf_list, sparse(poly, modulus))
    cases.assert_squarefree(poly, *answer, modulus)


def _root_or_none(f, k):
    try:
        return f.root(k)
    except ValueError as error:
        if "no root" not in str(error):
            raise
    return None


def root(seed):
    modulus = any_modulus(seed)
    poly, k = cases.random_radicand(seed, modulus)
    cases.assert_root(poly, k, (yield partial(solve, seed, _root_or_none, sparse(poly, modulus), k)), modulus)


KINDS = dict.fromkeys([factor, factor_modular, algorithms, gcd, squarefree, root], 1) | {
    leading_coefficients: 4,
    two_variables: 2,
}
