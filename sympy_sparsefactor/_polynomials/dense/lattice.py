"""LLL reduction: floating point does most of the work, and exact arithmetic finishes and certifies it."""

from __future__ import annotations

from operator import mul

from gmpy2 import mpz

from ..._kernels.lattice import reduce_lattice
from ..._shared.deferred import np

Basis = list[list[int]]

# The kernel takes entries of this size whole, and the leading bits of larger ones.
WORD_BITS = 52
LEADING_BITS = 44


def roughly_reduced(rows: Basis) -> Basis:
    """A basis of the same lattice that is usually LLL-reduced, with no guarantee. The rows are independent."""
    size = _size(rows)
    while (bits := max(max(map(abs, row)) for row in rows).bit_length()) > WORD_BITS:
        # As in Lehmer's gcd, the steps that reduce the leading bits also shorten the whole rows.
        shift, count = bits - LEADING_BITS, len(rows)
        leading = [[int(i == j) for j in range(count)] + [c >> shift for c in row] for i, row in enumerate(rows)]
        shorter = (reduce_lattice(leading)[:, :count].astype(object) @ np.array(rows, object)).tolist()
        if _size(shorter) >= size:
            return rows
        rows, size = shorter, _size(shorter)
    reduced: Basis = reduce_lattice(rows).tolist()
    return reduced


def _size(rows: Basis) -> int:
    return sum(max(map(abs, row)).bit_length() for row in rows)


def lll(rows: Basis) -> tuple[Basis, list[int]]:
    """An LLL-reduced basis of the lattice of independent rows, and the Gram determinants d of its prefixes.

    The squared Gram-Schmidt length of row i is exactly d[i + 1] / d[i]. This is the integral algorithm of Cohen,
    A Course in Computational Algebraic Number Theory, 2.6.7.
    """
    rows = list(roughly_reduced(rows))
    d = [mpz(1)]
    mu: Basis = []  # mu[k][j] is d[j + 1] times the Gram-Schmidt coefficient

    def append_row(k: int) -> None:
        new: list[int] = []
        mu.append(new)
        for j in range(k + 1):
            value = mpz(sum(map(mul, rows[k], rows[j])))
            for a, b, below, above in zip(new, mu[j], d, d[1:]):
                value = (above * value - a * b) // below
            new.append(value)
        d.append(new.pop())

    def size_reduce(k: int, j: int) -> None:
        if 2 * abs(mu[k][j]) > d[j + 1]:
            q = int((2 * mu[k][j] + d[j + 1]) // (2 * d[j + 1]))
            rows[k] = [a - q * b for a, b in zip(rows[k], rows[j])]
            mu[k][: j + 1] = [a - q * b for a, b in zip(mu[k], [*mu[j], d[j + 1]])]

    def swap(k: int, merged: int) -> None:
        pivot = mu[k][k - 1]
        rows[k - 1], rows[k] = rows[k], rows[k - 1]
        mu[k - 1], mu[k] = mu[k][:-1], [*mu[k - 1], pivot]
        for later in mu[k + 1 :]:
            old = later[k]
            later[k] = (d[k + 1] * later[k - 1] - pivot * old) // d[k]
            later[k - 1] = (merged * old + pivot * later[k]) // d[k + 1]
        d[k] = merged

    k = 0
    while k < len(rows):
        if k == len(mu):
            append_row(k)
        if k:
            size_reduce(k, k - 1)
            merged = (d[k - 1] * d[k + 1] + mu[k][k - 1] ** 2) // d[k]
            if 4 * merged < 3 * d[k]:
                swap(k, merged)
                k -= 1
                continue
            for j in reversed(range(k - 1)):
                size_reduce(k, j)
        k += 1
    return rows, d
