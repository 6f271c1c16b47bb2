"""Multivariate p-adic lifting on a known support: Monagan and Tuncer (CASC 2018)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

import numpy as np

from .._errors import InexactDivision, Unlucky
from .._images.packed_source import PackedSource
from .._interpolation.frame import Frame, Lifted
from .._kernels import power_sums
from .._kernels.evaluation import Progression, evaluate, term_values
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._lifting.diophantine import solve_on_support
from .._packed.arithmetic import product
from .._packed.poly import Packed


def lift_digits(
    source: PackedSource, field: Field, stack: Stack, lifts: Sequence[Lifted], rng: Random
) -> Iterator[tuple[list[Packed], int]]:
    """The factors modulo p^2, p^3, ..., as integer polynomials that are monic in t, with the modulus."""
    frame, p, f = Frame([source]), field.characteristic, source.poly
    digits = np.concatenate([lifted.digits for lifted in lifts])
    rows = np.concatenate([frame.rows_of(lifted.digits, stack, index) for index, lifted in enumerate(lifts)])
    lengths = np.bincount(rows, minlength=stack.rows)
    steps = range(int(lengths.max()))

    # The progression starts at a random point. Values there are relative to that of the leading monomial.
    progression = Progression(*field.random((2, f.nvars), rng))
    monomials, nodes = term_values(field, digits, progression, divisor=len(digits) - 1)
    values = field.multiply(monomials, np.concatenate([lifted.coefficients for lifted in lifts]))
    factor_images = power_sums.evaluate(field, values, nodes, lengths, len(steps))
    images = evaluate(field, f.view, progression, source.rows, steps=steps)[0]
    over_lead, over_monomials = field.invert(images[-1:]), field.invert(monomials)
    images = field.multiply(images, over_lead)

    exponents = [lifted.digits - lifted.digits.min(axis=0) for lifted in lifts]
    cuts = np.cumsum([len(lifted.digits) for lifted in lifts])[:-1]
    factors = [Packed.from_terms(e, field.integers(lifted.coefficients)) for e, lifted in zip(exponents, lifts)]
    modulus, lead = p, source.lead_coefficient
    while True:
        powers = [factor**k for factor, k in zip(factors, stack.multiplicities.tolist())]
        try:
            error = (f - product([powers[0].scaled(lead), *powers[1:]])).divided(modulus)
            error_images = evaluate(field, error.view, progression, source.rows, steps=steps)[0]
        except (InexactDivision, OverflowError):
            raise Unlucky("a factor has a term that vanishes modulo p") from None
        error_images = field.multiply(error_images, over_lead)
        changes, _ = solve_on_support(field, images, error_images, factor_images, stack, nodes, lengths, rng)
        parts = np.split(field.multiply(changes, over_monomials).view(np.int64), cuts)
        factors = [
            factor + Packed.from_terms(e, change).scaled(modulus)
            for factor, e, change in zip(factors, exponents, parts)
        ]
        modulus *= p
        yield factors, modulus
