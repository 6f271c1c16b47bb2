"""Exact linear algebra on a few integer vectors that need not be independent."""

from __future__ import annotations

from gmpy2 import gcdext, mpq

from ..._kernels.primes import prime_below
from ..._shared.deferred import np
from .lattice import WORD_BITS, Basis, lll, roughly_reduced

RANK_PRIME = 2**31 - 1


def independent_modulo(rows: Basis, p: int = RANK_PRIME) -> bool:
    """Whether the rows are independent modulo the prime, which proves them independent over QQ."""
    rest = np.array([[c % p for c in row] for row in rows], np.int64 if p <= RANK_PRIME else object)
    while len(rest):
        pivot = rest[0].argmax()
        if not rest[0, pivot]:
            return False
        rest = (rest[1:] * rest[0, pivot] - rest[1:, pivot, None] * rest[0]) % p
    return True


def short_combinations(vectors: Basis) -> tuple[Basis, Basis]:
    """The rows of a unimodular matrix: those that combine the vectors to a reduced basis, and the relations."""
    count, scale_bits, p = len(vectors), 12, RANK_PRIME
    bits = max(max(map(abs, vector)) for vector in vectors).bit_length()
    while True:
        rows = [
            [int(i == j) for j in range(count)] + [c << scale_bits for c in vector] for i, vector in enumerate(vectors)
        ]
        rows = roughly_reduced(rows) if bits + scale_bits <= WORD_BITS else lll(rows)[0]
        spanning = [row for row in rows if any(row[count:])]
        # Too small a scale hides relations, or shortens the multipliers at the cost of the combinations.
        dominant = all(4 * max(map(abs, row[:count])) <= max(map(abs, row[count:])) for row in spanning)
        if dominant and independent_modulo([row[count:] for row in spanning], p):
            return [row[:count] for row in spanning], [row[:count] for row in rows if not any(row[count:])]
        scale_bits, p = 3 * scale_bits, prime_below(p)


def triangular_basis(vectors: Basis) -> Basis:
    """An upper triangular basis of the lattice that vectors of full column rank generate."""
    size = len(vectors[0])
    # The Gram determinant of the columns is a multiple of the index, so all work can be done modulo it.
    multiple = lll([list(column) for column in zip(*vectors)])[1][-1]
    basis = [[multiple * (i == j) for j in range(size)] for i in range(size)]
    for vector in vectors:
        for i, row in enumerate(basis):
            if vector[i]:
                common, s, t = gcdext(row[i], vector[i])
                u, v = row[i] // common, vector[i] // common
                basis[i] = [(s * a + t * b) % multiple for a, b in zip(row, vector)]
                basis[i][i] = common
                vector = [(u * b - v * a) % multiple for a, b in zip(row, vector)]
    return [list(map(int, row)) for row in basis]


def inverse(rows: Basis) -> list[list[mpq]]:
    """The inverse over QQ of a nonsingular integer matrix."""
    size = len(rows)
    work = [[*row, *(int(i == j) for j in range(size))] for i, row in enumerate(rows)]
    for k in range(size):
        found = next(i for i in range(k, size) if work[i][k])
        work[k], work[found] = work[found], work[k]
        if work[k][k] != 1:
            work[k] = [mpq(c, work[k][k]) for c in work[k]]
        for i, row in enumerate(work):
            if i != k and row[k]:
                work[i] = [a - row[k] * b for a, b in zip(row, work[k])]
    return [row[size:] for row in work]
