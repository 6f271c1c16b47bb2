"""The one writer of SymPy's expressions. It sorts keys of its own in place of calling SymPy's constructors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from operator import itemgetter
from threading import get_ident
from typing import Any

from gmpy2 import mpq
from sympy import Add, Expr, Float, Integer, Pow, Rational, S, cacheit

from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.phases import phase
from ..patch.internals import integer, power, product, sum_of_products
from .doubles import Double
from .generators import SYMBOLS
from .identity import distinct
from .order import LATE_LEAF, NUMBER, PRODUCT, Key, Order, argument_key, number_key
from .store import Store
from .terms import NO_SUMS, Number, Sum, Term, as_sum

# Integers below this recur, so they come from SymPy's cache, with what it has learnt about them.
_CACHED_INTEGERS = 256
# From this many terms on, NumPy writes a sum sooner than a Python loop does.
BULK_TERMS = 100
_LISTED_AT_ONCE = 50_000  # terms
_KEPT_POWERS = 200  # for each tuple of generators
_WITHOUT_COEFFICIENT = number_key(S.One)
_last = itemgetter(-1)

Arguments = tuple[Expr, ...]
# Distinct generators. The writer takes it that SymPy would evaluate none of the products of them that it is given.
Generators = tuple[Expr, ...]
Row = Sequence[int]


def write(store: Store, term: Term) -> Expr:
    """Return SymPy's expression for a term of a forest."""
    if base := as_sum(term):
        return base.expr if base.expr is not None else _write_sum(store, base)
    c, monomial, sums = term
    row = store.row(monomial)
    pairs = [*compress(zip(store.gens, row), row), *[(write(store, base.power()), k) for base, k in sums]]
    factors = [base if k == 1 else raised(base, k) for base, k in pairs]
    if len(factors) > 1:
        factors.sort(key=store.order.key)
    return product(tuple(factors) if c == 1 and factors else (number(c), *factors))


def _write_sum(store: Store, base: Sum) -> Expr:
    if base.is_flat:
        lanes = store.lanes_in(base.used)
        gens, coefficients = tuple([store.gens[lane] for lane in lanes]), _numbers(base.coefficients())
        if base.size >= BULK_TERMS:
            table = base.table.exponents if base.table else store.layout.array(base.groups[NO_SUMS])
            parts = (np.ascontiguousarray(table[rows][:, lanes]) for rows in batches(*table.shape))
            arranged: Iterable[Arguments] = _arranged_in_bulk(parts, coefficients, gens)
        else:
            rows = ([row[lane] for lane in lanes] for row in map(store.row, base.groups[NO_SUMS]))
            arranged = _arranged(rows, coefficients, gens)
    else:
        arranged = zip(sorted([write(store, term) for term in base.terms()], key=store.order.key))
    store.alive.append(expr := sum_of_products(arranged))
    base.expr, store.sums[id(expr)] = expr, base
    return expr


@phase("write")
def expression(poly: Packed, gens: Generators, scale: Number = 1) -> Expr:
    """Return the expanded expression for a packed polynomial times a rational `scale`."""
    if len(poly) < BULK_TERMS:
        terms = poly.to_dict()
        return sum_of_products(_arranged(terms, [number(c * scale) for c in terms.values()], gens))
    # In many generators most exponents are zeros, so they are unpacked some terms at a time.
    parts = (
        poly.exponents(rows if rows.stop - rows.start < len(poly) else None) for rows in batches(len(poly), len(gens))
    )
    return sum_of_products(_arranged_in_bulk(parts, _numbers(poly.coefficients(), scale), gens))


def product_of_powers(coefficient: Expr, factors: Iterable[tuple[Expr, int]]) -> Expr:
    """Multiply a nonzero Rational by nonzero integer powers of distinct bases, which are generators and sums in them.

    The coefficient stays outside even a sum that stands alone.
    """
    arguments = sorted([base if k == 1 else raised(base, k) for base, k in factors], key=argument_key)
    return product(tuple(arguments) if coefficient is S.One and arguments else (coefficient, *arguments))


