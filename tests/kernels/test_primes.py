"""Primes, with only those functions that every supported gmpy2 has."""

import sympy

from sympy_sparsefactor._kernels.primes import prime_below

from ..bridge.processes import python


def test_prime_below():
    for bound in [*range(3, 200), 2**32, 2**50, 2**50 - 27]:
        assert prime_below(bound) == next(n for n in range(bound - 1, 1, -1) if sympy.isprime(n))


def test_a_gmpy2_built_against_an_older_gmp():
    code = """if True:
        import gmpy2
        vars(gmpy2).pop("prev_prime", None)
        import sympy_sparsefactor as sf
        f, g = (sf.SparsePoly.from_dict({(3,): 1, (1,): 1, (0,): c}) for c in (1, 3))
        print((f * g).factor_list() == (1, [(f, 1), (g, 1)]))
    """
    assert python("-c", code).stdout.split() == ["True"]
