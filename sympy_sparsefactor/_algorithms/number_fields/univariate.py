"""Gcds of low degree in one variable. Their cost would be Python's, for primes and lattices, so a kernel does all."""

from __future__ import annotations

from collections.abc import Iterator

from ..._kernels import number_fields
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from .field import NumberField, Poly, primitive

# Past this product of the lengths and the degree, roots of the minimal polynomial and the vector kernels are quicker.
_MOST_PRODUCTS = 60_000


def cofactors(field: NumberField, f: Poly, g: Poly) -> Iterator[Poly] | None:
    """The gcd and then the cofactors, each made when it is asked for. None leaves the problem to the general method."""
    f_degrees, g_degrees = f.support.degrees(), g.support.degrees()
    variables = [i for i, pair in enumerate(zip(f_degrees, g_degrees)) if any(pair)]
    f_length, g_length = sum(f_degrees) + 1, sum(g_degrees) + 1
    if len(variables) != 1 or f_length * g_length * field.degree > _MOST_PRODUCTS:
        return None
    elements = np.zeros((2 + f_length + g_length, field.degree), object)
    elements[0], elements[1] = field.minimal[:-1], field.different
    for h, last in (f, 1 + f_length), (g, 1 + f_length + g_length):
        elements[last - h.support.exponents_of(variables[0])] = h.rows
    if (found := number_fields.gcd(elements, f_length, field.growth)) is None:
        return None
    (length, rows), nvars = found, f.support.nvars
    if length == 1:
        return iter([Poly(Packed.constant(nvars, 1), field.one[None]), f, g])
    parts = rows[:length], rows[length : f_length + 1], rows[f_length + 1 :]
    return (_sparse(part, nvars, variables[0]) for part in parts)


def _sparse(rows: Array, nvars: int, variable: int) -> Poly:
    kept = [i for i, row in enumerate(rows.tolist()) if any(row)]
    before, after = (0,) * variable, (0,) * (nvars - variable - 1)
    support = Packed.from_dict(nvars, {(*before, len(rows) - 1 - i, *after): 1 for i in kept})
    return primitive(Poly(support, rows[kept]))
