"""SymPy's order of the arguments of a sum or a product, as keys that Python compares without calling SymPy."""

from __future__ import annotations

from bisect import bisect
from functools import cmp_to_key
from typing import Any

from gmpy2 import mpq
from sympy import Add, Basic, Expr, Float, Mul, Pow, Rational, Symbol

from ..._shared.errors import Declined
from ..patch.internals import float_parts

# The places of the classes. A leaf, which is anything but a number or one of these three, is early or late.
NUMBER, EARLY_LEAF, POWER, PRODUCT, SUM, LATE_LEAF = range(6)
_CLASSES = {Pow: POWER, Mul: PRODUCT, Add: SUM}
_HALF, _MINUS_ONE, _INTEGER, _FRACTION, _FLOAT, _NEGATIVE_FLOAT, NO_COEFFICIENT = range(7)
_SAMPLE_POWER = Pow(Symbol("x"), 2)
# Longer sums seldom have equally many terms, so SymPy may compare those that do.
_KEYED_TERMS = 8

Key = tuple[Any, ...]
argument_key = cmp_to_key(Basic.compare)


def number_key(coefficient: Any) -> tuple[int, int, int]:
    """Return the key of a product's coefficient. That of 1, which is not written, comes last."""
    if type(coefficient) is Float:
        sign, mantissa, exponent = float_parts(coefficient)
        return _FLOAT + sign, mantissa, exponent
    p, q = coefficient.p, coefficient.q
    if q == 1:
        return NO_COEFFICIENT if p == 1 else _MINUS_ONE if p == -1 else _INTEGER, p, q
    return _HALF if p == 1 and q == 2 else _FRACTION, p, q


class Order:
    """Makes keys that compare as `Basic.compare` does. SymPy places each leaf among the earlier ones, once."""

    def __init__(self) -> None:
        self.known: dict[int, Key] = {}  # by id, since SymPy's hash is a Python call
        self._alive: list[Expr] = []
        self._of_leaves: dict[Expr, Key] = {}
        self._leaves: list[Any] = []
        self._ranks: list[Any] = []

    def key(self, expr: Expr) -> Key:
        if key := self.known.get(id(expr)):
            return key
        if (kind := _CLASSES.get(type(expr))) == SUM and len(expr.args) > _KEYED_TERMS:
            key = kind, len(expr.args), argument_key(expr)
        elif kind:
            key = kind, len(expr.args), *map(self.key, expr.args)
        elif isinstance(expr, (Rational, Float)):
            key = NUMBER, (place := number_key(expr))[0] != NO_COEFFICIENT, place
        else:
            key = self._of_leaves.get(expr) or self._new_leaf(expr)
        self._alive.append(expr)
        return self.known.setdefault(id(expr), key)

    def _new_leaf(self, leaf: Expr) -> Key:
        """Give a leaf a rank between those of its neighbours, so that no earlier key changes."""
        try:
            place, ranks = bisect(self._leaves, compared := argument_key(leaf)), self._ranks
        except TypeError:  # SymPy itself compares only the arguments of one sum or product
            raise Declined("SymPy cannot order two generators", leaf) from None
        if 0 < place < len(ranks):
            rank = mpq(ranks[place - 1] + ranks[place], 2)
        else:
            rank = 0 if not ranks else ranks[-1] + 1 if place else ranks[0] - 1
        self._leaves.insert(place, compared)
        ranks.insert(place, rank)
        is_early = type(leaf) is Symbol or leaf.compare(_SAMPLE_POWER) < 0
        return self._of_leaves.setdefault(leaf, (EARLY_LEAF if is_early else LATE_LEAF, rank))
