"""Interpolating a black box that has fewer terms than its dense images would (Ben-Or and Tiwari 1988)."""

from __future__ import annotations

from fractions import Fraction
from math import prod
from random import Random

from ..._kernels import power_sums
from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.phases import phase
from .boxes import Grid
from .rationals import rationals
from .survey import Survey

# Each prime costs a solve that is quadratic in the terms.
_MOST_TERMS = 2**14


@phase("interpolate")
def few_terms(survey: Survey, exponents: list[Array], rng: Random) -> tuple[Fraction, Packed] | None:
    """A number and a polynomial whose product is likely to be the box's, given the exponents of each variable."""
    monomials = survey.monomials(exponents, _worthwhile_terms(exponents))
    if monomials is None:
        return None

    def modulo(field: Field) -> Array:
        start, ratios = field.random((2, survey.nvars), rng)
        firsts, nodes = term_values(field, monomials, Progression(start, ratios))
        values = survey.prober.values(field, Grid.line(start, ratios, range(len(nodes))))
        values_at_start = power_sums.solve_vandermonde(field, nodes, np.array([len(nodes)]), values[None])
        return field.multiply(values_at_start[:, 0], field.invert(firsts))

    numerators, denominator = rationals(modulo, survey.prober.box.most_bits, rng)
    if not all(numerators):
        raise Unlucky("a coefficient vanishes modulo the prime")
    return Fraction(1, denominator), Packed.from_terms(monomials, numerators)


def _worthwhile_terms(exponents: list[Array]) -> int:
    """Those of an image in one variable, or in two if the exponents have gaps, which lifting has to fill with zeros."""
    spans, counts = [int(found[-1] - found[0]) + 1 for found in exponents], list(map(len, exponents))
    if all(span <= 4 * count + 8 for span, count in zip(spans, counts)):
        return max(counts)
    return max(*counts, min(prod(sorted(spans)[-2:]) + max(spans) ** 2, _MOST_TERMS))
