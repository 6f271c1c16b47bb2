"""Looking over an expanded sum in place, at a cost that follows its size however many generators it has."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from sympy import Integer, Mul, Number, Pow, Rational, S

from ..._kernels.native import Array
from .generators import argument_key


def factors_of(term: Any, numbers: Any = Rational) -> tuple[Any, ...]:
    """Those of a term, without its coefficient unless that is zero."""
    factors = term.args if type(term) is Mul else (term,)
    return factors[1:] if isinstance(factors[0], numbers) and factors[0] else factors


def distinct_powers(products: list[tuple[Any, ...]]) -> dict[int, tuple[Any, int]]:
    """The base and the integer exponent of each factor in the products, under its id. SymPy's hash is a Python call."""
    factors = list(chain.from_iterable(products))
    return {key: _as_power(factor) for key, factor in dict(zip(map(id, factors), factors)).items()}


def are_evaluated(terms: Sequence[Any], accepts: Callable[[Any, int], bool] | None = None) -> bool:
    """Whether each is as `Mul` would build it from its factors, and is no sum nor has one for a factor.

    `accepts` is a further test, for the base and the integer exponent of each factor.
    """
    products = [factors_of(term, Number) for term in terms]
    flattened = list(chain.from_iterable(products))
    by_id = dict(zip(map(id, flattened), flattened))
    if any(_is_absorbed(factor) or (accepts and not accepts(*_as_power(factor))) for factor in by_id.values()):
        return False
    if any(type(term) is Mul and term.args[0] is S.One for term in terms):
        return False
    if max(map(len, products), default=0) < 2:
        return True
    ranks = {factor: rank for rank, factor in enumerate(sorted(set(by_id.values()), key=argument_key))}
    rank_of = {key: ranks[factor] for key, factor in by_id.items()}
    found = np.fromiter(map(rank_of.__getitem__, map(id, flattened)), np.int64, len(flattened))
    starts = np.repeat(np.arange(len(products)) * len(ranks), list(map(len, products)))
    are_in_order = (np.diff(starts + found) > 0).all()
    return bool(are_in_order) and not _some_combine(list(ranks), found, starts)


def _some_combine(factors: list[Any], found: Array, starts: Array) -> bool:
    """Whether `Mul` would merge factors of one product. Only powers of one base, or of numbers, can merge.

    `found` lists the products one after another, as places in `factors`. For each entry, `starts` has the number of
    its product times the number of `factors`.
    """
    bases, firsts = [factor.as_base_exp()[0] for factor in factors], dict[Any, int]()
    families = np.array([firsts.setdefault(base.is_Number or base, k) for k, base in enumerate(bases)], np.int64)
    keys = starts + families[found]
    ascending = np.sort(keys)
    if not len(repeated := ascending[1:][np.diff(ascending) == 0]):
        return False
    is_repeated, groups = np.isin(keys, repeated), dict[int, list[int]]()
    for key, rank in zip(keys[is_repeated].tolist(), found[is_repeated].tolist()):
        groups.setdefault(key, []).append(rank)
    related = [tuple(factors[rank] for rank in group) for group in set(map(tuple, groups.values()))]
    return any(Mul.make_args(Mul(*group)) != group for group in related)


def _is_absorbed(factor: Any) -> bool:
    return bool(factor.is_Number or factor.is_Mul or factor.is_Add or (factor.is_Pow and factor.exp in (S.Zero, S.One)))


def _as_power(factor: Any) -> tuple[Any, int]:
    is_power = type(factor) is Pow and isinstance(factor.exp, Integer) and factor.exp.p not in (0, 1)
    return (factor.base, factor.exp.p) if is_power else (factor, 1)
