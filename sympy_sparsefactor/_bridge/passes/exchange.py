"""SymPy's expressions to the terms of a forest, and back."""

from __future__ import annotations

from itertools import compress
from operator import lt
from typing import Any

from gmpy2 import mpq
from sympy import Add, I, Integer, Mul, Pow, Rational, S, sqrt

from ..._errors import Declined
from ..._limits import MAX_EXPONENT
from ..expr import writer
from ..expr.generators import argument_ranks, is_settled
from ..expr.lanes import LANE
from ..patch.internals import FOLLOWS_OUR_PASSES, evaluating, product, sum_of_products
from .forest import NO_SUMS, Forest, Groups, Sum, Term, as_sum, is_gaussian, number, remembered
from .square_roots import is_surd, with_products

# Each monomial has a lane for every generator.
_MOST_GENERATORS = 200
# The places of the classes in SymPy's order of arguments.
_NUMBER, _EARLY_GENERATOR, _POWER, _PRODUCT, _SUM, _LATE_GENERATOR = range(6)
_CLASSES = {Pow: _POWER, Mul: _PRODUCT, Add: _SUM}


def read(expr: Any) -> tuple[Forest, Term]:
    """Declines all but rational functions of settled generators, I and surds, as SymPy's constructors leave them."""
    if not (FOLLOWS_OUR_PASSES and evaluating()):
        raise Declined("SymPy may not evaluate as we do")
    if is_surd(expr):
        raise Declined("the expression is one generator")
    reader = _Reader()
    term = reader.term(expr)
    forest = reader.forest
    reader.add_products_of_surds()
    forest.set_generators(tuple(reader.units), reader.radicands)
    order = _order(forest)
    for node in reader.operations:
        keys = order.key(node)[2:]
        if not all(map(lt, keys, keys[1:])):
            raise Declined("the expression is unevaluated")
    return forest, term


class _Reader:
    def __init__(self) -> None:
        self.forest, self.units = Forest(), {I: 1}
        self.radicands: dict[int, int] = {}  # of I and the surds, by lane
        self._surds: set[int] = set()  # their monomials
        self.operations: list[Any] = []  # the sums and products, innermost first
        # By id, since SymPy's hash is a Python call.
        self._factors: dict[int, tuple[int, Any, int]] = {}

    def term(self, expr: Any) -> Term:
        if isinstance(expr, Rational):
            return number(_value(expr))
        c, factors = 1, (expr,)
        if type(expr) is Mul:
            factors = expr.args
            if isinstance(factors[0], Rational):
                c, factors = _value(factors[0]), factors[1:]
                if c in (0, 1):
                    raise Declined("the expression is unevaluated")
        known = self._factors
        found = [known.get(id(factor)) or self._factor(factor) for factor in factors]
        if type(expr) is Mul:
            self.operations.append(expr)
        monomials, bases, _ = zip(*found)
        if len(set(bases)) < len(bases) or (self._surds and len(self._surds.intersection(monomials)) > 1):
            raise Declined("the expression is unevaluated")
        sums = frozenset([(base, k) for m, base, k in found if not m]) if 0 in monomials else NO_SUMS
        return c, sum(monomials), sums

    def _factor(self, factor: Any) -> tuple[int, Any, int]:
        """The monomial, or 0 for a power of a sum; the sum or the generator's lane; and the exponent."""
        base, exponent = factor, 1
        if type(factor) is Pow and not is_surd(factor):
            base, power = factor.args
            if not isinstance(power, Integer) or power.p in (0, 1) or abs(power.p) > MAX_EXPONENT:
                raise Declined("an exponent is no small integer")
            if base is I or type(base) is Pow:
                raise Declined("the expression is unevaluated")
            exponent = power.p
        if type(base) is Add:
            found = 0, self._sum(base) if base is factor else (self._factors.get(id(base)) or self._factor(base))[1]
            if exponent < 0 and is_gaussian(found[1]):
                raise Declined("a product may turn this power into an inverse")
        else:
            unit = self.units.get(base) or self._new_unit(base)
            if base is I:
                self.radicands[0] = -1
            found = unit * exponent, unit
        result = self._factors[id(factor)] = *found, exponent
        return result

    def _new_unit(self, gen: Any) -> int:
        lane = len(self.units)
        if lane > _MOST_GENERATORS or not (type(gen) is Pow or is_settled(gen)):
            raise Declined("a generator is more than a symbol to SymPy, or they are very many")
        if type(gen) is Pow:
            self.radicands[lane] = gen.base.p
            self._surds.add(1 << LANE * lane)
        return self.units.setdefault(gen, 1 << LANE * lane)

    def add_products_of_surds(self) -> None:
        if len(self._surds) > 1:
            known = set(self.radicands.values()) - {-1}
            for n in with_products(known):
                if n not in known:
                    self._new_unit(sqrt(n))

    def _sum(self, expr: Any) -> Sum:
        groups: Groups = {}
        for c, monomial, sums in map(self.term, expr.args):
            groups.setdefault(sums, {})[monomial] = c
        if sum(map(len, groups.values())) < len(expr.args) or groups.get(NO_SUMS, {}).get(0) == 0:
            raise Declined("the expression is unevaluated")
        self.operations.append(expr)
        result = self.forest.interned(groups, len(expr.args))
        result.expr = expr
        return result


