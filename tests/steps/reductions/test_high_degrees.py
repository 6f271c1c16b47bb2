"""Degrees far past those of any dense image, which the exponents alone must settle."""

import pytest

from sympy_sparsefactor import SparsePoly, options

N = 3 * 10**7


@pytest.mark.parametrize("modulus", [None, 3, 32003])
def test_strides(modulus):
    x, y = (SparsePoly.from_dict({monomial: 1}, modulus) for monomial in [(1, 0), (0, 1)])
    stride = 3 * (N + 1) if modulus == 3 else N
    u, v = x ** (stride // 3), y ** (stride // 3)
    a, b, c = u * v + u + 2, u**2 + v + 1, u + v**2 * u + v + 1
    with options(strict=True):
        assert (a * b).gcd(a * c) == a
        assert (a**2 * b).sqf_list() == (1, [(b, 1), (a, 2)])
        assert (a**2).root(2) == a
        assert (a**6).root(6) == a


@pytest.mark.parametrize("modulus", [None, 32003])
def test_a_gcd_with_an_evidently_irreducible_polynomial(modulus):
    x, y = (SparsePoly.from_dict({monomial: 1}, modulus) for monomial in [(1, 0), (0, 1)])
    prime, other = x**N * y + x + 1, x**N + x * y**N + y + 2
    multiple, coprime = prime * other, other * (other + 1)
    assert prime.gcd(multiple) == multiple.gcd(prime) == prime
    assert prime.gcd(coprime) == coprime.gcd(prime) == x**0
    with pytest.raises(ValueError, match="no root"):
        (x ** (2 * N) * y**2 + x**2 + 1).root(2)
