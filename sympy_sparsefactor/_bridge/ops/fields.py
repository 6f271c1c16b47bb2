"""Hooks on the arithmetic of rational functions. SymPy multiplies out both sides of a result before their gcd."""

from __future__ import annotations

from functools import partial
from typing import Any

from ..._errors import LimitExceeded
from ..._packed.arithmetic import product
from .. import plan
from ..domains import grounds, small
from ..domains.fractions import Quotient, from_quotient, to_quotient
from ..domains.quicker import cofactors
from ..patch.scope import takes_every_size


def _sum(first: Quotient, second: Quotient) -> Quotient:
    """Henrici's addition (J. ACM, 1956): only what the denominators share can cancel."""
    (a, b), (c, d) = first, second
    shared, b, d = cofactors(b, d)
    _, numerator, shared = cofactors(a * d + c * b, shared)
    return numerator, product([shared, b, d])


def _product(first: Quotient, second: Quotient) -> Quotient:
    (_, a, d), (_, c, b) = cofactors(first[0], second[1]), cofactors(second[0], first[1])
    return a * c, b * d


def _small(first: Quotient, second: Quotient, operator: str) -> Quotient:
    """As SymPy does it, with one gcd. At this size the number of calls is the cost."""
    (a, b), (c, d) = first, second
    if operator in "+-":
        left, right = small.product(a, d), small.product(c, b)
        numerator = left + right if operator == "+" else left - right
    else:
        c, d = (d, c) if operator == "/" else (c, d)
        numerator = small.product(a, c)
    return small.cofactors(numerator, small.product(b, d))[1:]


def _combined(f: Any, g: Any, operator: str) -> Any:
    if type(f) is not type(g) or not (f.numer and g.numer):
        return NotImplemented
    if plan.has_fraction_shortcut(f, g, operator) and not takes_every_size():
        return NotImplemented
    field = f.field
    if (field is not g.field and field != g.field) or not field.ngens or not (ground := grounds.served(field.domain)):
        return NotImplemented
    try:
        pack = partial(small.pack, ground)
        return from_quotient(ground, field, *_small(to_quotient(pack, f), to_quotient(pack, g), operator))
    except small.TooLarge:
        if not plan.takes_fractions(f, g, operator):
            return NotImplemented
    try:
        first, (c, d) = to_quotient(ground.pack, f), to_quotient(ground.pack, g)
        second = (-c, d) if operator == "-" else (d, c) if operator == "/" else (c, d)
        return from_quotient(ground, field, *(_sum if operator in "+-" else _product)(first, second))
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
