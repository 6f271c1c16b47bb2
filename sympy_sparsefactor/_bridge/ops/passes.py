"""The hooks on SymPy's passes over expressions, which `simplify`, `solve`, `trigsimp` and many others call."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import sympy
from sympy import Expr

from ..._shared.errors import Declined
from .. import plan
from ..expr.forest import OTHERS
from ..expr.shared import read_form
from ..expr.terms import Term
from ..expr.writer import write
from ..passes import contents, counts, derivatives, expansion, fractions, powers, signs
from ..patch.internals import POWSIMP_MARKER

_OTHER_OPTIONS = Declined("the call has options that we do not serve")


def _rewritten(expr: Any, least: int, step: Callable[..., Term], *flags: Any) -> Expr | Declined:
    """Run a pass on an expression of at least the given weight."""
    if plan.is_light(expr, least):
        return plan.SMALL
    forest, term = read_form(expr)
    return expr if (result := step(forest, term, *flags)) == term else write(forest, result)


def expand(
    expr: Any,
    /,
    deep: bool = True,
    modulus: Any = None,
    power_base: bool = True,
    power_exp: bool = True,
    mul: bool = True,
    log: bool = True,
    multinomial: bool = True,
    basic: bool = True,
    **hints: Any,
) -> Expr | Declined:
    if modulus is not None or any(hints.values()):
        return _OTHER_OPTIONS
    chosen = expansion.Hints(*map(bool, (basic, log, multinomial, mul, power_base, power_exp)))
    return _rewritten(expr, plan.DEAR_PASS_WEIGHT, expansion.expand, chosen, bool(deep))


def together(expr: Any, deep: bool = False, fraction: bool = True) -> Expr | Declined:
    return _rewritten(expr, plan.DEAR_PASS_WEIGHT, contents.together, bool(deep), bool(fraction))


def factor_terms(
    expr: Any, radical: bool = False, clear: bool = False, fraction: bool = False, sign: bool = True
) -> Expr | Declined:
    return _rewritten(expr, plan.DEAR_PASS_WEIGHT, contents.factor_terms, *map(bool, (radical, clear, fraction, sign)))


def signsimp(expr: Any, evaluate: bool | None = None) -> Expr | Declined:
    return _rewritten(expr, plan.CHEAP_PASS_WEIGHT, signs.signsimp) if evaluate or evaluate is None else _OTHER_OPTIONS


def powsimp(
    expr: Any, deep: bool = False, combine: str = "all", force: bool = False, measure: Any = sympy.count_ops
) -> Expr | Declined:
    if combine not in ("all", "exp", "base") or measure is not sympy.count_ops:
        return _OTHER_OPTIONS
    # With such a factor, SymPy is answering a question of ours or of its own.
    if type(expr) is sympy.Mul and (OTHERS in expr.args or POWSIMP_MARKER in expr.args):
        return plan.PASSED_ON
    return _rewritten(expr, plan.DEAR_PASS_WEIGHT, powers.powsimp, powers.Flags(bool(deep), combine, bool(force)))


def diff(expr: Any, /, *symbols: Any, **flags: Any) -> Expr | Declined:
    if len(symbols) != 1 or type(symbols[0]) is not sympy.Symbol or flags not in ({}, {"evaluate": True}):
        return _OTHER_OPTIONS
    if plan.is_light(expr, plan.CHEAP_PASS_WEIGHT):
        return plan.SMALL
    if symbols[0] not in _free_symbols(expr):
        return sympy.S.Zero
    forest, term = read_form(expr)
    return write(forest, derivatives.diff(forest, term, forest.lane(symbols[0])))


@sympy.cacheit
def _free_symbols(expr: Expr) -> set[Expr]:
    """Return the free symbols of an expression, which a Jacobian would have SymPy find again for each variable."""
    return expr.free_symbols


def count_ops(expr: Any, visual: bool = False) -> int | Declined:
    if visual:
        return _OTHER_OPTIONS
    return plan.SMALL if plan.is_light(expr, plan.CHEAP_PASS_WEIGHT) else counts.count_ops(*read_form(expr))


def as_numer_denom(expr: Any, /) -> tuple[Expr, Expr] | Declined:
    if plan.is_light(expr, plan.CHEAP_PASS_WEIGHT):
        return plan.SMALL
    forest, term = read_form(expr)
    above, below = fractions.as_numer_denom(forest, term)
    return write(forest, above), write(forest, below)
