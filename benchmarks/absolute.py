"""Times factor_list(split=True) beside Singular's absFactorize, and beside plain factor_list."""

from __future__ import annotations

import argparse
from collections import Counter, defaultdict
from collections.abc import Iterator
from math import prod
from random import Random
from statistics import geometric_mean
from typing import Any

import flint
import sympy as sp
from sympy.core.cache import clear_cache

import sympy_sparsefactor as sf

from .fractions import best
from .singular import timed

# For each class of conjugates, this prints their multiplicity, their number, and the exponents of their terms.
_SUPPORTS = """
setring S; list found = absolute_factors;
for (int i = 2; i <= size(found[1]); i++) {
  string line = string(found[2][i]) + " " + string(pardeg(leadcoef(found[3][i]))); poly g = found[1][i];
  while (g != 0) { line = line + " " + string(leadexp(g)); g = g - lead(g); }
  print(line); kill line, g;
}
"""


class Maker:
    """Random polynomials over ZZ on python-flint. Their last variable, a, stands for an algebraic number."""

    def __init__(self, nvars: int, rng: Random) -> None:
        self.rng, self.symbols = rng, sp.symbols(f"x:{nvars}")
        self.context = flint.fmpz_mpoly_ctx.get((*map(str, self.symbols), "a"), "lex")
        *self.gens, self.a = self.context.gens()

    def random(self, terms: int, degree: int, field_degree: int = 1, height: int = 9) -> Any:
        def number() -> Any:
            return sum(self.rng.randint(-height, height) * self.a**k for k in range(field_degree)) or self.a**0

        monomials = [prod(x ** self.rng.randint(0, degree) for x in self.gens) for _ in range(terms - 1)]
        return sum(number() * monomial for monomial in monomials) + number()

    def norm(self, terms: int, degree: int, field_degree: int, height: int = 9) -> Any:
        while True:
            minimal = self.a**field_degree + sum(self.rng.randint(-5, 5) * self.a**k for k in range(field_degree))
            if [k for _, k in minimal.factor()[1]] == [1]:
                return minimal.resultant(self.random(terms, degree, field_degree, height), "a")

    def expression(self, f: Any) -> Any:
        return sp.Poly.from_dict({tuple(map(int, m[:-1])): int(c) for m, c in f.terms()}, *self.symbols).as_expr()

    def singular(self, f: Any, seconds: float = 0.05) -> tuple[float, Counter[Any] | None]:
        """Time absFactorize, and return what `supports` does."""
        before = f'LIB "absfact.lib"; ring r = 0, ({", ".join(map(str, self.symbols))}), lp; poly f = {f}; def S = r;'
        seconds, lines = timed(before, "kill S; def S = absFactorize(f)", _SUPPORTS, seconds)
        found = Counter[Any]()
        for k, number, *monomials in (line.split() for line in lines or () if line[:1].isdigit()):
            found[frozenset(tuple(map(int, m.split(","))) for m in monomials), int(k)] += max(int(number), 1)
        return seconds, None if lines is None else found

    def supports(self, factors: list[tuple[Any, int]]) -> Counter[Any]:
        """Count the factors by their monomials and their multiplicity, which no choice of generator changes."""

        def monomial(term: Any) -> tuple[int, ...]:
            powers = term.as_powers_dict()
            return tuple(int(powers[x]) for x in self.symbols)

        return Counter((frozenset(map(monomial, sp.Add.make_args(g))), k) for g, k in factors)


def problems(seed: int) -> Iterator[tuple[str, Maker, Any]]:
    rng = Random(seed)
    for field_degree in 2, 3, 4, 6, 8, 12:
        for nvars, terms, degree in (2, 4, 2), (2, 12, 4), (3, 5, 2), (4, 12, 2):
            if nvars < 4 or field_degree < 6:
                name = f"norm | degree {field_degree}, {nvars} variables"
                yield name, (maker := Maker(nvars, rng)), maker.norm(terms, degree, field_degree)
    for nvars, terms, degree in (2, 10, 6), (2, 200, 20), (3, 50, 6), (5, 1000, 6):
        yield f"irreducible | random, {nvars} variables", (maker := Maker(nvars, rng)), maker.random(terms, degree)
        # The vertices of its Newton polytope are all even, so that they prove nothing.
        f = maker.random(terms, degree // 2 - 1) + sum(x ** (nvars * degree // 2) for x in maker.gens)
        yield f"irreducible | a simplex, {nvars} variables", maker, f


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.absolute", description=__doc__)
    parser.add_argument("part", nargs="?", default="", help="run only the problems with this in their names")
    parser.add_argument("--seed", type=int, default=0)
    args, speeds = parser.parse_args(arguments), defaultdict(list)
    print("| input | shape | terms | Singular, ms | ours, ms | our speed | time over plain |\n" + "| --- " * 7 + "|")
    for name, maker, f in (problem for problem in problems(args.seed) if args.part in problem[0]):
        expr, (theirs, expected) = maker.expression(f), maker.singular(f)
        with sf.options(threads=1, strict=True):
            plain = best(lambda _: sf.factor_list(expr), clear_cache)[0]  # noqa: B023
            ours, (_, factors) = best(lambda _: sf.factor_list(expr, split=True), clear_cache)  # noqa: B023
        if expected not in (None, maker.supports(factors)):
            raise ArithmeticError(f"the answers to {name} differ")
        speeds[name.split()[0]].append((theirs / ours, ours / plain))
        times = f"{'over ' * (expected is None)}{1000 * theirs:.1f} | {1000 * ours:.1f}"
        print(f"| {name} | {len(f):,} | {times} | {theirs / ours:.2f}x | {ours / plain:.2f} |", flush=True)
    for kind, pairs in speeds.items():
        ratios, costs = zip(*pairs)
        speed = f"{geometric_mean(ratios):.2f}x Singular on {len(ratios)}, and {min(ratios):.2f}x at worst"
        print(f"{kind}: {speed}; at most {max(costs):.2f} times as long as plain factor_list")


if __name__ == "__main__":
    main()
