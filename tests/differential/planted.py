"""Problems too large for an oracle, through SparsePoly. python-flint factors only their planted parts."""

import random
from collections import Counter
from functools import partial
from itertools import permutations
from math import prod

from sympy_sparsefactor import SparsePoly, options

from .. import cases
from .sparse import any_modulus, solve, sparse, unwrapped


class Parts:
    """Draws polynomials of a given size, with one random kind of coefficients."""

    def __init__(self, rng, modulus, nvars, degree, filled=1.0):
        self.rng, self.modulus, self.degree, self.filled = rng, modulus, degree, filled
        self.ring, self.bits = cases.ring(nvars, modulus), rng.choice([0, 4, 4, 16, 31, 64, 150])

    def __call__(self, terms):
        rng, variables = self.rng, range(self.ring.nvars())
        while True:
            monomials = [
                tuple(rng.randint(0, self.degree) if rng.random() < self.filled else 0 for _ in variables)
                for _ in range(terms)
            ]
            values = [rng.choice((-1, 1)) * rng.randint(1, 2**self.bits) for _ in monomials]
            poly = self.ring.from_dict({m: c % self.modulus if self.modulus else c for m, c in zip(monomials, values)})
            if len(poly) > 1:
                return poly


def _midsize(rng, modulus):
    """From thousands of terms to 100,000."""
    nvars, degree = rng.choice([(2, 40), (3, 12), (4, 8), (5, 5), (6, 6), (8, 3), (8, 12), (12, 2), (20, 1)])
    draw, size = Parts(rng, modulus, nvars, degree), 2000 * 50 ** rng.random()
    half, third = int(size**0.5), int(size ** (1 / 3))
    shape = rng.randrange(7)
    if shape == 0:
        return [(draw(third), 1) for _ in range(3)]
    if shape == 1:
        return [(draw(half // 8), 1), (draw(half * 4), 1)]
    if shape == 2:
        return [(draw(third), 2), (draw(2 * third), 1)]
    if shape == 3:
        f = draw(half)
        return [(f, 1), (f + draw(2), 1)]
    if shape == 4:
        return [(draw(3), 1), (draw(2), rng.randint(1, 2)), (draw(half // 2), 1), (draw(half // 3), 1)]
    return [(draw(half), 1), (draw(half), 1)]


def _many_variables(rng, modulus):
    nvars = rng.choice([30, 70, 130, 300])
    draw = Parts(rng, modulus, nvars, rng.randint(1, 3), rng.choice([2, 6, 20]) / nvars)
    return [(draw(rng.randint(3, 14)), rng.choice([1, 1, 1, 2])) for _ in range(2)]


def _many_factors(rng, modulus):
    nvars, count = rng.choice([(2, 40), (3, 20), (4, 12), (6, 9)])
    draw = Parts(rng, modulus, nvars, rng.randint(1, 2), 0.6)
    return [(draw(3), 1) for _ in range(rng.randint(count // 2, count))]


def _high_multiplicity(rng, modulus):
    draw = Parts(rng, modulus, rng.randint(2, 4), rng.randint(1, 2), 0.7)
    return [(draw(3), rng.randint(5, 40)), (draw(2), rng.randint(1, 16)), (draw(4), 1)]


def _high_degree(rng, modulus):
    draw = Parts(rng, modulus, rng.randint(2, 5), rng.choice([20, 40, 80]), 0.7)
    return [(draw(rng.randint(2, 7)), 1) for _ in range(2)]


def _lopsided(rng, modulus):
    """Of low degree in one variable, and of high degree in the others."""
    draw = Parts(rng, modulus, rng.randint(2, 3), rng.choice([30, 100, 300]), 0.8)
    x = rng.choice(draw.ring.gens())
    flat = [draw.ring.constant(1) if y == x else y for y in draw.ring.gens()]

    def part():
        return x ** (degree := rng.randint(1, 3)) + sum(x**k * draw(3).compose(*flat) for k in range(degree + 1)) or x

    return [(part(), 1) for _ in range(rng.randint(2, 3))]


def _long_coefficients(rng, modulus):
    draw = Parts(rng, modulus, rng.randint(1, 4), rng.randint(1, 4))
    draw.bits = rng.choice([200, 600, 2000])
    return [(draw(rng.randint(2, 6)), rng.choice([1, 1, 1, 2])) for _ in range(rng.randint(2, 3))]


def _dense(rng, modulus):
    nvars, degree = rng.choice([(2, 6), (2, 14), (2, 24), (3, 3), (3, 6), (4, 2), (4, 3), (6, 1)])
    draw = Parts(rng, modulus, nvars, degree)
    return [(draw(2 * (degree + 1) ** nvars), 1) for _ in range(2)]


def _symmetric(rng, modulus):
    """The images of one polynomial under permutations of the variables, or its conjugates in a quadratic field."""
    draw = Parts(rng, modulus, rng.randint(2, 4), rng.randint(1, 2), 0.7)
    draw.bits = min(draw.bits, 4)
    f, orders = draw(4), list(permutations(draw.ring.gens()))
    parts = [f.compose(*order) for order in rng.sample(orders, min(len(orders), rng.randint(2, 6)))]
    norm = f**2 - rng.choice([-1, 2, 3, 5]) * draw(3) ** 2
    return [(part, 1) for part in parts + [norm] * (rng.random() < 0.5 and not norm.is_constant())]


def _univariate(rng, modulus):
    """Long ones, or compositions, which split into many factors modulo every prime."""
    draw = Parts(rng, modulus, 1, rng.choice([8, 30, 120] if modulus < 2**62 else [8, 30]))
    if rng.random() < 0.5:
        return [(draw(2 * draw.degree), rng.choice([1, 1, 1, 2])) for _ in range(rng.randint(2, 4))]
    (x,), draw.degree, draw.bits = draw.ring.gens(), 3, min(draw.bits, 16)

    def part():
        f = draw(4)
        for _ in range(rng.randint(1, 3)):
            f = f.compose(rng.choice([x**2, x**3, x**2 - 2, x**2 + rng.randint(1, 5) * x]))
        return f

    return [(part(), 1) for _ in range(rng.randint(2, 5))]


_STRUCTURED = _many_factors, _long_coefficients, _dense, _symmetric


def _factor_list(lcc, f):
    with options(lcc=lcc):
        return f.factor_list()


def _plant(family, seed):
    rng, modulus = random.Random(f"{family.__name__}/{seed}"), any_modulus(seed)
    powers = family(rng, modulus)
    if seed % 4 == 3:
        (common, k), (left, _), *others = powers
        right = prod((part**j for part, j in others), start=left + 1 if not others else 1)
        pair = [sparse(common**k * part, modulus) for part in (left, right)]
        answer = yield partial(solve, seed, SparsePoly.gcd, *pair)
        expected = common**k * left.gcd(right)
        cases.assert_gcd(expected, expected, answer)
        return
    poly = prod(part**k for part, k in powers)
    if seed % 8 == 2:
        answer = yield partial(solve, seed, SparsePoly.sqf_list, sparse(poly, modulus))
        cases.assert_squarefree(poly, *answer, modulus)
        return
    lcc = rng.choice(["auto", "auto", "wang", "weights"]) if family in _STRUCTURED else "auto"
    content, factors = unwrapped((yield partial(solve, seed, _factor_list, lcc, sparse(poly, modulus))))
    if modulus >= 2**31:
        cases.assert_factorization(poly, content, factors, modulus)
        return
    unit, expected = 1, Counter()
    for part, k in powers:
        of_part, counts = cases.flint_factorization(part, modulus)
        unit *= of_part**k
        expected.update({factor: j * k for factor, j in counts.items()})
    assert (content, len(factors), dict(factors)) == (unit % modulus if modulus else unit, len(expected), expected)


def midsize(seed):
    return _plant(_midsize, seed)


def many_variables(seed):
    return _plant(_many_variables, seed)


def many_factors(seed):
    return _plant(_many_factors, seed)


def high_multiplicity(seed):
    return _plant(_high_multiplicity, seed)


def high_degree(seed):
    return _plant(_high_degree, seed)


def univariate(seed):
    return _plant(_univariate, seed)


def lopsided(seed):
    return _plant(_lopsided, seed)


def long_coefficients(seed):
    return _plant(_long_coefficients, seed)


def dense(seed):
    return _plant(_dense, seed)


def symmetric(seed):
    return _plant(_symmetric, seed)


KINDS = dict.fromkeys([midsize, many_variables, many_factors, high_multiplicity, high_degree, lopsided], 20)
KINDS |= dict.fromkeys([long_coefficients, dense, symmetric, univariate], 10)
