"""Reading sums, products and integer powers with rational coefficients, in one pass over their arguments."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import Any

import numpy as np
from sympy import Add, Float, Integer, Mul, Pow, Rational, S, exp

from ..._kernels.native import Array
from ..._limits import MAX_EXPONENT, MAX_GENERATORS, check_generators
from ..patch.scope import is_requested
from ..plan import check_exponents
from .flat import factors_of
from .generators import combines_freely, is_inert, poly_power
from .identity import distinct
from .lanes import LANE, lanes_for
from .walk import walk

# Terms from which NumPy reads a sum sooner than a Python loop does.
BULK_TERMS = 100
# The value of a sum has several arrays with an entry for each generator.
_ROWS_OF_A_SUM = 5
# The types of the integer exponents in evaluated powers: 0 and 1 have types of their own.
_EXPONENTS = (Integer, type(S.NegativeOne))


def _integer_power(factor: Any) -> Any:
    return (
        (factor.args[0], factor.args[1].p)
        if type(factor) is Pow and type(factor.args[1]) in _EXPONENTS
        else (factor, 1)
    )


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

    def is_deep(self) -> bool:
        """Whether a sum within this one has sums within it."""
        return any(base.nested for _, _, powers in self.nested for base, _ in powers)


class Reader:
    """Reads expressions over one growing list of generators. They must stay alive as long as it does."""

    def __init__(
        self,
        flat: bool = False,
        quotients: bool = False,
        expanding: bool = False,
        rewriting: bool = False,
        as_poly: bool = False,
        only: tuple[Any, ...] = (),
    ) -> None:
        """`flat` refuses nested sums, and `quotients` allows them in denominators. `expanding` expands the arguments
        of functions, and takes generators whose products SymPy has yet to evaluate. `rewriting` says that SymPy would
        do the same work on the tree, where a term costs nothing for the generators that it lacks. `as_poly` takes only
        expanded sums, but with floats and with whatever Poly takes for a generator. `only` lists the generators that
        may occur, if it is not empty."""
        self.flat, self.quotients, self.expanding, self.rewriting = flat, quotients, expanding, rewriting or as_poly
        self.as_poly, self._only = as_poly, frozenset(only)
        self.gens: list[Any] = []
        self.inert, self.has_expanded_arguments = True, False
        self._negative = False
        self._indices: dict[Any, int] = {}
        self._rows = self._factors = 0
        self._placed: tuple[tuple[Any, ...], list[int]] = (), []
        self._known: dict[int, int] = {}  # by id: a look-up by hash would call SymPy's __hash__ and __eq__

    def read(self, expr: Any) -> Sum:
        return walk(expr, self._visit)

    def read_terms(self, terms: Sequence[Any]) -> Sum:
        """The sum of some of the terms of an expression, for a flat reader."""
        return walk(terms, self._visit_terms)

    def exponents(self, monomials: list[int] | Array, gens: tuple[Any, ...]) -> Array:
        """int64[len(monomials), len(gens)], for distinct generators that include those read."""
        lanes = self._lanes(monomials) if isinstance(monomials, list) else monomials
        rows = np.zeros((len(gens) + 1, len(monomials)), np.int64)
        rows[: lanes.shape[1]] = lanes.T
        return rows[self._lanes_of(gens)].T

    def rows(self, monomials: list[int], gens: tuple[Any, ...]) -> list[tuple[int, ...]]:
        """As `exponents`, in tuples."""
        lanes, row = self._lanes_of(gens), lanes_for(len(self.gens) + 1).row
        return [tuple(map(row(monomial).__getitem__, lanes)) for monomial in monomials]

    def _lanes_of(self, gens: tuple[Any, ...]) -> list[int]:
        """Those that have not been read get the first unused lane."""
        if self._placed[0] != (gens, count := len(self.gens)):
            self._placed = (gens, count), [self._indices.get(gen, count) for gen in gens]
        return self._placed[1]

    def _lanes(self, monomials: list[int]) -> Array:
        size = LANE // 8 * len(self.gens)
        data = bytearray().join([monomial.to_bytes(size, "little", signed=True) for monomial in monomials])
        lanes = np.frombuffer(data, "<i8").reshape(len(monomials), len(self.gens))
        if self._negative:
            lanes[:, 1:] += lanes[:, :-1] < 0  # a negative lane borrowed from the next
        return lanes

    def _visit(self, expr: Any) -> Generator[Any, Sum, Sum]:
        result = yield from self._visit_terms(expr.args if type(expr) is Add else (expr,))
        if (
            not all(result.coefficients)
            if self.as_poly
            else expr is not S.Zero and 0 in [c.p for c in result.coefficients]
        ):
            raise Unreadable
        return result

    def _visit_terms(self, terms: Sequence[Any]) -> Generator[Any, Sum, Sum]:
        if len(terms) >= BULK_TERMS and not self.as_poly:
            # The last term is a longest one, and so likely to show at once that a sum is unreadable.
            self._split(factors_of(terms[-1]))
        products = [term.args if type(term) is Mul else (term,) for term in terms]
        self._rows += _ROWS_OF_A_SUM + len(terms) * self.rewriting
        self._factors += sum(map(len, products))
        check_exponents(self._rows * len(self.gens), self._factors)
        result = self._in_bulk(products) if len(terms) >= BULK_TERMS or self.as_poly else None
        if result is None and self.as_poly:
            raise Unreadable
        return (yield from self._term_by_term(terms, products)) if result is None else result

    def _in_bulk(self, products: list[tuple[Any, ...]]) -> Sum | None:
        """An expanded sum, with no Python step for each factor of each term. None for any other sum."""
        count, numbers = len(products), (Rational, Float) if self.as_poly else Rational
        lengths = np.fromiter(map(len, products), np.intp, count)
        starts = lengths.cumsum() - lengths
        factors = np.fromiter(chain.from_iterable(products), object, lengths.sum())
        heads = factors[starts]
        is_number = np.fromiter(map(isinstance, heads.tolist(), repeat(numbers)), bool, count)
        heads[~is_number] = S.One
        powers, which = distinct(np.delete(factors, starts[is_number]))

        pairs = list(map(poly_power if self.as_poly else _integer_power, powers))
        if None in pairs:
            return None
        bases, which_base = distinct(np.fromiter([base for base, _ in pairs], object, len(pairs)))
        exponents = [exponent for _, exponent in pairs]
        if not bases:
            return Sum(heads.tolist(), np.zeros((count, 0), np.int64))
        if Add in map(type, bases) or max(map(abs, exponents)) > MAX_EXPONENT:
            return None
        variables = np.array(list(map(self._index, bases)))[which_base]
        cells = (variables * count)[which] + np.arange(count).repeat(lengths - is_number)
        lanes = np.zeros(len(self.gens) * count, np.int64)
        np.add.at(lanes, cells, np.array(exponents, np.int64)[which])  # an unevaluated product may repeat a base
        if self.as_poly and np.count_nonzero(lanes) < len(cells):
            return None
        return Sum(heads.tolist(), lanes.reshape(-1, count).T)

    def _term_by_term(self, terms: Sequence[Any], products: list[tuple[Any, ...]]) -> Generator[Any, Sum, Sum]:
        monomials: list[int] = []
        result, known, one = Sum(monomials=monomials), self._known.__getitem__, S.One
        add_coefficient, add_monomial = result.coefficients.append, monomials.append
        for term, factors in zip(terms, products):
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
            if power is None and self.expanding and isinstance(factor, exp) and type(factor.exp) is Add:
                power = self._known[id(factor)] = self._exponential_of_sum(factor)
            elif power is None:
                base, exponent = factor, 1
                if type(factor) is Pow and isinstance(factor.args[1], Integer):
                    base, exponent = factor.args[0], factor.args[1].p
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
                    unit = self._known[id(base)] = 1 << LANE * self._index(base)
                power = self._known[id(factor)] = unit * exponent
                self._negative |= exponent < 0
            monomial += power
        return monomial, sums

    def _exponential_of_sum(self, factor: Any) -> int:
        """The monomial that expansion makes of it."""
        parts = Mul.make_args(factor.expand())
        if not all(map(combines_freely, parts)):
            raise Unreadable
        self.has_expanded_arguments = True
        return sum([1 << LANE * self._index(part) for part in parts])

    def _index(self, base: Any) -> int:
        """The place of the generator `base` among the others."""
        if not (self.as_poly or is_inert(base)):
            if not self.expanding:
                raise Unreadable
            if combines_freely(base):
                self.inert = False
            elif base.is_Function and is_inert(base := base.expand()):
                self.has_expanded_arguments = True
            else:
                raise Unreadable
        if (index := self._indices.setdefault(base, len(self.gens))) == len(self.gens):
            if self._only and base not in self._only:
                raise Unreadable
            self.gens.append(base)
            check_exponents(self._rows * len(self.gens), self._factors)
        if len(self.gens) > MAX_GENERATORS:
            if is_requested():
                check_generators(len(self.gens))
            raise Unreadable
        return index
