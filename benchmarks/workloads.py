"""The benchmark problems, by name. Each is a list of parts, which python-flint multiplies to give the input.

The parts are usually the irreducible factors, but may split further.
"""

from __future__ import annotations

import random
from collections.abc import Callable
from functools import cache, partial
from math import prod
from typing import Any

import flint

MPoly = Any  # flint.fmpz_mpoly, whose stubs lack much of its arithmetic
Shape = Callable[[random.Random, int, int], tuple[int, ...]]
Maker = Callable[[random.Random], list[MPoly]]


def ring(n: int) -> Any:
    return flint.fmpz_mpoly_ctx.get(tuple(f"x{i}" for i in range(1, n + 1)), "lex")


def in_box(rng: random.Random, n: int, degree: int) -> tuple[int, ...]:
    """An exponent vector with each entry at most `degree`."""
    return tuple(rng.randint(0, degree) for _ in range(n))


def in_simplex(rng: random.Random, n: int, degree: int) -> tuple[int, ...]:
    """An exponent vector drawn uniformly from those of total degree at most `degree`."""
    bars = [-1, *sorted(rng.sample(range(degree + n), n))]
    return tuple(bars[i + 1] - bars[i] - 1 for i in range(n))


def balanced(rng: random.Random, n: int, degree: int) -> tuple[int, ...]:
    """A total degree within 8 of `degree`, dealt out to the variables one unit at a time."""
    dealt = rng.choices(range(n), k=rng.randint(degree - 8, degree))
    return tuple(dealt.count(i) for i in range(n))


def random_poly(
    rng: random.Random, n: int, degree: int, terms: int, bits: int = 10, shape: Shape = in_simplex
) -> MPoly:
    coeffs: dict[tuple[int, ...], int] = {}
    for _ in range(50 * terms):
        if len(coeffs) == terms:
            break
        coeffs[shape(rng, n, degree)] = rng.choice((-1, 1)) * rng.randint(1, 2**bits)
    return ring(n).from_dict(coeffs)


def monic(rng: random.Random, n: int, degree: int, terms_f: int, terms_g: int) -> list[MPoly]:
    """Chen and Monagan (CASC 2020), tables 3 to 5."""
    lead = ring(n).gen(0) ** degree
    return [lead + random_poly(rng, n, degree - 1, t - 1, shape=in_box) for t in (terms_f, terms_g)]


def no_zero_point(rng: random.Random, n: int, degree: int, terms: int) -> list[MPoly]:
    """Monagan and Tuncer (JSC 2020), table 10: Wang's lifting is exponential here."""
    xs = ring(n).gens()
    return [xs[0] ** degree + prod(xs) * random_poly(rng, n, degree - n, terms, bits=7) for _ in range(2)]


def non_monic(rng: random.Random, n: int, degree: int, terms: int, count: int = 2, bits: int = 10) -> list[MPoly]:
    """Every variable's leading coefficient has several terms."""
    return [random_poly(rng, n, degree, terms, bits, in_box) for _ in range(count)]


def sparse(rng: random.Random, n: int, degree: int, terms: int, count: int = 2, bits: int = 14) -> list[MPoly]:
    return [random_poly(rng, n, degree, terms, bits) for _ in range(count)]


def polybench(rng: random.Random, n: int) -> list[MPoly]:
    """The settings of polybench's uniform factoring problem."""
    return [random_poly(rng, n, 30, rng.randint(37, 50), 14, balanced) for _ in range(2)]


def huge_coefficients(rng: random.Random, n: int, degree: int, terms: int, bits: int) -> list[MPoly]:
    """Monagan and Tuncer (CASC 2018): p-adic lifting."""
    return [ring(n).gen(0) ** (degree + 1) + random_poly(rng, n, degree, terms, bits) for _ in range(2)]


def irreducible(rng: random.Random, n: int, degree: int, terms: int) -> list[MPoly]:
    f, g = sparse(rng, n, degree, terms)
    return [f * g + random_poly(rng, n, degree, 1)]


def repeated(rng: random.Random, n: int, degree: int, terms: int) -> list[MPoly]:
    """Repeated factors, and a content that lacks the first variable."""
    f, g, h = sparse(rng, n, degree, terms, count=3, bits=7)
    return [f, f, g, h.subs({"x1": 1})]


def dense_power(rng: random.Random, n: int, power: int) -> list[MPoly]:
    """Fateman's product f (f + 1)."""
    f = (1 + sum(ring(n).gens())) ** power + 1
    return [f, f + 1]


def interior(rng: random.Random, count: int) -> list[MPoly]:
    """Demin and van der Hoeven, example 7.5: all factors agree on every face of the Newton polytope."""
    x, y, z = ring(3).gens()
    hull = x * y + x * z + y * z + x * y * z * (x * y + x * z + y * z)
    return [hull + k * x * y * z for k in range(1, count + 1)]


def large_content(rng: random.Random, n: int, p: int, q: int) -> list[MPoly]:
    """Demin and van der Hoeven, section 5.4: the content has far more terms than the input or any factor."""
    *xs, y = ring(n + 1).gens()
    return [x ** (p * q) - 1 + (x ** (p + q) - x**p - x**q + 1) * y for x in xs]


def large_cofactor(rng: random.Random, k: int) -> list[MPoly]:
    """Demin and van der Hoeven, example 6.9: dividing out one factor at a time swells."""
    xs = ring(8).gens()
    return [(a + b) ** k - (c + d) ** k for a, b, c, d in (xs[:4], xs[4:])]


