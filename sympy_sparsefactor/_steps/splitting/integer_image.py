"""Splitting an image over the integers.

It costs more than an image modulo a prime, but it keeps together the conjugates that such an image separates, and it
gives matching factors modulo any number of primes.
"""

from __future__ import annotations

from random import Random

import gmpy2

from ..._kernels import polynomials
from ..._kernels.field import Field
from ..._polynomials.dense.arithmetic import Dense
from ..._polynomials.dense.factor import factor_list
from ..._shared.errors import Unlucky
from ..._shared.phases import phase
from ..images.source import Source
from .splitting import Splitting


class IntegerImage:
    """The irreducible factors of the image at a point of distinct random primes of about `bits` bits.

    No monomial is then a perfect power unless it is one already, which is the usual reason why an image splits further.
    """

    @phase("split")
    def __init__(self, source: Source, bits: int, rng: Random) -> None:
        bits = min(bits + len(source.degrees).bit_length(), 62)  # a coordinate is one word
        distinct: dict[int, None] = {}
        while len(distinct) < len(source.degrees):
            distinct[int(gmpy2.next_prime(rng.getrandbits(bits)))] = None
        self.point = list(distinct)
        image = source.integer_image(self.point, rng)
        if not image[0] or not image[-1]:
            raise Unlucky("the image has lost a coefficient at its end")
        self.factors = self._factored(source, image, rng)

    def _factored(self, source: Source, image: list[int], rng: Random) -> list[tuple[Dense, int]]:
        return factor_list(image)[1]

    def modulo(self, field: Field) -> Splitting:
        factors = [(polynomials.monic(field, field.elements(factor)), k) for factor, k in self.factors]
        return Splitting(field, field.elements(self.point), factors, [True] * len(factors))
