"""The order in which SymPy lists factors, which compares nested dense lists, without building those lists."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import inf
from typing import Any

from ..._polynomials.packed.poly import Packed


class DenseOrder:
    """A sort key for nonzero polynomials in equally many variables. It does nothing until it is compared."""

    def __init__(self, poly: Packed) -> None:
        self.poly = poly

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DenseOrder) and self.poly == other.poly

    def __lt__(self, other: DenseOrder) -> bool:
        for mine, theirs in zip(tokens(self.poly.to_dict().items()), tokens(other.poly.to_dict().items())):
            if mine != theirs:
                return mine < theirs
        return False


def tokens(terms: Iterable[tuple[tuple[int, ...], Any]]) -> Iterator[tuple[float, ...]]:
    """The nonzero entries and the ends of the nested lists, as tuples that compare the way the lists do.

    The terms are in descending lex order, and their coefficients are real.
    Where one list has an entry and the other a zero, the first is greater unless that entry is a negative number.
    The end of a list is less than anything at the same position.
    """
    degrees: list[int] = []  # of the lists that are open
    previous: tuple[int, ...] = ()
    for row, coefficient in terms:
        last = len(row) - 1
        level = next((i for i, (a, b) in enumerate(zip(row, previous)) if a != b), 0)
        while len(degrees) > level + 1:
            yield 0, degrees.pop() + 1, -inf
        degrees += row[len(degrees) :]
        for i in range(level, last):
            yield 1, row[i] - degrees[i]
        position = degrees[last] - row[last]
        yield (1, -position, coefficient) if coefficient > 0 else (0, position, coefficient)
        previous = row
    while degrees:
        yield 0, degrees.pop() + 1, -inf
