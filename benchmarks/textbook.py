"""Times thirty textbook problems: SparsePoly beside python-flint, and expressions under enable() beside stock SymPy.

Each problem is a polynomial f to factor, and a second one g for the gcd, the product and the fraction f/g.
Every answer is compared with the other side's. The figures are the other side's time over ours.
"""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib.util import find_spec
from operator import mul
from statistics import geometric_mean
from time import perf_counter
from typing import Any

PROBLEMS = [
    ("x**2 - 1", "x**2 + 2*x + 1"),
    ("x**2 + 5*x + 6", "x**2 - 4"),
    ("6*x**2 - x - 2", "4*x**2 - 1"),
    ("x**3 - 8", "x - 2"),
    ("x**2 + x + 1", "x**3 + 2"),
    ("x**4 + 4", "x**3 - 2*x - 4"),
    ("x**12 - 1", "x**8 - 1"),
    ("x**5 - x - 1", "5*x**4 - 1"),
    ("(x - 1)**3*(x + 2)**2", "(x - 1)**2*(x + 3)"),
    ("x**2/4 - 1/9", "x/2 + 1/3"),
    ("2*x**5 - 2*x", "4*x**3 + 4*x"),
    ("(x - 1)*(x - 2)*(x - 3)*(x - 4)*(x - 5)", "(x - 2)*(x - 4)*(x - 6)"),
    ("x**2 - y**2", "x + y"),
    ("x**3 + y**3", "x**2 - y**2"),
    ("x**6 - y**6", "x**4 - y**4"),
    ("x**4 + x**2*y**2 + y**4", "x**3 - y**3"),
    ("x**2 + y**2 - 1", "x*y - 1"),
    ("(2*x - 3*y)**4", "4*x**2 - 9*y**2"),
    ("6*x**3*y + 3*x**2*y**2 - 9*x*y**3", "3*x**2*y - 3*x*y**2"),
    ("(x/2 + y/3)*(x - y/5 + 1)", "x**2/4 - y**2/9"),
    ("(x**2 + y + 1)*(x*y - y**2 + 2)", "(x**2 + y + 1)*(x - y)"),
    ("x**3 + y**3 + z**3 - 3*x*y*z", "(x + y + z)**2"),
    ("(x - y)*(y - z)*(z - x)", "x**2 - z**2"),
    ("(x + y + z)**3 - x**3 - y**3 - z**3", "(x + y)*(x - z)"),
    ("2*(a**2*b**2 + b**2*c**2 + c**2*a**2) - a**4 - b**4 - c**4", "(a + b)**2 - c**2"),
    ("a*c + a*d + b*c + b*d", "a**2 - b**2"),
    ("(a*c - b*d)**2 + (a*d + b*c)**2", "a**4 - b**4"),
    ("(a*x + b*y + c)*(a*x - b*y + 1)", "a**2*x**2 - (b*y + c)**2"),
    ("a*y*w + b*z*x - a*z**2 - b**2*w + 1", "a*w - b*x"),
    ("(a + b + c)*(x + y + z)*(a - x)", "(a + b + c)*(x - y)"),
]

Call = Callable[[], Any]
# A problem's name, and for each operation the other side's seconds and ours.
Row = tuple[str, list[tuple[float, float]]]

_ROUNDS = 9
_CALLS_IN_A_BATCH = 20


def _batch(call: Call) -> float:
    start = perf_counter()
    for _ in range(_CALLS_IN_A_BATCH):
        call()
    return (perf_counter() - start) / _CALLS_IN_A_BATCH


def _best(theirs: Callable[[], float], ours: Callable[[], float]) -> tuple[float, float]:
    """The sides take turns, so that both meet the same load on the machine."""
    first, second = zip(*[(theirs(), ours()) for _ in range(_ROUNDS)])
    return min(first), min(second)


def _check(agree: bool, what: str) -> None:
    if not agree:
        raise AssertionError(f"the two sides disagree on {what}")


def _packed_row(name: str, exprs: Sequence[Any]) -> Row:
    import flint
    import sympy as sp

    import sympy_sparsefactor as sf

    polys = [poly.clear_denoms(convert=True)[1] for poly in sp.parallel_poly_from_expr(exprs)[0]]
    terms = [{monomial: int(c) for monomial, c in poly.terms()} for poly in polys]
    context = flint.fmpz_mpoly_ctx.get(("x", len(polys[0].gens)), "lex")
    (f, g), (a, b) = map(sf.SparsePoly.from_dict, terms), map(context.from_dict, terms)

    def plain(result: Any) -> Any:
        if isinstance(result, tuple):
            return int(result[0]), sorted((plain(factor), k) for factor, k in result[1])
        return sorted((tuple(map(int, monomial)), int(c)) for monomial, c in result.to_dict().items())

    times = []
    for theirs, ours in (
        (a.factor, f.factor_list),
        (partial(a.gcd, b), partial(f.gcd, g)),
        (partial(mul, a, b), partial(mul, f, g)),
    ):
        _check(plain(theirs()) == plain(ours()), name)
        times.append(_best(partial(_batch, theirs), partial(_batch, ours)))
    return name, times


def _expression_row(name: str, exprs: Sequence[Any]) -> Row:
    import sympy as sp
    from sympy.core.cache import clear_cache

    import sympy_sparsefactor as sf

    def cold(switch: Call, call: Call, results: list[Any]) -> float:
        switch()
        clear_cache()
        start = perf_counter()
        result = call()
        seconds = perf_counter() - start
        results.append(result)
        return seconds

    times = []
    for call in partial(sp.factor, exprs[0]), partial(sp.cancel, exprs[0] / exprs[1]):
        results: list[Any] = []
        times.append(_best(partial(cold, sf.disable, call, results), partial(cold, sf.enable, call, results)))
        sf.disable()
        _check(len(set(results)) == len(set(map(sp.srepr, results))) == 1, name)
    return name, times


def _print_table(title: str, operations: Sequence[str], rows: Sequence[Row]) -> None:
    print(f"\n{title:44}", *(f"{operation:>25}" for operation in operations))
    for name, times in rows:
        print(f"{name:44.44}", *(f"{1e6 * a:9.1f}{1e6 * b:8.1f}{a / b:7.2f}x" for a, b in times))
    ratios = list(zip(*[[a / b for a, b in times] for _, times in rows]))
    for label, summary in ("geometric mean", geometric_mean), ("worst", min):
        print(f"{label:44}", *(f"{summary(column):24.2f}x" for column in ratios))
    print(f"{'geometric mean of all':44} {geometric_mean([r for column in ratios for r in column]):24.2f}x")


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.textbook", description=__doc__)
    parser.add_argument("--flint", choices=("with", "without"), help="python-flint (default: with, if installed)")
    has_flint = parser.parse_args(argv).flint != "without" and find_spec("flint") is not None
    if not has_flint:
        sys.modules["flint"] = None  # type: ignore[assignment]
    # SymPy chooses its ground types once, on import.
    os.environ["SYMPY_GROUND_TYPES"] = "flint" if has_flint else "gmpy"
    import sympy as sp

    problems = [(pair[0], [sp.expand(text) for text in pair]) for pair in PROBLEMS]
    if has_flint:
        rows = [_packed_row(*problem) for problem in problems]
        _print_table("microseconds: python-flint, SparsePoly", ("factor_list", "gcd", "product"), rows)
    rows = [_expression_row(*problem) for problem in problems]
    _print_table("microseconds: stock, enable()", ("factor", "cancel"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
