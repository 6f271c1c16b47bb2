"""Which weighted degrees occur in a black box's polynomial, and the values of its part of each degree.

Along x = point * g^(k weights), the terms of one weighted degree e add up to a multiple of (g^e)^k. So the probes are
sums of powers: Prony's method finds the degrees, and a Vandermonde system then separates the parts at any other point.
"""

from __future__ import annotations

from random import Random

from ..._kernels import power_sums, primes
from ..._kernels.field import Field
from ..._kernels.logarithms import logarithm_base
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import NotPolynomial, Unlucky
from ..._shared.limits import MAX_EXPONENT, MAX_IMAGE_COEFFICIENTS, MAX_IMAGE_DEGREE, MAX_PROBED_POWERS, check_image
from ..._shared.phases import phase
from ..._shared.progress import counted
from .boxes import Grid, powers
from .prober import Prober

_FIRST_COUNT = 4
# From this many probes on, the quadratic search for a recurrence begins to cost more than the probes that it may save.
_LONG_COUNT = 128


def separated(field: Field, base: int, degrees: Array, values: Array) -> Array:
    """[degrees, steps]: the parts of those degrees, from their sums values[turns, steps] at as many turns."""
    return power_sums.solve_vandermonde(field, powers(field, base, degrees), np.array([len(degrees)]), values.T[None])


