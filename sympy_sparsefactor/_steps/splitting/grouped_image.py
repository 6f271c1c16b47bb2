"""Splitting an integer image of high degree in groups, by the first variable that each factor has.

A factor without some variable keeps its image when that variable moves, so a gcd modulo a prime sets such factors
apart. Determinants such as Vandermonde's and Cauchy's have hundreds of them, which are slow to recombine all at once.
"""

from __future__ import annotations

from random import Random

from ..._kernels import polynomials, primes
from ..._kernels.evaluation import Progression
from ..._polynomials.dense.arithmetic import Dense
from ..._polynomials.dense.factor import factor_list
from ..._polynomials.dense.gcd import sqf_list
from ..._polynomials.dense.recombine import recombine
from ..images.source import Source
from .integer_image import IntegerImage

# Below this, the whole image is factored sooner than one more is taken for each variable.
_LEAST_DEGREE = 64
_ANY_DEGREE = -1


class GroupedImage(IntegerImage):
    def _factored(self, source: Source, image: list[int], rng: Random) -> list[tuple[Dense, int]]:
        if source.degree < _LEAST_DEGREE:
            return super()._factored(source, image, rng)
        field, moved = primes.checking_field(rng), []
        for variable in source.degrees.nonzero()[0]:
            point = field.elements(self.point)
            point[variable] = field.random(1, rng)[0]
            moved.append(source.images(field, Progression(point))[0, :, 0])
        factors = []
        for part, k in sqf_list(image)[1]:
            rest, groups = polynomials.monic(field, field.elements(part)), []
            for other in moved:
                if len(kept := polynomials.gcd(field, rest, other)) < len(rest):
                    groups.append(field.integers(polynomials.quotient(field.scalar, rest, kept)))
                    rest = kept
            # A rest is left only by chance, and the exact divisions in `recombine` make any chance harmless.
            groups += [field.integers(rest)] * (len(rest) > 1)
            pieces = recombine(part, groups, field.characteristic, _ANY_DEGREE) if len(groups) > 1 else [part]
            factors += [(factor, k) for piece in pieces for factor, _ in factor_list(piece)[1]]
        return factors
