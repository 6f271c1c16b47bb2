"""Gcds, quotients and square-free parts over GF(p^k). Each is right up to a constant, or raises Unlucky."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from ..._kernels import polynomials
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._steps.images.packed_source import PackedSource, packed_sources
from ..gcd.decomposition import Operation, interpolate_parts, single_images
from .field import Embedding, Poly, Powers


class Solver:
    """One attempt at a problem, in one embedding. A greater `scale` lets parts grow more before they count as false."""

    def __init__(self, embedding: Embedding, scale: int, rng: Random) -> None:
        self.embedding, self.field, self.scale, self.rng = embedding, embedding.field, scale, rng

    def one(self, like: Poly) -> Poly:
        return Poly(Packed.constant(like.support.nvars, 1, like.support.modulus), self.field.ones(1))

    def sources(self, polys: Sequence[Poly]) -> list[PackedSource]:
        return list(map(Poly.source, polys, packed_sources([f.support for f in polys], self.rng)))

    def _parts(self, sources: Sequence[PackedSource], operation: Operation, degrees: list[int]) -> list[Poly]:
        layout = RowLayout(degrees, [1] * len(degrees))
        found = interpolate_parts(
            sources, operation, layout, self.field, None, lambda state: False, self.scale, self.rng
        )
        if not all(found):
            raise Unlucky("a part is zero")
        return [Poly.from_interpolant(self.field, part) for part in filter(None, found)]

    def quotient(self, f: Poly, powers: Powers) -> Poly:
        """Divide by the product of some powers, without a check. None of them has monomial content."""
        sources = self.sources([f, *[g for g, _ in powers]])

        def divided(field: Field, images: list[Array]) -> list[Array]:
            rest, *divisors = images
            for divisor, (_, k) in zip(divisors, powers):
                rest = polynomials.quotient(field, rest, polynomials.power(field, divisor, k))
            return [rest]

        degree = sources[0].degree - sum(k * source.degree for source, (_, k) in zip(sources[1:], powers))
        if degree < 0:
            raise Unlucky("a divisor is of too high a degree")
        return self._parts(sources, divided, [degree])[0] if degree else self.one(f)

    def cofactors(self, f: Poly, g: Poly) -> list[Poly]:
        """Return the gcd, and each operand divided by it."""
        lows = f.support.extents.low, g.support.extents.low
        common, parts = np.minimum(*lows), self._cofactors(f.shifted(-lows[0]), g.shifted(-lows[1]))
        return list(map(Poly.shifted, parts, [common, lows[0] - common, lows[1] - common]))

    def _cofactors(self, f: Poly, g: Poly) -> list[Poly]:
        """An image's gcd is never of too low a degree in t, so a common divisor of that degree is the greatest."""
        if not (f.support.extents.high * g.support.extents.high).any():
            return [self.one(f), f, g]
        sources = self.sources([f, g])
        if not (degree := len(polynomials.gcd(self.field, *single_images(sources, self.field, self.rng))) - 1):
            return [self.one(f), f, g]
        degrees = [degree, *[source.degree - degree for source in sources]]

        def split(field: Field, images: list[Array]) -> list[Array]:
            common = polynomials.gcd(field, *images)
            return [common, *[polynomials.quotient(field, image, common) for image, k in zip(images, degrees[1:]) if k]]

        found = iter(self._parts(sources, split, list(filter(None, degrees))))
        common, *others = [next(found) if k else self.one(f) for k in degrees]
        for operand, cofactor in zip((f, g), others):
            self.embedding.check(operand, [(common, 1), (cofactor, 1)], self.rng)
        return [common, *others]

    def squarefree_parts(self, f: Poly) -> Powers:
        """Return coprime square-free parts, by Musser's steps in each variable and p-th roots (Gianni and Trager 1996).

        Every factor of a part is separable in one and the same variable.
        """
        parts, multiplier = Powers(), 1
        while not f.is_constant:
            for variable in np.argsort(f.support.extents.high).tolist():
                if (derivative := self.embedding.derivative(f, variable)) is None:
                    continue
                (f, pending, _), k = self.cofactors(f, derivative), multiplier
                while not pending.is_constant:
                    pending, part, f = self.cofactors(pending, f)
                    parts += [(part, k)] * (not part.is_constant)
                    k += multiplier
            if not f.is_constant:
                f, multiplier = self.embedding.pth_root(f), multiplier * self.field.characteristic
        return parts
