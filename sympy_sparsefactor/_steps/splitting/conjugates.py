"""Regrouping the factors over an extension of GF(p) into those over a subfield."""

from __future__ import annotations

from math import ceil, log2
from random import Random

from ..._kernels import polynomials, power_sums
from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Conjugates, Unlucky
from ..._shared.limits import SECURITY_BITS
from ..images.source import Source
from ..interpolation.frame import Frame, Interpolant, Interpolants
from .splitting import Splitting


def reject_conjugates(source: Source, splitting: Splitting, lifts: Interpolants, rng: Random, order: int = 0) -> None:
    """Raise `Conjugates` with the orbits under Frobenius' map, unless all lifts lie over GF(order or p)."""
    if (order := order or splitting.field.characteristic) == splitting.field.order:
        return
    field, frame = splitting.field, Frame([source])
    places = {factor.tobytes(): index for index, factor in enumerate(splitting.layout.split(splitting.factors))}
    orbits: dict[int, list[int]] = {}
    for index, lifted in enumerate(lifts):
        if lifted is None or index in orbits or (field.power(lifted.coefficients, order) == lifted.coefficients).all():
            continue
        _confirm_divisor(source, field, frame, lifted, rng)
        orbit: list[int] = []
        while index not in orbit:
            lifted = lifted._replace(coefficients=field.power(lifted.coefficients, order))
            place = places.get(_image(field, frame, lifted, splitting.point).tobytes())
            if place is None or place in orbit or place in orbits:
                raise Unlucky("a conjugate of a factor is not among the factors")
            orbit.append(place)
        orbits.update(dict.fromkeys(orbit, orbit))
    if orbits:
        raise Conjugates([group for index in range(len(lifts)) if index == (group := orbits.get(index, [index]))[0]])


def _image(field: Field, frame: Frame, lifted: Interpolant, point: Array) -> Array:
    values, _ = term_values(field, lifted.exponents, Progression(point), lifted.coefficients, len(lifted.exponents) - 1)
    powers = lifted.exponents @ frame.weights
    image = power_sums.evaluate(field, values, values, np.bincount(powers - powers[0]), 1).ravel()
    return polynomials.monic(field, image)


def _confirm_divisor(source: Source, field: Field, frame: Frame, lifted: Interpolant, rng: Random) -> None:
    """The final check never sees this factor, but its orbit is only irreducible if it is a true one."""
    remainder_degree = (source.degree + 1) * int(source.degrees.sum())
    margin = log2(field.order / remainder_degree)
    if margin < 2:
        raise Unlucky("the field is too small for the degrees")
    for _ in range(ceil(SECURITY_BITS / margin)):
        point = field.random(len(source.degrees), rng)
        image = source.images(field, Progression(point)).ravel()[: source.degree + 1]
        if len(polynomials.divide(field, image, _image(field, frame, lifted, point))[1]):
            raise Unlucky("a lift is not a factor")
