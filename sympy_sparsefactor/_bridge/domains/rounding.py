"""Computing exactly with dense polynomials whose numbers are floats, and rounding the result once."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from math import prod
from typing import Any

from mpmath.libmp import from_rational, round_nearest
from sympy import QQ, QQ_I, RealField

from ..._shared.errors import Declined
from ..patch.internals import dup_clear_denoms
from .grounds import is_composite

_reals = cache(RealField)


def has_floats(domain: Any) -> bool:
    """Whether a domain is RR or CC at any precision, or a ring or field of parameters over one of them."""
    return has_floats(domain.domain) if is_composite(domain) else bool(domain.is_RR or domain.is_CC)


def exactly(
    function: Callable[..., Any], polys: list[list[Any]], level: int, domain: Any, degrees: Sequence[int] = ()
) -> Any:
    """Call `function(*polys, level, domain)` with fractions in place of the floats, and round all that it returns.

    A function that is homogeneous of these `degrees` in the polynomials can run on integers, which saves its gcds.
    """
    exact = _exact_domain(domain)
    polys = _converted(polys, exact, partial(_fraction, domain))
    if not degrees or level or is_composite(domain):
        return _converted(function(*polys, level, exact), domain, _float)
    scales, integral = zip(*[dup_clear_denoms(f, exact, convert=True) for f in polys])
    value, scale = function(*integral, level, exact.get_ring()), prod(map(pow, scales, degrees))
    return _float(domain, exact.convert(value) / exact.convert(scale))


def _exact_domain(domain: Any) -> Any:
    if not is_composite(domain):
        return QQ if domain.is_RR else QQ_I
    return type(domain)(_exact_domain(domain.domain), domain.symbols, domain.order)


def _converted(value: Any, domain: Any, number: Callable[[Any, Any], Any]) -> Any:
    """Bring an element, or nested lists and tuples of them, into `domain`, with `number(ground, c)` for each number."""
    if isinstance(value, list | tuple):
        return type(value)([_converted(part, domain, number) for part in value])
    if not is_composite(domain):
        return number(domain, value)
    ring = domain.field.ring if domain.is_FractionField else domain.ring

    def polynomial(f: Any) -> Any:
        return ring.dtype({monomial: _converted(c, ring.domain, number) for monomial, c in f.items()})

    if domain.is_PolynomialRing:
        return polynomial(value)
    if not has_floats(domain):
        return domain.field.new(polynomial(value.numer), polynomial(value.denom))
    # The exact quotient has integer coefficients, which would round to needlessly vast floats.
    return domain.field.raw_new(polynomial(value.numer.quo_ground(value.denom.LC)), polynomial(value.denom.monic()))


def _fraction(source: Any, ground: Any, value: Any) -> Any:
    """Read a float as the short fraction that SymPy takes it for if that rounds back to it, and else as it is."""
    if is_composite(source):
        return _fraction(source.domain, ground, value)
    if not ground.is_QQ:
        return ground(_fraction(source, QQ, value.real), _fraction(source, QQ, value.imag))
    reals = _reals(source.precision)
    if value - value != 0:
        raise Declined("a coefficient is infinite or not a number", value)
    short = QQ(*map(int, reals.to_rational(value)))
    return short if _float(reals, short) == value else QQ(*map(int, reals.to_rational(value, limit=False)))


def _float(ground: Any, value: Any) -> Any:
    parts = (value,) if ground.is_RR else (value.x, value.y)
    real = _reals(ground.precision).dtype
    return ground.dtype(
        *[real(from_rational(int(c.numerator), int(c.denominator), ground.precision, round_nearest)) for c in parts]
    )
