"""Telling the factors apart in each image in t, without lifting from one image to the next.

Modulo a prime the image of a factor splits further. But if the factor has a single term at each end, the constant
term of its monic image is a known monomial at every point. That picks out its share of the modular factors: a sum of
their discrete logarithms, found by meeting in the middle. Conjugates and symmetric factors have the same ends. So where
the first rows are single terms too, the power sums of the roots that they give must also add up. One image over the
integers tells all those monomials, from the small primes that are its coordinates (as in Wang 1978).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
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
# Odd multipliers that fold a key into one word.
_HASH = (0x1E3779B97F4A7C15, 0x42B2AE3D27D4EB4F, 0x165667B19E3779F9)
# Smaller primes would too often divide a coefficient as well.
_LEAST_COORDINATE = 30


class Mark(NamedTuple):
    """An irreducible factor of the integer image, and the rows of its monic form that are zero or a single term."""

    image: list[int]
    multiplicity: int  # negative below the line
    # The coefficient and the exponents of the constant row, and then of the rows from the top down. None are known if
    # the constant row is no single term.
    terms: tuple[tuple[gmpy2.mpq, tuple[int, ...]], ...]

    @property
    def degree(self) -> int:
        return len(self.image) - 1

    @classmethod
    def of(cls, image: list[int], multiplicity: int, point: Sequence[int], weights: Array) -> Mark:
        terms = []
        for depth in len(image) - 1, *range(len(image)):
            above, below, exponents = gmpy2.mpz(image[-1 - depth]), gmpy2.mpz(image[-1]), [0] * len(point)
            for v, prime in enumerate(point if above else ()):
                (above, up), (below, down) = gmpy2.remove(above, prime), gmpy2.remove(below, prime)
                exponents[v] = up - down
            if above and weights @ exponents != -depth:
                break
            terms.append((gmpy2.mpq(above, below), tuple(exponents)))
        return cls(image, multiplicity, tuple(terms))


def small_primes(nvars: int, rng: Random) -> list[int]:
    """Draw distinct primes for the coordinates of the integer image."""
    return rng.sample(list(islice(filter(gmpy2.is_prime, count(_LEAST_COORDINATE)), 2 * nvars + 8)), nvars)


def _rows_at(field: Field, marks: Sequence[Mark], point: Array) -> Array:
    """Return the constant row and the first rows of each mark, as [rows, marks].

    A row of several terms may pass for one. So they go only to a second term of each, or until all the marks differ.
    """
    known = min([len(mark.terms) for mark in marks])
    gap = max([next(depth for depth, c in enumerate(mark.image[::-1]) if depth and c) for mark in marks])
    count = next((n for n in range(gap + 2, known) if len({mark.terms[:n] for mark in marks}) == len(marks)), known)
    coefficients, exponents = zip(*[term for mark in marks for term in mark.terms[:count]])
    above, below = map(field.elements, zip(*[(int(c.numerator), int(c.denominator)) for c in coefficients]))
    numbers = field.multiply(above, field.invert(below))
    return field.multiply(numbers, monomial_values(field, np.array(exponents), point)).reshape(-1, count).T


def _keys(field: Field, rows: Array, degrees: Sequence[int]) -> Array:
    """Return what adds up over the factors of a product, as [3, polynomials]: a logarithm, a trace and the degree."""
    slopes = field.multiply(rows[1:], field.elements(range(len(rows) - 1))[:, None])
    power_sums = polynomials.multiply(field, slopes, polynomials.reciprocal(field, rows[1:]), len(slopes))
    traces = field.matmul(field.ones((1, len(slopes))), power_sums)[0]
    return np.array([logarithm_base(field).logarithms(rows[0]), traces.astype(np.int64), degrees], np.int64)


def distinct(field: Field, marks: list[Mark], point: Array) -> list[Mark]:
    """Return the marks that can be tracked, and that no other, and no product of others, could be mistaken for."""
    if not (marks := [mark for mark in marks if mark.terms]):
        return []
    keys, kept = _keys(field, _rows_at(field, marks, point), [mark.degree for mark in marks]), []
    for k, mark in enumerate(marks):
        others = [j for j, other in enumerate(marks) if j != k and other.multiplicity == mark.multiplicity]
        if not any(find(keys[:, k]) for find in _searches(keys[:, others], mark.degree, field.order)):
            kept.append(mark)
    return kept


def images_of(field: Field, image: Array, marks: Sequence[Mark], point: Array, rng: Random) -> list[Array | None]:
    """Return the monic image of each marked factor, within that of their side at a point, or None if it is lost."""
    found: list[Array | None] = [None] * len(marks)
    if not (image[0] and image[-1]):
        return found
    factors, expected = univariate.factor(field, image, rng), _rows_at(field, marks, point)
    rows = field.zeros((len(expected), len(factors)))
    for column, (factor, _) in zip(rows.T, factors):
        column[0], column[1 : 1 + len(factor)] = factor[0], factor[::-1][: len(column) - 1]
    degrees = [*(len(factor) - 1 for factor, _ in factors), *(mark.degree for mark in marks)]
    keys, targets = np.split(_keys(field, np.hstack([rows, expected]), degrees), [len(factors)], axis=1)
    for multiplicity in {abs(mark.multiplicity) for mark in marks}:
        items = [j for j, (_, k) in enumerate(factors) if k == multiplicity]
        wanted = [j for j, mark in enumerate(marks) if abs(mark.multiplicity) == multiplicity]
        # Each factor that is found leaves a shorter search for the others.
        while wanted:
            taken = set[int]()
            for find in _searches(keys[:, items], max(marks[j].degree for j in wanted), field.order):
                for j in wanted:
                    if (subset := find(targets[:, j])) and taken.isdisjoint(subset):
                        taken.update(subset)
                        found[j] = polynomials.product(field, [factors[items[i]][0] for i in subset])
                if taken:
                    break
            items = [item for i, item in enumerate(items) if i not in taken]
            wanted = [j for j in wanted if found[j] is None and taken]
    return found


def _searches(keys: Array, most_degree: int, p: int) -> Iterator[Callable[[Array], list[int] | None]]:
    """Yield ever deeper searches for the set of items whose keys add up to a given one, as two smaller sets.

    Those come from the two halves of the items, if each has few enough sets. Else both are any sets of a few items.
    """
    items = np.arange(keys.shape[1])
    halves = [items[::2], items[1::2]] if 1 << (len(items) + 1) // 2 <= _MOST_SUBSETS else [items]
    tables = [_Subsets(keys, half, most_degree, p) for half in halves]
    while sum([table.deepen() for table in tables]):
        yield partial(tables[0].find, tables[-1])


class _Subsets:
    """The sums of the keys of all small sets of some items."""

    def __init__(self, keys: Array, items: Array, most_degree: int, p: int) -> None:
        self._keys, self._items, self._most, self._moduli = keys, items, most_degree, np.array([[p - 1], [p], [p]])
        # For each set: its key, its last item, and the set that it is without that.
        self._sets, self._first_largest = np.array([[0], [0], [0], [-1], [0]], np.int64), 0
        self._order = self._sorted = np.zeros(1, np.int64)

    def deepen(self) -> bool:
        """Allow one more item in a set, and tell whether that has added sets. It does not if they would be too many."""
        (totals, lasts, _), items = self._sets[2:, self._first_largest :], self._items
        if len(lasts) * len(items) > 16 * _MOST_SUBSETS:
            return False
        parents, new = ((lasts[:, None] < items) & (totals[:, None] + self._keys[2, items] <= self._most)).nonzero()
        if not 0 < len(new) <= _MOST_SUBSETS:
            return False
        parents, new, self._first_largest = parents + self._first_largest, items[new], self._sets.shape[1]
        sums = (self._sets[:3, parents] + self._keys[:, new]) % self._moduli
        self._sets = np.hstack([self._sets, np.vstack([sums, new, parents])])
        self._order = (hashes := _HASH @ self._sets[:3]).argsort()
        self._sorted = hashes[self._order]
        return True

    def find(self, other: _Subsets, key: Array) -> list[int] | None:
        """Return a set of items with this key, if one of these sets and one of the other's make one."""
        wanted = _HASH @ ((key[:, None] - self._sets[:3]) % self._moduli)
        places = np.minimum(other._sorted.searchsorted(wanted), len(other._sorted) - 1)
        for k in np.flatnonzero(other._sorted[places] == wanted).tolist():
            items = [*self._members(k), *other._members(other._order[places[k]])]
            if len(set(items)) == len(items):
                return items
        return None

    def _members(self, index: int) -> Iterator[int]:
        while index:
            yield int(self._sets[3, index])
            index = self._sets[4, index]
