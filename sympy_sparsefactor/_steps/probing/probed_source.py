"""Images of a black box, by probes and interpolation (Chen and Monagan 2023, section 2)."""

from __future__ import annotations

from fractions import Fraction
from math import prod
from random import Random

from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..._shared.limits import check_image
from ..._shared.phases import phase
from ..images.source import Columns
from .boxes import Grid
from .rationals import rationals
from .shape import Shape
from .survey import Survey, separated


class ProbedSource:
    """The `Source` of a box's polynomial over its monomial content. Its columns must be the powers of one variable.

    An image takes one probe for each of its coefficients that can be nonzero, but for the leading one. If the
    polynomial is homogeneous, the variable that would cost most to lift is held at 1, and `restored` puts it back.
    """

    modulus = 0

    def __init__(self, survey: Survey, shape: Shape, rng: Random) -> None:
        self._survey, self._prober, self._shape, self._rng = survey, survey.prober, shape, rng
        self.degrees, self.lead, self.weights = shape.high - shape.low, shape.lead - shape.low, shape.weights
        self.degree, self.size = int(shape.degrees[-1] - shape.degrees[0]), len(shape.degrees)
        self._held = np.zeros(survey.nvars, bool)
        if shape.homogeneous:
            held = int(np.argmax(self.degrees * (1 + (self.weights == 0))))
            self._held[held] = True
            self.weights = (self.weights - self.weights[held]) * (self.degrees > 0)
            self.degrees[held] = self.lead[held] = 0
        self._pairs: dict[int, tuple[Array, Array]] = {}
        (numerator,), denominator = rationals(self._lead_modulo, self._prober.box.most_bits, rng)
        self.lead_coefficient = Fraction(numerator, denominator)
        if not numerator:
            raise Unlucky("the leading coefficient vanishes modulo the prime")

    @phase("interpolate")
    def images(
        self, field: Field, progression: Progression, columns: Columns | None = None, steps: range = range(1)
    ) -> Array:
        shape, radix, least = self._shape, self.degree + 1, int(self._shape.degrees[0])
        weights, degrees, exponents = shape.weights, shape.degrees, np.zeros_like(shape.degrees)
        places = exponents
        if columns is not None:
            (variable,) = columns.weights.nonzero()[0].tolist()
            degrees, exponents = self._pairs_with(variable)
            weights = weights + radix * columns.weights
            places = (exponents - shape.lead[variable] - columns.low) % columns.size
        start = np.where(self._held, field.ones(1), progression.start)
        ratios = field.ones(len(start))
        if progression.ratios is not None:
            ratios = np.where(self._held, ratios, progression.ratios)
        lower = degrees < shape.degrees[-1]
        images = field.zeros((1 if columns is None else columns.size, radix, len(steps)))
        images[places[~lower], self.degree] = 1
        grid = Grid(start, ratios, steps, self._rng.randrange(2, field.order), weights, range(int(lower.sum())))
        # Over the leading term, the powers of the base are relative to it, and its own share of each value is 1.
        values = self._prober.values(field, grid, always_send=columns is not None)
        values = field.subtract(field.multiply(values, self._inverse_leads(field, grid)), field.ones(1))
        relative = (degrees + radix * exponents)[lower] - int(weights @ shape.lead)
        images[places[lower], degrees[lower] - least] = separated(field, grid.base, relative, values)
        return images

    def integer_image(self, point: list[int], rng: Random) -> list[int]:
        check_image(int(self.degrees.max()))
        lead = self.lead_coefficient.numerator * prod(map(pow, point, self.lead.tolist()))

        def modulo(field: Field) -> Array:
            image = self.images(field, Progression(field.elements(point)))[0, :, 0]
            return field.multiply(image, field.elements([lead]))

        most_bits = self._prober.box.most_bits + max(point).bit_length() * int(self.degrees.sum())
        return rationals(modulo, most_bits, rng)[0]

    def restored(self, factor: Packed) -> Packed:
        """The box's primitive factor, from the source's."""
        if not self._held.any():
            return factor
        exponents = factor.exponents()
        totals = exponents.sum(axis=1, keepdims=True)
        exponents[:, self._held] = totals.max() - totals
        return Packed.from_terms(exponents, factor.limbs).primitive()[1]

    def _pairs_with(self, variable: int) -> tuple[Array, Array]:
        if variable not in self._pairs:
            low, high, weights, _, degrees, _ = self._shape
            self._pairs[variable] = self._survey.pairs(
                weights, degrees, variable, int(low[variable]), int(high[variable])
            )
        return self._pairs[variable]

    def _inverse_leads(self, field: Field, grid: Grid) -> Array:
        """[turns, steps]: one over the leading term."""
        lead, c = self._shape.lead, self.lead_coefficient  # gmpy2's as_integer_ratio leaks
        coefficient = field.multiply(field.elements([c.numerator]), field.invert(field.elements([c.denominator])))
        first, ratio = term_values(field, lead[None], Progression(grid.first_point(field), grid.ratios), coefficient)
        along = field.geometric(field.invert(ratio), len(grid.steps), field.invert(first))
        return field.multiply(grid.turned(field, -(lead[None] @ grid.weights)), along.T)

    def _lead_modulo(self, field: Field) -> Array:
        shape, point, base = self._shape, field.random(len(self.lead), self._rng), self._rng.randrange(2, field.order)
        grid = Grid(point, point, range(1), base, shape.weights, range(len(shape.degrees)))
        monomial, _ = term_values(field, shape.lead[None], Progression(point, point))
        term = separated(field, base, shape.degrees, self._prober.values(field, grid))[-1]
        return field.multiply(term, field.invert(monomial))
