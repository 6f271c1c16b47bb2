"""Times factors and gcds over GF(p^k), on SymPy's ring elements, beside Singular."""

from __future__ import annotations

import argparse
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from math import prod
from random import Random
from statistics import geometric_mean
from typing import Any

import flint
import sympy as sp
from sympy.polys.agca.extensions import FiniteExtension

import sympy_sparsefactor as sf

from .fractions import best
from .singular import MONIC_FACTORS, timed

FIELDS = (2, 2), (3, 2), (2, 8), (3, 10), (32003, 2)


class Ring:
    """Polynomials over a random model of GF(p^k). On python-flint they have one more variable, the generator a."""

    def __init__(self, p: int, degree: int, nvars: int, rng: Random) -> None:
        self.p, self.degree, self.rng, self.names = p, degree, rng, [f"x{k}" for k in range(nvars)]
        self.context = flint.fmpz_mod_mpoly_ctx.get((*self.names, "a"), modulus=p, ordering="lex")
        *self.gens, self.a = self.context.gens()
        while not flint.fmpz_mod_poly_ctx(p)(minimal := [*map(rng.randrange, [p] * degree), 1]).is_irreducible():
            pass
        self.minimal = sum(c * self.a**k for k, c in enumerate(minimal))
        self.domain = FiniteExtension(sp.Poly(minimal[::-1], sp.Symbol("a"), modulus=p))
        self.sympy_ring = sp.ring(self.names, self.domain)[0]
        self._element = cache(lambda row: self.domain.convert(self.domain.ring.new(dict(row))))

    def number(self) -> Any:
        return sum(self.rng.randrange(self.p) * self.a**k for k in range(self.degree)) or self.a**0

    def random(self, terms: int, degree: int) -> Any:
        monomials = [prod(x ** self.rng.randint(0, degree) for x in self.gens) for _ in range(terms - 1)]
        return sum(self.number() * monomial for monomial in monomials) + self.number()

    def linear(self) -> Any:
        return sum(self.number() * x for x in self.gens) + self.number()

    def product(self, factors: list[Any]) -> Any:
        found = self.a**0
        for factor in factors:
            found = found * factor % self.minimal
        return found

    def element(self, f: Any) -> Any:
        rows = defaultdict(list)
        for (*monomial, k), c in (f % self.minimal).terms():
            rows[tuple(map(int, monomial))].append(((int(k),), self.domain.domain(int(c))))
        return self.sympy_ring({monomial: self._element(tuple(row)) for monomial, row in rows.items()})

    def singular(self, polys: list[Any], seconds: float = 0.05) -> tuple[float, Counter[Any] | None]:
        """Time Singular's factors of one polynomial, or its gcd of two."""
        ring = f"ring r = ({self.p}, a), ({', '.join(self.names)}), lp; minpoly = {self.minimal}; short = 0;"
        call = "factorize(f)" if len(polys) == 1 else "list(ideal(gcd(f, g)), intvec(1))"
        before = f"{ring} poly f = {_text(polys[0])}; poly g = {_text(polys[-1]) if polys[1:] else 0}; list found;"
        seconds, lines = timed(before, f"found = {call}", MONIC_FACTORS, seconds)
        found = Counter[Any]()
        for power, text in (line.split(maxsplit=1) for line in lines or ()):
            terms = sf.SparsePoly.from_text(text, [*self.names, "a"], self.p).to_dict()
            found[self.element(self.context.from_dict(terms))] += int(power)
        return seconds, None if lines is None else found


def _text(f: Any) -> str:
    """Singular's parser takes quadratic time on one long sum."""
    terms = str(f).split(" + ")
    return " + ".join(f"({' + '.join(terms[k : k + 300])})" for k in range(0, len(terms), 300))


def solve(polys: list[Any]) -> Counter[Any]:
    """Return the factors of one ring element, or the gcd of two."""
    found = polys[0].factor_list()[1] if len(polys) == 1 else [(polys[0].gcd(polys[1]), 1)]
    return Counter({g: k for g, k in found if not g.is_ground})


# The number of variables, and the factors.
SHAPES: dict[str, tuple[int, Callable[[Ring], list[Any]]]] = {
    "2 random, of 5 terms": (3, lambda r: [r.random(5, 3) for _ in range(2)]),
    "3 random, of 6 terms": (4, lambda r: [r.random(6, 3) for _ in range(3)]),
    "2 random, of 40 terms": (5, lambda r: [r.random(40, 4) for _ in range(2)]),
    "2 random, of 140 terms": (6, lambda r: [r.random(140, 4) for _ in range(2)]),
    "2 dense, in two variables": (2, lambda r: [r.random(400, 15) for _ in range(2)]),
    "3 dense, in one variable": (1, lambda r: [r.random(200, 40) for _ in range(3)]),
    "8 linear": (4, lambda r: [r.linear() for _ in range(8)]),
    "a square and a cube": (3, lambda r: [r.random(6, 3)] * 2 + [r.random(4, 2)] * 3),
    "Fateman's": (4, lambda r: [f := r.product([r.linear()] * 7) + r.number() * r.gens[0], f + 1]),
    "Vandermonde's": (6, lambda r: [x - r.a * y for k, x in enumerate(r.gens) for y in r.gens[:k]]),
}


def problems(seed: int) -> Iterator[tuple[str, Ring, list[Any]]]:
    for p, degree in FIELDS:
        for name, (nvars, make) in SHAPES.items():
            factors = make(ring := Ring(p, degree, nvars, Random(f"{seed}/{name}")))
            yield f"factor | GF({p}^{degree}) | {name}", ring, [f := ring.product(factors)]
            if "random" in name:
                yield f"gcd | GF({p}^{degree}) | {name}", ring, [f, ring.product([factors[0], make(ring)[0]])]


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.galois_fields", description=__doc__)
    parser.add_argument("part", nargs="?", default="", help="run only the problems with this in their names")
    parser.add_argument("--seed", type=int, default=0)
    args, speeds = parser.parse_args(arguments), defaultdict(list)
    print("| call | field | factors | terms | Singular, ms | ours, ms | our speed |\n" + "| --- " * 7 + "|")
    for name, ring, polys in (problem for problem in problems(args.seed) if args.part in problem[0]):
        elements, (theirs, expected) = list(map(ring.element, polys)), ring.singular(polys)
        with sf.enabled(), sf.options(threads=1, strict=True):
            ours, found = best(solve, elements.copy)
        if expected not in (None, found):
            raise ArithmeticError(f"the answers to {name} differ")
        speeds[name.split()[0]].append(theirs / ours)
        times = f"{'over ' * (expected is None)}{1000 * theirs:.2f} | {1000 * ours:.2f}"
        print(f"| {name} | {len(elements[0]):,} | {times} | {theirs / ours:.2f}x |", flush=True)
    for call, ratios in speeds.items():
        print(f"{call}: {geometric_mean(ratios):.2f}x Singular on {len(ratios)}, and {min(ratios):.2f}x at worst")


if __name__ == "__main__":
    main()
