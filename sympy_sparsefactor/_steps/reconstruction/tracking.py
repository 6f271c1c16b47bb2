"""Telling the factors apart in each image in t, without lifting from one image to the next.

Modulo a prime the image of a factor splits further. But if the factor has a single term at each end, the constant
term of its monic image is a known monomial at every point. That picks out its share of the modular factors: a sum of
their discrete logarithms, found by meeting in the middle. One image over the integers tells the monomials, from the
small primes that are its coordinates (as in Wang 1978).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from random import Random
from typing import NamedTuple

import gmpy2

from ..._kernels import polynomials, univariate
from ..._kernels.field import Field
from ..._kernels.logarithms import logarithm_base
from ..._kernels.native import Array
from ..._shared.deferred import np
from .curves import monomial_values

_MOST_SUBSETS = 1 << 18
# Smaller primes would too often divide a coefficient as well.
_LEAST_COORDINATE = 30


class Mark(NamedTuple):
    """An irreducible factor of the integer image, and the term that is its constant one once it is monic."""

    image: list[int]
    multiplicity: int  # negative below the line
    coefficient: gmpy2.mpq
    exponents: Array

    @property
    def degree(self) -> int:
        return len(self.image) - 1

    @classmethod
    def of(cls, image: list[int], multiplicity: int, point: Sequence[int]) -> Mark:
        above, below, exponents = gmpy2.mpz(image[0]), gmpy2.mpz(image[-1]), []
        for prime in point:
            (above, up), (below, down) = gmpy2.remove(above, prime), gmpy2.remove(below, prime)
            exponents.append(up - down)
        return cls(image, multiplicity, gmpy2.mpq(above, below), np.array(exponents, np.int64))


def small_primes(nvars: int, rng: Random) -> list[int]:
    """Draw distinct primes for the coordinates of the integer image."""
    return rng.sample(list(islice(filter(gmpy2.is_prime, count(_LEAST_COORDINATE)), 2 * nvars + 8)), nvars)


def _logarithms(field: Field, marks: Sequence[Mark], point: Array) -> list[int]:
    above, below = (
        field.elements([int(getattr(mark.coefficient, side)) for mark in marks])
        for side in ("numerator", "denominator")
    )
    monomials = monomial_values(field, np.array([mark.exponents for mark in marks]), point)
    return (
        logarithm_base(field).logarithms(field.multiply(field.multiply(above, monomials), field.invert(below))).tolist()
    )


def distinct(field: Field, marks: list[Mark], point: Array) -> list[Mark]:
    """Return the marks that no other, and no product of others, could be mistaken for."""
    logs, kept = _logarithms(field, marks, point) if marks else [], []
    for k, mark in enumerate(marks):
        others = [j for j, other in enumerate(marks) if j != k and other.multiplicity == mark.multiplicity]
        subsets = _Subsets([logs[j] for j in others], [marks[j].degree for j in others], mark.degree, field.order - 1)
        if not any(subsets.find(logs[k], mark.degree) for _ in subsets.deepened()):
            kept.append(mark)
    return kept


def images_of(field: Field, image: Array, marks: Sequence[Mark], point: Array, rng: Random) -> list[Array | None]:
    """Return the monic image of each marked factor, within that of their side at a point, or None if it is lost."""
    found: list[Array | None] = [None] * len(marks)
    if not (image[0] and image[-1]):
        return found
    factors, targets = univariate.factor(field, image, rng), _logarithms(field, marks, point)
    logs = logarithm_base(field).logarithms(np.array([factor[0] for factor, _ in factors])).tolist()
    for multiplicity in {abs(mark.multiplicity) for mark in marks}:
        items = [j for j, (_, k) in enumerate(factors) if k == multiplicity]
        wanted = [j for j, mark in enumerate(marks) if abs(mark.multiplicity) == multiplicity]
        # Each factor that is found leaves a shorter search for the others.
        while wanted:
            most, taken = max(marks[j].degree for j in wanted), set[int]()
            subsets = _Subsets([logs[j] for j in items], [len(factors[j][0]) - 1 for j in items], most, field.order - 1)
            for _ in subsets.deepened():
                for j in wanted:
                    if (subset := subsets.find(targets[j], marks[j].degree)) and taken.isdisjoint(subset):
                        taken.update(subset)
                        found[j] = polynomials.product(field, [factors[items[i]][0] for i in subset])
                if taken:
                    break
            items = [item for i, item in enumerate(items) if i not in taken]
            wanted = [j for j in wanted if found[j] is None and taken]
    return found


class _Subsets:
    """The sums of the logarithms and of the degrees of all small sets of items. Any two of them make a larger set."""

    def __init__(self, logs: list[int], degrees: list[int], most_degree: int, order: int) -> None:
        self._items, self._most, self._order = np.array([logs, degrees], np.int64), most_degree, order
        # For each set: its logarithm, its degree, its last item, and the set that it is without that.
        self._sets = np.array([[0], [0], [-1], [0]], np.int64)

    def deepened(self) -> Iterator[None]:
        """Allow one more item in a set each time, for as long as that adds sets and they are not too many."""
        first, (logs, degrees) = 0, self._items
        for _ in range((len(logs) + 1) // 2):
            sums, totals, lasts, _ = self._sets[:, first:]
            if int((len(logs) - 1 - lasts).sum()) > 4 * _MOST_SUBSETS:
                return
            parents, items = (
                (lasts[:, None] < np.arange(len(logs))) & (totals[:, None] + degrees <= self._most)
            ).nonzero()
            if not 0 < len(items) <= _MOST_SUBSETS:
                return
            new = [
                (sums[parents] + logs[items]) % self._order,
                totals[parents] + degrees[items],
                items,
                parents + first,
            ]
            first, self._sets = self._sets.shape[1], np.hstack([self._sets, new])
            self._by_log = self._sets[0].argsort()
            self._sorted = self._sets[0, self._by_log]
            yield

    def find(self, log: int, degree: int) -> list[int] | None:
        """Return a set of items with this logarithm and degree, if two of the small sets make one."""
        wanted = (log - self._sorted) % self._order
        places = np.minimum(self._sorted.searchsorted(wanted), len(wanted) - 1)
        for k in np.flatnonzero(self._sorted[places] == wanted).tolist():
            pair = self._by_log[k], self._by_log[places[k]]
            items = [item for index in pair for item in self._members(index)]
            if self._sets[1, pair[0]] + self._sets[1, pair[1]] == degree and len(set(items)) == len(items):
                return items
        return None

    def _members(self, index: int) -> Iterator[int]:
        while index:
            yield int(self._sets[2, index])
            index = self._sets[3, index]
