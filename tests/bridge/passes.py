"""Seeded random rational functions through each of SymPy's passes, and through ours on a forest.

`python -m tests.bridge.passes FIRST_SEED COUNT [PASS ...]` prints the disagreements and fails if there are any.
"""

import random
import sys
from collections import Counter

import sympy as sp
from sympy import Add, Mul, Rational

from sympy_sparsefactor._bridge.trees import contents, counts, exchange, expansion, fractions, powers, signs, values
from sympy_sparsefactor._bridge.trees.forest import bottom_up
from sympy_sparsefactor._bridge.trees.simplification import simplify
from sympy_sparsefactor._errors import Declined

from .agreement import shape

t, f = sp.Symbol("t"), sp.Function("f")
PLAIN = [*sp.symbols("x y z a x2 x10"), sp.Dummy("d")]
SIGNED = [*sp.symbols("p q", positive=True), sp.Symbol("n", negative=True), sp.Symbol("r", real=True), sp.pi]
UNKNOWN = [f(t), f(t).diff(t), sp.IndexedBase("A")[1], sp.MatrixSymbol("M", 2, 2)[0, 1]]
SPECIAL = [sp.sin(t), sp.cos(t - PLAIN[0]), sp.log(t)]


class Trees:
    """Random nested quotients, in which sums recur with other signs and contents."""

    def __init__(self, rng, others=()):
        self.rng = rng
        pool = rng.choice((PLAIN, PLAIN, SIGNED, PLAIN + SIGNED, [*PLAIN, *UNKNOWN, *others, *others]))
        self.gens, self.sums = rng.sample(pool, rng.randint(1, 3)), []
        self.numbers = [1, 1, 1, 1, -1, -1, 2, -2, 3, *rng.choice(([], [Rational(1, 2), Rational(-2, 3)]))]
        self.exponents = rng.choice(((0, 0, 1), (0, 0, 1, 1, 2), (0, 0, 0, 1, 1, -1, 2)))

    def monomial(self):
        return Mul(self.rng.choice(self.numbers), *[gen ** self.rng.choice(self.exponents) for gen in self.gens])

    def sum(self, depth):
        if self.sums and self.rng.random() < 0.3:
            return self.rng.choice(self.sums) * self.rng.choice(self.numbers)
        terms = [self.product(self.rng.randint(0, depth)) for _ in range(self.rng.choice((2, 2, 2, 3)))]
        if not (total := Add(*terms)).is_Add or sp.cancel(total) == 0:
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


def with_flags(ours, theirs, **choices):
    def choose(rng):
        flags = {name: rng.choice(options) for name, options in choices.items()}
        return (lambda forest, term: ours(forest, term, **flags)), (lambda expr: theirs(expr, **flags))

    return choose


def sympy_expand(expr, multinomial=True, deep=True):
    return expr.expand(deep=deep, multinomial=multinomial)


PASSES = {
    "signsimp": with_flags(signs.signsimp, sp.signsimp),
    "together": with_flags(contents.together, sp.together, fraction=(True, True, False)),
    "factor_terms": with_flags(
        contents.factor_terms, sp.factor_terms, clear=(False, True), fraction=(False, True), sign=(False, True)
    ),
    "normal": with_flags(
        lambda forest, term: bottom_up(forest, term, fractions.normal),
        lambda expr: sp.bottom_up(expr, lambda node: getattr(node, "normal", lambda: node)()),
    ),
    "powsimp": with_flags(powers.powsimp, sp.powsimp, deep=(False, True), combine=("all", "all", "exp", "base")),
    "count_ops": with_flags(counts.count_ops, sp.count_ops),
    "expand": with_flags(expansion.expand, sympy_expand, multinomial=(True, False)),
    "shallow_expand": with_flags(expansion.expand, sympy_expand, multinomial=(False,), deep=(False,)),
    "cancel": with_flags(values.cancel, sp.cancel),
    "simplify": with_flags(simplify, sp.simplify, ratio=(1.7, 1.7, 1), doit=(True, True, False)),
}


def outcome(name, seed):
    """ "agreed", "declined", or a report."""
    rng = random.Random(f"{name}/{seed}")
    others = () if name == "simplify" else [*SPECIAL, sp.I, sp.I] if "expand" in name else SPECIAL
    expr, (ours, theirs) = Trees(rng, others).expression(), PASSES[name](rng)
    try:
        forest, term = exchange.read(expr, with_i=True)
        found = ours(forest, term)
    except Declined:
        return "declined"
    found, expected = found if name == "count_ops" else exchange.write(forest, found), theirs(expr)
    return (
        "agreed" if shape(found) == shape(expected) else f"{name} {seed}: {expr}\n  SymPy: {expected}\n  ours: {found}"
    )


def main(first, count, *names):
    failed = False
    for name in names or PASSES:
        outcomes = Counter(outcome(name, seed) for seed in range(int(first), int(first) + int(count)))
        print(f"{name}: {outcomes.pop('agreed', 0)} agreed, {outcomes.pop('declined', 0)} declined", flush=True)
        for report in sorted(outcomes, key=len):
            print(report)
            failed = True
    return failed


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
