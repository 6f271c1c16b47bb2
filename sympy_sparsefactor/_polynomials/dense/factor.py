"""Factorization in ZZ[x]. Every factor is proved by exact division, and so is its irreducibility by exact bounds."""

from __future__ import annotations

import random
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from math import gcd
from typing import TypeVar

from gmpy2 import iroot, is_prime, is_square, isqrt

from ..._kernels import polynomials, small, univariate
from ..._kernels.field import Field, prime_field
from ..._kernels.native import Array
from ..._kernels.primes import PRIME_BITS, prime_below
from ..._shared.errors import Unlucky
from .arithmetic import Dense, height_bits, inflated, primitive, trimmed
from .cyclotomic import cyclotomic_factors, prime_factors
from .gcd import sqf_list
from .recombine import MOST_FOR_SUBSETS, factor_bits, recombine

Result = TypeVar("Result")

MOST_EXTRA_PRIMES = 5
# A prime that may show a root to be no q-th power costs under 1 / q^2 of the factorization that it would spare.
# At low degrees the calls cost more than either.
MOST_PRIMES_FOR_CAPELLI = 8
# A power of such a prime nearly fills a digit of the lift. High degrees need more, or their roots would often meet.
SHORT_PRIME_BITS = 16
# Up to this length, a long prime adds less to the kernel's time than it saves in calls for lifting.
MOST_LENGTH_FOR_LONG_PRIMES = 16
# A piece up to this length is offered to the small path, for about the steps that the calls here would take.
MOST_SMALL_LENGTH = 40
_SMALL_STEPS_PER_TERM = 60_000


class _Randomness(threading.local):
    """Seeding a generator costs as much as a tenth of a small factorization, so each thread keeps one."""

    def __init__(self) -> None:
        self.rng = random.Random(0)


_randomness = _Randomness()


def factor_list(coefficients: Sequence[int]) -> tuple[int, list[tuple[Dense, int]]]:
    """The signed content, and the primitive irreducible factors with their multiplicities, by ascending degree.

    >>> factor_list([0, -2, 0, 0, 2])
    (2, [([-1, 1], 1), ([0, 1], 1), ([1, 1, 1], 1)])
    """
    f = trimmed(coefficients)
    if not f:
        return 0, []
    content, f = primitive(f)
    zeros = next(i for i, c in enumerate(f) if c)
    f = f[zeros:]
    factors = [([0, 1], zeros)] if zeros else []
    if len(f) > 3 and (cyclotomic := cyclotomic_factors(f)):
        factors += cyclotomic
    elif len(f) > 1:
        stride = gcd(*[i for i, c in enumerate(f) if c])
        for part, multiplicity in sqf_list(f[::stride])[1]:
            pieces = _factor_squarefree(part)
            for q in prime_factors(stride):
                pieces = [piece for g in pieces for piece in _factor_inflated(g, q)]
            factors += [(list(map(int, piece)), multiplicity) for piece in pieces]
    return content, sorted(factors, key=lambda pair: (len(pair[0]), pair[0][::-1]))


