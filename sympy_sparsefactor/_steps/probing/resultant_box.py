"""The resultant of two polynomials with packed coefficients, as a black box."""

from __future__ import annotations

from collections.abc import Sequence

from ..._kernels import integers, power_sums
from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.limits import MAX_COEFFICIENT_BITS
from .boxes import Grid

# Keeps the remainders at so many points in the processor's cache.
_BATCH_VALUES = 1 << 17


class ResultantBox:
    """Its values come from Euclid's algorithm, at many points in step (Collins 1971)."""

    def __init__(self, f: Sequence[Packed], g: Sequence[Packed]) -> None:
        """The coefficients start with the leading ones, which are not zero."""
        self._split, self.nvars, self.most_bits = len(f), f[0].nvars, MAX_COEFFICIENT_BITS
        self._lengths = np.array([len(c) for c in (*f, *g)], np.int64)
        self._exponents = np.concatenate([c.exponents() for c in (*f, *g)])
        self._limbs = integers.from_integers([k for c in (*f, *g) for k in c.coefficients()])
        of_f, of_g = (np.max([c.extents.high for c in h if c], axis=0) for h in (f, g))
        self.degree_bounds: list[int | None] = ((len(g) - 1) * of_f + (len(f) - 1) * of_g).tolist()

    def values(self, field: Field, grid: Grid) -> Array:
        progression = Progression(grid.first_point(field), grid.ratios)
        starts, ratios = term_values(field, self._exponents, progression, field.residues(self._limbs))
        rows = [
            power_sums.evaluate(field, field.multiply(starts, turned), ratios, self._lengths, len(grid.steps))
            for turned in grid.turned(field, self._exponents @ grid.weights)
        ]
        batch, lanes = max(_BATCH_VALUES // len(self._lengths), 64), np.concatenate(rows, axis=1)
        parts = [lanes[:, start : start + batch] for start in range(0, grid.size, batch)]
        found = np.concatenate([_resultants(field, part[: self._split], part[self._split :]) for part in parts])
        return found.reshape(len(grid.turns), len(grid.steps))


def _resultants(field: Field, a: Array, b: Array) -> Array:
    """Return the resultant of each pair of columns. It is unlucky if a leading coefficient vanishes in only some."""
    result, swaps = field.ones(a.shape[1]), 0
    while len(b) > 1:
        tail, rest = field.multiply(b[1:], field.invert(b[0])), a.copy()
        for k in range(len(a) - len(tail)):
            rest[k + 1 : k + len(b)] = field.subtract(rest[k + 1 : k + len(b)], field.multiply(tail, rest[k]))
        rest = rest[-len(tail) :]
        if not len(nonzero := np.flatnonzero(field.nonzero(rest).any(axis=1))):
            return field.zeros(a.shape[1])
        rest, swaps = rest[nonzero[0] :], swaps + (len(a) - 1) * (len(b) - 1)
        result = field.multiply(result, field.power(b[0], len(a) - len(rest)))
        a, b = b, rest
    result = field.multiply(result, field.power(b[0], len(a) - 1))
    return field.subtract(field.zeros(len(result)), result) if swaps % 2 else result
