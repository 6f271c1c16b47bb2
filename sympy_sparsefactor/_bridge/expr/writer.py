"""Building canonical expressions from terms, by sorting integer keys instead of calling SymPy's constructors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, compress
from operator import add, itemgetter
from typing import Any

import numpy as np
from gmpy2 import mpq
from sympy import Add, Float, I, Integer, Mul, Pow, Rational, S, cacheit

from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..._limits import MAX_EXPONENT
from ..._packed.poly import Packed
from ..._phases import phase
from ..patch.internals import integer, power, product, sum_of_products
from .generators import argument_key, argument_ranks
from .identity import distinct

# The places of the classes in SymPy's order of arguments.
_NUMBER, _BEFORE_POWERS, _POWER, _PRODUCT, _AFTER_PRODUCTS = range(5)
_HALF, _MINUS_ONE, _INTEGER, _FRACTION, _FLOAT, _NEGATIVE_FLOAT, _NO_COEFFICIENT = range(7)
# Integers below this recur, so they come from SymPy's cache, with what it has learnt about them.
_CACHED_INTEGERS = 256
# Terms from which NumPy writes a sum sooner than a Python loop does.
BULK_TERMS = 100
_LISTED_AT_ONCE = 50_000  # terms
_KEPT_POWERS = 200  # for each tuple of generators
_WITHOUT_COEFFICIENT = _NO_COEFFICIENT, 1, 1
_last = itemgetter(-1)

Arguments = tuple[Any, ...]
Row = Sequence[int]
# A polynomial, or its few terms.
Side = Packed | dict[tuple[int, ...], int]
# An int, a Fraction or an mpq.
Scale = Any


@phase("write")
def expression(poly: Packed, gens: tuple[Any, ...], scale: Scale = 1, monomial: Sequence[int] = ()) -> Any:
    """scale * monomial * poly, expanded, in distinct inert generators. The monomial may have negative exponents."""
    if len(poly) >= BULK_TERMS:
        return sum_of_products(_arranged_in_bulk(exponent_batches(poly, monomial), rationals(poly, scale), gens))
    terms = poly.to_dict()
    rows = [tuple(map(add, row, monomial)) for row in terms] if any(monomial) else terms
    return from_integers(rows, terms.values(), gens, scale)


def from_integers(rows: Iterable[Row], coefficients: Iterable[int], gens: tuple[Any, ...], scale: Scale = 1) -> Any:
    """scale * the sum of a few terms with distinct rows of exponents and nonzero coefficients."""
    return sum_of_products(_arranged(rows, _numbers(coefficients, scale), gens))


def product_of_powers(coefficient: Any, factors: Iterable[tuple[Any, int]]) -> Any:
    """A nonzero Rational times nonzero integer powers of distinct bases, which are generators and sums in them.

    The coefficient stays outside even a sum that stands alone.
    """
    arguments = sorted([base if k == 1 else raised(base, k) for base, k in factors], key=argument_key)
    return product(tuple(arguments) if coefficient is S.One and arguments else (coefficient, *arguments))


def quotient(numerator: Side, denominator: Side, gens: tuple[Any, ...]) -> Any:
    """What SymPy's division makes of two coprime polynomials."""
    if not len(numerator):
        return S.Zero
    integers, factors, sums = {1: 1, -1: 1}, [], []
    for sign, side in (1, numerator), (-1, denominator):
        if len(side) > 1:
            sums.append((side, sign))
        else:
            ((monomial, integers[sign]),) = (side.to_dict() if isinstance(side, Packed) else side).items()
            factors += [(gen, sign * exponent) for gen, exponent in zip(gens, monomial) if exponent]
    if not factors and len(numerator) > 1 == len(denominator):
        return _sum(numerator, gens, mpq(1, integers[-1]))
    factors += [(_sum(side, gens, 1), sign) for side, sign in sums]
    return product_of_powers(ratio(integers[1], integers[-1]), factors)


def _sum(side: Side, gens: tuple[Any, ...], scale: Scale) -> Any:
    return (
        expression(side, gens, scale) if isinstance(side, Packed) else from_integers(side, side.values(), gens, scale)
    )


