"""The drivers on dictionaries of domain elements, with SymPy's normalisation and order."""

from __future__ import annotations

from typing import Any

from .._drivers.factor import factor_list as packed_factor_list
from .._drivers.gcd import cofactors as packed_cofactors
from .._drivers.squarefree import sqf_list as packed_sqf_list
from .._packed.arithmetic import product
from .._packed.poly import Packed
from .domains import Integers, Terms
from .ordering import DenseOrder


def factor_list(ground: Integers, nvars: int, terms: Terms) -> tuple[Any, list[tuple[Terms, int]]]:
    scale, poly = ground.pack(nvars, terms)
    content, factors = packed_factor_list(poly)
    factors = sorted(factors, key=lambda pair: (int(pair[0].extents.high[0]), pair[1], DenseOrder(pair[0])))
    return scale * content, [(ground.unpack(part), multiplicity) for part, multiplicity in factors]


def sqf_list(ground: Integers, nvars: int, terms: Terms) -> tuple[Any, list[tuple[Terms, int]]]:
    scale, poly = ground.pack(nvars, terms)
    content, parts = packed_sqf_list(poly)
    coefficient, result = scale * content, list[tuple[Terms, int]]()
    for part, multiplicity in parts:
        unit, normal = _normalised(ground, part)
        coefficient *= unit**multiplicity
        result.append((normal, multiplicity))
    return coefficient, result


def cofactors(ground: Integers, nvars: int, first: Terms, second: Terms) -> tuple[Terms, Terms, Terms]:
    """The gcd of two nonzero polynomials, and each divided by it."""
    (f_scale, f), (g_scale, g) = ground.pack(nvars, first), ground.pack(nvars, second)
    common, f, g = packed_cofactors(f, g)
    unit, normal = _normalised(ground, common)
    return normal, ground.unpack(f, f_scale * unit), ground.unpack(g, g_scale * unit)


def lcm(ground: Integers, nvars: int, first: Terms, second: Terms) -> Terms:
    (_, f), (_, g) = ground.pack(nvars, first), ground.pack(nvars, second)
    return _normalised(ground, f * packed_cofactors(f, g)[2])[1]


def sqf_part(ground: Integers, nvars: int, terms: Terms) -> Terms:
    _, parts = packed_sqf_list(ground.pack(nvars, terms)[1])
    return _normalised(ground, product([Packed.constant(nvars, 1), *(part for part, _ in parts)]))[1]


def _normalised(ground: Integers, poly: Packed) -> tuple[Any, Terms]:
    unit = ground.leading_unit(poly)
    return unit, ground.unpack(poly, ground.domain.quo(ground.domain.one, unit))
