"""The hooks on algebraic extensions: building one, converting an expression to an element, and dividing those."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from operator import add, mul
from typing import Any

from sympy import Add, Expr, Mul, Pow, Symbol, SympifyError, cacheit
from sympy.polys.polyerrors import CoercionFailed, NotAlgebraic, PolynomialError

from ..._shared.errors import Declined
from ..domains.served import adapter_for, is_galois
from ..patch.seams import Function
from ..plan import PASSED_ON, embeds_radicals


@dataclass
class _History:
    """The radicals that were sought in a field, with their elements, and how many sums and products went to SymPy."""

    elements: dict[Any, Any]
    wholes: int = 0


def from_sympy(stock: Function, field: Any, /, a: Any) -> Any:
    """SymPy seeks a minimal polynomial and an embedding for each coefficient, and even for each power of a variable
    that it meets. We need them once for each radical."""
    base = a.base if type(a) is Pow and a.exp.is_Integer else a
    if isinstance(base, Symbol) and not base.is_algebraic:
        raise CoercionFailed(f"{a} is not a valid algebraic number in {field}")
    # SymPy knows the field's own generator without a search.
    if not (isinstance(a, Expr) and a.is_number) or a.is_Rational or a == field.ext.root:
        return PASSED_ON
    history = _history(field)
    unknown = _radicals(a).difference(history.elements)
    if not embeds_radicals(len(unknown), history.wholes):
        history.wholes += 1
        return Declined("the number has radicals that have not been sought in this field", a)
    for radical in unknown:
        history.elements[radical] = _embedded(stock, field, radical)
    element = _element(stock, field, a, history.elements)
    return Declined("a part of the number is not in the field", a) if element is None else element


@cacheit
def _history(field: Any) -> _History:
    return _History({})


def _radicals(a: Any) -> set[Any]:
    if type(a) in (Add, Mul):
        return set().union(*map(_radicals, a.args))
    return set() if a.is_Rational else {a}


def _element(stock: Function, field: Any, a: Any, known: dict[Any, Any]) -> Any:
    """None if a part is not in the field, though the whole may be."""
    if a in known:
        return known[a]
    if a.is_Rational:
        return stock(field, a)
    parts = [_element(stock, field, arg, known) for arg in a.args]
    return None if any(part is None for part in parts) else reduce(add if a.is_Add else mul, parts)


def _embedded(stock: Function, field: Any, a: Any) -> Any:
    try:
        return stock(field, a)
    except CoercionFailed:
        return None


def extension_domain(stock: Function, cls: Any, options: Any, /) -> None:
    """Say what is wrong with an `extension` that is no algebraic number, where SymPy fails deep inside."""
    try:
        stock(cls, options)
    except (AttributeError, TypeError, SympifyError, NotAlgebraic, CoercionFailed, PolynomialError) as error:
        given = options["extension"]
        is_word = all(isinstance(each, str) and len(each) == 1 for each in given)
        shown = "a string" if is_word else ", ".join(sorted(map(str, given)))
        message = (
            f"an extension must be True or algebraic numbers, such as sqrt(2), and not {shown[:200]}; "
            "to factor over the complex numbers, pass split=True"
        )
        if isinstance(error, AttributeError | TypeError | SympifyError):
            raise NotAlgebraic(message) from error
        if isinstance(error, NotAlgebraic) or not all(getattr(each, "is_number", True) for each in given):
            error.args = (message,)
        raise


def extension_quotient(field: Any, f: Any, g: Any, /) -> Any:
    """Divide in GF(p^k). SymPy divides the polynomials that stand for the elements, so its `monic` and `lcm` fail."""
    return f / g if is_galois(field) and g and adapter_for(field) else PASSED_ON
