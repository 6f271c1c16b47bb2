"""A linear system with parameters by Cramer's rule: solved at many points modulo primes, and interpolated."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from math import lcm

from gmpy2 import mpq

from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._steps.probing.determinant_box import DeterminantBox
from ..fractions.products import Product
from .bounds import Bound
from .interpolation import Values, interpolated, interpolation_cost

# The nonzero entries by their columns.
Row = dict[int, Product]

# Nanoseconds to bring a solution to lowest terms, and more for each word of it.
_GCD_COST, _GCD_COST_PER_WORD = 50_000, 300
# The same to multiply an entry by one denominator.
_CLEARING_COST = 30_000


class Cramer:
    """Estimates the time of solving a linear system by Cramer's rule, and solves it.

    The rows are independent, are keyed by the columns of their pivots, and come in an order in which no leading minor
    vanishes. `free` lists the columns that have no pivot.
    """

    def __init__(self, rows: dict[int, Row], free: list[int], nvars: int) -> None:
        self._rows, self._free, self._nvars = rows, free, nvars
        self._places = {j: k for k, j in enumerate([*rows, *free])}
        self._cleared: list[dict[int, Packed]] = []

    def costs(self) -> Iterator[float]:
        """Yield ever closer estimates of the nanoseconds that `reduced_rows` takes.

        They also clear the rows' denominators, so `reduced_rows` may be called only after the last. An estimate exceeds
        the time of making the next one, and is infinite if the minors have too many terms to interpolate.
        """
        rows, size = self._rows.values(), len(self._rows)
        products = size**2 * (size / 3 + len(self._free) + 3)
        self._values = Values(self._box, sum(map(len, rows)), products, 1 + size * len(self._free))
        counts = [len(row) * (1 + len({f for r in row.values() for f, k in r.powers.items() if k < 0})) for row in rows]
        # At first, each row is taken to add one to a degree.
        yield (clearing := _CLEARING_COST * sum(counts)) + self._cost(Bound([size], (0, 0), 1, 0))

        scales, degrees = list(map(_common_denominator, rows)), cache(_degrees)
        greatest = np.zeros((2, len(self._places), self._nvars), np.int64)  # in each row, and in each column
        for i, (row, scale) in enumerate(zip(rows, scales)):
            of_row, columns = (
                np.array(list(map(degrees, row.values()))) + degrees(scale),
                [self._places[j] for j in row],
            )
            greatest[0, i], greatest[1, columns] = of_row.max(axis=0), np.maximum(greatest[1, columns], of_row)
        yield clearing + self._cost(Bound(greatest.sum(axis=1).min(axis=0).tolist(), (0, 0), 1, 0))

        for row, scale in zip(rows, scales):
            self._cleared.append({self._places[j]: (r.reduced() * scale).polynomial() for j, r in row.items()})
        self._values = self._values._replace(terms=sum([len(f) for row in self._cleared for f in row.values()]))
        self._bound = Bound.of_matrix(self._cleared, self._nvars)
        yield self._cost(self._bound)

    def _cost(self, bound: Bound) -> float:
        cancelling = _GCD_COST + _GCD_COST_PER_WORD * bound.terms * (1 + bound.bits // 64)
        return interpolation_cost(self._values, bound) + self._values.size * cancelling

    def _box(self) -> DeterminantBox:
        return DeterminantBox([sorted(row.items()) for row in self._cleared], len(self._free))

    def reduced_rows(self) -> dict[int, Row]:
        """Return each row of the reduced form without its leading one. The entries are not yet in lowest terms."""
        determinant, *minors = interpolated(self._values, self._bound)
        inverse, each = Product.of(determinant) ** -1, iter(minors)
        return {i: {j: Product.of(f) * inverse for j, f in zip(self._free, each) if f} for i in self._rows}


def _common_denominator(row: Row) -> Product:
    entries, powers = [entry.reduced() for entry in row.values()], dict[Packed, int]()
    for entry in entries:
        powers |= {base: -k for base, k in entry.powers.items() if -k > powers.get(base, 0)}
    monomial = tuple([-min(exponents) for exponents in zip(*[entry.monomial for entry in entries])])
    return Product(mpq(lcm(*[entry.coefficient.denominator for entry in entries])), monomial, powers)


def _degrees(r: Product) -> Array:
    """Return the degree of the numerator less that of the denominator, in each variable."""
    return np.array([1, *r.powers.values()]) @ np.array([r.monomial, *[base.degrees() for base in r.powers]])
