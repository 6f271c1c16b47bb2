"""Building canonical expressions from terms, by sorting integer keys instead of calling SymPy's constructors."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from operator import getitem, itemgetter
from typing import Any

from sympy import Add, Integer, Mul, Pow, Rational, S

from .._kernels.native import Array
from .._packed.poly import Packed
from .._phases import phase
from .generators import argument_ranks

# The places of the classes in SymPy's order of arguments.
_NUMBER, _BEFORE_POWERS, _POWER, _PRODUCT, _AFTER_PRODUCTS = range(5)
_HALF, _MINUS_ONE, _INTEGER, _FRACTION, _NO_COEFFICIENT = range(5)


@phase("write")
def expression(poly: Packed, gens: tuple[Any, ...], scale: Fraction | int = 1, monomial: Array | None = None) -> Any:
    """scale * monomial * poly, expanded, in distinct inert generators. The monomial may have negative exponents."""
    exponents = poly.exponents() if monomial is None else poly.exponents() + monomial
    return from_rows(exponents.tolist(), rationals(poly, scale), gens)


def number(value: Fraction) -> Any:
    return Rational(value.numerator, value.denominator)


def powers(gens: tuple[Any, ...], monomial: Array) -> list[Any]:
    return [gen**exponent for gen, exponent in zip(gens, monomial.tolist()) if exponent]


def rationals(poly: Packed, scale: Fraction | int) -> list[Any]:
    """The coefficients of scale * poly as SymPy's numbers."""
    above, below = scale.numerator, scale.denominator
    if below == 1:
        return [Integer(c * above) for c in poly.coefficients()]
    return [Rational(c * above, below) for c in poly.coefficients()]


def from_rows(rows: Sequence[Sequence[int]], coefficients: Sequence[Any], gens: tuple[Any, ...]) -> Any:
    """The sum of terms with distinct rows of exponents and nonzero rational coefficients."""
    tables, ranked, classes = _ranked_powers(rows, gens)
    power, multiply = ranked.__getitem__, Mul._from_args
    one, half, minus_one = S.One, S.Half, S.NegativeOne
    keyed: list[tuple[tuple[Any, ...], Any]] = []
    for row, coefficient in zip(rows, coefficients):
        ranks = sorted(filter(None, map(getitem, tables, row)))
        if not ranks:
            keyed.append(((_NUMBER,), coefficient))
        elif coefficient is not one:
            kind = _HALF if coefficient is half else _MINUS_ONE if coefficient is minus_one else _INTEGER
            if kind == _INTEGER and coefficient.q != 1:
                kind = _FRACTION
            key = (_PRODUCT, len(ranks) + 1, kind, coefficient.p, coefficient.q, ranks)
            keyed.append((key, multiply((coefficient, *map(power, ranks)), True)))
        elif len(ranks) > 1:
            keyed.append(((_PRODUCT, len(ranks), _NO_COEFFICIENT, ranks), multiply(tuple(map(power, ranks)), True)))
        else:
            keyed.append(((classes[ranks[0]], ranks[0]), ranked[ranks[0]]))
    keyed.sort(key=itemgetter(0))
    return Add._from_args([term for _, term in keyed], True)


def _ranked_powers(
    rows: Sequence[Sequence[int]], gens: tuple[Any, ...]
) -> tuple[list[dict[int, int]], list[Any], list[int]]:
    """For each generator, the rank of each of its exponents (0 for 0); and by rank, the powers and their classes."""
    keys = []
    for index, (column, rank, early) in enumerate(zip(zip(*rows), *argument_ranks(gens))):
        for exponent in set(column):
            if exponent == 1:
                keys.append((_BEFORE_POWERS if early else _AFTER_PRODUCTS, rank, False, exponent, index))
            elif exponent:
                keys.append((_POWER, rank, exponent != -1, exponent, index))
    keys.sort()
    tables = [{0: 0} for _ in gens]
    ranked, classes = [S.One], [_NUMBER]
    for kind, _, _, exponent, index in keys:
        tables[index][exponent] = len(ranked)
        ranked.append(gens[index] if exponent == 1 else Pow(gens[index], exponent))
        classes.append(kind)
    return tables, ranked, classes