class Survey:
    """Questions about a nonzero polynomial, answered at random points modulo one prime, and so very likely rightly."""

    def __init__(self, prober: Prober, rng: Random) -> None:
        self.prober, self.nvars, self._rng = prober, prober.box.nvars, rng
        self.field = primes.lifting_field(rng)
        self._logarithms = logarithm_base(self.field)
        self._base = int(self._logarithms.base[0])

    def unit(self, variable: int) -> Array:
        return (np.arange(self.nvars) == variable).astype(np.int64)

    @phase("degrees")
    def exponents(self) -> list[Array]:
        """The rising exponents that each variable has. This is where a probe that is no polynomial is found out."""
        return [self._exponents_of(variable) for variable in counted(range(self.nvars), "degrees", "variables")]

    def monomials(self, exponents: list[Array], most: int) -> Array | None:
        """[terms, nvars]: all of them, unless there are over `most`. The `exponents` are those of each variable."""
        field, (start, ratios) = self.field, self.field.random((2, self.nvars), self._rng)
        values, nodes = self._sums(start, ratios, 2 * most + 2)
        if nodes is None:
            return None
        lengths, monomials = np.array([len(nodes)]), np.tile([found[0] for found in exponents], (len(nodes), 1))
        inverses = field.invert(power_sums.solve_vandermonde(field, nodes, lengths, values[None]))
        for variable in (v for v, found in enumerate(exponents) if len(found) > 1):
            grid = Grid(start, ratios, range(len(nodes)), self._base, self.unit(variable), range(1, 2))
            scaled = power_sums.solve_vandermonde(field, nodes, lengths, self.prober.values(field, grid)[None])
            monomials[:, variable] = self._logarithms.logarithms(field.multiply(scaled, inverses))[:, 0]
            if not np.isin(monomials[:, variable], exponents[variable]).all():
                raise Unlucky("the exponents at two points disagree")
        return monomials

    def _exponents_of(self, variable: int) -> Array:
        bound = self.prober.box.degree_bounds[variable]
        exponents = self._degrees(self.unit(variable), 0, MAX_EXPONENT if bound is None else bound, MAX_IMAGE_DEGREE)
        if exponents[0] < 0 or exponents[-1] > MAX_EXPONENT:
            raise NotPolynomial(f"its exponents in variable {variable} are negative, or above {MAX_EXPONENT:,}")
        if bound is not None and exponents[-1] > bound:
            raise NotPolynomial(f"its values in variable {variable} fit none of degree at most {bound}")
        return exponents

    def degrees(self, weights: Array, low: int, high: int) -> Array:
        """The rising weighted degrees that occur, which are known to lie between `low` and `high`."""
        degrees = self._degrees(weights, low, high, MAX_IMAGE_COEFFICIENTS)
        if degrees[0] < low or degrees[-1] > high:
            raise Unlucky("the degrees at two points disagree")
        return degrees

    def pairs(self, weights: Array, degrees: Array, variable: int, low: int, high: int) -> tuple[Array, Array]:
        """Which of the `degrees` under `weights` go with which exponents of a variable, from `low` to `high`."""
        least, radix = int(degrees[0]), int(degrees[-1] - degrees[0]) + 1
        check_image(radix - 1, radix * (high - low + 1))
        found = self.degrees(weights + radix * self.unit(variable), least + radix * low, least + radix * (high + 1) - 1)
        exponents, rises = np.divmod(found - least, radix)
        return rises + least, exponents

    def growth(self, weights: Array, degrees: Array, ratios: Array) -> tuple[Array, Array]:
        """For each part, whether its values along a progression are geometric, and its first two values [parts, 2].

        They are when the part is one monomial in the variables that move, times a polynomial in the others.
        """
        field = self.field
        grid = Grid(field.random(self.nvars, self._rng), ratios, range(3), self._base, weights, range(len(degrees)))
        first, second, third = separated(field, self._base, degrees, self.prober.values(field, grid)).T
        return field.multiply(first, third) == field.multiply(second, second), np.stack([first, second], axis=1)

    def single_terms(self, weights: Array, degrees: Array) -> Array:
        """For each part, whether it is one term."""
        return self.growth(weights, degrees, self.field.random(self.nvars, self._rng))[0]

    def top_exponent(self, weights: Array, degrees: Array, variable: int) -> int | None:
        """A variable's exponent in the heaviest part, unless it has several there."""
        geometric, values = self.growth(weights, degrees, powers(self.field, self._base, self.unit(variable)))
        if not geometric[-1]:
            return None
        return int(
            self._logarithms.logarithms(self.field.multiply(values[-1, 1:], self.field.invert(values[-1, :1])))[0]
        )

    def _degrees(self, weights: Array, low: int, high: int, widest: int) -> Array:
        """By a recurrence, or in a range within `widest` by a probe for each degree and one to catch any other."""
        field, dense = self.field, high - low + 2
        start, ratios = field.random(self.nvars, self._rng), powers(field, self._base, weights)
        values, nodes = self._sums(start, ratios, min(dense, 2 * MAX_PROBED_POWERS + 2))
        if nodes is not None:
            found = self._logarithms.logarithms(nodes)
            return np.sort(np.where(2 * found < field.order, found, found - (field.order - 1)))
        if high - low > widest:
            raise NotPolynomial(
                f"its values fit none with at most {MAX_PROBED_POWERS:,} different powers of a variable"
            )
        values, candidates = self._extended(values, start, ratios, dense), np.arange(low, high + 2)
        return candidates[separated(field, self._base, candidates, values.T)[:, 0] != 0]

    def _sums(self, start: Array, ratios: Array, most: int) -> tuple[Array, Array | None]:
        """At most `most` values [1, steps] along a progression, and their nodes if a recurrence settles by then."""
        values, count = self.field.empty((1, 0)), _FIRST_COUNT
        while values.size < most:
            values = self._extended(values, start, ratios, min(count, most))
            if not values.any():
                raise Unlucky("the polynomial vanishes modulo the prime")
            lengths, recurrences = power_sums.recurrences(self.field, values)
            if 2 * lengths[0] < values.size:
                return values, power_sums.roots(self.field, recurrences, lengths, self._rng)
            count *= 2 if count < _LONG_COUNT else 4
        return values, None

    def _extended(self, values: Array, start: Array, ratios: Array, count: int) -> Array:
        if values.size == count:
            return values
        more = self.prober.values(self.field, Grid.line(start, ratios, range(values.size, count)))
        return np.concatenate([values, more], axis=1)
