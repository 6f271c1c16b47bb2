"""Lifting in a main variable and one other, where a single section is the source itself.

The factors are then the primitive parts of one lift (von zur Gathen and Gerhard, Modern Computer Algebra, 16.6), so the
leading coefficient is neither factored nor distributed.
"""

from __future__ import annotations

from random import Random

from ..._kernels import polynomials
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..images.source import Source
from ..interpolation.frame import Frame, Interpolants
from ..splitting.leading_coefficients import section_factors
from ..splitting.splitting import Splitting


def lift(
    source: Source, splitting: Splitting, known: Interpolants | None, bound_scale: int, rng: Random
) -> Interpolants:
    """Return the factors of a source with a main variable, as `chooser.Algorithm` describes."""
    field, layout, frame, terms, degree = splitting.field, splitting.layout, Frame([source]), [], 0
    (variable,) = frame.free
    factors = section_factors(source, splitting, np.identity(len(source.degrees), np.int64)[variable], rng)
    for factor, start, multiplicity in zip(factors, layout.starts, layout.multiplicities):
        lead = polynomials.trimmed(field, factor[:, -1])
        rows, powers = field.nonzero(factor.T).nonzero()
        degree += multiplicity * powers.max()
        values = field.multiply(factor[powers, rows], field.invert(lead[-1:]))
        terms.append((rows + start, powers + (frame.origin[variable] + 1 - len(lead)), values))
    if degree != source.degrees[variable]:
        raise Unlucky("the factors of an image do not lift")
    rows, powers, values = map(np.concatenate, zip(*terms))
    exponents = np.zeros((len(rows), len(source.degrees)), np.int64)
    exponents[:, variable] = powers
    return frame.assemble(field, splitting.point, layout, rows, exponents, values)