def quotient(numerator: Packed, denominator: Packed, gens: Generators) -> Expr:
    """Return the expression that SymPy's division makes of two coprime polynomials."""
    if not len(numerator):
        return S.Zero
    integers, factors, sums = {1: 1, -1: 1}, [], []
    for sign, side in (1, numerator), (-1, denominator):
        if len(side) > 1:
            sums.append((side, sign))
        else:
            ((monomial, integers[sign]),) = side.to_dict().items()
            factors += [(gen, sign * exponent) for gen, exponent in zip(gens, monomial) if exponent]
    if not factors and len(numerator) > 1 == len(denominator):
        return expression(numerator, gens, 1 if integers[-1] == 1 else mpq(1, integers[-1]))
    factors += [(expression(side, gens), sign) for side, sign in sums]
    return product_of_powers(number(mpq(integers[1], integers[-1])), factors)


def number(value: Number) -> Expr:
    """Return SymPy's number for a coefficient."""
    if type(value) is not int:
        if type(value) is Double:
            return Float(value.value)
        if value.denominator != 1:
            return Rational(int(value.numerator), int(value.denominator))
        value = int(value)
    return S.One if value == 1 else Integer(value) if abs(value) < _CACHED_INTEGERS else integer(value)


def _numbers(coefficients: list[Number], scale: Number = 1) -> list[Expr]:
    """Return SymPy's numbers for the coefficients times `scale`, with one object for each value."""
    numbers, result = dict[Number, Expr](), list[Expr]()
    for rows in batches(len(coefficients), 1, _LISTED_AT_ONCE):
        numbers.update({c: number(c * scale) for c in set(coefficients[rows]).difference(numbers)})
        result += map(numbers.__getitem__, coefficients[rows])
    return result


@cacheit
def raised(base: Expr, exponent: int) -> Expr:
    """Return a power from SymPy's cache, so that what SymPy learns about it is kept."""
    return power(base, number(exponent)) if type(base) is Add or type(base) in SYMBOLS else Pow(base, exponent)


class _Powers(dict[tuple[int, int], Key]):
    """Maps the index of a generator and an exponent to the power's key in SymPy's order, followed by the power."""

    def __init__(self, gens: Generators) -> None:
        self._gens, self._order = gens, Order()

    def __missing__(self, pair: tuple[int, int]) -> Key:
        gen, exponent = self._gens[pair[0]], pair[1]
        factor = gen if exponent == 1 else raised(gen, exponent)
        return self.setdefault(pair, (*self._order.key(factor), factor))


@cacheit
def _kept_powers(gens: Generators, thread: int) -> list[_Powers]:
    return [_Powers(gens)]


def _powers_of(gens: Generators) -> _Powers:
    """Return this thread's keys for the powers of some generators, which start afresh once they are many."""
    if len((kept := _kept_powers(gens, get_ident()))[0]) > _KEPT_POWERS:
        kept[0] = _Powers(gens)
    return kept[0]


def _arranged(rows: Iterable[Row], coefficients: Iterable[Expr], gens: Generators) -> list[Arguments]:
    """Return the arguments of each term of a flat sum, all in SymPy's order."""
    key_of, one, keyed = _powers_of(gens).__getitem__, S.One, []
    for row, coefficient in zip(rows, coefficients):
        keys = sorted(map(key_of, compress(enumerate(row), row)))
        if coefficient is one and keys:
            arguments, place = tuple(map(_last, keys)), _WITHOUT_COEFFICIENT
        else:
            arguments, place = (coefficient, *map(_last, keys)), number_key(coefficient)
        kind = PRODUCT if len(arguments) > 1 else keys[0][0] if keys else NUMBER
        keyed.append(((kind, len(arguments), place, keys), arguments))
    keyed.sort(key=itemgetter(0))
    return [arguments for _, arguments in keyed]


