"""`gcd` agrees with python-flint, and needs neither cofactors nor dense images of lacunary inputs."""

import random
import tracemalloc
from math import prod

import pytest
import sympy

import sympy_sparsefactor as sf
from sympy_sparsefactor import SparsePoly, options
from sympy_sparsefactor._algorithms.gcd.divides import divides
from sympy_sparsefactor._algorithms.gcd.gcd import cofactors, gcd

from ...cases import packed, random_pair, ring

N = 10**9
MODULI = [0, 2, 7, 2**31 - 1, 2**127 - 1]


@pytest.mark.parametrize("modulus", MODULI)
def test_random_pairs(modulus):
    for seed in range(40):
        f, g = random_pair(seed, modulus)
        operands = packed(f, modulus), packed(g, modulus)
        assert gcd(*operands) == cofactors(*operands)[0] == packed(f.gcd(g), modulus)


@pytest.mark.parametrize("modulus", MODULI[:4])
def test_lacunary_pairs_in_one_variable(modulus):
    rng, (x,) = random.Random(modulus), ring(1, modulus).gens()

    def binomial(degree):
        return rng.choice([1, 1, 1, 2]) * x**degree + rng.choice([1, -1, -1, 3])

    for _ in range(40):
        common = rng.choice([x - 1, x + 2, x**0, (x + 1) ** 2])
        f = binomial(rng.randrange(4000, 5000)) * rng.choice([common, x**0, x**3 + x + 1])
        g = rng.choice([binomial(rng.randrange(300, 5000)), common * binomial(rng.randint(1, 6))])
        assert gcd(packed(f, modulus), packed(g, modulus)) == packed(f.gcd(g), modulus)


# Each gives two inputs and their gcd, in any characteristic above 5.
HUGE = {
    "a linear divisor": lambda x, y, z: (x**N - y**N, x - y, x - y),
    "a linear non-divisor": lambda x, y, z: (x**N + y**N, x - y, x**0),
    "deflation": lambda x, y, z: (x**N - y**N, x**1000 - y**1000, x**1000 - y**1000),
    "two binomials": lambda x, y, z: (x**N - y**N, x ** (N - 6) - y ** (N - 6), x**2 - y**2),
    "Fibonacci degrees": lambda x, y, z: (x**701408733 + 1, x**433494437 + 1, x + 1),
    "binomials on two lines": lambda x, y, z: (x**N - y**N, x ** (N - 2) - z ** (N - 2), x**0),
    "binomials without a common root": lambda x, y, z: (x**N - 2, x ** (N - 1) - 3, x**0),
    "one variable": lambda x, y, z: (x**N - 1, (x**2 + 1) * (x - 1) ** 2 * (x**2 + x + 1), (x**2 + 1) * (x - 1)),
    "repeated roots": lambda x, y, z: ((x**N - 1) ** 2, (x + 1) ** 3 * (x**2 + x + 1), (x + 1) ** 2),
    "roots off the unit circle": lambda x, y, z: ((x**N - 1) * (2 * x + 1), (2 * x + 1) * (x**2 + x + 1), 2 * x + 1),
    "several lines": lambda x, y, z: ((x**N - y**N) * (x * z + z + 1), (x - y) * (x**2 + x * y + y**2), x - y),
    "a divisor off the line": lambda x, y, z: (x**N - y**N, (x - y) * (x * z + y + 1), x - y),
    "contents": lambda x, y, z: (x * z**3 * (x**N - y**N), z**2 * y * (x - y), z**2 * (x - y)),
}


def lean_gcd(f, g):
    tracemalloc.start()
    try:
        found, peak = gcd(f, g), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 30e6
    return found


@pytest.mark.parametrize("proof", [False, True])
@pytest.mark.parametrize("modulus", [0, 32003])
@pytest.mark.parametrize("name", HUGE)
def test_degrees_of_a_billion(name, modulus, proof):
    f, g, common = (packed(poly, modulus) for poly in HUGE[name](*ring(3, modulus).gens()))
    with options(proof=proof):
        assert lean_gcd(f, g) == gcd(g, f) == common.primitive()[1]


def test_a_power_of_the_characteristic():
    x, y = ring(2, 3).gens()
    g, q = packed(x + y + 1, 3), 3**18
    assert lean_gcd(packed(x**q + y**q + 1, 3), g) == g
    assert len(lean_gcd(packed(x**q + y**q + 2, 3), g)) == 1


@pytest.mark.parametrize("modulus", [0, 32003])
@pytest.mark.parametrize("proof", [False, True])
def test_a_divisor_is_tested_in_every_variable(modulus, proof):
    x, y, z = gens = ring(3, modulus).gens()
    n = 50 if proof else 10**6
    f, rng = packed(prod(v**n - 1 for v in gens), modulus), random.Random(0)
    with options(proof=proof):
        assert divides(packed((x - 1) * (y + 1) * (z - 1), modulus), f, rng)
        assert not divides(packed((x - 1) ** 2 * (y + 1) * (z - 1), modulus), f, rng)
        assert not divides(packed((x - 1) * (y + 1) * (z - 1) ** 2, modulus), f, rng)


def test_sparse_poly():
    f, g = (SparsePoly.from_dict({(n, 0): 6, (0, n): -6}) for n in (N, 1))
    assert f.gcd(g * 2) == g


@pytest.mark.parametrize("flags", [{}, {"modulus": 7}])
def test_expressions_get_no_cofactors_either(flags):
    x, y = sympy.symbols("x y")
    assert sf.gcd(x**N - y**N, x - y, **flags) == x - y
