"""The gcd over ZZ[t] / (m), against products that SymPy's integer rings reduce."""

import random

import numpy as np
import pytest
from sympy import ZZ, ring

from sympy_sparsefactor._algorithms.number_fields.field import NumberField
from sympy_sparsefactor._kernels import number_fields
from sympy_sparsefactor._kernels.primes import long_prime

R, t, x = ring("t, x", ZZ)


def solve(m, f, g):
    """The kernel's gcd and cofactors as polynomials, only the length if that is 1, or None."""
    field = NumberField(tuple(int(m.get((k, 0), 0)) for k in range(m.degree(t) + 1)))
    rows = [[int(h.get((k, i), 0)) for k in range(field.degree)] for h in (f, g) for i in range(h.degree(x), -1, -1)]
    split = f.degree(x) + 1
    found = number_fields.gcd(np.array([field.minimal[:-1], field.different, *rows], object), split, field.growth)
    if found is None or found[0] == 1:
        return found and 1
    parts = np.split(found[1], [found[0], split + 1])
    return [R({(k, i): c for (i, k), c in np.ndenumerate(part[::-1])}) for part in parts]


def lead(f):
    return f.coeff_wrt(x, f.degree(x))


@pytest.mark.parametrize("m", [t - 3, t**2 - 45, t**3 - t**2 - 2 * t - 8, t**3 - 2**70 - 1, t**7 - t - 1], ids=str)
@pytest.mark.parametrize("bits", [3, 26, 63, 300])
def test_products(m, bits):
    rng = random.Random(bits)
    h, u, v = (
        R({(k, i): rng.getrandbits(bits) * rng.choice([-2, 2]) + 1 for k in range(m.degree(t)) for i in range(n)})
        for n in (3, 2, 4)
    )
    assert solve(m, u, u * v % m + 1) == 1
    for a, b in [(u, u * v + 1), (u * v + 1, R.one), (x**3, u), (R.one, R.one)]:
        for found, expected in zip(solve(m, h * a % m, h * b % m), (h, a, b), strict=True):
            assert found and not (found * lead(expected) - expected * lead(found)) % m


def test_divisors_outside_the_order():
    m = t**2 - 5
    common, _, _ = solve(m, x**2 - x - 1, (2 * x - 1 - t) * (x + 1))
    assert not (2 * common - lead(common) * (2 * x - 1 - t)) % m


def test_unlucky_primes_are_declined():
    p, q, h = long_prime(0), long_prime(1), x + 2**100 * t
    for f, g in [(x + t, p * x + 1), (p * x, x + 1), (x + 1, x + 1 + p), (x + 1, x + 1 + q)]:
        assert solve(t**2 + 1, h * f % (t**2 + 1), h * g % (t**2 + 1)) is None
    # Modulo p, the leading coefficient is a zero divisor.
    assert solve(t**2 - 4 - p, x**2 + 1, (t - 2) * x + 1) is None
