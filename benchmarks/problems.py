"""Built problems and their right answers, kept in the user's cache folder.

python-flint does the multiplying and factoring, so that no problem depends on the algorithms that it measures.
"""

from __future__ import annotations

import os
import pickle
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import partial
from math import prod
from pathlib import Path

import flint
import numpy as np

from sympy_sparsefactor._polynomials.packed.poly import Packed

from .flint_forms import Factorization, factorable, normalized, read_factorization, to_flint, to_packed
from .workloads import GCD_PROBLEMS, MPoly, parts_of

# Raise this when a workload, Problem or the layout of Packed changes.
FORMAT = 2
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "sympy-sparsefactor" / f"benchmarks-{FORMAT}"

CHECK_PRIME = 2**31 - 1


@dataclass
class Problem:
    inputs: list[Packed]  # one to factor, or two for a gcd
    parts: list[Packed]
    answer: Factorization  # for a gcd, its only factor; the unit is then 1


def matching(names: Iterable[str], patterns: Sequence[str], skipped: Sequence[str] = ()) -> list[str]:
    """The names that match one of the shell `patterns`, and none of those `skipped`."""
    return [
        name
        for name in names
        if any(map(partial(fnmatchcase, name), patterns)) and not any(map(partial(fnmatchcase, name), skipped))
    ]


def path_of(name: str, seed: int, suffix: str = "pickle") -> Path:
    return CACHE / f"{name}.{seed}.{suffix}"


def write(path: Path, data: bytes) -> None:
    """Another run sees all of the file or none."""
    path.parent.mkdir(parents=True, exist_ok=True)
    unfinished = path.with_suffix(f".{os.getpid()}")
    unfinished.write_bytes(data)
    unfinished.replace(path)


def load(name: str, seed: int) -> Problem:
    if not path_of(name, seed).exists():
        write(path_of(name, seed), pickle.dumps(build(name, seed), protocol=5))
    with path_of(name, seed).open("rb") as file:
        return pickle.load(file)


def build(name: str, seed: int) -> Problem:
    parts, modulus = parts_of(name, seed)
    packed_parts = [to_packed(part, modulus) for part in parts]
    if modulus:
        parts = [to_flint(part) for part in packed_parts]
    if name in GCD_PROBLEMS:
        a, b, g = parts
        common = a.gcd(b) * (g if g.leading_coefficient() > 0 else -g)
        return Problem([to_packed(a * g, 0), to_packed(b * g, 0)], packed_parts, (1, {to_packed(common, 0): 1}))
    unit, factors = 1, []
    for part, packed in zip(parts, packed_parts):
        if is_plainly_irreducible(part, packed):
            factors.append((packed, 1))
        else:
            content, found = read_factorization(factorable(part).factor(), modulus)
            unit *= content
            factors += found.items()
    problem = Problem([to_packed(prod(parts), modulus)], packed_parts, normalized(unit, factors))
    if not multiplies_to(problem.answer, problem.inputs[0]):
        raise ArithmeticError(f"the reference factors of {name} do not multiply to its input")
    return problem


def is_plainly_irreducible(part: MPoly, packed: Packed) -> bool:
    """Spares FLINT the largest parts: those with a constant leading coefficient and an irreducible univariate image."""
    degree, *others = packed.exponents([0])[0].tolist()
    if packed.modulus or degree == 0 or any(others):
        return False
    rng, image = random.Random(0), part
    for name in reversed(part.context().names()[1:]):
        image = image.subs({name: rng.randint(2, 1000)})
    coefficients = {int(monomial[0]): coefficient for monomial, coefficient in image.terms()}
    _, factors = flint.fmpq_poly([coefficients.get(i, 0) for i in range(degree + 1)]).factor()
    return factors[0][0].degree() == degree


def multiplies_to(answer: Factorization, f: Packed) -> bool:
    """Compares values at random points. The answers of later runs must equal this one."""
    p, rng = f.modulus or CHECK_PRIME, random.Random(0)
    unit, factors = answer
    if f.modulus:
        return prod(to_flint(factor) ** k for factor, k in factors.items()) * unit == to_flint(f)
    points = [[rng.randrange(p) for _ in range(f.nvars)] for _ in range(2)]
    return all(value(f, a) == unit * prod(value(g, a) ** k for g, k in factors.items()) % p for a in points)


def value(f: Packed, point: list[int]) -> int:
    f = f.reduced(CHECK_PRIME)
    values = f.limbs.view(np.int64).ravel()
    for variable, a in enumerate(point):
        powers = np.array([pow(a, e, CHECK_PRIME) for e in range(f.extents.high[variable] + 1)])
        values = values * powers[f.exponents_of(variable)] % CHECK_PRIME
    return int(values.sum()) % CHECK_PRIME
