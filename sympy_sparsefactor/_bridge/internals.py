"""All that we use of SymPy beyond its public names, guarded against a release that lacks some of it.

A missing function is listed in `MISSING`, and declines each call that needs it. The functions that we hook are in
switch.py, where each is guarded by its seam.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from functools import reduce
from inspect import signature
from typing import Any, NoReturn

from sympy import Add, Basic, Expr, Integer, Mul, Symbol

from .._errors import Declined

MISSING: list[str] = []


def _found(module: str, name: str) -> Any:
    return reduce(lambda owner, part: getattr(owner, part, None), name.split("."), sys.modules.get(f"sympy.{module}"))


def _value(module: str, name: str, default: Any) -> Any:
    if (value := _found(module, name)) is None:
        MISSING.append(f"sympy.{module}.{name}")
    return default if value is None else value


def _function(module: str, name: str, arguments: int) -> Callable[..., Any]:
    """One that we call with this many positional arguments."""

    def decline(*args: Any, **kwargs: Any) -> NoReturn:
        raise Declined(f"this SymPy has no {name}")

    function = _value(module, name, decline)
    try:
        signature(function).bind(*range(arguments))
    except (TypeError, ValueError):
        MISSING.append(f"sympy.{module}.{name} with the parameters that we know")
        return decline
    return function


allowed_flags = _function("polys.polyoptions", "allowed_flags", 2)
build_options = _function("polys.polyoptions", "build_options", 2)
decompose_power = _function("core.exprtools", "decompose_power", 1)
expr_from_dict = _function("polys.polyutils", "expr_from_dict", 2)
keep_coeff = _function("core.mul", "_keep_coeff", 2)
sort_gens = _function("polys.polyutils", "_sort_gens", 1)
symbolic_factor_list = _function("polys.polytools", "_symbolic_factor_list", 3)
unify_gens = _function("polys.polyutils", "_unify_gens", 2)

FracElement = _value("polys.fields", "FracElement", ())
NonInvertible = _value("polys.matrices.exceptions", "DMNonInvertibleMatrixError", ())
USES_FLINT = _value("external.gmpy", "GROUND_TYPES", "") == "flint"

_parameters = _value("core.parameters", "global_parameters", None)
_postprocessors = _value("core.basic", "Basic._constructor_postprocessor_mapping", None)
_plain_power = _value("core.expr", "Expr._eval_power", None)


def evaluating() -> bool:
    """Whether SymPy's constructors give canonical expressions now, as the packed routes assume."""
    return _parameters is not None and _parameters.evaluate and _parameters.distribute


def has_plain_arithmetic(kind: Any) -> bool:
    """Whether a class of expressions adds no rule of its own to sums, products and powers."""
    return (
        _postprocessors is not None
        and getattr(kind, "_eval_power", False) is _plain_power
        and kind.__mul__ is Expr.__mul__
        and not any(base in _postprocessors for base in kind.__mro__)
    )


def _raw_integer(value: int) -> Any:
    integer = Basic.__new__(Integer)
    integer.p = int(value)
    return integer


def _raw_sum(products: Iterable[tuple[Any, ...]]) -> Any:
    terms, new = [], Basic.__new__
    for arguments in products:
        if len(arguments) > 1:
            term = new(Mul)  # as Mul._from_args, at a third of its cost
            term._args, term.is_commutative = arguments, True
        else:
            (term,) = arguments
        terms.append(term)
    return Add._from_args(terms, True)


def _public_sum(products: Iterable[tuple[Any, ...]]) -> Any:
    return Add(*[Mul(*arguments, evaluate=False) for arguments in products], evaluate=False)


def _knows_the_layout() -> bool:
    x = Symbol("x")
    try:
        return bool(_raw_sum([(x,), (_raw_integer(1000), x**2)]) == x + 1000 * x**2)
    except (AttributeError, TypeError):
        MISSING.append("sympy.Basic with the private attributes that we know")
        return False


# An Integer that bypasses SymPy's cache, and the sum of products whose arguments are all in canonical order.
integer, sum_of_products = (_raw_integer, _raw_sum) if _knows_the_layout() else (Integer, _public_sum)
