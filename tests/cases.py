"""Seeded random problems, built and solved with python-flint."""

import random
from collections import Counter
from math import gcd, prod

import pytest
from gmpy2 import iroot

from sympy_sparsefactor import options
from sympy_sparsefactor._polynomials.packed.poly import Packed

flint = pytest.importorskip("flint")

ALGORITHMS = ["cmshl", "mtshl", "onepass", "projective"]
SMALL_PRIMES = [2, 2, 3, 3, 5, 7, 11, 101, 251]
WORD_PRIMES = [16381, 32003, 65537, 2**20 - 3, 2**31 - 1, 2**50 - 27, 2**50 + 55, 2**61 - 1, 2**62 - 57]
LARGE_PRIMES = [2**62 + 135, 2**64 - 59, 2**64 + 13, 2**127 - 1, 2**255 - 19]


def ring(nvars, modulus=0):
    names = tuple(f"x{i}" for i in range(nvars))
    if not modulus:
        return flint.fmpz_mpoly_ctx.get(names, "lex")
    if modulus < 2**62:
        return flint.nmod_mpoly_ctx.get(names, modulus=modulus, ordering="lex")
    return flint.fmpz_mod_mpoly_ctx.get(names, modulus=modulus, ordering="lex")


def packed(poly, modulus=0):
    terms = {tuple(map(int, monomial)): int(c) for monomial, c in poly.to_dict().items()}
    return Packed.from_dict(poly.context().nvars(), terms, modulus)


class Maker:
    """Draws polynomials of one random shape."""

    def __init__(self, seed, modulus=0):
        self.rng = rng = random.Random(seed)
        self.modulus, self.nvars = modulus, rng.choice([1, 2, 2, 3, 3, 3, 4, 4, 5, 6, 9])
        self.ring = ring(self.nvars, modulus)
        self.gens = self.ring.gens()
        self.degree, self.terms = rng.choice([1, 2, 2, 3, 3, 4, 6]), rng.choice([2, 3, 4, 6, 10, 16])
        self.bits = rng.choice([0, 0, 1, 3, 3, 10, 10, 24, 40, 70, 250])
        self.filled = rng.choice([0.3, 0.6, 1])

    def monomial(self):
        rng = self.rng
        return tuple(rng.randint(0, self.degree) if rng.random() < self.filled else 0 for _ in self.gens)

    def coefficient(self):
        value = self.rng.choice((-1, 1)) * self.rng.randint(1, 2**self.bits)
        return value % self.modulus or 1 if self.modulus else value

    def poly(self, terms=None):
        while True:
            count = self.rng.randint(2, terms or self.terms)
            f = self.ring.from_dict({self.monomial(): self.coefficient() for _ in range(count)})
            if not f.is_constant():
                return f

    def variable(self):
        return self.rng.choice(self.gens)

    def plain(self):
        return prod(self.poly() for _ in range(self.rng.choice([2, 2, 3])))

    def many(self):
        return prod(self.poly(3) for _ in range(self.rng.randint(4, 6)))

    def repeated(self):
        return self.poly(4) ** self.rng.randint(2, 4) * self.poly(6) ** self.rng.randint(0, 2) * self.poly(3)

    def mirrored(self):
        f, x = self.poly(), self.variable()
        swapped = self.rng.sample(self.gens, self.nvars)
        return f * f.compose(*self.rng.choice([swapped, [-y if y == x else y for y in self.gens]]))

    def shared_lead(self):
        lead = self.poly(4) * self.variable() ** (self.degree + 1)
        return prod(lead + self.poly(6) for _ in range(self.rng.choice([2, 2, 3])))

    def shifted(self):
        f = self.poly(6)
        return prod(f + k * self.variable() ** self.rng.randint(0, 1) for k in range(self.rng.randint(2, 3)))

    def norm(self):
        return (self.poly(6) ** 2 - 2 * self.poly(6) ** 2) * self.poly(4) ** self.rng.randint(0, 1)

    def square_less_variable(self):
        return (self.poly(6) ** 2 - self.variable()) * self.poly(4) ** self.rng.randint(0, 1)

    def cubes(self):
        return self.poly(5) ** 3 - self.poly(5) ** 3

    def content(self):
        without = self.poly().compose(*[self.ring.constant(1) if self.rng.random() < 0.5 else y for y in self.gens])
        return without * self.poly() * self.coefficient() * self.variable() ** self.rng.randint(0, 3)

    def homogeneous(self):
        def lifted(f):
            degree = f.total_degree()
            return sum(self.ring.from_dict({(degree - sum(m[1:]), *m[1:]): c}) for m, c in f.to_dict().items())

        return lifted(self.poly()) * lifted(self.poly())

    def inflated(self):
        strides = [self.rng.choice([1, 1, 2, 3, 5]) for _ in self.gens]
        return (self.poly(3) * self.poly(3)).compose(*[x**k for x, k in zip(self.gens, strides)])

    def binomials(self):
        k = self.rng.randint(2, 4)
        return prod(self.variable() ** k - self.variable() ** self.rng.choice([0, k]) for _ in range(3)) * self.poly(3)

    def framed(self):
        """In every variable, the first and the last coefficient of a factor have several terms, and some are shared."""
        gens, rng = self.gens[:4], self.rng
        sides = [
            [x**2 + self.coefficient() * x ** rng.randint(0, 1) + self.coefficient() * 3 + 1 for _ in "ab"]
            for x in gens
        ]

        def factor():
            inside = prod(gens) * (self.coefficient() + rng.choice([0, 0, *gens]))
            return prod(map(rng.choice, sides)) + inside

        return prod(factor() ** rng.choice([1, 1, 1, 2]) for _ in range(2 if len(gens) > 2 else 3))

    def irreducible(self):
        return self.plain() + self.poly(2)


