"""Hooks on single passes of `simplify`, which `trigsimp` and `solve` also run, for rational functions of generators."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy

from ..._errors import Declined
from ..expr.sizes import OPERATIONS
from ..passes import contents, counts, fractions, powers, signs
from ..passes.exchange import read, write
from ..passes.forest import Term


def rewritten(expr: Any, step: Callable[..., Term], *flags: Any) -> Any:
    if type(expr) not in OPERATIONS:
        return NotImplemented
    forest, term = read(expr)
    return expr if (result := step(forest, term, *flags)) == term else write(forest, result)


def count_ops(expr: Any, visual: bool = False) -> Any:
    return NotImplemented if visual or type(expr) not in OPERATIONS else _counted(expr)


@sympy.cacheit
def _counted(expr: Any) -> Any:
    """`trigsimp` measures the same few expressions again and again."""
    try:
        return counts.count_ops(*read(expr))
    except Declined:
        return NotImplemented


def as_numer_denom(expr: Any, /) -> Any:
    if type(expr) is not sympy.Add:
        return NotImplemented
    forest, term = read(expr)
    return tuple([write(forest, side) for side in fractions.as_numer_denom(forest, term)])


def signsimp(expr: Any, evaluate: bool | None = None) -> Any:
    return rewritten(expr, signs.signsimp) if evaluate or evaluate is None else NotImplemented


def powsimp(
    expr: Any, deep: bool = False, combine: str = "all", force: bool = False, measure: Any = sympy.count_ops
) -> Any:
    """With integer exponents, `force` and `measure` make no difference."""
    return rewritten(expr, powers.powsimp, bool(deep), combine) if combine in ("all", "exp", "base") else NotImplemented


def factor_terms(
    expr: Any, radical: bool = False, clear: bool = False, fraction: bool = False, sign: bool = True
) -> Any:
    return rewritten(expr, contents.factor_terms, bool(radical), bool(clear), bool(fraction), bool(sign))