def exponent_batches(poly: Packed, monomial: Sequence[int]) -> Iterator[Array]:
    """The exponents of monomial * poly, some terms at a time, since in many generators most of them are zeros."""
    for rows in batches(len(poly), poly.nvars):
        exponents = poly.exponents(rows if rows.stop - rows.start < len(poly) else None)
        yield exponents + np.array(monomial, np.int64) if any(monomial) else exponents


def number(value: Scale) -> Any:
    return ratio(int(value.numerator), int(value.denominator))


def ratio(above: int, below: int) -> Any:
    return _integer(above) if below == 1 else Rational(above, below)


def gaussian(real: Scale, imaginary: Scale) -> Any:
    if not imaginary:
        return number(real)
    last = (I,) if imaginary == 1 else (number(imaginary), I)
    return sum_of_products([(number(real),), last] if real else [last])


def collected(terms: Mapping[Row, Any], gens: tuple[Any, ...]) -> Any:
    """The sum of monomials in inert generators, each times an expression that has none of them as a factor."""
    parts = [(row, part) for row, c in terms.items() for part in ([c] if any(row) else Add.make_args(c))]
    split = {key: _number_and_others(part) for key, part in {id(part): part for _, part in parts}.items()}
    numbers, others = (list(map(itemgetter(side), [split[id(part)] for _, part in parts])) for side in (0, 1))
    # The other factors of the coefficients stand whole, as generators of their own.
    columns = {factor: index for index, factor in enumerate(dict.fromkeys(chain(*others)), len(gens))}
    key_of = _Powers((*gens, *columns))
    if len(parts) >= BULK_TERMS and gens:
        with suppress(_UnusualExponent):
            codes, counts = _coded(_arrays([row for row, _ in parts], len(gens)), width := len(gens) + len(columns))
            more = np.fromiter(map(len, others), np.intp, len(parts))
            codes = np.append(codes, width + np.fromiter(map(columns.__getitem__, chain(*others)), np.int64))
            owners = np.concatenate([np.arange(len(parts)).repeat(each) for each in (counts, more)])
            ranks = _ranked_powers(codes[owners.argsort(kind="stable")], width, key_of)
            return sum_of_products(_in_order_in_bulk(*ranks, counts + more, numbers))
    keys = (
        sorted(map(key_of.__getitem__, [*compress(enumerate(row), row), *[(columns[factor], 1) for factor in factors]]))
        for (row, _), factors in zip(parts, others)
    )
    return sum_of_products(_in_order(keys, numbers))


def _number_and_others(term: Any) -> tuple[Any, tuple[Any, ...]]:
    factors = term.args if type(term) is Mul else (term,)
    return (factors[0], factors[1:]) if factors[0].is_Number else (S.One, factors)


def powers(gens: tuple[Any, ...], monomial: Iterable[int]) -> list[Any]:
    return [gen**exponent for gen, exponent in zip(gens, monomial) if exponent]


def rationals(poly: Packed, scale: Scale) -> list[Any]:
    """The coefficients of scale * poly as SymPy's numbers, with one object for each value."""
    coefficients, numbers, result = poly.coefficients(), dict[int, Any](), list[Any]()
    for rows in batches(len(coefficients), 1, _LISTED_AT_ONCE):
        new = set(coefficients[rows]).difference(numbers)
        numbers.update(zip(new, _numbers(new, scale)))
        result += map(numbers.__getitem__, coefficients[rows])
    return result


def _numbers(coefficients: Iterable[int], scale: Scale) -> list[Any]:
    above, below = int(scale.numerator), int(scale.denominator)
    if below == 1:
        return [S.One if (value := c * above) == 1 else _integer(value) for c in coefficients]
    return [Rational(c * above, below) for c in coefficients]


@cacheit
def raised(base: Any, exponent: Any) -> Any:
    """Shared through SymPy's cache, so that what it learns about a power is kept. Its rings allow any exponent."""
    return power(base, _integer(exponent)) if type(exponent) is int else Pow(base, exponent)


