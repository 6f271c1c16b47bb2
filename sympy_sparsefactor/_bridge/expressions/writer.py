"""Building canonical expressions from terms, by sorting integer keys instead of calling SymPy's constructors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from operator import getitem, itemgetter
from typing import Any

import numpy as np
from sympy import Add, Basic, Integer, Mul, Pow, Rational, S

from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..._limits import MAX_EXPONENT
from ..._packed.poly import Packed
from ..._phases import phase
from ..thresholds import BULK_TERMS
from .generators import argument_ranks
from .identity import distinct

# The places of the classes in SymPy's order of arguments.
_NUMBER, _BEFORE_POWERS, _POWER, _PRODUCT, _AFTER_PRODUCTS = range(5)
_HALF, _MINUS_ONE, _INTEGER, _FRACTION, _NO_COEFFICIENT = range(5)
# Integers below this recur, so they come from SymPy's cache, with what it has learnt about them.
_CACHED_INTEGERS = 256
_LISTED_AT_ONCE = 50_000  # terms

Arguments = tuple[Any, ...]


@phase("write")
def expression(poly: Packed, gens: tuple[Any, ...], scale: Fraction | int = 1, monomial: Array | None = None) -> Any:
    """scale * monomial * poly, expanded, in distinct inert generators. The monomial may have negative exponents."""
    exponents = poly.exponents() if monomial is None else poly.exponents() + monomial
    return from_rows(exponents, rationals(poly, scale), gens)


def number(value: Fraction) -> Any:
    return Rational(value.numerator, value.denominator)


def powers(gens: tuple[Any, ...], monomial: Array) -> list[Any]:
    return [gen**exponent for gen, exponent in zip(gens, monomial.tolist()) if exponent]


def rationals(poly: Packed, scale: Fraction | int) -> list[Any]:
    """The coefficients of scale * poly as SymPy's numbers."""
    above, below, coefficients = scale.numerator, scale.denominator, poly.coefficients()
    numbers, result = dict[int, Any](), list[Any]()
    for rows in batches(len(coefficients), 1, _LISTED_AT_ONCE):
        for c in set(coefficients[rows]).difference(numbers):
            numbers[c] = _integer(c * above) if below == 1 else Rational(c * above, below)
        result += map(numbers.__getitem__, coefficients[rows])
    return result


def _integer(value: int) -> Any:
    if abs(value) < _CACHED_INTEGERS:
        return Integer(value)
    integer = Basic.__new__(Integer)
    integer.p = int(value)
    return integer


def from_rows(rows: Array | Sequence[Sequence[int]], coefficients: Sequence[Any], gens: tuple[Any, ...]) -> Any:
    """The sum of terms with distinct rows of exponents and nonzero rational coefficients."""
    if len(rows) >= BULK_TERMS and (array := _array(rows)) is not None:
        arranged = _arranged_in_bulk(array, coefficients, gens)
    else:
        arranged = _arranged(rows.tolist() if isinstance(rows, np.ndarray) else rows, coefficients, gens)
    terms, new = [], Basic.__new__
    for arguments in arranged:
        if len(arguments) > 1:
            term = new(Mul)  # as Mul._from_args, at a third of its cost
            term._args, term.is_commutative = arguments, True
        else:
            (term,) = arguments
        terms.append(term)
    return Add._from_args(terms, True)


def _array(rows: Array | Sequence[Sequence[int]]) -> Array | None:
    """SymPy's dictionaries may have exponents of any size and kind."""
    array = np.asarray(rows)
    fits = array.dtype.kind == "i" and -MAX_EXPONENT <= array.min() <= array.max() <= MAX_EXPONENT
    return array.astype(np.int64, order="C", copy=False) if fits else None


def _arranged(rows: Sequence[Sequence[int]], coefficients: Sequence[Any], gens: tuple[Any, ...]) -> list[Arguments]:
    """The arguments of each term, all in SymPy's order."""
    tables, ranked, classes = _ranked_powers(map(set, zip(*rows)), gens)
    keyed = []
    for row, coefficient in zip(rows, coefficients):
        ranks = sorted(filter(None, map(getitem, tables, row)))
        arguments = tuple(map(ranked.__getitem__, ranks))
        if coefficient is not S.One or not ranks:
            arguments = (coefficient, *arguments)
        kind = _PRODUCT if len(arguments) > 1 else classes[sum(ranks)]
        keyed.append(((kind, len(arguments), _coefficient_key(coefficient), ranks), arguments))
    keyed.sort(key=itemgetter(0))
    return [arguments for _, arguments in keyed]


