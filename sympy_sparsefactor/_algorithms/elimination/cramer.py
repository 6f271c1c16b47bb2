"""A linear system with parameters by Cramer's rule: solved at many points modulo primes, and interpolated."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from math import inf, lcm

from gmpy2 import mpq

from ..._polynomials.packed.poly import Packed
from ..._steps.probing.determinant_box import DeterminantBox
from ..fractions.products import Product
from .bounds import Bound
from .interpolation import Values, interpolated, interpolation_cost

# The nonzero entries by their columns.
Row = dict[int, Product]

# Nanoseconds to bring a solution to lowest terms, and more for each word of it.
_GCD_COST, _GCD_COST_PER_WORD = 50_000, 300
# The same for any system, and to multiply an entry by one denominator.
_LEAST_COST, _CLEARING_COST = 2_000_000, 30_000


def least_cost(rows: Iterable[Row]) -> float:
    """Return about the least that `Cramer` takes, from a glance at the rows. It takes far less than sizing them up."""
    counts = [len(row) * (1 + len({f for r in row.values() for f, k in r.powers.items() if k < 0})) for row in rows]
    return _LEAST_COST + _CLEARING_COST * sum(counts)


class Cramer:
    """Independent rows by the columns of their pivots, in an order in which no leading minor vanishes.

    The `cost` of solving them is in nanoseconds. It is infinite if the minors are too long.
    """

    def __init__(self, rows: dict[int, Row], free: list[int], nvars: int) -> None:
        self._pivots, self._free, self.cost = list(rows), free, inf
        size, places = len(rows), {j: k for k, j in enumerate([*rows, *free])}
        cleared: list[list[tuple[int, Packed]]] = []
        self._values = Values(partial(DeterminantBox, cleared, len(free)), 0, 0, 1 + size * len(free))
        bound = Bound.of_row([], nvars)
        for row in rows.values():
            cleared.append(sorted(zip(map(places.__getitem__, row), _cleared(row))))
            # Most large systems show after a few rows that they are out of reach.
            if (
                interpolation_cost(self._values, bound := bound * Bound.of_row(dict(cleared[-1]).values(), nvars))
                == inf
            ):
                return
        terms, products = sum([len(f) for row in cleared for _, f in row]), size**2 * (size / 3 + len(free) + 3)
        self._values = self._values._replace(terms=terms, products=products)
        self._bound = bound
        if self._cost() > _LEAST_COST + _CLEARING_COST * sum(map(len, cleared)):  # the columns may bound them better
            self._bound = Bound.of_matrix(list(map(dict, cleared)), nvars)
        self.cost = self._cost()

    def _cost(self) -> float:
        words = self._bound.terms * (1 + self._bound.bits // 64)
        return interpolation_cost(self._values, self._bound) + self._values.size * (
            _GCD_COST + _GCD_COST_PER_WORD * words
        )

    def reduced_rows(self) -> dict[int, Row]:
        """Return each row of the reduced form without its leading one. The entries are not yet in lowest terms."""
        determinant, *minors = interpolated(self._values, self._bound)
        inverse, each = Product.of(determinant) ** -1, iter(minors)
        return {i: {j: Product.of(f) * inverse for j, f in zip(self._free, each) if f} for i in self._pivots}


def _cleared(row: Row) -> list[Packed]:
    """Return the entries times their least common denominator."""
    entries, powers = [entry.reduced() for entry in row.values()], dict[Packed, int]()
    for entry in entries:
        powers |= {base: -k for base, k in entry.powers.items() if -k > powers.get(base, 0)}
    monomial = tuple([-min(exponents) for exponents in zip(*[entry.monomial for entry in entries])])
    scale = Product(mpq(lcm(*[entry.coefficient.denominator for entry in entries])), monomial, powers)
    return [(entry * scale).polynomial() for entry in entries]
