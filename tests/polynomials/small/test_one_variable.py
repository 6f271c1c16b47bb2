"""What the small path takes of problems in ZZ[x] with long coefficients, against python-flint."""

import random

import pytest

from sympy_sparsefactor._algorithms.factoring import factor
from sympy_sparsefactor._algorithms.gcd import squarefree
from sympy_sparsefactor._kernels import small as kernel
from sympy_sparsefactor._polynomials.dense import factor as dense
from sympy_sparsefactor._polynomials.dense.arithmetic import inflated
from sympy_sparsefactor._polynomials.packed import small
from sympy_sparsefactor._polynomials.packed.poly import Packed

flint = pytest.importorskip("flint")

FIRST_PRIMES = 2**30 - 1385, 2**62 - 10565


def packed(f):
    return Packed.from_dict(1, {(k,): int(c) for k, c in enumerate(f.coeffs()) if c})


def long_gcd(f, g):
    found = kernel.long_gcd(*packed(f).long_record(), *packed(g).long_record(), 1e9)
    return found and Packed.from_long_record(found)


def integer(rng, bits):
    magnitude = rng.choice([2**bits, 2**bits - 1 or 1, rng.getrandbits(bits) + 1, (rng.getrandbits(3) + 1) << bits])
    return rng.choice([-1, 1]) * magnitude


def random_poly(rng, most_degree, lengths):
    bits = rng.choice(lengths)
    low = [integer(rng, bits) * (rng.random() < 0.8) for _ in range(rng.randint(0, most_degree))]
    return flint.fmpz_poly([*low, integer(rng, rng.choice([0, bits]))])


def test_gcds(rounds=800):
    rng, answered = random.Random(rounds), 0
    for _ in range(rounds):
        h, a, b = (random_poly(rng, rng.choice([0, 3, 12]), [1, 30, 62, 63, 64, 65, 128, 190, 310]) for _ in range(3))
        h *= integer(rng, rng.choice([0, 0, 5, 64, 130]))
        h, a = h.left_shift(rng.choice([0, 0, 1, 70])), a.left_shift(rng.choice([0, 0, 3]))
        f, g = h * a, h * b + rng.choice([0, 0, 0, 0, 0, 0, 1, *FIRST_PRIMES])
        if f and g and (found := long_gcd(f, g)):
            assert found == packed(f.gcd(g))
            answered += 1
    assert answered > rounds * 0.6


@pytest.mark.parametrize("p", FIRST_PRIMES)
def test_unlucky_primes_give_no_wrong_gcd(p):
    x, long = flint.fmpz_poly([0, 1]), 3**50
    for f, g in [
        ((x + long) * (x + 1), (x + long) * (x + 1 + p)),
        ((p * x + long) * (x + 1), (p * x + long) * (x + 2)),
        (x + long, x + long + p),
    ]:
        assert long_gcd(f, g) in (None, packed(f.gcd(g)))


def test_gcds_are_offered_within_limits():
    x, long = flint.fmpz_poly([0, 1]), 3**50
    assert small.gcd(packed((x + long) * (x + 1)), packed((x + long) * (x + 2))) == packed(x + long)
    assert small.gcd(packed(x + long**20), packed(x + 1)) is None
    assert small.gcd(Packed.from_dict(1, {(2**30,): long, (0,): 1}), packed(x + 1)) is None


def test_factors_in_powers_of_x():
    rng = random.Random(1)
    for _ in range(60):
        f = flint.fmpz_poly([1])
        for _ in range(rng.randint(1, 3)):
            h = random_poly(rng, 3, [2, 20, 70])
            mirrored = h * h(flint.fmpz_poly([0, -1]))
            f *= rng.choice([h, mirrored, mirrored + flint.fmpz_poly([0, 0, 1])])
        coefficients = inflated([int(c) for c in f.coeffs()], rng.choice([1, 1, 2, 3]))
        content, factors = flint.fmpz_poly(coefficients).factor()
        ours = dense.factor_list(coefficients)
        assert (ours[0], sorted(ours[1])) == (content, sorted(([int(c) for c in g.coeffs()], k) for g, k in factors))


@pytest.mark.parametrize("content", [7**40, -(7**40)])
def test_a_long_content_does_not_keep_the_small_path_away(monkeypatch, content):
    x = flint.fmpz_poly([0, 1])
    monkeypatch.setattr(factor, "irreducibles", None)
    monkeypatch.setattr(squarefree, "squarefree_parts", None)
    f, parts = packed(content * x * (x**3 + 2 * x + 5) ** 2), [(packed(x), 1), (packed(x**3 + 2 * x + 5), 2)]
    assert factor.factor_list(f) == squarefree.sqf_list(f) == (content, parts)


@pytest.mark.parametrize("p", [257, 32003, 2**31 - 1, 2**50 - 27, 2**62 - 57])
def test_dense_gcds_modulo_primes(p):
    rng = random.Random(p)

    def poly(degree):
        return flint.nmod_poly([rng.choice([0, 1, p - 1, rng.randrange(p)]) for _ in range(degree)] + [2], p)

    def modular(f):
        return Packed.from_dict(1, {(k,): int(c) for k, c in enumerate(f.coeffs()) if int(c)}, p)

    for _ in range(60):
        h, a, b = (poly(rng.choice([0, 1, 2, 7, 16, 130])) for _ in range(3))
        assert small.gcd(modular(h * a), modular(h * b)) == modular((h * a).gcd(h * b))
