"""Random rational functions, in the forms that programs give them."""

import sympy as sp
from sympy import Add, Mul, Rational

t, f = sp.Symbol("t"), sp.Function("f")
PLAIN = [*sp.symbols("x y z a x2 x10"), sp.Dummy("d")]
SIGNED = [*sp.symbols("p q", positive=True), sp.Symbol("n", negative=True), sp.Symbol("r", real=True), sp.pi]
UNKNOWN = [f(t), f(t).diff(t), sp.IndexedBase("A")[1], sp.MatrixSymbol("M", 2, 2)[0, 1]]
SPECIAL = [sp.sin(t), sp.cos(t - PLAIN[0]), sp.log(t)]
RADICANDS = (2,), (2,), (2, 3), (2, 3, 6), (6, 10), (5, 15, 21)


class Trees:
    """Random nested quotients, in which sums recur with other signs and contents."""

    def __init__(self, rng, others=(), surds=False):
        self.rng = rng
        pool = rng.choice((PLAIN, PLAIN, SIGNED, PLAIN + SIGNED, [*PLAIN, *UNKNOWN, *others, *others]))
        self.gens, self.sums = rng.sample(pool, rng.randint(1, 3)), []
        self.point = {gen: Rational(10 + k, 37) for k, gen in enumerate(self.gens) if gen is not sp.I}
        self.numbers = [1, 1, 1, 1, -1, -1, 2, -2, 3, *rng.choice(([], [Rational(1, 2), Rational(-2, 3)]))]
        self.exponents = rng.choice(((0, 0, 1), (0, 0, 1, 1, 2), (0, 0, 0, 1, 1, -1, 2)))
        if surds and rng.random() < 0.4:
            self.numbers += [c * sp.sqrt(n) for n in rng.choice(RADICANDS) for c in rng.sample(self.numbers, 4)]

    def monomial(self):
        return Mul(self.rng.choice(self.numbers), *[gen ** self.rng.choice(self.exponents) for gen in self.gens])

    def sum(self, depth):
        if self.sums and self.rng.random() < 0.3:
            return self.rng.choice(self.sums) * self.rng.choice(self.numbers)
        terms = [self.product(self.rng.randint(0, depth)) for _ in range(self.rng.choice((2, 2, 2, 3)))]
        if not (total := Add(*terms)).is_Add or total.xreplace(self.point).expand() == 0:
            total = self.gens[0] + 1
        self.sums += [total] if depth == 0 or self.rng.random() < 0.3 else []
        return total

    def product(self, depth):
        count = self.rng.choice((1, 1, 2)) if depth else 0
        sums = [self.sum(depth - 1) ** self.rng.choice((1, 1, 1, -1, -1, -1, 2, -2)) for _ in range(count)]
        if count == 1 and sums[0].is_Add and self.rng.random() < 0.15:
            return Mul(self.rng.choice((2, -1, -3, Rational(1, 2))), sums[0], evaluate=False)
        return Mul(self.rng.choice((self.monomial(), self.rng.choice(self.numbers))), *sums)

    def expression(self):
        return self.rng.choice((self.sum, self.sum, self.product))(self.rng.choice((0, 1, 1, 1, 1, 2)))
