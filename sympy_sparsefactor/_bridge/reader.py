"""Reading sums, products and integer powers with rational coefficients, in one pass over their arguments."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from sympy import Add, Integer, Mul, Pow, Rational
from sympy.core.numbers import Zero

from .._kernels.native import Array
from .._limits import MAX_EXPONENT
from .generators import combines_freely, is_inert
from .walk import walk

# A monomial is one Python integer with a signed lane for each generator, so that a product is a sum.
_LANE = 64


class Unreadable(Exception):
    """The expression has a part whose arithmetic only SymPy knows: a Float, say, or an unevaluated product."""


class DegreeTooHigh(Unreadable):
    """An exponent, which is the argument, does not pack. Only SymPy's sparse code may take over."""


@dataclass(eq=False)
class Sum:
    """A sum of plain terms, each a coefficient times a monomial, and of terms that also have powers of other sums."""

    coefficients: list[Any] = field(default_factory=list)
    monomials: list[int] = field(default_factory=list)
    nested: list[tuple[Any, int, list[tuple[Sum, int]]]] = field(default_factory=list)


class Reader:
    """Reads expressions over one growing list of generators. They must stay alive as long as it does."""

    def __init__(self, flat: bool = False, quotients: bool = False, expanding: bool = False) -> None:
        """`flat` refuses nested sums, and `quotients` allows them in denominators. `expanding` expands the arguments
        of functions, and takes generators whose products SymPy has yet to evaluate."""
        self.flat, self.quotients, self.expanding = flat, quotients, expanding
        self.gens: list[Any] = []
        self.inert = True
        self._negative = False
        self._units: dict[Any, int] = {}
        self._known: dict[int, int] = {}  # by id: a look-up by hash would call SymPy's __hash__ and __eq__

    def read(self, expr: Any) -> Sum:
        return walk(expr, self._visit)

    def exponents(self, monomials: list[int], gens: tuple[Any, ...]) -> Array:
        """int64[len(monomials), len(gens)], for distinct generators that include those read."""
        count = len(self.gens)
        size = _LANE // 8 * count
        data = bytearray().join([monomial.to_bytes(size, "little", signed=True) for monomial in monomials])
        lanes = np.frombuffer(data, "<i8").reshape(len(monomials), count)
        if self._negative:
            lanes[:, 1:] += lanes[:, :-1] < 0  # a negative lane borrowed from the next
        position = {gen: index for index, gen in enumerate(gens)}
        rows = np.zeros((len(monomials), len(gens)), np.int64)
        rows[:, [position[gen] for gen in self.gens]] = lanes
        return rows

    def _visit(self, expr: Any) -> Generator[Any, Sum, Sum]:
        result = Sum()
        known, one = self._known.__getitem__, Integer(1)
        add_coefficient, add_monomial = result.coefficients.append, result.monomials.append
        for term in expr._args if type(expr) is Add else (expr,):
            factors = term._args if type(term) is Mul else (term,)
            coefficient = factors[0]
            if isinstance(coefficient, Rational):
                factors = factors[1:]
            else:
                coefficient = one
            try:
                monomial = sum(map(known, map(id, factors)))
            except KeyError:
                monomial, sums = self._split(factors)
                if sums:
                    if self.flat or type(term) is Add or not coefficient.p:
                        raise Unreadable from None
                    powers = []
                    for base, exponent in sums:
                        powers.append(((yield base), exponent))
                    result.nested.append((coefficient, monomial, powers))
                    continue
            add_coefficient(coefficient)
            add_monomial(monomial)
        if type(expr) is not Zero and 0 in [c.p for c in result.coefficients]:
            raise Unreadable
        return result

    def _split(self, factors: tuple[Any, ...]) -> tuple[int, list[tuple[Any, int]]]:
        """The monomial and the powers of sums in a product."""
        monomial, sums = 0, []
        for factor in factors:
            power = self._known.get(id(factor))
            if power is None:
                base, exponent = factor, 1
                if type(factor) is Pow and isinstance(factor._args[1], Integer):
                    base, exponent = factor._args[0], factor._args[1].p
                    if exponent in (0, 1):
                        raise Unreadable
                    if abs(exponent) > MAX_EXPONENT:
                        raise DegreeTooHigh(abs(exponent))
                if type(base) is Add:
                    if exponent < 0 and not self.quotients:
                        raise Unreadable
                    sums.append((base, exponent))
                    continue
                unit = self._known.get(id(base))
                if unit is None:
                    unit = self._known[id(base)] = self._unit(base)
                power = self._known[id(factor)] = unit * exponent
                self._negative |= exponent < 0
            monomial += power
        return monomial, sums

    def _unit(self, base: Any) -> int:
        """The monomial that is the generator `base` alone."""
        if not is_inert(base):
            if not self.expanding:
                raise Unreadable
            if combines_freely(base):
                self.inert = False
            elif not (base.is_Function and is_inert(base := base.expand())):
                raise Unreadable
        if base not in self._units:
            self._units[base] = 1 << (_LANE * len(self.gens))
            self.gens.append(base)
        return self._units[base]