def _integer(value: int) -> Any:
    return Integer(value) if abs(value) < _CACHED_INTEGERS else integer(value)


def from_rows(rows: Sequence[Row], coefficients: Sequence[Any], gens: tuple[Any, ...]) -> Any:
    """The sum of terms with distinct rows of exponents and nonzero rational coefficients."""
    if len(rows) >= BULK_TERMS:
        with suppress(_UnusualExponent):
            return sum_of_products(_arranged_in_bulk(_arrays(rows, len(gens)), coefficients, gens))
    return sum_of_products(_arranged(rows, coefficients, gens))


def from_table(exponents: Array, values: Sequence[Any], gens: tuple[Any, ...]) -> Any:
    """As `from_rows`, for ints, mpqs and floats. A generator may also be a power that stands whole, such as sqrt(x)."""
    exact = {c: number(c) for c in {c for c in values if type(c) is not float}}
    floats = {c: Float(c) for c in {c for c in values if type(c) is float}}
    coefficients = [floats[c] if type(c) is float else exact[c] for c in values]
    if len(values) < BULK_TERMS or not gens:
        return sum_of_products(_arranged(exponents.tolist(), coefficients, gens))
    parts = (np.ascontiguousarray(exponents[rows]) for rows in batches(*exponents.shape))
    return sum_of_products(_arranged_in_bulk(parts, coefficients, gens))


class _UnusualExponent(Exception):
    """SymPy's dictionaries may have exponents of any size and kind."""


def _arrays(rows: Sequence[Row], width: int) -> Iterator[Array]:
    for part in batches(len(rows), width):
        array = np.asarray(rows[part])
        if array.dtype.kind != "i" or not -MAX_EXPONENT <= array.min() <= array.max() <= MAX_EXPONENT:
            raise _UnusualExponent
        yield array.astype(np.int64, order="C", copy=False)


class _Powers(dict[tuple[int, int], tuple[Any, ...]]):
    """For the index of a generator and an exponent, a key in SymPy's order: the class first, and the power last."""

    def __init__(self, gens: tuple[Any, ...]) -> None:
        parts = tuple(dict.fromkeys([*gens, *[part for gen in gens if type(gen) is Pow for part in gen.args]]))
        ranks, self._early = argument_ranks(parts)
        self._gens, self._ranks = gens, dict(zip(parts, ranks))

    def __missing__(self, pair: tuple[int, int]) -> tuple[Any, ...]:
        index, exponent = pair
        gen = self._gens[index]
        if exponent != 1:
            key: tuple[Any, ...] = (
                _POWER,
                self._ranks[gen],
                _INTEGER - (exponent == -1),
                exponent,
                raised(gen, exponent),
            )
        elif type(gen) is Pow:
            place = number_key(gen.exp) if gen.exp.is_Rational else (_NO_COEFFICIENT, self._ranks[gen.exp])
            key = _POWER, self._ranks[gen.base], *place, gen
        else:
            key = _BEFORE_POWERS if self._early[index] else _AFTER_PRODUCTS, self._ranks[gen], gen
        if len(self) < _KEPT_POWERS and type(exponent) is int:
            self[pair] = key
        return key


@cacheit
def _powers_of(gens: tuple[Any, ...]) -> _Powers:
    return _Powers(gens)


def _arranged(rows: Iterable[Row], coefficients: Iterable[Any], gens: tuple[Any, ...]) -> list[Arguments]:
    """The arguments of each term, all in SymPy's order."""
    key_of = _powers_of(gens).__getitem__
    return _in_order([sorted(map(key_of, compress(enumerate(row), row))) for row in rows], coefficients)


def _in_order(factors: Iterable[list[tuple[Any, ...]]], coefficients: Iterable[Any]) -> list[Arguments]:
    """As `_arranged`, from the sorted keys of each term's factors."""
    one, keyed = S.One, []
    for keys, coefficient in zip(factors, coefficients):
        if coefficient is one and keys:
            arguments, place = tuple(map(_last, keys)), _WITHOUT_COEFFICIENT
        else:
            arguments, place = (coefficient, *map(_last, keys)), number_key(coefficient)
        kind = _PRODUCT if len(arguments) > 1 else keys[0][0] if keys else _NUMBER
        keyed.append(((kind, len(arguments), place, keys), arguments))
    keyed.sort(key=itemgetter(0))
    return [arguments for _, arguments in keyed]


