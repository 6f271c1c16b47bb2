"""Multivariate p-adic lifting on a known support: Monagan and Tuncer (CASC 2018)."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from ..._kernels import power_sums
from ..._kernels.evaluation import Progression, evaluate, term_values
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._polynomials.dense.remainders import Residues
from ..._polynomials.packed.arithmetic import product
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import InexactDivision, Unlucky
from ..images.main_variable import CorrectedSource
from ..images.packed_source import PackedSource
from ..interpolation.frame import Frame, Interpolant
from ..lifting.diophantine import solve_on_support


def lift_padically(
    source: PackedSource, field: Field, layout: RowLayout, lifts: Sequence[Interpolant], rng: Random
) -> Iterator[Residues]:
    """The coefficients of the factors modulo p^2, p^3, ..., from their `lifts` modulo p, whose leading terms are 1.

    From p^k, the changes s_i solve sum_i e_i s_i F / f_i = (F - the product of the f_i^e_i) / p^k modulo p. They
    have no monomials but those of the lifts, so a few images and a Vandermonde solve give them.
    """
    frame, p, f = Frame([source]), field.characteristic, source.poly
    exponents = np.concatenate([lifted.exponents for lifted in lifts])
    rows = np.concatenate([frame.rows_of(lifted.exponents, layout, index) for index, lifted in enumerate(lifts)])
    lengths = np.bincount(rows, minlength=layout.rows)
    steps = range(int(lengths.max()))

    # The progression starts at a random point. Values there are relative to that of the leading monomial.
    progression = Progression(*field.random((2, f.nvars), rng))
    monomials, nodes = term_values(field, exponents, progression, divisor=len(exponents) - 1)
    values = field.multiply(monomials, np.concatenate([lifted.coefficients for lifted in lifts]))
    factor_images = power_sums.evaluate(field, values, nodes, lengths, len(steps))
    images = evaluate(field, f.view, progression, source.rows, steps=steps)[0]
    lead_term = evaluate(field, f.take([source.lead_index]).view, progression, steps=steps)[0]
    over_lead, over_monomials = field.invert(lead_term), field.invert(monomials)
    images = field.multiply(images, over_lead)

    supports = [lifted.exponents - lifted.exponents.min(axis=0) for lifted in lifts]
    cuts = np.cumsum([len(lifted.exponents) for lifted in lifts])[:-1]
    factors = [Packed.from_terms(e, field.integers(lifted.coefficients)) for e, lifted in zip(supports, lifts)]
    modulus, lead = p, source.lead_coefficient
    while True:
        if isinstance(source, CorrectedSource):
            digits = [_lead_digit(of_factor, e[-1], modulus, p) for of_factor, e in zip(source.leads, supports)]
            factors = [factor + digit.scaled(modulus) for factor, digit in zip(factors, digits)]
        powers = [factor**k for factor, k in zip(factors, layout.multiplicities.tolist())]
        try:
            error = (f - product([powers[0].scaled(lead), *powers[1:]])).divided(modulus)
            error_images = evaluate(field, error.view, progression, source.rows, steps=steps)[0]
        except (InexactDivision, OverflowError):
            raise Unlucky("a factor has a term that vanishes modulo p") from None
        error_images = field.multiply(error_images, over_lead)
        changes, _ = solve_on_support(field, images, error_images, factor_images, layout, nodes, lengths, rng)
        parts = np.split(field.multiply(changes, over_monomials).view(np.int64), cuts)
        factors = [
            factor + Packed.from_terms(e, change).scaled(modulus) for factor, e, change in zip(factors, supports, parts)
        ]
        modulus *= p
        yield [[c % modulus for c in factor.coefficients()] for factor in factors], modulus


def _lead_digit(lead: PackedSource, exponents: Array, modulus: int, p: int) -> Packed:
    """The next p-adic digit of a known leading coefficient, over its first term and times a monomial."""
    inverse = pow(lead.lead_coefficient, -1, modulus * p)
    digits = [c * inverse % (modulus * p) // modulus for c in lead.poly.coefficients()]
    return Packed.from_terms(lead.poly.exponents() + (exponents - lead.lead), digits)