def _value(rational: Any) -> Any:
    return rational.p if rational.q == 1 else mpq(rational.p, rational.q)


class _Order:
    """Keys that compare as `Basic.compare` does, but in C."""

    def __init__(self, gens: Any) -> None:
        self._of_gens = {
            gen: (_EARLY_GENERATOR if early else _LATE_GENERATOR, rank)
            for gen, rank, early in zip(gens, *argument_ranks(gens))
        }
        self._keys: dict[int, tuple[Any, ...]] = {}
        self._alive: list[Any] = []

    def key(self, expr: Any) -> tuple[Any, ...]:
        if key := self._keys.get(id(expr)):
            return key
        if kind := _CLASSES.get(type(expr)):
            known = self._keys.get
            key = kind, len(expr.args), *[known(id(arg)) or self.key(arg) for arg in expr.args]
        else:
            key = (_NUMBER, expr is not S.One, writer.number_key(expr)) if expr.is_Rational else self._of_gens[expr]
        self._alive.append(expr)
        return self._keys.setdefault(id(expr), key)


@remembered
def _order(forest: Forest) -> _Order:
    return _Order(forest.gens)


def argument_key(forest: Forest, term: Term) -> tuple[Any, ...]:
    """Sorts the arguments of a sum or a product as SymPy does."""
    return _order(forest).key(write(forest, term))


def write(forest: Forest, term: Term) -> Any:
    if base := as_sum(term):
        return _written_sum(forest, base)
    c, monomial, sums = term
    row = forest.row(monomial)
    pairs = [*compress(zip(forest.gens, row), row), *[(_written_sum(forest, base), k) for base, k in sums]]
    factors = [base if k == 1 else writer.raised(base, k) for base, k in pairs]
    if len(factors) > 1:
        factors.sort(key=_order(forest).key)
    return product(tuple(factors) if c == 1 and factors else (writer.number(c), *factors))


def _written_sum(forest: Forest, base: Sum) -> Any:
    if base.expr is None:
        if base.is_flat:
            poly = base.groups[NO_SUMS]
            numbers = {c: writer.number(c) for c in set(poly.values())}
            rows, coefficients = list(map(forest.row, poly)), list(map(numbers.__getitem__, poly.values()))
            base.expr = writer.from_rows(rows, coefficients, tuple(forest.gens))
        else:
            terms = sorted([write(forest, term) for term in base.terms()], key=_order(forest).key)
            base.expr = sum_of_products(zip(terms))
    return base.expr
