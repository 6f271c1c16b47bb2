"""The generators and the sums of a forest, each held once."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import reduce
from itertools import compress
from operator import or_
from typing import Any

from sympy import Expr

from ..._shared.errors import Declined
from .doubles import Double
from .lanes import FULL_LANE, LANE, lanes_for
from .order import Order
from .terms import NO_SUMS, ZERO, Groups, Sum, Table, Term, lone

# Is told the generators, terms and factors of what is being read, and may raise.
WidthCheck = Callable[[int, int, int], None]


class Store:
    """Gives each generator a lane, and each distinct sum one node. Generators may be added at any time.

    These masks select lanes: `compound` and `related` as in generators.py; `partners` for the factors of a related
    generator's base, such as x for sqrt(x); and `irregular` for factors that stand whole, though Poly takes them apart.
    """

    def __init__(self, check_width: WidthCheck) -> None:
        self.check_width = check_width
        self.gens: list[Expr] = []
        self.lanes: dict[Expr, int] = {}
        self.compound = self.related = self.partners = self.irregular = 0
        self.partner_sums: set[Sum] = set()
        self.has_floats, self.size = False, 0
        # What has been read or written, by id: a factor's monomial, its lane or its Sum, and the Sum of an Add.
        self.monomials: dict[int, int] = {}
        self.bases: dict[int, int | Sum] = {}
        self.sums: dict[int, Sum] = {}
        self.alive: list[Expr] = []
        self.order = Order()
        self._interned: dict[Any, Sum] = {}
        self._by_size: dict[int, Sum | None] = {}  # a Sum here is the only one of its size, and has no key yet
        self._set_width(4)

    def _set_width(self, count: int) -> None:
        self.layout = layout = lanes_for(count)
        self.signs, self.row, self.monomial = layout.signs, layout.row, layout.monomial

    def add_generator(self, gen: Expr) -> int:
        if (lane := len(self.gens)) == self.layout.count:
            self._set_width(lane + max(4, lane // 4))
        self.gens.append(gen)
        self.lanes[gen] = lane
        return lane

    def part(self, monomial: int, mask: int) -> int:
        """Return the factor of a monomial that lies in the lanes of a mask."""
        return mask and ((monomial + self.signs) & mask) - (self.signs & mask)

    def used(self, term: Term) -> int:
        """Return bits in the lanes of the generators that occur in a term, as in `Sum.used`."""
        return reduce(or_, [base.used for base, _ in term[2]], (term[1] + self.signs) ^ self.signs)

    def lanes_in(self, bits: int) -> list[int]:
        """List the lanes in which any of the bits lie."""
        row = self.row((bits ^ self.signs) - self.signs)
        return list(compress(range(len(row)), row))

    def generators_in(self, terms: Iterable[Term], mask: int = -1) -> list[Expr]:
        """List the generators that occur in the terms, at any depth, and have their lanes in the mask."""
        return [self.gens[lane] for lane in self.lanes_in(reduce(or_, map(self.used, terms), 0) & mask)]

    def mask(self, *gens: Expr) -> int:
        """Return the lanes of those of some generators that have any."""
        return sum([FULL_LANE << LANE * self.lanes[gen] for gen in gens if gen in self.lanes])

    def collected(self, groups: Groups) -> Term:
        """Return the sum of grouped terms, whose coefficients may be zero. It takes over the dictionaries."""
        for sums, poly in list(groups.items()):
            if not all(poly.values()):
                groups[sums] = poly = {monomial: c for monomial, c in poly.items() if c}
            if not poly:
                del groups[sums]
        if (size := sum(map(len, groups.values()))) > 1:
            return self.interned(groups, size).power()
        return next(((c, monomial, sums) for sums, poly in groups.items() for monomial, c in poly.items()), ZERO)

    def interned(self, groups: Groups, size: int) -> Sum:
        """Return the node for a sum of `size` nonzero terms."""
        if (waiting := self._by_size.get(size)) is not None:
            self._interned[_key(waiting.groups)] = waiting
        self._by_size[size] = None
        if (found := self._interned.get(key := _key(groups))) is None:
            found = self._interned[key] = self._new_sum(groups, size)
        return found

    def _new_sum(self, groups: Groups, size: int) -> Sum:
        new = Sum(size, 0, self.has_floats and any(Double in map(type, poly.values()) for poly in groups.values()))
        for sums, poly in groups.items():
            if (used := reduce(or_, poly)) & self.signs:
                used = reduce(or_, [(monomial + self.signs) ^ self.signs for monomial in poly])
            new.used |= used
            for base, exponent in sums:
                new.used |= base.used
                new.has_floats |= base.has_floats
                new.has_denominators |= exponent < 0 or base.has_denominators
                new.is_flat = False
            if sums and poly.get(0) == 1 and lone(sums):
                raise Declined("a sum is a term of another")
        new.groups = groups
        self.size += size
        return new

    def tabled(self, table: Table) -> Sum:
        """Return the node for a long flat sum. Its terms are looked at one by one only if another has as many."""
        low, high = table.exponents.min(axis=0).tolist(), table.exponents.max(axis=0).tolist()
        used = sum([((a | b) & FULL_LANE) << LANE * lane for lane, (a, b) in enumerate(zip(low, high))])
        size = len(table.coefficients)
        new = Sum(size, used, self.has_floats and Double in map(type, table.coefficients), table)
        if size in self._by_size:
            found = self.interned(new.groups, size)
            found.table = found.table or table
            return found
        self._by_size[size] = new
        self.size += size
        return new

    def with_coefficients(self, base: Sum, change: Callable[[Any], Any]) -> Sum:
        """Return a sum with each coefficient replaced by another nonzero one."""
        if base.table is None:
            groups = {sums: dict(zip(poly, map(change, poly.values()))) for sums, poly in base.groups.items()}
            return self.interned(groups, base.size)
        return self.tabled(Table(base.table.exponents, list(map(change, base.table.coefficients))))


def _key(groups: Groups) -> Any:
    if len(groups) == 1 and NO_SUMS in groups:
        return (frozenset(groups[NO_SUMS].items()),)
    return frozenset([(sums, frozenset(poly.items())) for sums, poly in groups.items()])
