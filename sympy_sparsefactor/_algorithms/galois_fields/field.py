"""GF(p^k) inside a field of the kernels, and polynomials over it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from math import ceil, log2
from random import Random
from typing import NamedTuple

from ..._kernels import power_sums, univariate
from ..._kernels.evaluation import Progression, evaluate
from ..._kernels.extension_fields import GeneralExtension, containing_field
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._kernels.terms import TermsView
from ..._polynomials.packed.arithmetic import product
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.limits import SECURITY_BITS
from ..._shared.options import current_options
from ..._steps.images.packed_source import PackedSource
from ..._steps.interpolation.frame import Interpolant


class Poly(NamedTuple):
    """A nonzero polynomial: the monomials of `support`, whose coefficients mean nothing, and an element for each."""

    support: Packed
    elements: Array

    @classmethod
    def from_terms(cls, field: Field, exponents: Array, elements: Array) -> Poly:
        """Build one from distinct exponents in any order. Zero elements are dropped."""
        kept = np.flatnonzero(field.nonzero(elements))
        numbered = Packed.from_terms(exponents[kept], kept + 1)
        ones = np.ones((len(kept), 1), np.uint64)
        support = Packed(numbered.nvars, numbered.bits, numbered.exponent_words, ones, field.characteristic)
        return cls(support, elements[numbered.limbs[:, 0] - 1])

    @classmethod
    def from_interpolant(cls, field: Field, found: Interpolant) -> Poly:
        return cls.from_terms(field, found.exponents - found.exponents.min(axis=0), found.coefficients)

    @property
    def is_constant(self) -> bool:
        return not self.support.extents.high.any()

    @property
    def view(self) -> TermsView:
        f = self.support
        return TermsView(f.nvars, f.bits, f.exponent_words, self.elements.view(np.uint64).reshape(len(f), -1))

    def source(self, own: PackedSource) -> PackedSource:
        """Turn a source of the support into one of this polynomial."""
        own.elements = self.view
        return own

    def shifted(self, vector: Array) -> Poly:
        return Poly(self.support.shifted(vector), self.elements)


Powers = list[tuple[Poly, int]]


class Embedding:
    """GF(p)[a] / (`minimal`) as a subfield of `field`. The coordinates of an element are those in 1, a, a^2, ..."""

    def __init__(self, minimal: tuple[int, ...], field: Field) -> None:
        self.minimal, self.field, self.degree = minimal, field, len(minimal) - 1
        self.order = field.characteristic**self.degree
        if isinstance(field, GeneralExtension) and field.minimal == minimal:
            root = field.y
        else:
            linear = univariate.factor(field, field.elements(minimal), Random(0))[0][0]
            root = field.subtract(field.zeros(1), linear[:1])
        self._powers = field.geometric(root, self.degree).T
        self._from_conjugates = power_sums.vandermonde_inverse(field, self._conjugates(root)[:, 0]).T

    def _conjugates(self, elements: Array) -> Array:
        rows = [elements]
        for _ in range(self.degree - 1):
            rows.append(self.field.power(rows[-1], self.field.characteristic))
        return np.stack(rows)

    def elements(self, coordinates: Array) -> Array:
        """Return the elements for rows of coordinates, which are residues in the field."""
        return self.field.scalar.matmul(self._powers, np.ascontiguousarray(coordinates.T))[0]

    def coordinates(self, elements: Array) -> list[tuple[int, ...]]:
        """Return those of elements of the subfield. Its conjugates are the values of an element at those of a."""
        rows = self.field.scalar.matmul(self._from_conjugates, self._conjugates(elements))
        return list(zip(*map(self.field.integers, rows)))

    def contains(self, elements: Array) -> bool:
        return self.field.power(elements, self.order).tobytes() == elements.tobytes()

    def monic(self, f: Poly) -> Poly:
        return Poly(f.support, self.field.multiply(f.elements, self.field.invert(f.elements[:1])))

    def derivative(self, f: Poly, variable: int) -> Poly | None:
        exponents = f.support.exponents()
        elements = self.field.multiply(f.elements, self.field.elements(exponents[:, variable].tolist()))
        exponents[:, variable] -= 1
        return Poly.from_terms(self.field, exponents, elements) if self.field.nonzero(elements).any() else None

    def pth_root(self, f: Poly) -> Poly:
        p = self.field.characteristic
        return Poly.from_terms(self.field, f.support.exponents() // p, self.field.power(f.elements, self.order // p))

    def product(self, polys: Sequence[Poly]) -> Poly:
        """Multiply exactly, modulo p with a for one more variable."""
        if len(polys) == 1:
            return polys[0]
        flat = product(map(self._flattened, polys[:2]))
        exponents, field = flat.exponents(), self.field
        firsts = np.flatnonzero(np.append(True, (exponents[1:, :-1] != exponents[:-1, :-1]).any(axis=1)))
        root = self._powers[0, 1:2] if self.degree > 1 else field.ones(1)
        terms = field.multiply(field.residues(flat.limbs), field.geometric(root, 2 * self.degree)[exponents[:, -1], 0])
        sums = power_sums.evaluate(field, terms, terms, np.diff(firsts, append=len(terms)), 1)[:, 0]
        return self.product([Poly.from_terms(field, exponents[firsts, :-1], sums), *polys[2:]])

    def _flattened(self, f: Poly) -> Packed:
        powers = np.tile(np.arange(self.degree), len(f.elements))
        exponents = np.column_stack([f.support.exponents().repeat(self.degree, axis=0), powers])
        return Packed.from_terms(exponents, [c for row in self.coordinates(f.elements) for c in row], f.support.modulus)

    def check(self, f: Poly, powers: Powers, rng: Random) -> None:
        """Raise Unlucky unless the powers lie over the subfield, and multiply to a constant times f.

        A wrong product passes with probability under 2^-80, or never with `proof`.
        """
        field, degrees = self.field.scalar, f.support.extents.high
        is_right = all(self.contains(g.elements) for g, _ in powers)
        is_right = is_right and np.array_equal(sum(k * g.support.extents.high for g, k in powers), degrees)
        margin = log2(field.order) - log2(max(int(degrees.sum()), 1))
        if is_right and (current_options().proof or margin < 2):
            found, f = self.monic(self.product([g for g, k in powers for _ in range(k)])), self.monic(f)
            is_right = found.support == f.support and found.elements.tobytes() == f.elements.tobytes()
        elif is_right:
            points = list(
                map(
                    Progression,
                    field.random(ceil(SECURITY_BITS / margin) * len(degrees), rng).reshape(-1, len(degrees)),
                )
            )

            def values(g: Poly) -> Array:
                """Return those of g made monic."""
                view = g.view
                found = np.concatenate([evaluate(field, view, point, in_field=True).ravel() for point in points])
                return field.multiply(found, field.invert(g.elements[:1]))

            found_values = reduce(field.multiply, [field.power(values(g), k) for g, k in powers])
            is_right = values(f).tobytes() == found_values.tobytes()
        if not is_right:
            raise Unlucky("the parts do not multiply to the input")


def embedding(minimal: tuple[int, ...], p: int, least_order: int) -> Embedding:
    """Return an embedding in a field of at least this order. The monic `minimal` starts with its constant term."""
    return _embedding(minimal, containing_field(p, minimal, least_order))


_embedding = lru_cache(maxsize=32)(Embedding)
