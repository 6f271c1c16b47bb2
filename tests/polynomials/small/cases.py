"""Seeded problems for the small path, and on both sides of each of its limits. python-flint builds them."""

import random
from math import isqrt

from sympy_sparsefactor._polynomials.packed import small

from ... import cases

# Around the last tabulated prime, those that fill a word, and with both kinds of square root.
PRIMES = [2, 2, 3, 3, 5, 7, 13, 17, 43, 251, 257, 1009, 32003, 2**31 - 1, 2**40 - 87, 2**40 + 15, 2**61 - 1, 2**62 - 57]
PRIMES += [2**62 + 135, 2**63 - 25, 2**63 + 29, 2**64 - 59]


def modulus_of(seed):
    rng = random.Random(f"modulus/{seed}")
    return rng.choice(PRIMES) if rng.random() < 0.55 else 0


class Maker(cases.Maker):
    """Draws short polynomials with short coefficients, some in only a few of the variables."""

    def __init__(self, seed, modulus=0):
        super().__init__(seed, modulus)
        rng = self.rng
        self.degree, self.terms = rng.choice([1, 1, 2, 2, 3, 5]), rng.choice([2, 3, 3, 4, 6])
        self.bits = rng.choice([0, 0, 1, 2, 3, 7])

    def poly(self, terms=None):
        f = super().poly(min(terms or self.terms, self.terms + 1))
        if self.rng.random() < 0.25:
            part = f.compose(*[self.ring.constant(0) if self.rng.random() < 0.4 else x for x in self.gens])
            return f if part.is_constant() else part
        return f

    def single(self):
        return self.poly() + self.poly()

    def near_square(self):
        return self.poly() ** 2 + self.poly(2)

    def conjugates(self):
        k = self.rng.randint(2, 4)
        return self.poly(2) ** k + self.rng.choice([1, 1, -2, 3]) * self.poly(2) ** k

    def skewed(self):
        """Of a low degree that no variable shows."""
        x, y = self.variable(), self.variable()
        power = y ** self.rng.randint(1, 6)
        return (self.poly(4) * self.poly(4)).compose(*[z * power if z == x != y else z for z in self.gens])


KINDS = [*cases.KINDS, Maker.single, Maker.near_square, Maker.conjugates, Maker.skewed]


def product(seed, modulus):
    return KINDS[seed % len(KINDS)](Maker(seed, modulus))


def pair(seed, modulus):
    maker = Maker(seed, modulus)
    draws = [maker.poly, maker.poly, maker.plain, maker.content, maker.inflated, maker.coefficient, maker.variable]
    common, first, second = (maker.ring.constant(1) * maker.rng.choice(draws)() for _ in range(3))
    return common * first, common * second


def _parts(rng, modulus, nvars, degree, terms, bits):
    ring = cases.ring(nvars, modulus)

    def part():
        places = [rng.sample(range(nvars), min(nvars, 4)) for _ in range(terms)]
        monomials = [tuple(rng.randint(0, degree) if v in some else 0 for v in range(nvars)) for some in places]
        values = [rng.choice((-1, 1)) * rng.randint(2**bits // 2 + 1, 2**bits) for _ in monomials]
        return ring.from_dict({m: c % modulus or 1 if modulus else c for m, c in zip(monomials, values)})

    return [part() for _ in range(3)]


def near_a_limit(seed):
    """Three polynomials whose products in pairs lie on either side of one limit, and their modulus."""
    rng, modulus = random.Random(f"limit/{seed}"), modulus_of(seed)
    limit = seed % 6
    if limit == 0:  # coefficients
        return _parts(rng, 0, rng.randint(1, 3), 3, rng.randint(2, 4), rng.randint(26, 33)), 0
    if limit == 1:  # the modulus
        modulus = rng.choice([251, 257, 2**62 - 57, 2**63 + 29, 2**64 - 59, 2**64 + 13])
        return _parts(rng, modulus, rng.randint(1, 3), 3, 4, 65), modulus
    if limit == 2:  # the two words of a monomial
        nvars, degree = rng.choice([(20, 15), (24, 7), (32, 3), (42, 1), (64, 1)])
        nvars += rng.randint(-2, 8)
        return _parts(rng, modulus, nvars, degree + rng.randint(0, 1), nvars // 4, 3), modulus
    if limit == 3:  # steps
        return _parts(rng, modulus, rng.randint(2, 3), rng.randint(10, 30), rng.randint(3, 6), 4), modulus
    if limit == 4:  # the degree of an image
        x, y = cases.ring(2, modulus).gens()
        return [x ** rng.randint(1000, 1050) + x * rng.randint(1, 9) * (y + k) + y + 1 for k in (1, 2, 3)], modulus
    terms = isqrt(small.MOST_TERMS) * rng.randint(6, 13) // 10
    return _parts(rng, modulus, 5, 6, terms if seed % 60 == 5 else rng.randint(20, 36), 5), modulus
