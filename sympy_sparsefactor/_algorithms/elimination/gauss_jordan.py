"""The reduced row echelon form of a sparse matrix of rational functions.

As in Laporta's (2000) algorithm, the rows come from the simplest on, and one elimination modulo a prime first drops
those that depend on the others (Kant 2014). The rest are reduced on factored fractions, until Cramer's rule proves to
be the quicker. A row is brought up to date only when it is needed, so that each entry is one sum over one denominator.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from heapq import heapify, heappop, heappush
from math import inf, prod
from random import Random
from time import perf_counter_ns

import gmpy2

from ..._polynomials.packed.poly import Packed
from ..._shared.options import current_options
from ..._steps.attempts.retries import new_generator
from ..fractions.products import Product
from .cramer import Cramer, Row

# A minor within the limits vanishes at a random point modulo a random prime of this size with probability under 2^-80.
_PRIME_BITS = 140
_LEAST_CRAMER_COST = 2_000_000  # nanoseconds


def reduced_rows(matrix: list[Row]) -> dict[int, Row]:
    """Return the nonzero rows of the reduced form by the columns of their leading ones, which they leave out."""
    rows = sorted(filter(None, matrix), key=lambda row: (-min(row), len(row)))
    if not rows:
        return {}
    nvars = len(next(iter(rows[0].values())).monomial)
    kept = _independent(rows, nvars)
    if not (free := sorted({j for row in rows for j in row} - kept.keys())):
        return {pivot: {} for pivot in sorted(kept)}
    is_unproved, cramer = current_options().proof and len(kept) < len(rows), Cramer(kept, free, nvars)
    costs = iter([inf]) if is_unproved else cramer.costs()
    solved, least, spent = dict[int, Row](), 0.0, 0
    # How far fractions swell cannot be foreseen. But later steps are seldom quicker, so their pace bounds their time.
    start = perf_counter_ns()
    for share in _eliminate(rows if is_unproved else list(kept.values()), solved):
        spent += perf_counter_ns() - start
        while spent * (1 - share) / share > max(least, _LEAST_CRAMER_COST):
            if not (least := next(costs, 0)):
                found, least = cramer.reduced_rows(), inf
                # The pivots are those of an image. If they are wrong, some row starts before its own.
                if all(j > pivot for pivot, row in found.items() for j in row):
                    return dict(sorted(found.items()))
        start = perf_counter_ns()
    return dict(sorted(solved.items()))


def _eliminate(rows: list[Row], solved: dict[int, Row]) -> Iterator[float]:
    """Reduce the rows into `solved`, and yield the share of the steps that have been taken after each."""
    for done, row in enumerate(rows, 1):
        _refresh([j for j in row if j in solved], solved)
        terms = _terms(row, solved)
        for pivot in sorted(terms):
            if lead := Product.dot(terms.pop(pivot)):
                inverse = (lead**-1).reduced()
                solved[pivot] = {j: entry for j, pairs in terms.items() if (entry := Product.dot(pairs, inverse))}
                break
        yield done / (2 * len(rows))
    for done, pivot in enumerate(reversed(solved), len(rows) + 1):
        _refresh([pivot], solved)
        yield done / (2 * len(rows))


def _terms(row: Row, solved: dict[int, Row]) -> dict[int, list[tuple[Product, Product]]]:
    """Put the solved unknowns into a row, and return the products that make up the negative of each entry."""
    first = next(iter(row.values()))
    terms: dict[int, list[tuple[Product, Product]]] = {}
    for j, entry in row.items():
        for k, other in solved[j].items() if j in solved else [(j, _minus_one(len(first.monomial)))]:
            terms.setdefault(k, []).append((entry, other))
    return terms


@cache
def _minus_one(nvars: int) -> Product:
    return Product.number(-1, nvars)


def _refresh(pending: list[int], solved: dict[int, Row]) -> None:
    """Rid some rows of the unknowns that have been solved since, after doing so for the rows of those."""
    while pending:
        row = solved[pending[-1]]
        if not (stale := [j for j in row if j in solved]):
            pending.pop()
        elif deeper := [j for j in stale if not solved.keys().isdisjoint(solved[j])]:
            pending += deeper
        else:
            terms, sign = _terms(row, solved), _minus_one(len(row[stale[0]].monomial))
            entries = {
                j: row[j] if len(pairs) == 1 and j in row else Product.dot(pairs, sign) for j, pairs in terms.items()
            }
            solved[pending.pop()] = {j: entry for j, entry in entries.items() if entry}


@lru_cache(maxsize=1)
def _random_prime(seed: int | None) -> int:
    """Return the random prime of a seed. It is cached, since finding one takes as long as reducing a small system."""
    rng = Random(Random(seed).getrandbits(_PRIME_BITS))  # a stream apart from that of the points
    return int(gmpy2.next_prime(rng.getrandbits(_PRIME_BITS) | 1 << _PRIME_BITS))


def _independent(rows: list[Row], nvars: int) -> dict[int, Row]:
    """Return the rows that do not depend on those before them in a random image, by the columns of their pivots."""
    rng, p = new_generator(), gmpy2.mpz(_random_prime(current_options().seed))
    point = [gmpy2.mpz(rng.randrange(1, p)) for _ in range(nvars)]

    def monomial(exponents: tuple[int, ...]) -> int:
        return prod([pow(x, e, p) for x, e in zip(point, exponents) if e])

    @cache
    def base_value(f: Packed) -> int:
        return sum([c * monomial(exponents) for exponents, c in f.to_dict().items()]) % p

    @cache
    def value(entry: Product) -> int:
        powers = [pow(base_value(base), k, p) for base, k in entry.powers.items()]
        return (
            gmpy2.divm(entry.coefficient.numerator, entry.coefficient.denominator, p)
            * monomial(entry.monomial)
            * prod(powers)
            % p
        )

    kept, pivots = {}, dict[int, list[tuple[int, int]]]()
    for row in rows:
        image = {j: value(entry) for j, entry in row.items()}
        heapify(columns := list(image))
        while columns:
            if not (lead := image.pop(j := heappop(columns)) % p):
                continue
            if j not in pivots:
                inverse = -gmpy2.invert(lead, p)
                pivots[j] = [(k, c) for k, entry in image.items() if (c := entry * inverse % p)]
                kept[j] = row
                break
            for k, c in pivots[j]:
                if k in image:
                    image[k] += lead * c
                else:
                    image[k] = lead * c
                    heappush(columns, k)
    return kept
