"""Polynomials whose exponents lie on a line, which are univariate in one Laurent monomial."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any

import numpy as np

from .._allowance import expect
from .._dense import factor, gcd
from .._kernels import polynomials, univariate
from .._kernels.field import prime_field
from .._kernels.native import Array
from .._lifting import costs
from .._limits import check_image
from .._packed.poly import Factors, Packed
from .._phases import phase


def to_dense(f: Packed, direction: Array) -> list[int]:
    """The coefficients of `f` in x^direction, from the lowest that is not zero."""
    variable = int(abs(direction).argmax())
    steps = f.exponents_of(variable) * np.sign(direction[variable])
    powers = (steps - steps.min()) // abs(direction[variable])
    check_image(int(powers.max()))
    expect(costs.DENSE_TERM * int(powers.max()))
    dense = [0] * (int(powers.max()) + 1)
    for power, coefficient in zip(powers.tolist(), f.coefficients()):
        dense[power] = coefficient
    return dense


def from_dense(dense: Sequence[Any], direction: Array, modulus: int) -> Packed:
    """The primitive polynomial without monomial content that has these coefficients in x^direction, up to a unit."""
    powers = [power for power, coefficient in enumerate(dense) if coefficient]
    exponents = np.outer(powers, direction)
    return Packed.from_terms(exponents - exponents.min(axis=0), [dense[k] for k in powers], modulus).primitive()[1]


@phase("univariate")
def factor_on_line(f: Packed, direction: Array, rng: Random) -> Factors:
    dense = to_dense(f, direction)
    expect(costs.dense_factorization(len(dense) - 1, f.height_bits))
    if f.modulus:
        field = prime_field(f.modulus)
        factors = [(field.integers(g), k) for g, k in univariate.factor(field, field.elements(dense), rng)]
    else:
        factors = factor.factor_list(dense)[1]
    return [(from_dense(g, direction, f.modulus), k) for g, k in factors]


@phase("univariate")
def squarefree_on_line(f: Packed, direction: Array) -> Factors:
    dense = to_dense(f, direction)
    if f.modulus:
        field = prime_field(f.modulus)
        parts = [(field.integers(g), k) for g, k in polynomials.squarefree(field, field.elements(dense))]
    else:
        parts = gcd.sqf_list(dense)[1]
    return [(from_dense(g, direction, f.modulus), k) for g, k in parts]


@phase("univariate")
def cofactors_on_line(f: Packed, g: Packed, direction: Array) -> tuple[Packed, Packed, Packed]:
    dense = to_dense(f, direction), to_dense(g, direction)
    expect(costs.dense_gcd([len(a) - 1 for a in dense]))
    if f.modulus:
        field = prime_field(f.modulus)
        images = [field.elements(coefficients) for coefficients in dense]
        common = polynomials.gcd(field, *images)
        parts = [field.integers(part) for part in (common, *(polynomials.quotient(field, a, common) for a in images))]
    else:
        parts = list(gcd.cofactors(*dense))
    h, a, b = (from_dense(part, direction, f.modulus) for part in parts)
    return h, a, b