def _arranged_in_bulk(rows: Array, coefficients: Sequence[Any], gens: tuple[Any, ...]) -> Iterable[Arguments]:
    """As `_arranged`. A term is a row of places in one table of numbers and powers, where 0 stands for no argument."""
    ranked, classes, ranks = _ranks_in_bulk(rows, gens)
    numbers, number_ranks = _ranked_numbers(coefficients)
    bare = (number_ranks == len(numbers) - 1) & (numbers[-1] is S.One) & (ranks[:, -1] > 0)
    places = np.column_stack([np.where(bare, 0, len(ranked) + number_ranks), ranks])

    lengths = np.count_nonzero(places, axis=1)
    kinds = np.where(lengths > 1, _PRODUCT, np.array(classes)[ranks[:, -1]])
    order = np.arange(len(rows))
    for key in *ranks.T[::-1], number_ranks, lengths, kinds:  # as np.lexsort, which would keep Ctrl-C waiting
        order = order[key[order].argsort(kind="stable")]
    table = np.fromiter(ranked + numbers, object)
    for part in batches(len(order), 1, _LISTED_AT_ONCE):
        chosen, ends = places[order[part]], lengths[order[part]].cumsum().tolist()
        arguments = tuple(table[chosen[chosen > 0]].tolist())
        yield from map(arguments.__getitem__, map(slice, [0, *ends], ends))


def _distinct_integers(values: Array) -> tuple[Array, Array]:
    """As np.unique with its inverse, but where the range is narrow without one long sort, which Ctrl-C cannot stop."""
    if not len(values) or np.ptp(values) > len(values):
        return np.unique(values, return_inverse=True)
    least = values.min()
    present = np.bincount(values - least) > 0
    return np.flatnonzero(present) + least, (present.cumsum() - 1)[values - least]


def _ranks_in_bulk(rows: Array, gens: tuple[Any, ...]) -> tuple[list[Any], list[int], Array]:
    """The powers and their classes by rank, and the ranks in each term: ascending, after as many zeros as it takes."""
    cells = np.flatnonzero(rows != 0)
    codes, which = _distinct_integers(rows.ravel()[cells] * len(gens) + cells % len(gens))
    pairs = [divmod(code, len(gens)) for code in codes.tolist()]
    present: list[list[int]] = [[] for _ in gens]
    for exponent, index in pairs:
        present[index].append(exponent)
    tables, ranked, classes = _ranked_powers(present, gens, partial(Pow, evaluate=False))
    ranks = np.zeros(rows.shape, np.min_scalar_type(len(ranked)))
    ranks.put(cells, np.array([tables[index][exponent] for exponent, index in pairs])[which])
    ranks.sort()
    return ranked, classes, ranks[:, ranks.any(axis=0)]


def _ranked_numbers(coefficients: Sequence[Any]) -> tuple[list[Any], Array]:
    """The distinct values in SymPy's order, with 1 last, and the place of each coefficient among them."""
    numbers, which = distinct(np.fromiter(coefficients, object, len(coefficients)))
    keys = list(map(_coefficient_key, numbers))
    by_key = dict(zip(keys, numbers))
    # Three stable sorts on integers beat one on tuples.
    ordered = sorted(sorted(sorted(by_key, key=itemgetter(2)), key=itemgetter(1)), key=itemgetter(0))
    rank = dict(zip(ordered, range(len(ordered))))
    return list(map(by_key.__getitem__, ordered)), np.array(list(map(rank.__getitem__, keys)))[which]


def _coefficient_key(coefficient: Any) -> tuple[int, int, int]:
    p, q = coefficient.p, coefficient.q
    if q == 1:
        return _NO_COEFFICIENT if p == 1 else _MINUS_ONE if p == -1 else _INTEGER, p, q
    return _HALF if p == 1 and q == 2 else _FRACTION, p, q


def _ranked_powers(
    exponents: Iterable[Iterable[int]], gens: tuple[Any, ...], power: Callable[[Any, int], Any] = Pow
) -> tuple[list[dict[int, int]], list[Any], list[int]]:
    """For each generator, the rank of each of its exponents (0 for 0); and by rank, the powers and their classes."""
    keys = []
    for index, (present, rank, early) in enumerate(zip(exponents, *argument_ranks(gens))):
        for exponent in present:
            if exponent == 1:
                keys.append((_BEFORE_POWERS if early else _AFTER_PRODUCTS, rank, False, exponent, index))
            elif exponent:
                keys.append((_POWER, rank, exponent != -1, exponent, index))
    keys.sort()
    tables = [{0: 0} for _ in gens]
    ranked, classes = [S.One], [_NUMBER]
    for kind, _, _, exponent, index in keys:
        tables[index][exponent] = len(ranked)
        ranked.append(gens[index] if exponent == 1 else power(gens[index], exponent))
        classes.append(kind)
    return tables, ranked, classes
