"""Hooks on the arithmetic of rational functions. SymPy multiplies out both sides of a result before their gcd."""

from __future__ import annotations

from typing import Any

from ..._errors import LimitExceeded
from ..._packed.arithmetic import product
from .. import choice
from ..adapters import domains
from ..adapters.fractions import Quotient, from_quotient, to_quotient
from ..adapters.quicker import cofactors


def _sum(first: Quotient, second: Quotient) -> Quotient:
    """Henrici's addition (J. ACM, 1956): only what the denominators share can cancel."""
    (a, b), (c, d) = first, second
    shared, b, d = cofactors(b, d)
    _, numerator, shared = cofactors(a * d + c * b, shared)
    return numerator, product([shared, b, d])


def _product(first: Quotient, second: Quotient) -> Quotient:
    (_, a, d), (_, c, b) = cofactors(first[0], second[1]), cofactors(second[0], first[1])
    return a * c, b * d


def _combined(f: Any, g: Any, operator: str) -> Any:
    if type(f) is not type(g) or not choice.takes_fractions(f, g, operator) or f.field != g.field:
        return NotImplemented
    if (ground := domains.served(f.field.domain)) is None:
        return NotImplemented
    try:
        first, (c, d) = to_quotient(ground, f), to_quotient(ground, g)
        second = (-c, d) if operator == "-" else (d, c) if operator == "/" else (c, d)
        return from_quotient(ground, f.field, *(_sum if operator in "+-" else _product)(first, second))
    except LimitExceeded:
        return NotImplemented


def add(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "+")


def subtract(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "-")


def multiply(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "*")


def divide(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "/")
