"""Problems for the small path, and on both sides of its limits, through SparsePoly against python-flint."""

import operator
from collections import Counter
from functools import partial

from sympy_sparsefactor import SparsePoly, options
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors
from sympy_sparsefactor._polynomials.packed.division import exact_quotient
from sympy_sparsefactor._shared.errors import InexactDivision

from .. import cases
from ..polynomials.small import cases as small_cases
from .sparse import sparse, unwrapped


def solve(seed, function, *args):
    with options(seed=seed if seed % 3 else None, strict=True):
        return function(*args)


def small_factor(seed):
    poly = small_cases.product(seed, modulus := small_cases.modulus_of(seed))
    answer = yield partial(solve, seed, SparsePoly.factor_list, sparse(poly, modulus))
    cases.assert_factorization(poly, *unwrapped(answer), modulus)


def small_squarefree(seed):
    poly = small_cases.product(seed, modulus := small_cases.modulus_of(seed))
    answer = yield partial(solve, seed, SparsePoly.sqf_list, sparse(poly, modulus))
    cases.assert_squarefree(poly, *answer, modulus)


def small_gcd(seed):
    pair = small_cases.pair(seed, modulus := small_cases.modulus_of(seed))
    cases.assert_gcd(*pair, *(yield partial(solve, seed, cofactors, *(cases.packed(f, modulus) for f in pair))))


def _arithmetic(f, g, h):
    try:
        quotient = exact_quotient(h, g)
    except (InexactDivision, ZeroDivisionError):
        quotient = None
    return [operation(f, g) for operation in (operator.add, operator.sub, operator.mul)], quotient


def _check_arithmetic(seed, f, g, modulus):
    h = f * g + (f if seed % 4 == 0 else 0)
    results, quotient = yield partial(_arithmetic, *(cases.packed(poly, modulus) for poly in (f, g, h)))
    assert results == [cases.packed(poly, modulus) for poly in (f + g, f - g, f * g)]
    if quotient is None:
        assert g == 0 or h % g != 0
    else:
        assert f.context().from_dict(quotient.to_dict()) * g == h


def small_arithmetic(seed):
    modulus = small_cases.modulus_of(seed)
    return _check_arithmetic(seed, *small_cases.pair(seed, modulus), modulus)


def handover(seed):
    (a, b, c), modulus = small_cases.near_a_limit(seed)
    operation = seed // 60 % 4
    if operation == 0:
        yield from _check_arithmetic(seed, a, b, modulus)
    elif operation == 1:
        answer = yield partial(solve, seed, cofactors, cases.packed(a * b, modulus), cases.packed(a * c, modulus))
        cases.assert_gcd(a * b, a * c, *answer)
    elif operation == 2:
        answer = yield partial(solve, seed, SparsePoly.sqf_list, sparse(a * b * (b if len(b) < 9 else 1), modulus))
        cases.assert_squarefree(a * b * (b if len(b) < 9 else 1), *answer, modulus)
    else:
        content, factors = unwrapped((yield partial(solve, seed, SparsePoly.factor_list, sparse(a * b, modulus))))
        if modulus >= 2**31:
            cases.assert_factorization(a * b, content, factors, modulus)
        else:
            assert Counter(dict(factors)) == sum((cases.flint_factorization(f, modulus)[1] for f in (a, b)), Counter())


KINDS = {small_factor: 1, small_squarefree: 1, small_gcd: 1, small_arithmetic: 1, handover: 4}
