"""What takes over from GMP on long operands, here from small sizes on."""

import random

import pytest
from gmpy2 import mpz

from sympy_sparsefactor._kernels.primes import PRIME_BITS, prime_below
from sympy_sparsefactor._polynomials.dense import gcd, long_integers


def test_products_and_quotients(monkeypatch):
    monkeypatch.setattr(long_integers, "MOST_BITS_AT_ONCE", 400)
    rng = random.Random(0)

    def integer():
        bits = rng.choice([1, 64, 65, 300, rng.randrange(1, 5000)])
        return rng.choice([-1, 1]) * rng.choice([2**bits, 2**bits - 1, rng.getrandbits(bits) + 1])

    for _ in range(500):
        a, b = integer(), integer()
        assert long_integers.product(mpz(a), mpz(b)) == a * b
        for dividend in a, a * b, a * b - 1, a * b + integer():
            assert long_integers.divide(mpz(dividend), mpz(b)) == divmod(dividend, b)


def test_modular_gcd(monkeypatch):
    flint = pytest.importorskip("flint")
    monkeypatch.setattr(gcd, "MOST_HEURISTIC_BITS", 0)
    rng, first = random.Random(1), prime_below(1 << PRIME_BITS)

    def poly():
        bits = rng.choice([1, 20, 300])
        return flint.fmpz_poly([rng.randint(-(2**bits), 2**bits) for _ in range(rng.randrange(6))] + [2**bits])

    x = flint.fmpz_poly([0, 1])
    # The first prime or the second is unlucky, or divides a leading coefficient.
    planted = [(x + 1, x + 1 + first), (x + 1, x + 1 + prime_below(first)), (first * x + 1, x + 2)]
    for left, right in planted * 5 + [(poly(), poly()) for _ in range(100)]:
        common = poly()
        a, b = left * common, right * common
        found = gcd.cofactors(*([int(c) for c in f.coeffs()] for f in (a, b)))
        expected = a.gcd(b)
        assert [flint.fmpz_poly(part) for part in found] == [expected, a // expected, b // expected]
