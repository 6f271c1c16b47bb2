"""Products of I and of surds, which are the square roots of square-free integers.

Each has a lane of its own, as it is a generator of its own to SymPy: sqrt(2)*sqrt(3) moves to the lane of sqrt(6).
"""

from __future__ import annotations

from collections.abc import Iterable
from math import gcd
from typing import Any

from gmpy2 import mpq
from sympy import Integer, Pow, S, cacheit, sqrt

from ..._errors import Declined
from ..expr.lanes import LANE, Lanes

# SymPy finds the squares in a product of radicands by trial division up to here.
_LARGEST_RADICAND = 2**15
# Four independent surds have this many products, and each takes a lane in every monomial.
_MOST_SURDS = 15


def is_surd(expr: Any) -> bool:
    """Whether it is a small one, as `sqrt` gives it."""
    return type(expr) is Pow and expr.exp is S.Half and _is_radicand(expr.base)


@cacheit
def _is_radicand(base: Any) -> bool:
    return isinstance(base, Integer) and 1 < base.p < _LARGEST_RADICAND and sqrt(base).args == (base, S.Half)


def with_products(radicands: Iterable[int]) -> list[int]:
    """The radicands of all the surds that products of these can have."""
    found = {1}
    for n in radicands:
        found |= {n * m // gcd(n, m) ** 2 for m in found}
        if len(found) - 1 > _MOST_SURDS:
            raise Declined("the surds have very many products")
    return sorted(found - {1})


class SquareRoots:
    """The lanes of I and of the surds in one list of generators."""

    def __init__(self, radicands: dict[int, int], lanes: Lanes) -> None:
        """`radicands` has the square of each by its lane, and so -1 for I."""
        self._radicands, self._lanes = radicands, lanes
        self._bits = sum([(1 << LANE) - 1 << LANE * lane for lane in radicands])
        self._units = {n: 1 << LANE * lane for lane, n in radicands.items()} | {1: 0}
        self._evaluations: dict[int, tuple[Any, int]] = {}

    def evaluation(self, monomial: int) -> tuple[Any, int]:
        """The rational that comes out of its roots, and the monomial that stays, with at most I and one surd."""
        key = (monomial + self._lanes.signs) & self._bits
        if (found := self._evaluations.get(key)) is None:
            found = self._evaluations[key] = self._change(self._lanes.row(monomial))
        return found[0], monomial + found[1]

    def _change(self, row: tuple[int, ...]) -> tuple[Any, int]:
        factor, radicand, shift = mpq(1), 1, 0
        for lane, n in self._radicands.items():
            squares, is_odd = divmod(row[lane], 2)
            factor, shift = factor * mpq(n) ** squares, shift - row[lane] * self._units[n]
            if is_odd and n < 0:
                shift += self._units[n]
            elif is_odd:
                shared = gcd(n, radicand)
                factor, radicand = factor * shared, n * radicand // shared**2
        return int(factor) if factor.denominator == 1 else factor, shift + self._units[radicand]

    def radicand(self, monomial: int) -> int:
        """That of the surd in an evaluated monomial, or 1."""
        row = self._lanes.row(monomial)
        return next((n for lane, n in self._radicands.items() if row[lane] and n > 0), 1)

    def common_surd(self, monomials: Iterable[int]) -> int:
        """The monomial of the largest surd whose radicand divides all of theirs, or 0."""
        common = 0
        for monomial in monomials:
            if (common := gcd(common, self.radicand(monomial))) == 1:
                return 0
        if common not in self._units:
            raise Declined("the common surd has no lane")
        return self._units[common]
