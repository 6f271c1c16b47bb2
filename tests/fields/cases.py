"""Seeded random problems over ZZ_I, QQ_I and number fields of degree up to 8.

`python -m tests.fields.cases FIRST_SEED COUNT` checks that many, and fails if any is wrong.
"""

import random
import sys
from functools import cache, partial
from math import prod

import sympy as sp
from sympy import QQ, QQ_I, ZZ_I, CRootOf, I, Poly, Rational, sqrt

import sympy_sparsefactor as sf

from ..bridge.agreement import outcome, shape

GENS = x, *_ = sp.symbols("x y z u v")
EXTENSIONS = [
    *([sqrt(2)], [sqrt(-3)], [(1 + sqrt(5)) / 2], [sqrt(7) / 3], [I], [sqrt(10**20 + 39)], [2 ** Rational(1, 3)]),
    *([sqrt(2), I], [sqrt(2), sqrt(3)], [CRootOf(3 * x**5 - x + 1, 0)], [sqrt(2), 3 ** Rational(1, 3)]),
    *([sqrt(2), sqrt(3), sqrt(5)], [2 ** Rational(1, 4), I], [CRootOf(x**8 - x - 1, 0)]),
]
GAUSSIAN = -2, -2, -2, -2, -1


@cache
def domain(index):
    return (ZZ_I, QQ_I)[index] if index < 0 else QQ.algebraic_field(*EXTENSIONS[index])


def degree(K):
    return K.mod.degree() if K.is_AlgebraicField else 2


class Maker:
    def __init__(self, rng, K, nvars, bits):
        self.rng, self.K, self.bits = rng, K, bits
        self.R = sp.ring(GENS[:nvars], K)[0]

    def rational(self):
        above = self.rng.randint(-(2**self.bits), 2**self.bits) * (self.rng.random() < 0.7)
        return QQ(above, self.rng.choice((1, 1, 1, 2, 3))) if self.K.is_Field else above

    def number(self):
        coordinates = [self.rational() for _ in range(degree(self.K))]
        if self.rng.random() < 0.3:
            coordinates[:-1] = [0] * (len(coordinates) - 1)
        number = self.K(coordinates) if self.K.is_AlgebraicField else self.K(*coordinates[::-1])
        return number or self.K.one

    def polynomial(self, terms, most, without=None):
        used = [i != without and self.rng.random() < 0.8 for i in range(self.R.ngens)]
        return self.R({tuple(self.rng.randint(0, most) * u for u in used): self.number() for _ in range(terms)})

    def irreducibles(self, terms, most):
        """Factors that are irreducible by their form, among them mirrored ones and ones that split modulo primes."""
        rng, index = self.rng, self.rng.randrange(self.R.ngens)
        v, rest = self.R.gens[index], self.polynomial(terms, most, without=index)
        kind = rng.randrange(5)
        if kind == 0:  # 1009 is unramified in every field here, so it is neither a square nor a cube
            k = rng.choice((2, 3))
            return [v**k - 1009 * self.polynomial(2, min(most, 1), without=index) ** k]
        if kind == 1:
            return [v + rest, v + self.R({m: self.number() for m in rest})]
        lead = self.R.gens[index - 1] if kind == 2 and self.R.ngens > 1 else self.R.one
        if lead != 1 and not rest.coeff(1):
            rest += 1
        return [lead * v * self.number() + rest]


def calls(f, g):
    F, G = (Poly.from_dict(dict(h), *h.ring.symbols, domain=h.ring.domain) for h in (f, g))
    ring = [f.factor_list, lambda: f.cofactors(g), lambda: f.cancel(g), f.sqf_part]
    dense = [F.factor_list, lambda: F.cofactors(G), lambda: F.lcm(G), lambda: F.cancel(G), lambda: F.sqf_list()[1]]
    return ring + dense


def small_calls(rng):
    """Two polynomials, small enough for stock SymPy to finish, and some calls on them."""
    K = domain(rng.choice((*GAUSSIAN, *range(9))) if rng.random() < 0.9 else rng.randrange(len(EXTENSIONS)))
    small = degree(K) == 2
    maker = Maker(rng, K, rng.choice((1, 2, 2, 3) if small else (1, 2) if degree(K) < 5 else (1,)), 1 + small)
    most = 2 if small and maker.R.ngens == 1 else 1
    common, a, b = (maker.polynomial(rng.randint(1, 3), most) for _ in range(3))
    f, g = common ** rng.choice((1, 1, 1 + (small and maker.R.ngens < 3))) * a, common * b
    return f, g, rng.sample(calls(f, g), 3)


