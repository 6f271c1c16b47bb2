"""Public problems over number fields, on SymPy's ring elements, beside Singular if it is on the path."""

from __future__ import annotations

import argparse
import json
import re
import shutil
from collections import Counter, defaultdict
from fnmatch import fnmatch
from pathlib import Path
from statistics import geometric_mean, median
from time import perf_counter
from typing import Any

import flint
import sympy as sp

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.number_fields import places
from sympy_sparsefactor._bridge.domains import number_fields

from .corpus.entries import parse
from .singular import MONIC_FACTORS, timed

DATA = Path(__file__).parents[2] / "shared" / "data" / "number-fields.jsonl"
ENOUGH_SECONDS, MOST_RUNS = 0.2, 9


class Problem:
    def __init__(self, entry: dict[str, Any]) -> None:
        self.name, self.op, self.names = entry["name"], entry["op"], entry["gens"]
        self._context = flint.fmpq_mpoly_ctx.get(tuple(self.names), "lex")
        self._minimal = parse(entry["minpoly"], self._context)
        self._inputs = [parse(text, self._context) % self._minimal for text in entry["polys"]]
        minimal = sp.Poly(self._dense(self._minimal.terms()), sp.Dummy(), domain=sp.QQ).monic()
        self._ring = sp.ring(self.names[:-1], sp.QQ.algebraic_field((minimal, sp.CRootOf(minimal, 0))))[0]
        self.degree, self.polys = minimal.degree(), list(map(self._element, self._inputs))

    @staticmethod
    def _dense(terms: Any) -> list[Any]:
        """The coefficients of the root's powers, from the highest."""
        values = {int(monomial[-1]): sp.QQ(int(c.p), int(c.q)) for monomial, c in terms}
        return [values.get(k, sp.QQ.zero) for k in range(max(values), -1, -1)]

    def _element(self, f: Any) -> Any:
        groups = defaultdict(list)
        for term in f.terms():
            groups[tuple(map(int, term[0][:-1]))].append(term)
        return self._ring({monomial: self._ring.domain.new(self._dense(terms)) for monomial, terms in groups.items()})

    def ours(self, is_cold: bool) -> tuple[float, Counter[Any]]:
        """The median seconds, and the monic results. A cold call knows nothing of the field from an earlier one."""
        times: list[float] = []
        while len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS:
            if is_cold:
                number_fields._number_field.cache_clear()
                places._usual_place.cache_clear()
            with sf.enabled(), sf.options(threads=1, strict=True):
                start = perf_counter()
                found = (
                    self.polys[0].factor_list()[1] if self.op == "factor" else [(self.polys[0].gcd(self.polys[1]), 1)]
                )
                times.append(perf_counter() - start)
        return median(times), Counter({g.monic(): k for g, k in found if not g.is_ground})

    def singular(self) -> tuple[float, Counter[Any] | None]:
        # Singular reads 1/2*x as 0 unless the fraction is a number of the ring.
        polys = [self._minimal, self._inputs[0], self._inputs[-1]]
        minimal, f, g = (re.sub(r"(\d+)/", r"number(\1)/", str(f)) for f in polys)
        ring = f"ring r = (0, {self.names[-1]}), ({', '.join(self.names[:-1])}), lp; minpoly = {minimal}; short = 0;"
        call = "factorize(f)" if self.op == "factor" else "list(ideal(gcd(f, g)), intvec(1))"
        seconds, lines = timed(f"{ring} poly f = {f}; poly g = {g}; list found;", f"found = {call}", MONIC_FACTORS)
        if lines is None:
            return seconds, None
        found = Counter[Any]()
        for power, text in (line.split(maxsplit=1) for line in lines):
            found[self._element(parse(text.replace("^", "**"), self._context))] += int(power)
        return seconds, found


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.number_fields", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help="names of problems, with wildcards")
    parser.add_argument("--data", type=Path, default=DATA, help="the file of problems")
    args = parser.parse_args()
    if not args.data.exists():
        parser.error(f"{args.data} is absent")
    print(f"{'ms':36}{'degree':>7}{'cold':>10}{'warm':>10}{'Singular':>10}")
    speeds = defaultdict(list)
    for entry in map(json.loads, args.data.read_text().splitlines()):
        if not any(fnmatch(entry["name"], pattern) for pattern in args.patterns):
            continue
        problem = Problem(entry)
        (cold, found), (warm, again) = problem.ours(is_cold=True), problem.ours(is_cold=False)
        row = f"{problem.name:29.29} {problem.op:6}{problem.degree:7}{1000 * cold:10.2f}{1000 * warm:10.2f}"
        theirs, expected = problem.singular() if shutil.which("Singular") else (0, None)
        if found != again or expected not in (None, found):
            raise ArithmeticError(f"the answers to {problem.name} differ")
        if theirs:
            speeds[problem.op].append((theirs / cold, theirs / warm))
            row += f"{1000 * theirs:10.2f}{theirs / cold:8.2f}x{'  Singular timed out' * (expected is None)}"
        print(row, flush=True)
    for op, pairs in speeds.items():
        cold, warm = map(geometric_mean, zip(*pairs))
        print(f"{op}: {cold:.2f}x Singular cold and {warm:.2f}x warm, on {len(pairs)}; {min(pairs)[0]:.2f}x at worst")


if __name__ == "__main__":
    main()