KINDS = [
    Maker.plain,
    Maker.many,
    Maker.repeated,
    Maker.mirrored,
    Maker.shared_lead,
    Maker.shifted,
    Maker.norm,
    Maker.square_less_variable,
    Maker.cubes,
    Maker.content,
    Maker.homogeneous,
    Maker.inflated,
    Maker.binomials,
    Maker.irreducible,
]


def random_product(seed, modulus=0):
    return KINDS[seed % len(KINDS)](Maker(seed, modulus))


def random_bivariate(seed, modulus=0):
    """Dense factors whose end coefficients have several terms: some repeated, some conjugate, some in one variable."""
    rng, context = random.Random(f"bivariate/{seed}"), ring(2 + seed % 2, modulus)
    x, y = rng.sample(context.gens(), 2)
    bits = rng.choice([2, 2, 40, 200])

    def dense(m, n):
        return sum(rng.randint(-(2**bits), 2**bits) * x**i * y**j for i in range(m + 1) for j in range(n + 1)) or x + y

    def factor():
        m, n = rng.randint(1, 4), rng.randint(1, 4)
        norm = dense(m // 2 + 1, 1) ** 2 - rng.choice([2, -1, 3]) * dense(1, n // 2) ** 2
        return rng.choice([dense(m, n), dense(m, n), dense(m, n) ** rng.randint(2, 3), dense(0, n), norm]) or x + 1

    return prod(factor() for _ in range(rng.randint(1, 4)))


def random_pair(seed, modulus=0):
    maker = Maker(seed, modulus)
    common = maker.rng.choice([maker.poly, maker.poly, maker.content, maker.mirrored, lambda: 1])()
    cofactors = [maker.rng.choice([maker.poly, maker.poly, maker.content, maker.coefficient])() for _ in range(2)]
    return [maker.ring.constant(1) * common * cofactor for cofactor in cofactors]


def random_powers(seed, modulus=0):
    maker = Maker(seed, modulus)
    if seed % 4 == 0:
        return KINDS[seed // 4 % len(KINDS)](maker)
    exponents = [1, 1, 2, 2, 3, 4, *([modulus, modulus + 1] if 0 < modulus < 6 else [])]
    draw = [lambda: maker.poly(3), lambda: maker.poly(4), maker.variable, lambda: maker.poly(2) * maker.poly(2)]
    return maker.coefficient() * prod(maker.rng.choice(draw)() ** k for k in maker.rng.sample(exponents, 2 + seed % 2))


def random_radicand(seed, modulus=0):
    """A k-th power or a near miss, and k."""
    maker = Maker(seed, modulus)
    k = maker.rng.choice([2, 2, 3, 3, 4, 5, 6])
    base = maker.poly(6) * maker.rng.choice([1, maker.coefficient(), maker.variable(), maker.poly(2)])
    power = base**k
    misses = [-power, power * maker.coefficient(), power + maker.poly(2), power * maker.poly(2)]
    return (power if seed % 2 else maker.rng.choice(misses)), k


def flint_factorization(poly, modulus=0):
    """python-flint's answer in the form of ours: a unit, and a count of primitive, positive factors."""
    if not modulus:
        poly = flint.fmpq_mpoly_ctx.get(poly.context().names(), "lex").from_dict(poly.to_dict())
    unit, powers = poly.factor()
    unit, counts = int(unit), Counter()
    for factor, multiplicity in powers:
        content, primitive = packed(factor, modulus).primitive()
        unit *= content ** int(multiplicity)
        counts[primitive] += int(multiplicity)
    return unit % modulus if modulus else unit, counts


def assert_factorization(poly, content, factors, modulus=0):
    """python-flint can overflow as it sorts factors with large coefficients, but not over QQ, nor with one factor."""
    assert len(dict(factors)) == len(factors)
    if modulus < 2**31:
        unit, counts = flint_factorization(poly, modulus)
        # FLINT can miss a factor. More factors than it finds are checked by multiplication instead.
        if sum(k for _, k in factors) <= counts.total():
            assert (content, dict(factors)) == (unit, counts)
            return
    theirs = [(poly.context().from_dict(factor.to_dict()), k) for factor, k in factors]
    assert int(content) * prod(factor**k for factor, k in theirs) == poly
    for factor, _ in theirs:
        assert_irreducible(factor)


def assert_irreducible(poly):
    """And primitive with a positive leading coefficient, or monic."""
    assert poly.factor() == (1, [(poly, 1)])


def is_documented_refusal(error, algorithm, modulus):
    """Whether a named algorithm may decline with this error, for an input of small degree."""
    return algorithm == "onepass" and "needs a characteristic" in str(error) and 0 < (modulus or 0) <= 2**14


def assert_squarefree(poly, content, parts, modulus=0):
    """The parts multiply to the input and their product is square-free, which leaves only one answer."""
    context, multiplicities = poly.context(), [k for _, k in parts]
    assert multiplicities == sorted(set(multiplicities))
    theirs = [(_checked_primitive(context, part, modulus), k) for part, k in parts]
    assert content * prod(part**k for part, k in theirs) == poly
    if theirs:
        common = radical = prod(part for part, _ in theirs)
        for variable in range(context.nvars()):
            common = common if common.is_constant() else common.gcd(radical.derivative(variable))
        assert common.is_constant()


def _checked_primitive(context, part, modulus):
    theirs = context.from_dict(part.to_dict())
    assert not theirs.is_constant()
    assert theirs.leading_coefficient() == 1 if modulus else theirs.leading_coefficient() > 0 and theirs.content() == 1
    return theirs


def assert_gcd(f, g, common, *cofactors):
    context = f.context()
    common = context.from_dict(common.to_dict())
    assert common == f.gcd(g)
    assert all(common * context.from_dict(cofactor.to_dict()) == poly for cofactor, poly in zip(cofactors, (f, g)))


def assert_root(poly, k, found, modulus=0):
    """`found` is a root, or None where python-flint's square-free parts or the content rule one out."""
    if found is not None:
        assert poly.context().from_dict(found.to_dict()) ** k == poly
        return
    unit, parts = poly.factor_squarefree()
    unit = int(unit)
    if modulus:
        unit_has_root = pow(unit, (modulus - 1) // gcd(k, modulus - 1), modulus) == 1
    else:
        unit_has_root = iroot(abs(unit), k)[1] and (unit > 0 or k % 2 == 1)
    assert not unit_has_root or any(multiplicity % k for _, multiplicity in parts)


DOMAINS = {"integers": [0], "small": SMALL_PRIMES, "word": WORD_PRIMES, "large": LARGE_PRIMES}


def runs(domain, count):
    """Seeds and moduli, with the options set for each."""
    for seed in range(count):
        with options(seed=seed, strict=True):
            yield seed, DOMAINS[domain][seed % len(DOMAINS[domain])]
