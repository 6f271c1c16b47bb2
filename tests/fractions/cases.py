"""Random rational functions, each as one of ours and as an element of SymPy's field."""

import operator
import random
from fractions import Fraction

import sympy as sp

import sympy_sparsefactor as sf

GENS = sp.symbols("x y z a")
MODULI = [None, None, None, 2, 7, 32003, 2**64 - 59, 2**89 - 1]
OPERATORS = [operator.add, operator.add, operator.sub, operator.mul, operator.truediv]


class Maker:
    """A few polynomials recur in all the fractions, so that much cancels. Each has its own order of variables."""

    def __init__(self, seed):
        self.rng = random.Random(seed)
        self.modulus = self.rng.choice(MODULI)
        self.field = sp.field(GENS, sp.GF(self.modulus) if self.modulus else sp.QQ)[0]
        self.height = self.rng.choice([3, 3, 3, 2**40, 2**70])
        self.pool = [self.poly() for _ in range(4)]

    def poly(self):
        rng = self.rng
        gens = rng.sample(
            GENS[: 2 if self.modulus else 4], rng.randint(1, 2 if self.modulus else 3)
        )  # SymPy is slow modulo p
        terms = {tuple(rng.randint(0, 1) for _ in gens): rng.randint(-self.height, self.height) for _ in range(3)}
        f = sf.SparsePoly.from_dict(terms, self.modulus, gens=gens)
        return f, self.field(self.field.ring(f.as_expr()))

    def pair(self, depth):
        rng = self.rng
        if not depth:
            (f, a), (g, b), (h, c) = (rng.choice(self.pool) if rng.random() < 0.8 else self.poly() for _ in range(3))
            return (f / (g * h), a / (b * c)) if g and h else (f / 1, a)
        (r, a), (s, b) = self.pair(depth - 1), self.pair(rng.randrange(depth))
        if rng.random() < 0.15 and r:
            k = rng.randint(-2, 2)
            return r**k, (a if k >= 0 else 1 / a) ** abs(k)
        if rng.random() < 0.15:
            s, b = rng.choice([*self.pool, (Fraction(5, 3), self.field(5) / 3), (-2, self.field(-2)), (r, a)])
        operation = rng.choice(OPERATORS if b else OPERATORS[:-1])
        return (operation(r, s), operation(a, b)) if rng.random() < 0.7 or not a else (operation(s, r), operation(b, a))

    def check(self, r, expected):
        """It has that value, and is in lowest terms."""
        ring = self.field.ring
        above, below = (ring(f.as_expr()) for f in (r.numerator, r.denominator))
        assert above * expected.denom == below * expected.numer
        assert r.numerator.gcd(r.denominator) == 1
        assert below.degrees() == expected.denom.degrees()
        lead = next(iter(r.denominator.to_dict().values()))
        assert lead == 1 if self.modulus else lead > 0