def _arranged_in_bulk(exponents: Iterable[Array], coefficients: list[Expr], gens: Generators) -> Iterator[Arguments]:
    """Yield what `_arranged` returns. Here a term is a row of places in one table of powers and numbers."""
    codes, counts = _coded(exponents, len(gens))
    ranked, classes, ranks = _ranked_powers(codes, len(gens), _powers_of(gens))
    numbers, number_ranks = _ranked_numbers(coefficients)
    has_number = (number_ranks < len(numbers) - 1) | (numbers[-1] is not S.One) | (counts == 0)
    table, starts, last = np.fromiter(ranked + numbers, object), counts.cumsum() - counts, []
    # Shorter products come first, and among those of one length the ones with a number.
    shapes = 2 * counts + has_number
    for shape in np.flatnonzero(np.bincount(shapes)).tolist():
        members = np.flatnonzero(shapes == shape)
        columns = list(np.sort(ranks[starts[members, None] + np.arange(shape // 2)]).T)
        columns[:0] = [len(ranked) + number_ranks[members]] * (shape % 2)
        order = np.arange(len(members))
        for key in columns[::-1]:  # as np.lexsort, which would keep Ctrl-C waiting
            order = order[key[order].argsort(kind="stable")]
        if shape == 2:
            is_last = np.array(classes)[columns[0][order]] == LATE_LEAF
            last, order = table[columns[0][order[is_last]]].tolist(), order[~is_last]
        for part in batches(len(order), 1, _LISTED_AT_ONCE):
            yield from zip(*[table[column[order[part]]].tolist() for column in columns])
    yield from zip(last)


def _distinct_integers(values: Array) -> tuple[Array, Array]:
    """Do as np.unique with its inverse, but on a narrow range without one long sort, which Ctrl-C cannot stop."""
    if not len(values) or np.ptp(values) > len(values):
        return np.unique(values, return_inverse=True)
    least = values.min()
    present = np.bincount(values - least) > 0
    return np.flatnonzero(present) + least, (present.cumsum() - 1)[values - least]


def _coded(exponents: Iterable[Array], width: int) -> tuple[Array, Array]:
    """List the powers of term after term, as exponent * width + the generator's index, and count those of each term."""
    found, counts = [], []
    for rows in exponents:
        cells = np.flatnonzero(rows)
        found.append(rows.ravel()[cells].astype(np.int64) * width + cells % rows.shape[1])
        counts.append(np.count_nonzero(rows, axis=1))
    return np.concatenate(found), np.concatenate(counts)


def _ranked_powers(codes: Array, width: int, key_of: _Powers) -> tuple[list[Any], list[int], Array]:
    """Return the distinct powers and their classes by rank, and the rank of each code."""
    codes, which = _distinct_integers(codes)
    keys = [key_of[code % width, code // width] for code in codes.tolist()]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    ranked, classes = [keys[i][-1] for i in order], [keys[i][0] for i in order]
    ranks = np.empty(len(keys), np.min_scalar_type(len(keys) + 1))
    ranks[order] = np.arange(len(keys))
    return ranked, classes, ranks[which]


def _ranked_numbers(coefficients: Sequence[Any]) -> tuple[list[Any], Array]:
    """Return the distinct numbers in SymPy's order, with 1 last, and the place of each coefficient among them."""
    numbers, which = distinct(np.fromiter(coefficients, object, len(coefficients)))
    keys = list(map(number_key, numbers))
    by_key = dict(zip(keys, numbers))
    # Three stable sorts on integers beat one on tuples.
    ordered = sorted(sorted(sorted(by_key, key=itemgetter(2)), key=itemgetter(1)), key=itemgetter(0))
    rank = dict(zip(ordered, range(len(ordered))))
    return list(map(by_key.__getitem__, ordered)), np.array(list(map(rank.__getitem__, keys)))[which]
