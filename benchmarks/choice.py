"""Times small problems on stock SymPy, on the backend and under enable(), to check the choice between the first two.

Each line has the estimate of SymPy's time, where there is one. The choice rests on it if the small path declines, as it
does for long coefficients and number fields. The last column is the time under enable() over the better of the other
two, which is near 1 where the choice is right.
"""

from __future__ import annotations

import operator
import random
from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean
from time import process_time
from typing import Any

import sympy as sp
from sympy.core.cache import clear_cache
from sympy.polys.matrices import DomainMatrix

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge import stock_costs
from sympy_sparsefactor._bridge.stock_costs import Form, size_of
from sympy_sparsefactor._bridge.switch import requested

from .regressions.calls import random_element

# A name, the estimate in nanoseconds or 0, and the call.
Case = tuple[str, float, Callable[[], Any]]

# Variables, degree, terms and bits of each factor.
SHAPES = [
    *((1, 2, 2, 4), (1, 4, 3, 4), (1, 60, 20, 4), (2, 2, 3, 4), (2, 8, 20, 4), (3, 3, 10, 4), (6, 2, 10, 4)),
    *((1, 60, 20, 80), (2, 2, 3, 80), (2, 2, 3, 500), (2, 8, 20, 80), (3, 3, 10, 80)),
]


def milliseconds(call: Callable[[], Any]) -> float:
    times: list[float] = []
    while len(times) < 4 and sum(times) < 0.2:
        clear_cache()
        start = process_time()
        call()
        times.append(process_time() - start)
    return 1000 * min(times)


def ring_cases(rng: random.Random, domain: Any, variables: int, degree: int, terms: int, bits: int) -> Iterator[Case]:
    ring = sp.ring(f"x:{variables}", domain)[0]
    a, b, c = (random_element(rng, ring, degree, terms, bits) for _ in range(3))
    f, g, shape = a * b, a * c, f"over {domain}, {variables}-{degree}-{terms}-{bits}"
    sizes = size_of(f, domain), size_of(g, domain)
    yield f"ring gcd {shape}", stock_costs.gcd(*sizes, domain, Form.RING), lambda: f.gcd(g)
    yield f"dense gcd {shape}", stock_costs.gcd(*sizes, domain, Form.DENSE), partial(ring.dmp_inner_gcd, f, g)
    if domain.is_ZZ:
        yield f"product {shape}", stock_costs.product(*sizes, domain), partial(operator.mul, f, g)
        yield f"quotient {shape}", stock_costs.quotient(sizes[0], size_of(a, domain), domain), lambda: f.exquo(a)
        yield f"sqf {shape}", stock_costs.square_free(sizes[0], domain, Form.RING), lambda: f.sqf_list()
    if domain.is_ZZ and terms < 10:
        yield f"factor {shape}", stock_costs.factorization(sizes[0], domain, Form.RING), lambda: f.factor_list()
        yield f"fraction sum {shape}", 0, partial(operator.add, *map(ring.to_field(), [(b, f + 1), (c, g + 1)]))


def cases(rng: random.Random) -> Iterator[Case]:
    for shape in SHAPES:
        yield from ring_cases(rng, sp.ZZ, *shape)
    for domain in sp.GF(32003), sp.ZZ_I, sp.QQ.algebraic_field(sp.sqrt(2)):
        for shape in (1, 2, 2, 4), (1, 12, 8, 4), (2, 1, 2, 4), (2, 2, 4, 4):
            yield from ring_cases(rng, domain, *shape)
    field = sp.field("x y", sp.ZZ)[0]
    for rows in range(2, 6):
        entries = [[field(random_element(rng, field.ring, 1, 1)) for _ in range(rows + 1)] for _ in range(rows)]
        matrix = DomainMatrix(entries, (rows, rows + 1), field.to_domain())
        yield f"echelon form, {rows} rows", 0, partial(matrix.rref, method="GJ")
    x, y = sp.symbols("x y")
    for expr in (2 * x, x + y, y * (x + 1), (x + y) ** 2):
        for function in (sp.expand, sp.together, sp.factor, sp.cancel):
            yield f"{function.__name__}({expr})", 0, partial(function, expr)


def main() -> None:
    requested(int)  # puts the hooks in place before any method is bound
    print(f"{'milliseconds':44}", *(f"{title:>9}" for title in ("estimate", "stock", "backend", "enable()", "regret")))
    regrets = []
    for name, estimate, call in sorted(cases(random.Random(0)), key=lambda case: case[0]):
        stock, ours = milliseconds(call), milliseconds(partial(requested, call))
        with sf.enabled():
            chosen = milliseconds(call)
        regrets.append(chosen / min(stock, ours))
        shown = f"{estimate / 1e6:9.2f}" if estimate else " " * 9
        print(f"{name:44.44} {shown} {stock:9.2f} {ours:9.2f} {chosen:9.2f} {regrets[-1]:8.2f}x", flush=True)
    print(f"regret: geometric mean {geometric_mean(regrets):.2f}x, worst {max(regrets):.2f}x")


if __name__ == "__main__":
    main()
