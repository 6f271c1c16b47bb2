"""The one reader of SymPy's expressions. Whatever is no number, sum, product or integer power becomes a generator."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from itertools import chain, repeat
from operator import lt
from typing import Any

from gmpy2 import mpq
from sympy import Add, Expr, Float, Integer, Mul, Pow, Rational, S

from ..._shared.deferred import np
from ..._shared.errors import Declined
from ..._shared.limits import MAX_EXPONENT
from ..patch.internals import double
from .doubles import Double
from .generators import SYMBOLS, as_generator_power, is_related, obeys_arithmetic
from .identity import distinct
from .lanes import FULL_LANE, LANE
from .order import PRODUCT
from .store import Store
from .terms import NO_SUMS, UNEVALUATED, Groups, Number, Sum, Table, Term
from .walk import walk

# From this many terms on, NumPy reads a sum sooner than a Python loop does.
BULK_TERMS = 100
_NUMBERS = Rational, Float


class DegreeTooHigh(Declined):
    """An exponent, which is the `part`, does not pack. Only SymPy's sparse code may take over."""


class Reader:
    """Reads one expression into a store. It declines only what is unevaluated, or no element of a commutative ring."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.new_sums: list[Expr] = []
        self._terms = self._factors = 0

    def read(self, expr: Expr) -> Term:
        self.store.alive.append(expr)
        if type(expr) is Add:
            return self._sum(expr).power()
        factors = expr.args if type(expr) is Mul else (expr,)
        for base in map(_base, factors):
            if type(base) is Add:
                self._sum(base)
        if isinstance(factors[0], _NUMBERS):
            return (self._coefficient(factors, expr) if expr is not S.Zero else 0), *self._product(factors[1:])
        return 1, *self._product(factors)

    def check_order(self, expr: Expr) -> None:
        """Decline `expr`, which has been read, unless its sums and products have their arguments in canonical order."""
        known, key, bases = self.store.order.known.get, self.store.order.key, self.store.bases.get
        for node in [*self.new_sums, *[expr] * (type(expr) is Mul)]:
            keys = []
            for term in node.args if type(node) is Add else (node,):
                if type(term) is not Mul:
                    keys.append(key(term))
                    continue
                inner = [known(id(arg)) or key(arg) for arg in term.args]
                if not all(map(lt, inner, inner[1:])) or len(set(map(bases, map(id, term.args)))) < len(inner):
                    raise Declined(UNEVALUATED, term)
                keys.append((PRODUCT, len(inner), *inner))
            if not all(map(lt, keys, keys[1:])):
                raise Declined(UNEVALUATED, node)

    def _sum(self, expr: Expr) -> Sum:
        return self.store.sums.get(id(expr)) or walk(expr, self._visit)

    def _visit(self, expr: Expr) -> Generator[Expr, Sum, Sum]:
        store, terms = self.store, expr.args
        products = [term.args if type(term) is Mul else (term,) for term in terms]
        self._terms += len(terms)
        self._factors += sum(map(len, products))
        store.check_width(len(store.gens), self._terms, self._factors)
        if len(terms) >= BULK_TERMS and (table := self._in_bulk(products)):
            result = store.tabled(table)
        else:
            groups: Groups = {NO_SUMS: {}}
            flat, known = groups[NO_SUMS], store.monomials.__getitem__
            for factors in products:
                c = 1
                if isinstance(factors[0], _NUMBERS):
                    c, factors = self._coefficient(factors, expr), factors[1:]
                try:
                    flat[sum(map(known, map(id, factors)))] = c
                except KeyError:
                    for base in map(_base, factors):
                        if type(base) is Add and id(base) not in store.sums:
                            yield base
                    monomial, sums = self._product(factors)
                    groups.setdefault(sums, {})[monomial] = c
            if not flat:
                del groups[NO_SUMS]
            if sum(map(len, groups.values())) < len(terms):
                raise Declined(UNEVALUATED, expr)
            result = store.interned(groups, len(terms))
        result.expr, store.sums[id(expr)] = expr, result
        self.new_sums.append(expr)
        return result

    def _coefficient(self, factors: Sequence[Any], whole: Expr | None) -> Number:
        """Convert the number that the factors of a term start with."""
        if type(head := factors[0]) is Float:
            self.store.has_floats = True
            return Double(double(head))
        if not head.p or (head is S.One and len(factors) > 1):
            raise Declined(UNEVALUATED, whole)
        return head.p if head.q == 1 else mpq(head.p, head.q)

    def _product(self, factors: Sequence[Expr]) -> tuple[int, frozenset[tuple[Sum, int]]]:
        """Return the monomial and the powers of sums in a product whose sums have been read."""
        store, monomial, sums = self.store, 0, dict[Sum, int]()
        for factor in factors:
            if (known := store.monomials.get(id(factor))) is None:
                base, exponent = self._power(factor)
                if type(base) is Sum:
                    if base in sums:
                        raise Declined(UNEVALUATED, factor)
                    sums[base] = exponent
                    continue
                known = store.monomials[id(factor)] = exponent << LANE * base
            monomial += known
        return monomial, frozenset(sums.items()) if sums else NO_SUMS

    def _power(self, factor: Expr) -> tuple[Any, int]:
        """Return a factor's base, as a Sum or as the lane of a generator, and its exponent."""
        store, base, exponent, is_regular = self.store, _base(factor), 1, True
        if base is not factor and (exponent := factor.exp.p) in (0, 1):
            raise Declined(UNEVALUATED, factor)
        if type(base) is not Add and type(base) not in SYMBOLS:
            if not isinstance(base, Expr) or base.is_Mul or base.is_Number:
                raise Declined("an operand is unevaluated, not finite, or no expression", factor)
            power = as_generator_power(factor) if base.is_commutative else (base, exponent)
            if not (is_regular := power is not None) and base is not factor:
                raise Declined(UNEVALUATED, factor)
            base, exponent = power or (factor, 1)
        if abs(exponent) > MAX_EXPONENT:
            raise DegreeTooHigh("an exponent exceeds the degree limit", abs(exponent))
        if type(base) is Add:
            found: int | Sum = store.sums[id(base)]
        elif (lane := store.lanes.get(base)) is None:
            found = self._new_generator(base, is_regular)
        else:
            found = lane
        store.bases[id(factor)] = found
        return found, exponent

    def _new_generator(self, gen: Expr, is_regular: bool) -> int:
        store = self.store
        if not obeys_arithmetic(gen):
            raise Declined("an operand is zero, infinite or not commutative, or has arithmetic of its own", gen)
        store.check_width(len(store.gens) + 1, self._terms, self._factors)
        related = type(gen) not in SYMBOLS and is_related(gen)
        if related and (base := gen.as_base_exp()[0]) != gen and not (base.is_Number or base is S.Exp1):
            _, monomial, sums = self.read(base)
            store.partners |= store.mask(*store.generators_in([(1, monomial, NO_SUMS)]))
            store.partner_sums.update([inner for inner, _ in sums])
        mask = FULL_LANE << LANE * (lane := store.add_generator(gen))
        if type(gen) not in SYMBOLS:
            store.compound |= mask
            store.related |= mask * related
            store.irregular |= mask * (not is_regular)
        return lane

    def _in_bulk(self, products: list[tuple[Expr, ...]]) -> Table | None:
        """Read a flat sum with no Python step for each factor of each term. Any other sum gives None."""
        if Add in map(type, map(_base, products[-1])):  # the last term is a longest one
            return None
        count = len(products)
        lengths = np.fromiter(map(len, products), np.intp, count)
        starts = lengths.cumsum() - lengths
        factors = np.fromiter(chain.from_iterable(products), object, lengths.sum())
        heads = factors[starts]
        is_number = np.fromiter(map(isinstance, heads.tolist(), repeat(_NUMBERS)), bool, count)
        heads[~is_number] = S.One
        powers, which = distinct(np.delete(factors, starts[is_number]))
        if not powers or Add in map(type, map(_base, powers)):
            return None
        lanes, exponents = (np.array(column, np.int64) for column in zip(*map(self._power, powers)))
        cells = (lanes * count)[which] + np.arange(count, dtype=np.int64).repeat(lengths - is_number)
        table = np.zeros(len(self.store.gens) * count, np.int64)
        table[cells] = exponents[which]
        if np.count_nonzero(table) < len(cells):  # an unevaluated product repeats a base
            return None
        numbers = heads.tolist()
        values = [c.p if type(c) is Integer else self._coefficient((c,), None) for c in numbers]
        return Table(table.reshape(-1, count).T, values)


def _base(factor: Any) -> Any:
    """Return the base of an integer power, or else the factor itself."""
    return factor.args[0] if type(factor) is Pow and isinstance(factor.args[1], Integer) else factor
