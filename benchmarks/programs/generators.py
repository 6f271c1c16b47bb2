"""Times calls on an expanded product with each kind of generator, beside the same product in plain symbols.

python -m benchmarks.programs.generators [--terms N ...] [CALL ...]
"""

from __future__ import annotations

import argparse
import random
import sys
from collections.abc import Callable
from functools import partial
from math import isqrt
from time import process_time
from typing import Any

from ..forks import choose_ground_types, in_child

REPEATS = 3
CALLS = ("factor", "factor_list", "sqf_list", "gcd", "cancel", "together", "expand")


def kinds() -> dict[str, tuple[Any, int, Any, bool]]:
    """The last generator and its degree in each factor; a scale for the coefficients; whether the call names x."""
    import sympy as sp

    w = sp.Symbol("w")
    return {
        "symbols": (w, 4, 1, False),
        "exp(w)": (sp.exp(w), 4, 1, False),
        "sqrt(w)": (sp.sqrt(w), 1, 1, False),
        "Derivative": (sp.Function("q")(w).diff(w), 4, 1, False),
        "MatrixElement": (sp.MatrixSymbol("M", 2, 2)[0, 1], 4, 1, False),
        "I": (sp.I, 1, 1, False),
        "surd": (sp.sqrt(2), 1, 1, False),
        "floats": (w, 4, 0.25, False),
        "named": (w, 4, 1, True),
    }


def prepared(kind: str, terms: int) -> dict[str, Callable[[], Any]]:
    """The calls on products of random sums. Only one sum has a root, so that Poly still sees a product."""
    import sympy as sp

    last, degree, scale, is_named = kinds()[kind]
    rng, gens = random.Random(terms), sp.symbols("x y z u v")

    def random_sum(degree: int) -> Any:
        rows = [[*[rng.randint(0, 9) for _ in gens], rng.randint(0, degree)] for _ in range(isqrt(terms))]
        return sp.Add(1, *[rng.randint(1, 99) * scale * sp.Mul(*map(pow, (*gens, last), row)) for row in rows])

    a, b, c = random_sum(degree), *(random_sum(degree if degree > 1 or last is sp.I else 0) for _ in range(2))
    f, g, named = sp.expand(a * b), sp.expand(a * c), gens[:is_named]
    return {
        **{name: partial(getattr(sp, name), f, *named) for name in ("factor", "factor_list", "sqf_list")},
        "gcd": partial(sp.gcd, f, g, *named),
        "cancel": partial(sp.cancel, f / g, *named),
        "together": partial(sp.together, f),
        "expand": partial(sp.expand, a * b),
    }


def seconds(call: Callable[[], Any]) -> float:
    from sympy.core.cache import clear_cache

    clear_cache()
    start = process_time()
    call()
    return process_time() - start


def best_in_turn(*calls: Callable[[], Any]) -> list[float]:
    """They alternate, so that a changing load meets them alike."""
    return list(map(min, zip(*[list(map(seconds, calls)) for _ in range(REPEATS)])))


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.programs.generators", description=__doc__)
    parser.add_argument("calls", nargs="*", default=CALLS)
    parser.add_argument("--terms", nargs="*", type=int, default=[2000, 20000])
    parser.add_argument("--cap", type=float, default=10, metavar="SECONDS")
    arguments = parser.parse_args(argv)
    choose_ground_types(with_flint=False)
    import sympy_sparsefactor

    sympy_sparsefactor.enable()
    for terms in arguments.terms:
        print(f"\n{f'{terms:,} terms':14}" + "".join(f"{name:>12}" for name in arguments.calls))
        plain = prepared("symbols", terms)
        for kind in kinds():
            calls, cells = prepared(kind, terms), []
            for name in arguments.calls:
                times = in_child(partial(best_in_turn, plain[name], calls[name]), arguments.cap)
                cell = times and (f"{1e3 * times[0]:.1f} ms" if kind == "symbols" else f"{times[1] / times[0]:.1f}x")
                cells.append(cell or "no answer")
            print(f"{kind:14}" + "".join(f"{cell:>12}" for cell in cells), flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