def _factor_inflated(g: Dense, q: int) -> list[Dense]:
    """The factors of g(x^q) for an irreducible g and a prime q."""
    f, common = inflated(g, q), gcd(g[0], g[-1])
    # By Capelli's theorem it splits only if a root of g is a q-th power in its field, and then so is its norm.
    # The field of any factor contains that of g, so its degree is a multiple of g's.
    if not (iroot(abs(g[0]) // common, q)[1] and iroot(g[-1] // common, q)[1]):
        return [f]
    if q == 2 and len(g) == 3:
        return _factor_biquadratic(*g)
    if len(f) > 3 and (cyclotomic := cyclotomic_factors(f)):
        return [factor for factor, _ in cyclotomic]
    return [f] if _root_is_no_power(g, q) else _factor_squarefree(f, len(g) - 1)


def _root_is_no_power(g: Dense, q: int) -> bool:
    """Whether a prime p = 1 modulo q shows that a root of g is no q-th power.

    If it were one, so would be its norm from each simple factor of g modulo p.
    """
    p = 1 << SHORT_PRIME_BITS
    for _ in range(min(q * (q - 1), MOST_PRIMES_FOR_CAPELLI, len(g) // 4)):
        p += (1 - p) % (2 * q) or 2 * q
        while not (is_prime(p) and g[0] % p and g[-1] % p):
            p += 2 * q
        field = prime_field(p)
        for h, multiplicity in _modular_factors(field, field.elements(g)):
            norm = int(h[0]) * (-1) ** (len(h) - 1)
            if multiplicity == 1 and pow(norm, (p - 1) // q, p) != 1:
                return True
    return False


def _factor_squarefree(f: Dense, step: int = 1) -> list[Dense]:
    """For a primitive f with positive leading coefficient and f(0) != 0, whose factors' degrees `step` divides."""
    if len(f) <= 3:
        return _factor_quadratic(*f) if len(f) == 3 else [f]
    if found := _by_small_path(f):
        return found
    images = _images(f, _prime_bits(f))
    # A prime seldom repeats a factor, so the factorization is left to show that.
    for field, a in images:
        factors = [g for g, k in _modular_factors(field, a) if k == 1]
        if sum(map(len, factors)) - len(factors) == len(f) - 1:
            break
    degrees = _subset_sums(len(g) - 1 for g in factors) & _subset_sums([step] * ((len(f) - 1) // step))
    fewest, best = len(factors), field
    trivial = 1 | 1 << len(f) - 1
    for _ in range(_extra_primes(f, fewest)):
        if degrees == trivial:
            break
        other, b = next(pair for pair in images if _is_squarefree(*pair))
        pattern = _surely(univariate.degree_pattern, other, b)
        degrees &= _subset_sums(pattern)
        if len(pattern) < fewest - 2:
            fewest, best, a = len(pattern), other, b
    if degrees == trivial:
        return [f]
    if best is not field:
        factors = [g for g, _ in _modular_factors(best, a)]
    return recombine(f, [best.integers(g) for g in factors], best.characteristic, degrees)


def _by_small_path(f: Dense) -> list[Dense] | None:
    """The factors of a short piece. Its coefficients may fit a word although those of the whole input did not."""
    if len(f) > MOST_SMALL_LENGTH or not (record := small.unpacked_record(1, list(zip(range(len(f)))), f)):
        return None
    if not (data := small.solve(small.FACTORS, record, b"", 0, _SMALL_STEPS_PER_TERM * len(f))):
        return None
    _, factors, left = small.listed(data, 0, lambda factor: dict(zip(*small.terms_of(factor))))
    return None if left else [[terms.get((k,), 0) for k in range(max(terms)[0] + 1)] for terms, _ in factors]


def _prime_bits(f: Dense) -> int:
    """Short primes factor quickest. But a small input needs little or no lifting if its prime is long enough."""
    enough = (factor_bits(f) + 8) // 4 * 4
    if enough <= PRIME_BITS or len(f) <= MOST_LENGTH_FOR_LONG_PRIMES:
        return min(enough, PRIME_BITS)
    return max(SHORT_PRIME_BITS, 2 * len(f).bit_length() - 4)


def _factor_quadratic(c: int, b: int, a: int) -> list[Dense]:
    discriminant = b * b - 4 * a * c
    if not is_square(discriminant):
        return [[c, b, a]]
    root = isqrt(discriminant)
    return [primitive([b + root, 2 * a])[1], primitive([b - root, 2 * a])[1]]


def _factor_biquadratic(c: int, b: int, a: int) -> list[Dense]:
    """The factors of g(x^2) for an irreducible quadratic g. They can only be h(x) and h(-x)."""
    if is_square(a) and is_square(c):
        for low in isqrt(c), -isqrt(c):
            if is_square(square := 2 * isqrt(a) * low - b):
                return [[low, middle, isqrt(a)] for middle in (isqrt(square), -isqrt(square))]
    return [[c, 0, b, 0, a]]


def _images(f: Dense, bits: int) -> Iterator[tuple[Field, Array]]:
    """Images of full degree with a nonzero constant term, modulo primes of about so many bits."""
    p = 1 << bits
    while True:
        p = _image_prime_below(p if p > 3 else 1 << PRIME_BITS)
        if f[0] % p and f[-1] % p:
            field = prime_field(p)
            yield field, field.elements(f)


@lru_cache(maxsize=256)
def _image_prime_below(bound: int) -> int:
    """A prime below the bound. Unless it is tiny, it has few roots of unity, which would split an image further."""
    p = prime_below(bound)
    while p > 1000 and gcd((p - 1) // 2, 2 * 3 * 5 * 7) > 1:
        p = prime_below(p)
    return p


def _surely(kernel: Callable[..., Result], field: Field, *arguments: object) -> Result:
    """Repeats a kernel in scalar arithmetic if its own check finds the vector steps faulty."""
    try:
        return kernel(field, *arguments)
    except Unlucky:
        return kernel(field.scalar, *arguments)


def _modular_factors(field: Field, a: Array) -> list[tuple[Array, int]]:
    return _surely(univariate.factor, field, a, _randomness.rng)


def _is_squarefree(field: Field, a: Array) -> bool:
    return len(_surely(polynomials.gcd, field, a, polynomials.derivative(field.scalar, a))) == 1


def _extra_primes(f: Dense, count: int) -> int:
    """How many degree patterns cost a fraction of the lifting and recombination that they may save."""
    degree, digits = len(f) - 1, height_bits(f) // PRIME_BITS
    pattern_cost = 100 + degree**2 * 0.1  # in microseconds, roughly
    saving = degree * digits * (1 + degree * digits / 4000) + (count**3 / 20 if count > MOST_FOR_SUBSETS else 0)
    return min(MOST_EXTRA_PRIMES, int(saving / pattern_cost / 4))


def _subset_sums(degrees: Iterable[int]) -> int:
    sums = 1
    for degree in degrees:
        sums |= sums << int(degree)
    return sums
