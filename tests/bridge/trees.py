"""Random rational functions, in the forms that programs give them."""

import sympy as sp
from sympy import Add, Mul, Rational

t, f = sp.Symbol("t"), sp.Function("f")
PLAIN = [*sp.symbols("x y z a x2 x10"), sp.Dummy("d")]
SIGNED = [*sp.symbols("p q", positive=True), sp.Symbol("n", negative=True), sp.Symbol("r", real=True), sp.pi]
UNKNOWN = [f(t), f(t).diff(t), sp.IndexedBase("A")[1], sp.MatrixSymbol("M", 2, 2)[0, 1]]
SPECIAL = [sp.sin(t), sp.cos(t - PLAIN[0]), sp.log(t)]
x, y, z, a = PLAIN[:4]
p = SIGNED[0]
# Generators that a pass changes, or whose products SymPy evaluates.
AWKWARD = [
    *(sp.I, sp.I, sp.E, sp.exp(x), sp.exp(-x), sp.exp(x / 2), sp.exp(2 * y), sp.exp(x + y), sp.exp(-x * y / (x + a))),
    *(sp.sqrt(x), sp.sqrt(a), sp.sqrt(p), sp.cbrt(x), 1 / sp.sqrt(y), sp.sqrt(x + 1), sp.sqrt(1 - x), sp.sqrt(x * y)),
    *(sp.sqrt(2 * x + 2 * y), sp.sqrt(1 / (x + 1)), sp.sqrt(p / (p + 1)), sp.cbrt(2), sp.cbrt(-1), sp.sqrt(sp.pi)),
    *(
        x**a,
        y**a,
        p**a,
        a**-z,
        2**x,
        3**x,
        sp.S.Half**x,
        (x + 1) ** a,
        x ** (a + 1),
        x**0.5,
        (-1) ** sp.Symbol("k", integer=True),
    ),
    *(sp.Abs(x), sp.Abs(SIGNED[3]), sp.sign(SIGNED[3]), sp.log(p * x), sp.log(x / 2 + y / 2), f(y - x), f(1 / x + 1)),
    *(
        sp.sin(x * (y + 1)),
        sp.sin((y - x) * a),
        sp.Integral(y * f(x), x),
        sp.gamma(x + 1),
        sp.exp(1 - x),
        sp.exp(-sp.I * x),
        sp.log(x) ** a,
        f(Mul(-1, x + 1, evaluate=False)),
        sp.cos(sp.pi, evaluate=False),
    ),
]
FLOATS = (2.5, -0.5, 1.0), (0.37, -1.08), (0.1, 0.1, -0.1)
RADICANDS = (2,), (2,), (2, 3), (2, 3, 6), (6, 10), (5, 15, 21)


class Trees:
    """Random nested quotients, in which sums recur with other signs and contents."""

    def __init__(self, rng, others=(), surds=False, floats=False):
        self.rng = rng
        pool = rng.choice((PLAIN, PLAIN[:4], SIGNED, PLAIN + SIGNED, PLAIN + UNKNOWN))
        self.gens, self.sums = rng.sample(pool, rng.randint(1, 3)), []
        if others and rng.random() < 0.7:
            self.gens[2:] = rng.sample(others, rng.choice((1, 1, 2)))
        self.point = {gen: Rational(10 + k, 37) for k, gen in enumerate(self.gens) if not gen.is_number}
        self.numbers = [1, 1, 1, 1, -1, -1, 2, -2, 3, *rng.choice(([], [Rational(1, 2), Rational(-2, 3)]))]
        self.exponents = rng.choice(((0, 0, 1), (0, 0, 1, 1, 2), (0, 0, 0, 1, 1, -1, 2)))
        if floats and rng.random() < 0.25:
            self.numbers += map(sp.Float, rng.choice(FLOATS))
        if surds and rng.random() < 0.25:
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


r, s = SIGNED[3], sp.sqrt
# Generators whose products turn into one another.
FAMILIES = [
    *([x], [x, y], [x, 1 / x], [x, 1 / (x + 1)], [x, sp.sin(x), 1 / (x + y)], [x, sp.I], [r, sp.Abs(r)]),
    *([x, s(2)], [s(2), s(3), sp.I, x], [2**x, s(2)], [x, x**a], [x**a, s(x**a)], [p, s(p), s(p + 1)]),
    *([x, s(x)], [x, s(-x)], [x, s(x + 1)], [x, s(x + 1), sp.cbrt(x + 1)], [x, s(x), s(x + s(x))], [x, y, s(x * y)]),
    *([x, s(1 / x), 1 / x], [x, s(1 / (x + 1)), 1 / (x + 1)], [x, s(x**2)], [x, sp.cbrt(x**2)], [y, s(x / y)]),
    *([x, sp.exp(x)], [sp.exp(x), sp.exp(-x), sp.E], [sp.exp(x), s(sp.exp(x))], [sp.exp(sp.I * x), sp.I]),
    *([sp.exp(sp.I * sp.pi / 3), x], [sp.cbrt(-1), s(3), sp.I]),
]


def crowded(rng):
    """A product or quotient of sums in so few generators that many terms meet when it is multiplied out."""
    gens, float_share = rng.choice(FAMILIES), rng.choice((0, 0, 0.4))

    def total(depth):
        numbers = (0.1, 0.3, 0.7, 1.1, -0.05, 1) if rng.random() < float_share else (1, 1, 2, 3, -1, Rational(1, 3))
        terms = [Mul(rng.choice(numbers), *rng.choices(gens, k=rng.randint(0, 3))) for _ in range(rng.randint(2, 4))]
        found = Add(*[term * product(0, 2) if depth and rng.random() < 0.3 else term for term in terms])
        return found if found.is_Add and found.expand() else gens[0] + 1

    def product(depth, most):
        return Mul(*[total(depth) ** rng.choice((1, 1, 1, 1, 1, 2, -1)) for _ in range(rng.randint(1, most))])

    while sp.count_ops(expr := product(rng.random() < 0.4, 4)) > 50:
        pass
    return expr