def _arranged_in_bulk(
    exponents: Iterable[Array], coefficients: Sequence[Any], gens: tuple[Any, ...]
) -> Iterator[Arguments]:
    """As `_arranged`."""
    codes, counts = _coded(exponents, len(gens))
    return _in_order_in_bulk(*_ranked_powers(codes, len(gens), _powers_of(gens)), counts, coefficients)


def _in_order_in_bulk(
    ranked: list[Any], classes: list[int], ranks: Array, counts: Array, coefficients: Sequence[Any]
) -> Iterator[Arguments]:
    """As `_in_order`. A term is a row of places in one table of powers and numbers."""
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
            is_last = np.array(classes)[columns[0][order]] == _AFTER_PRODUCTS
            last, order = table[columns[0][order[is_last]]].tolist(), order[~is_last]
        for part in batches(len(order), 1, _LISTED_AT_ONCE):
            yield from zip(*[table[column[order[part]]].tolist() for column in columns])
    yield from zip(last)


def _distinct_integers(values: Array) -> tuple[Array, Array]:
    """As np.unique with its inverse, but where the range is narrow without one long sort, which Ctrl-C cannot stop."""
    if not len(values) or np.ptp(values) > len(values):
        return np.unique(values, return_inverse=True)
    least = values.min()
    present = np.bincount(values - least) > 0
    return np.flatnonzero(present) + least, (present.cumsum() - 1)[values - least]


def _coded(exponents: Iterable[Array], width: int) -> tuple[Array, Array]:
    """The powers in term after term, each as exponent * width + the index of its generator, and how many a term has."""
    found, counts = [], []
    for rows in exponents:
        cells = np.flatnonzero(rows)
        found.append(rows.ravel()[cells] * width + cells % rows.shape[1])
        counts.append(np.count_nonzero(rows, axis=1))
    return np.concatenate(found), np.concatenate(counts)


def _ranked_powers(codes: Array, width: int, key_of: _Powers) -> tuple[list[Any], list[int], Array]:
    """The distinct powers and their classes by rank, and the rank of each code."""
    codes, which = _distinct_integers(codes)
    keys = [key_of[code % width, code // width] for code in codes.tolist()]
    order = sorted(range(len(keys)), key=keys.__getitem__)
    ranked, classes = [keys[i][-1] for i in order], [keys[i][0] for i in order]
    ranks = np.empty(len(keys), np.min_scalar_type(len(keys) + 1))
    ranks[order] = np.arange(len(keys))
    return ranked, classes, ranks[which]


def _ranked_numbers(coefficients: Sequence[Any]) -> tuple[list[Any], Array]:
    """The distinct values in SymPy's order, with 1 last, and the place of each coefficient among them."""
    numbers, which = distinct(np.fromiter(coefficients, object, len(coefficients)))
    keys = list(map(number_key, numbers))
    by_key = dict(zip(keys, numbers))
    # Three stable sorts on integers beat one on tuples.
    ordered = sorted(sorted(sorted(by_key, key=itemgetter(2)), key=itemgetter(1)), key=itemgetter(0))
    rank = dict(zip(ordered, range(len(ordered))))
    return list(map(by_key.__getitem__, ordered)), np.array(list(map(rank.__getitem__, keys)))[which]


def number_key(coefficient: Any) -> tuple[int, int, int]:
    if type(coefficient) is Float:
        sign, mantissa, exponent, _ = coefficient._mpf_
        return _FLOAT + sign, mantissa, exponent
    p, q = coefficient.p, coefficient.q
    if q == 1:
        return _NO_COEFFICIENT if p == 1 else _MINUS_ONE if p == -1 else _INTEGER, p, q
    return _HALF if p == 1 and q == 2 else _FRACTION, p, q
