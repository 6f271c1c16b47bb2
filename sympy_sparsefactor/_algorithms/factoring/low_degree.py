"""Splitting by a variable of degree 1 or 2, at any degree in the others: a gcd, and for degree 2 a square root."""

from __future__ import annotations

from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Declined, LimitExceeded
from ..._steps.costs import estimates
from ..gcd.gcd import cofactors, gcd
from ..gcd.root import root
from .piece import Piece


def split_by_low_degree(f: Packed, lifting_cost: float) -> list[Piece] | None:
    """Coprime pieces of a primitive f without monomial content, or None if no variable serves at a lower cost."""
    degrees = f.extents.high
    variable = int(np.where(degrees > 0, degrees, 3).argmin())
    degree = int(degrees[variable])
    if degree not in (1, 2) or (degree == 2 and (f.modulus == 2 or estimates.discriminant(len(f)) > lifting_cost)):
        return None
    try:
        return _split(f, variable, degree)
    except (LimitExceeded, Declined):
        # The gcds and the discriminant may be out of reach where the exponents alone still settle f.
        return None


def _split(f: Packed, variable: int, degree: int) -> list[Piece]:
    x, powers = Packed.variable(f.nvars, variable, f.modulus), f.exponents_of(variable)
    unit = np.arange(f.nvars) == variable
    coefficients = [f.take(powers == k).shifted(-k * unit) for k in range(degree + 1)]
    content, *others = sorted(filter(len, coefficients), key=len)
    for other in others:
        content = gcd(content, other)
    if len(content) > 1:
        return [Piece(content, 1, False), Piece(exact_quotient(f, content), 1, degree == 1)]
    return [Piece(f, 1, True)] if degree == 1 else _split_quadratic(f, x, *coefficients)


def _split_quadratic(f: Packed, x: Packed, c: Packed, b: Packed, a: Packed) -> list[Piece]:
    """f = a x^2 + b x + c, without content, splits just where b^2 - 4 a c is a square s^2. Then 2 a x + b + s is a
    multiple of a factor."""
    s = root(b * b - (a * c).scaled(4), 2)
    if s is None:
        return [Piece(f, 1, True)]
    _, lead, rest = cofactors(a.scaled(2), b + s)
    factor = (lead * x + rest).primitive()[1]
    other = exact_quotient(f, factor)
    return [Piece(factor, 2, True)] if other == factor else [Piece(factor, 1, True), Piece(other, 1, True)]
