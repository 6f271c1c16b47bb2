"""Gcds and factorizations over ZZ, QQ and GF(p), with SymPy's normalisation and order."""

from __future__ import annotations

from typing import Any

from gmpy2 import remove

from ..._algorithms import front
from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Packed
from .grounds import Integers, Terms
from .ordering import DenseOrder

Factorization = tuple[Any, list[tuple[Terms, int]]]


class RationalAdapter:
    """Takes SymPy's terms over ZZ or QQ to the engine, and brings its results back."""

    def __init__(self, ground: Integers) -> None:
        self.ground, self._pack = ground, ground.pack

    def factor_list(self, nvars: int, terms: Terms) -> Factorization:
        scale, poly = self._pack(nvars, terms)
        content, factors = front.factor_list(poly)
        if len(factors) > 1:
            factors = sorted(factors, key=lambda pair: (pair[0].degrees()[0], pair[1], DenseOrder(pair[0])))
        return scale * content, [(self.ground.unpack(part), multiplicity) for part, multiplicity in factors]

    def sqf_list(self, nvars: int, terms: Terms) -> Factorization:
        scale, poly = self._pack(nvars, terms)
        content, parts = front.sqf_list(poly)
        coefficient, result = scale * content, list[tuple[Terms, int]]()
        for part, multiplicity in parts:
            unit, normal = self._normalised(part)
            coefficient *= unit**multiplicity
            result.append((normal, multiplicity))
        return coefficient, result

    def cofactors(self, nvars: int, first: Terms, second: Terms) -> tuple[Terms, Terms, Terms]:
        """Return the gcd of two nonzero polynomials, and each divided by it."""
        (f_scale, f), (g_scale, g) = self._pack(nvars, first), self._pack(nvars, second)
        common, f, g = front.cofactors(f, g)
        unit, normal = self._normalised(common)
        return normal, self.ground.unpack(f, f_scale * unit), self.ground.unpack(g, g_scale * unit)

    def product(self, nvars: int, first: Terms, second: Terms) -> Terms:
        (f_scale, f), (g_scale, g) = self._pack(nvars, first), self._pack(nvars, second)
        return self.ground.unpack(f * g, f_scale * g_scale)

    def quotient(self, nvars: int, first: Terms, second: Terms) -> Terms:
        """Raises InexactDivision if there is a remainder."""
        (f_scale, f), (g_scale, g) = self._pack(nvars, first), self._pack(nvars, second)
        if self.ground.domain.is_Field:
            content, g = g.primitive()
            f_scale /= g_scale * content
        return self.ground.unpack(exact_quotient(f, g), f_scale)

    def _normalised(self, poly: Packed) -> tuple[Any, Terms]:
        ground = self.ground
        unit = ground.leading_unit(poly)
        return unit, ground.unpack(poly, 1 if unit == 1 else ground.domain.quo(ground.domain.one, unit))


class ModularAdapter(RationalAdapter):
    """Over GF(p), with the conventions of SymPy's univariate results."""

    def sqf_list(self, nvars: int, terms: Terms) -> Factorization:
        """SymPy lists the parts as it meets them, and takes a p-th root only when no others are left."""
        coefficient, parts = super().sqf_list(nvars, terms)
        return coefficient, sorted(parts, key=lambda pair: remove(pair[1], self.ground.modulus)[1])
