"""Hooks on the arithmetic of rational functions. SymPy multiplies out both sides of a result before their gcd."""

from __future__ import annotations

from typing import Any

from ..._algorithms import front
from ..._polynomials.packed.arithmetic import product
from ..._shared.errors import Declined, LimitExceeded
from .. import plan
from ..domains import grounds
from ..domains.fractions import Quotient, from_quotient, to_quotient
from ..domains.quicker import cofactors

# Up to this many pairs of terms, the number of calls is the cost, so one gcd of the products beats two of the parts.
_ONE_GCD_PAIRS = 1000


def _sum(first: Quotient, second: Quotient) -> Quotient:
    """Add as Henrici does (J. ACM, 1956): only what the denominators share can cancel."""
    (a, b), (c, d) = first, second
    shared, b, d = cofactors(b, d)
    _, numerator, shared = cofactors(a * d + c * b, shared)
    return numerator, product([shared, b, d])


def _product(first: Quotient, second: Quotient) -> Quotient:
    (_, a, d), (_, c, b) = cofactors(first[0], second[1]), cofactors(second[0], first[1])
    return a * c, b * d


def _combined(f: Any, g: Any, operator: str) -> Any:
    if type(f) is not type(g) or not (f.numer and g.numer) or plan.has_fraction_shortcut(f, g, operator):
        return plan.SMALL
    field = f.field
    if (field is not g.field and field != g.field) or not field.ngens or not (ground := grounds.served(field.domain)):
        return plan.PASSED_ON
    try:
        with plan.fractions(f, g, operator):
            (a, b), (c, d) = to_quotient(ground.pack, f), to_quotient(ground.pack, g)
            c, d = (-c, d) if operator == "-" else (d, c) if operator == "/" else (c, d)
            if (len(a) + len(b)) * (len(c) + len(d)) <= _ONE_GCD_PAIRS:
                parts = front.cofactors(a * d + c * b if operator in "+-" else a * c, b * d)[1:]
                return from_quotient(ground, field, *parts)
        return from_quotient(ground, field, *(_sum if operator in "+-" else _product)((a, b), (c, d)))
    except LimitExceeded as reason:
        return Declined(str(reason))


def add(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "+")


def subtract(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "-")


def multiply(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "*")


def divide(f: Any, g: Any, /) -> Any:
    return _combined(f, g, "/")
