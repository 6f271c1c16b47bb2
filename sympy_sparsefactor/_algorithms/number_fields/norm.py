"""Telling which factors modulo a prime belong together, by the norm of a univariate image."""

from __future__ import annotations

from itertools import dropwhile
from operator import not_
from random import Random

import gmpy2

from ..._kernels import polynomials
from ..._kernels.field import prime_field
from ..._kernels.native import Array
from ..._polynomials.dense.arithmetic import Dense
from ..._polynomials.dense.factor import factor_list
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.limits import check_image
from ..._steps.images.packed_source import packed_sources
from ..elimination.resultants import resultant
from .field import NumberField, Poly
from .places import Place


class Norm:
    """The irreducible `factors` over ZZ of the norm of f(a (t / (θ + s))^w), for a square-free `f`.

    The weights w are regularizing, so every factor of `f` has an image of positive degree. A square-free norm has one
    factor for each irreducible factor of the image (Trager, Algebraic factoring and rational function integration),
    and at most points a the image has no more factors than `f`.
    """

    def __init__(self, field: NumberField, f: Poly, attempt: int, rng: Random) -> None:
        (source,) = packed_sources([f.support], rng)
        check_image(source.degree * field.degree)
        self._weights, self._twist = source.weights, field.theta + rng.randint(2, 3 + 4 * attempt) * field.one
        self._point = np.ones(f.support.nvars, object)
        # Scaling t would absorb the value of one weighted variable. Distinct primes make no monomial a perfect power.
        value = 1
        for variable in np.delete(np.arange(f.support.nvars), abs(self._weights).argmax()):
            self._point[variable] = value = int(gmpy2.next_prime(value + rng.getrandbits(2 + 2 * attempt)))
        image, power, twist = self._image(f.support, f.rows), field.one, field.matrix(self._twist)
        for row in image[::-1]:
            row[:], power = row @ field.matrix(power), power @ twist
        powers = factor_list(_norm(field, image))[1]
        if not image[0].any() or any(multiplicity > 1 for _, multiplicity in powers):
            raise Unlucky("the norm is not square-free")
        self.factors = [factor for factor, _ in powers]

    def _image(self, support: Packed, rows: Array) -> Array:
        exponents = support.exponents()
        degrees = exponents @ self._weights
        image = np.zeros((np.ptp(degrees) + 1, rows.shape[1]), object)
        np.add.at(image, degrees - degrees.min(), rows * (self._point**exponents).prod(axis=1)[:, None])
        return image

    def groups(self, place: Place, modular: list[Packed]) -> list[list[Packed]]:
        """For each factor of the norm, those factors of the image of `f` that go with it."""
        residues = prime_field(place.p).scalar
        factors = [residues.elements(factor) for factor in self.factors]
        twist = residues.elements([self._twist @ place.powers])
        groups: list[list[Packed]] = [[] for _ in factors]
        for g in modular:
            image = residues.elements(self._image(g, np.array(g.coefficients(), object)[:, None])[:, 0])
            image = residues.multiply(image, residues.geometric(twist, len(image))[::-1, 0])
            met = [group for group, h in zip(groups, factors) if len(polynomials.gcd(residues, image, h)) > 1]
            if len(met) != 1:
                raise Unlucky("the univariate image has more factors than the input")
            met[0].append(g)
        if not all(groups):
            raise Unlucky("the norm has lost a factor modulo the prime")
        return groups


def _norm(field: NumberField, image: Array) -> Dense:
    """Return the resultant in θ of the minimal polynomial and the image, up to a constant."""
    powers = np.arange(len(image))[:, None]
    columns = list(dropwhile(not_, [Packed.from_terms(powers, column) for column in image.T[::-1].tolist()]))
    minimal = [Packed.constant(1, c) for c in field.minimal[::-1]]
    terms = (resultant(minimal, columns) if len(columns) > 1 else columns[0] ** field.degree).to_dict()
    return [terms.get((k,), 0) for k in range(max(terms)[0] + 1)]
