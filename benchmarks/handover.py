"""Times problems that grow past each limit of the small path, beside the general path alone and python-flint."""

from __future__ import annotations

import argparse
import random
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import partial
from statistics import geometric_mean
from time import perf_counter
from typing import Any, NamedTuple

import flint

from sympy_sparsefactor import SparsePoly, options
from sympy_sparsefactor._polynomials.packed import small

COLUMNS = "factor", "general", "flint", "gcd", "general", "flint"
DRAWS, ROUNDS, ENOUGH_SECONDS = 5, 5, 0.1


class Shape(NamedTuple):
    """Of each of three random polynomials a, b and c. The problems are to factor a b, and the gcd of a b and a c."""

    nvars: int = 3
    degree: int = 4
    terms: int = 5
    bits: int = 8
    modulus: int = 0


FAMILIES = {
    "terms": [Shape(nvars=6, degree=6, terms=terms) for terms in (4, 8, 16, 32, 56, 72, 88, 104, 120, 160)],
    "degree": [Shape(degree=degree) for degree in (4, 8, 12, 16, 24, 32, 48, 64)],
    "bits": [Shape(bits=bits) for bits in (8, 24, 28, 32, 64, 256, 1024, 4096)],
    "nvars": [Shape(nvars=nvars, degree=2, terms=6) for nvars in (4, 8, 16, 24, 32, 36, 48)],
    "modulus": [Shape(bits=64, modulus=p) for p in (2, 251, 257, 2**31 - 1, 2**62 - 57, 2**62 + 135)],
}


def draw(shape: Shape, rng: random.Random) -> SparsePoly:
    monomials = [tuple(rng.randint(0, shape.degree) for _ in range(shape.nvars)) for _ in range(shape.terms)]
    values = [rng.choice((-1, 1)) * (rng.getrandbits(shape.bits) | 1) for _ in monomials]
    return SparsePoly.from_dict(dict(zip(monomials, values)), shape.modulus or None)


def to_flint(f: SparsePoly) -> Any:
    names = tuple(f"x{i}" for i in range(f.nvars))
    ring = flint.nmod_mpoly_ctx.get(names, modulus=f.modulus) if f.modulus else flint.fmpq_mpoly_ctx.get(names)
    return ring.from_dict(f.to_dict())


def best_of(call: Callable[[], Any]) -> tuple[float, Any]:
    """The least time of a few calls, and the result. python-flint may overflow as it sorts its factors."""
    times: list[float] = []
    while len(times) < ROUNDS and sum(times) < ENOUGH_SECONDS:
        start = perf_counter()
        try:
            result = call()
        except OverflowError:
            result = None
        times.append(perf_counter() - start)
    return min(times), result


def three_times(ours: Callable[[], Any], theirs: Callable[[], Any]) -> list[float]:
    """Ours, the general path's and FLINT's. The two paths share no algorithm, so each checks the other's answer."""
    seconds, answer = best_of(ours)
    most_terms, small.MOST_TERMS = small.MOST_TERMS, -1
    try:
        general, other = best_of(ours)
    finally:
        small.MOST_TERMS = most_terms
    if answer is None or answer != other:
        raise ArithmeticError("the two paths disagree")
    return [seconds, general, best_of(theirs)[0]]


def times_of(shape: Shape, seed: int) -> list[float]:
    rng = random.Random(f"{shape}/{seed}")
    a, b, c = (draw(shape, rng) for _ in range(3))
    f, g = a * b, a * c
    their_f, their_g = to_flint(f), to_flint(g)
    with options(threads=1, strict=True):
        return three_times(f.factor_list, their_f.factor) + three_times(
            partial(f.gcd, g), partial(their_f.gcd, their_g)
        )


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.handover", description=__doc__)
    parser.add_argument("patterns", nargs="*", default=["*"], help=f"among {', '.join(FAMILIES)} (default: all)")
    patterns = parser.parse_args().patterns
    print(f"Milliseconds, as geometric means over {DRAWS} random inputs.")
    for family, shapes in FAMILIES.items():
        if any(fnmatchcase(family, pattern) for pattern in patterns):
            print(f"\n{family:>20}", *(f"{name:>9}" for name in COLUMNS))
            for shape in shapes:
                means = map(geometric_mean, zip(*[times_of(shape, seed) for seed in range(DRAWS)]))
                print(f"{getattr(shape, family):20}", *(f"{1000 * mean:9.3f}" for mean in means), flush=True)


if __name__ == "__main__":
    main()
