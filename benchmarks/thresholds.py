"""Times stock SymPy and the backend on small inputs, to place the thresholds of enable().

Each line gives the measure that the threshold tests, SymPy's time, ours, and their ratio.
"""

from __future__ import annotations

import math
import operator
import random
from collections.abc import Callable, Iterator
from functools import partial
from time import process_time
from typing import Any

import sympy as sp
from sympy.core.cache import clear_cache
from sympy.polys.matrices import DomainMatrix

from sympy_sparsefactor._bridge import thresholds
from sympy_sparsefactor._bridge.expressions.sizes import rough_terms
from sympy_sparsefactor._bridge.switch import requested

Case = tuple[str, int, Callable[[], Any]]


def milliseconds(call: Callable[[], Any]) -> float:
    times = []
    for _ in range(4):
        clear_cache()
        start = process_time()
        call()
        times.append(process_time() - start)
    return 1000 * min(times)


def random_poly(rng: random.Random, ring: Any, degree: int, terms: int) -> Any:
    monomials = [tuple(rng.randint(0, degree) for _ in ring.gens) for _ in range(terms)]
    return ring.from_dict({m: rng.randint(1, 20) for m in monomials}) + ring.gens[0] ** degree + 1


def cases(rng: random.Random) -> Iterator[Case]:
    for nvars, degree in [(1, 1), (1, 4), (1, 16), (1, 64), (2, 1), (2, 2), (2, 5), (3, 1), (3, 3), (4, 1), (6, 1)]:
        ring = sp.ring(f"x:{nvars}", sp.ZZ)[0]
        a, b, c = (random_poly(rng, ring, degree, degree + nvars) for _ in range(3))
        f, g = a * b, a * c
        box = math.prod(max(pair) + 1 for pair in zip(f.degrees(), g.degrees()))
        yield f"gcd in {nvars}", box, partial(f.gcd, g)
        yield f"dense gcd in {nvars}", box, partial(ring.dmp_inner_gcd, f, g)
        if box < 200:
            yield f"factor in {nvars}", box, f.factor_list
            yield f"sqf in {nvars}", box, (a * a).sqf_list
    ring = sp.ring("x:3", sp.ZZ)[0]
    for terms in (4, 8, 16, 32):
        a, b = (random_poly(rng, ring, 4, terms) for _ in range(2))
        yield "product", (len(a) - 3) * (len(b) - 3), partial(operator.mul, a, b)
    for terms in (1, 2, 4, 8, 20):
        a, b, c, d = (random_poly(rng, ring, 2, terms) for _ in range(4))
        yield "division", len(a * b), partial((a * b).exquo, b)
        f, g = ring.to_field()((a, b)), ring.to_field()((c, d))
        yield "fraction sum", (len(a) + len(b)) * (len(c) + len(d)), partial(operator.add, f, g)
    field = sp.field("x y", sp.ZZ)[0]
    for rows in (1, 2, 3, 4):
        entries = [[field(random_poly(rng, field.ring, 1, 1)) for _ in range(rows + 1)] for _ in range(rows)]
        yield (
            "echelon form",
            rows,
            partial(DomainMatrix(entries, (rows, rows + 1), field.to_domain()).rref, method="GJ"),
        )
    x, y = sp.symbols("x y")
    for expr in (x * y, x + y, y * (x + 1), x**2 - y**2, (x + y) ** 2, x**2 + 3 * x + 2, (x + 1) * (x - y)):
        for function in (sp.expand, sp.together, sp.factor, sp.cancel):
            yield f"{function.__name__}()", rough_terms(expr), partial(function, expr)


def main() -> None:
    requested(int)  # puts the hooks in place before any method is bound
    thresholds.PRODUCT_PAIRS = thresholds.DIVIDEND_TERMS = -(10**9)
    for name, size, call in sorted(cases(random.Random(0)), key=lambda case: case[:2]):
        stock, ours = milliseconds(call), milliseconds(partial(requested, call))
        print(f"{name:16} {size:6} {stock:8.2f} ms {ours:8.2f} ms {stock / ours:7.2f}", flush=True)


if __name__ == "__main__":
    main()
