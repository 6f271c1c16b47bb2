"""Recognising products of cyclotomic polynomials, which are the products of powers of binomials 1 - x^d."""

from __future__ import annotations

from collections import Counter
from itertools import combinations
from math import prod

from ..._kernels.native import Array
from ..._shared.deferred import np
from .arithmetic import Dense, inflated

# Polynomials that need more binomials than this are left to the general algorithm.
MOST_BINOMIALS = 128
# The index of a cyclotomic polynomial is below this multiple of its degree, up to index 10^12.
INDEX_RATIO = 7


def prime_factors(n: int) -> list[int]:
    """Ascending, with repetitions."""
    primes, q = [], 2
    while q * q <= n:
        if n % q:
            q += 1
        else:
            primes.append(q)
            n //= q
    return [*primes, n] if n > 1 else primes


def cyclotomic(index: int) -> Dense:
    if index == 1:
        return [-1, 1]
    primes = set(prime_factors(index))
    radical = prod(primes)
    series = np.zeros(prod(q - 1 for q in primes) + 1, object)
    series[0] = 1
    for size in range(len(primes) + 1):
        for chosen in combinations(primes, size):
            series = _times_binomial(series, radical // prod(chosen), divide=size % 2 == 1)
    return inflated(series.tolist(), index // radical)


def cyclotomic_factors(f: Dense) -> list[tuple[Dense, int]] | None:
    """The factorization of f, if it is evidently a product of cyclotomic polynomials."""
    indices = cyclotomic_indices(f)
    return None if indices is None else [(cyclotomic(index), k) for index, k in indices]


def cyclotomic_indices(f: Dense) -> list[tuple[int, int]] | None:
    """As `cyclotomic_factors`, with each factor given by its index: the order of its roots."""
    if f[-1] != 1 or abs(f[0]) != 1 or f[::-1] != (f if f[0] == 1 else [-c for c in f]):
        return None
    for length in len(f), INDEX_RATIO * len(f):
        powers = _binomial_powers(f, length)
        if powers is None:
            return None
        if sum(d * power for d, power in powers.items()) != len(f) - 1:
            continue
        multiplicities: Counter[int] = Counter()
        for d, power in powers.items():
            multiplicities.update(dict.fromkeys(_divisors(d), power))
        # Then the product is a polynomial with the degree of f, and agrees with f up to that degree.
        if min(multiplicities.values()) >= 0:
            return [(index, k) for index, k in multiplicities.items() if k]
    return None


def _binomial_powers(f: Dense, length: int) -> Counter[int] | None:
    """The e[d] with f / f(0) = product of (1 - x^d)^e[d] modulo x^length, unless they are too many."""
    series = np.zeros(length, object)
    series[: len(f)] = f
    series *= f[0]
    powers: Counter[int] = Counter()
    for _ in range(min(2 * len(f), MOST_BINOMIALS)):
        terms = np.flatnonzero(series)
        if len(terms) == 1:
            return powers
        d = int(terms[1])
        if abs(series[d]) > len(f):  # no exponent is above the degree
            return None
        divide = series[d] < 0
        powers[d] += 1 if divide else -1
        series = _times_binomial(series, d, divide)
    return None


def _times_binomial(series: Array, d: int, divide: bool) -> Array:
    """The power series times, or over, 1 - x^d."""
    if divide:
        padded = np.concatenate([series, np.zeros(-len(series) % d, object)])
        return padded.reshape(-1, d).cumsum(axis=0).ravel()[: len(series)]
    return np.concatenate([series[:d], series[d:] - series[:-d]])


def _divisors(n: int) -> set[int]:
    divisors = {1}
    for q in prime_factors(n):
        divisors |= {d * q for d in divisors}
    return divisors