def determinant(rows: list[list[MPoly]]) -> MPoly:
    @cache
    def minor(columns: tuple[int, ...]) -> MPoly:
        if not columns:
            return 1
        row = rows[len(rows) - len(columns)]
        return sum((-1) ** k * row[c] * minor(columns[:k] + columns[k + 1 :]) for k, c in enumerate(columns))

    return minor(tuple(range(len(rows))))


def toeplitz(rng: random.Random, n: int) -> list[MPoly]:
    """The symmetric Toeplitz determinant, from the two blocks of its symmetric and skew vectors."""
    x, half = ring(n).gens(), n // 2
    skew = [[x[abs(i - j)] - x[n - 1 - i - j] for j in range(half)] for i in range(half)]
    symmetric = [
        [x[abs(i - j)] + (x[n - 1 - i - j] if j < half else 0) for j in range(n - half)] for i in range(n - half)
    ]
    return [determinant(skew), determinant(symmetric)]


def cyclic(rng: random.Random, n: int) -> list[MPoly]:
    """The circulant determinant up to sign: one norm for each divisor of n."""
    xs, z, parts = ring(n).gens(), flint.fmpz_poly([0, 1]), []
    for d in (d for d in range(1, n + 1) if n % d == 0):
        phi = flint.fmpz_poly.cyclotomic(d)
        size = range(phi.degree())
        rows = [[sum(int((z ** (i + k) % phi)[j]) * x for k, x in enumerate(xs)) for j in size] for i in size]
        parts.append(determinant(rows))
    return parts


def vandermonde(rng: random.Random, n: int) -> list[MPoly]:
    xs = ring(n).gens()
    return [xs[i] - xs[j] for i in range(n) for j in range(i)]


def polybench_gcd(rng: random.Random, n: int) -> list[MPoly]:
    """The settings of polybench's uniform gcd problem."""
    return [random_poly(rng, n, 30, rng.randint(37, 50), 14, balanced) for _ in range(3)]


def common_factor(rng: random.Random, n: int, degree: int, terms: int) -> list[MPoly]:
    return sparse(rng, n, degree, terms, count=3)


def coprime(rng: random.Random, n: int, degree: int, terms: int) -> list[MPoly]:
    """Two products with no factor in common."""
    return [*(prod(sparse(rng, n, degree, terms)) + 1 for _ in range(2)), ring(n).constant(1)]


def family(name: str, make: Callable[..., list[MPoly]], *sizes: int | tuple[int, ...]) -> dict[str, Maker]:
    tuples = [size if isinstance(size, tuple) else (size,) for size in sizes]
    return {"-".join([name, *map(str, size)]): partial(lambda size, rng: make(rng, *size), size) for size in tuples}


PROBLEMS: dict[str, Maker] = {
    **family("sparse", sparse, (3, 4, 5), (4, 6, 10), (5, 10, 20), (5, 26, 45), (12, 15, 300), (40, 6, 100)),
    **family("sparse", sparse, (6, 8, 12, 5), (8, 6, 6, 8)),
    **family("polybench", polybench, 5, 8),
    **family("nonmonic", non_monic, (6, 5, 200), (9, 6, 1000), (7, 4, 60, 3)),
    **family("monic", monic, (6, 7, 500, 500), (6, 7, 2000, 2000), (9, 7, 1000, 1000), (9, 7, 2000, 2000)),
    **family("monic", monic, (6, 40, 500, 500), (6, 100, 500, 500), (9, 7, 20000, 20), (9, 7, 160000, 20)),
    **family("nozero", no_zero_point, (5, 35, 100), (9, 35, 500)),
    **family("huge", huge_coefficients, (5, 10, 300, 248), (5, 10, 1000, 1000)),
    **family("irreducible", irreducible, (8, 12, 500)),
    **family("repeated", repeated, (6, 8, 30)),
    **family("dense", dense_power, (2, 100), (4, 20)),
    **family("interior", interior, 12),
    **family("content", large_content, (5, 7, 5)),
    **family("cofactor", large_cofactor, 13),
    **family("toeplitz", toeplitz, 7, 9, 11, 12, 13, 14, 15),
    **family("cyclic", cyclic, 8, 10, 11, 12, 13),
    **family("vandermonde", vandermonde, 8),
}


# The parts are a, b and g, and the inputs a g and b g.
GCD_PROBLEMS: dict[str, Maker] = {
    **family("gcd-polybench", polybench_gcd, 5, 8),
    **family("gcd-sparse", common_factor, (6, 20, 300), (6, 20, 1000), (9, 15, 500), (12, 15, 300), (12, 15, 1000)),
    **family("gcd-coprime", coprime, (5, 30, 45), (8, 30, 45), (9, 15, 300)),
}

# Each is named for the problem that it reduces, and has its prime beside it.
MODULAR_PROBLEMS: dict[str, tuple[str, int]] = {
    f"{name}-mod-{p}": (name, p)
    for p in (2, 3, 32003, 2**31 - 1)
    for name in (
        "sparse-5-26-45",
        "sparse-12-15-300",
        "sparse-6-8-12-5",
        "polybench-5",
        "polybench-8",
        "nonmonic-6-5-200",
        "monic-6-7-500-500",
        "nozero-5-35-100",
        "repeated-6-8-30",
        "toeplitz-11",
        "cyclic-10",
        "vandermonde-8",
    )
}


def parts_of(name: str, seed: int) -> tuple[list[MPoly], int]:
    """A problem's parts over the integers, and its modulus or 0."""
    name, modulus = MODULAR_PROBLEMS.get(name, (name, 0))
    return (PROBLEMS | GCD_PROBLEMS)[name](random.Random(f"{name}/{seed}")), modulus
