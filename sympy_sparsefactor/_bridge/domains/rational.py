"""Gcds and factorizations over ZZ, QQ and GF(p), with SymPy's normalisation and order."""

from __future__ import annotations

from typing import Any

from gmpy2 import remove

from ..._factoring.factor import factor_list as packed_factor_list
from ..._gcd.gcd import cofactors as packed_cofactors
from ..._gcd.squarefree import sqf_list as packed_sqf_list
from ..._packed.arithmetic import product
from ..._packed.division import exact_quotient
from ..._packed.poly import Factors, Packed
from ..plan import has_uncertain_sign
from . import small
from .grounds import Integers, Terms
from .ordering import DenseOrder

Factorization = tuple[Any, list[tuple[Terms, int]]]


class RationalAdapter:
    """Over ZZ and QQ. One that `is_small` has only the small path, and raises TooLarge where that declines."""

    def __init__(self, ground: Integers, is_small: bool = False) -> None:
        self.ground, self._is_small = ground, is_small

    def on_small_path(self) -> RationalAdapter:
        return type(self)(self.ground, is_small=True)

    def factor_list(self, nvars: int, terms: Terms) -> Factorization:
        scale, poly = self._pack(nvars, terms)
        content, factors = (small.factor_list if self._is_small else packed_factor_list)(poly)
        if len(factors) > 1:
            factors = sorted(factors, key=lambda pair: (pair[0].degrees()[0], pair[1], DenseOrder(pair[0])))
        return scale * content, [(self.ground.unpack(part), multiplicity) for part, multiplicity in factors]

    def sqf_list(self, nvars: int, terms: Terms) -> Factorization:
        scale, poly = self._pack(nvars, terms)
        content, parts = self._sqf_list(poly)
        coefficient, result = scale * content, list[tuple[Terms, int]]()
        for part, multiplicity in parts:
            unit, normal = self._normalised(part)
            coefficient *= unit**multiplicity
            result.append((normal, multiplicity))
        return coefficient, result

    def cofactors(self, nvars: int, first: Terms, second: Terms) -> tuple[Terms, Terms, Terms]:
        """The gcd of two nonzero polynomials, and each divided by it."""
        (f_scale, f), (g_scale, g) = self._pack(nvars, first), self._pack(nvars, second)
        common, f, g = self._cofactors(f, g)
        unit, normal = self._normalised(common)
        return normal, self.ground.unpack(f, f_scale * unit), self.ground.unpack(g, g_scale * unit)

    def lcm(self, nvars: int, first: Terms, second: Terms) -> Terms:
        (_, f), (_, g) = self._pack(nvars, first), self._pack(nvars, second)
        return self._normalised(f * self._cofactors(f, g)[2])[1]

    def sqf_part(self, nvars: int, terms: Terms) -> Terms:
        _, poly = self._pack(nvars, terms)
        parts = [part for part, _ in self._sqf_list(poly)[1]]
        return self._normalised(product([Packed.constant(nvars, 1, poly.modulus), *parts]))[1]

    def product(self, nvars: int, first: Terms, second: Terms) -> Terms:
        (f_scale, f), (g_scale, g) = self._pack(nvars, first), self._pack(nvars, second)
        return self.ground.unpack(small.product(f, g) if self._is_small else f * g, f_scale * g_scale)

    def quotient(self, nvars: int, first: Terms, second: Terms) -> Terms:
        """Raises InexactDivision if there is a remainder."""
        (f_scale, f), (g_scale, g) = self._pack(nvars, first), self._pack(nvars, second)
        if self.ground.domain.is_Field:
            content, g = g.primitive()
            f_scale /= g_scale * content
        return self.ground.unpack((small.quotient if self._is_small else exact_quotient)(f, g), f_scale)

    def _pack(self, nvars: int, terms: Terms) -> tuple[Any, Packed]:
        return small.pack(self.ground, nvars, terms) if self._is_small else self.ground.pack(nvars, terms)

    def _sqf_list(self, poly: Packed) -> tuple[int, Factors]:
        return (small.sqf_list if self._is_small else packed_sqf_list)(poly)

    def _cofactors(self, f: Packed, g: Packed) -> tuple[Packed, Packed, Packed]:
        if not self._is_small:
            return packed_cofactors(f, g)
        found = small.cofactors(f, g)
        if self.ground.domain.is_ZZ and has_uncertain_sign(found[0], f, g):
            raise small.TooLarge
        return found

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