def check_against_stock(rng):
    f, g, chosen = small_calls(rng)
    for call in chosen:
        expected = call()
        with sf.enabled(), sf.options(strict=True):
            found = call()
        assert shape(found) == shape(expected), (f.ring, f, g, found, expected)


def check_expressions(rng):
    """Expressions, whose domain SymPy chooses."""
    numbers, flags = rng.choice(
        [([I], {})] * 4
        + [([I], {"gaussian": True}), ([1], {"gaussian": True}), ([sqrt(2)], {"extension": True})]
        + [([1], {"extension": sqrt(2)}), ([sqrt(2), sqrt(3), sqrt(6)], {"extension": [sqrt(2), sqrt(3)]})]
    )
    gens = rng.sample([*GENS[:3], sp.Symbol("w", positive=True), sp.sin(x)], rng.randint(1, 2))

    def number():
        return rng.choice((0, 1, 1, -1, 2, Rational(1, 2))) + rng.choice((0, 0, 1, -1, 2)) * rng.choice(numbers) or 3

    def part():
        return sp.Add(*[number() * prod(v ** rng.randint(0, 1) for v in gens) for _ in range(rng.randint(1, 3))])

    a, b, c = part(), part(), part()
    f, g = sp.expand(a * b), sp.expand(a * c)
    options = [(sp.factor, f), (sp.factor_list, f), (sp.gcd, f, g), (sp.lcm, f, g), (sp.cancel, f / g)]
    if not flags:
        options += [(sp.cancel, a / b + 1 / (c + 1 / a)), (sp.cancel, f / c / a**2 + I), (sp.factor, f / c + b)]
        options += [(sp.cofactors, f, g, gens[0]), (sp.gcd, f / gens[-1], g, gens[0])] * (sp.sin(x) not in gens)
    for function, *args in rng.sample(options, 3):
        expected = outcome(partial(function, *args, **flags))
        with sf.enabled(), sf.options(strict=not isinstance(expected, type) and len(args) < 3):
            found = outcome(partial(function, *args, **flags))
        assert shape(found) == shape(expected), (function.__name__, args, flags, found, expected)


def check_planted(rng):
    K = domain(rng.choice((*GAUSSIAN, *range(len(EXTENSIONS)))))
    maker = Maker(rng, K, rng.randint(1, 5), rng.choice((1, 2, 4, 4, 70 if degree(K) < 5 else 10)))
    parts = [h for _ in range(rng.randint(1, 2)) for h in maker.irreducibles(rng.randint(1, 4), rng.randint(1, 3))]
    planted = [(h, rng.choice((1, 1, 1, 2))) for h in parts]
    f = prod(h**k for h, k in planted) * maker.number()
    g = parts[0] * (maker.R.gens[0] ** 4 - 1013)
    over_field = maker.R.clone(domain=K.get_field())

    def monic(powers):
        counts = {}
        for h, k in powers:
            h = h.set_ring(over_field).monic()
            counts[h] = counts.get(h, 0) + k
        return counts

    with sf.enabled(), sf.options(strict=True):
        factorization, squarefree, (common, a, b) = f.factor_list(), f.sqf_list(), f.cofactors(g)
    expected = monic(planted)
    assert monic(factorization[1]) == expected, (K, planted)
    assert monic(squarefree[1]) == {prod(h for h in expected if expected[h] == k): k for k in expected.values()}
    for coefficient, powers in (factorization, squarefree):
        assert coefficient * prod(h.LC**k for h, k in powers) == f.LC, (K, planted)
    assert monic([(common, 1)]) == monic([(parts[0], 1)]) and common * a == f and common * b == g, (K, planted)


def check_case(seed):
    """Draws one problem, and raises AssertionError if an answer is wrong. Call it with the backend disabled."""
    (check_against_stock, check_planted, check_expressions)[seed % 3](random.Random(seed))


def main(first, count):
    wrong = 0
    for seed in range(int(first), int(first) + int(count)):
        try:
            check_case(seed)
        except AssertionError as error:
            wrong += 1
            print(f"seed {seed}: {error}", flush=True)
    print(f"{wrong} wrong of {count}")
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
