"""Reading sums, products and integer powers with rational coefficients, in one pass over their arguments."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any

import numpy as np
from sympy import Add, Integer, Mul, Pow, Rational, S
from sympy.core.numbers import NegativeOne, Zero

from ..._kernels.native import Array
from ..._limits import MAX_EXPONENT, MAX_GENERATORS, check_generators
from ..scope import is_requested
from ..thresholds import BULK_TERMS
from .generators import combines_freely, is_inert
from .identity import distinct
from .walk import walk

# A monomial is one Python integer with a signed lane for each generator, so that a product is a sum.
_LANE = 64
# The types of the integer exponents in evaluated powers: 0 and 1 have types of their own.
_EXPONENTS = (Integer, NegativeOne)


class Unreadable(Exception):
    """The expression has a part whose arithmetic only SymPy knows: a Float, say, or an unevaluated product."""


class DegreeTooHigh(Unreadable):
    """An exponent, which is the argument, does not pack. Only SymPy's sparse code may take over."""


@dataclass(eq=False)
class Sum:
    """A sum of plain terms, each a coefficient times a monomial, and of terms that also have powers of other sums."""

    coefficients: list[Any] = field(default_factory=list)
    monomials: list[int] | Array = field(default_factory=list)  # an array has a column for each generator read by then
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

    def exponents(self, monomials: list[int] | Array, gens: tuple[Any, ...]) -> Array:
        """int64[len(monomials), len(gens)], for distinct generators that include those read."""
        lanes = self._lanes(monomials) if isinstance(monomials, list) else monomials
        position = {gen: index for index, gen in enumerate(gens)}
        rows = np.zeros((len(gens), len(monomials)), np.int64)
        rows[[position[gen] for gen in self.gens[: lanes.shape[1]]]] = lanes.T
        return rows.T

    def _lanes(self, monomials: list[int]) -> Array:
        size = _LANE // 8 * len(self.gens)
        data = bytearray().join([monomial.to_bytes(size, "little", signed=True) for monomial in monomials])
        lanes = np.frombuffer(data, "<i8").reshape(len(monomials), len(self.gens))
        if self._negative:
            lanes[:, 1:] += lanes[:, :-1] < 0  # a negative lane borrowed from the next
        return lanes

    def _visit(self, expr: Any) -> Generator[Any, Sum, Sum]:
        terms = expr._args if type(expr) is Add else (expr,)
        result = self._in_bulk(terms) if len(terms) >= BULK_TERMS else None
        if result is None:
            result = yield from self._term_by_term(terms)
        if type(expr) is not Zero and 0 in [c.p for c in result.coefficients]:
            raise Unreadable
        return result

    def _in_bulk(self, terms: tuple[Any, ...]) -> Sum | None:
        """An expanded sum, with no Python step for each factor of each term. None for any other sum."""
        products = [term._args if type(term) is Mul else (term,) for term in terms]
        lengths = np.fromiter(map(len, products), np.intp, len(terms))
        starts = lengths.cumsum() - lengths
        factors = np.fromiter(chain.from_iterable(products), object, lengths.sum())
        heads = factors[starts]
        is_number = np.fromiter(map(isinstance, heads.tolist(), repeat(Rational)), bool, len(terms))
        heads[~is_number] = S.One
        powers, which = distinct(np.delete(factors, starts[is_number]))

        pairs = [f._args if type(f) is Pow and type(f._args[1]) in _EXPONENTS else (f, S.One) for f in powers]
        bases, which_base = distinct(np.fromiter([base for base, _ in pairs], object, len(pairs)))
        exponents = [exponent.p for _, exponent in pairs]
        if not bases or Add in map(type, bases) or max(map(abs, exponents)) > MAX_EXPONENT:
            return None
        variables = np.array([self._unit(base).bit_length() // _LANE for base in bases])[which_base]
        cells = (variables * len(terms))[which] + np.arange(len(terms)).repeat(lengths - is_number)
        lanes = np.zeros(len(self.gens) * len(terms), np.int64)
        np.add.at(lanes, cells, np.array(exponents, np.int64)[which])  # an unevaluated product may repeat a base
        return Sum(heads.tolist(), lanes.reshape(-1, len(terms)).T)

    def _term_by_term(self, terms: tuple[Any, ...]) -> Generator[Any, Sum, Sum]:
        monomials: list[int] = []
        result, known, one = Sum(monomials=monomials), self._known.__getitem__, S.One
        add_coefficient, add_monomial = result.coefficients.append, monomials.append
        for term in terms:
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
        if len(self.gens) > MAX_GENERATORS:
            if is_requested():
                check_generators(len(self.gens))
            raise Unreadable
        return self._units[base]
