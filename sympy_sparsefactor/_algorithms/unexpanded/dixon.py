"""Eliminating n unknowns from n + 1 polynomials, by a maximal minor of Dixon's matrix (Kapur, Saxena and Yang 1994).

Each row of that matrix is a polynomial in the unknowns that vanishes at every solution. If the rows combine to the
constant 1, there is no solution for general parameters, and wherever there is one the rank drops.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random

from ..._kernels import polynomials, primes, univariate
from ..._kernels.evaluation import Axis, Progression, evaluate, term_values
from ..._kernels.extension_fields import extension_field
from ..._kernels.field import Field
from ..._kernels.matrices import row_reduce
from ..._kernels.native import Array
from ..._kernels.power_sums import evaluate as power_sums
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.deferred import np
from ..._shared.errors import Degenerate
from ..._shared.limits import check_image
from ..._steps.attempts.retries import new_generator
from ..elimination.determinant import determinant
from ..fractions.substitution import Exponents, coefficients_in
from ..front import factor_list
from .blocks import components
from .determinant import Placed, factor_determinant

# A rank is the greatest at this many random points, each of which is unlucky with probability under 2^-27.
_POINTS = 3
_LEAST_ORDER = 2**47
# A factor that shows no root in so many random images is kept.
_MOST_IMAGES = 200

Cells = dict[tuple[Exponents, Exponents], Packed]


def factor_dixon(polys: Sequence[Packed], unknowns: int, modulus: int, may_drop: bool) -> tuple[Fraction, Factors]:
    """Return the content and factors of a polynomial that is zero on each hypersurface where there are solutions.

    The first variables are the unknowns, and the factors are in the others. With a `modulus` the ranks are those modulo
    it, and the factors are integer polynomials that are irreducible there. Only if it `may_drop` is a factor tested.
    """
    rng = new_generator()
    for cells in _matrices(polys, unknowns):
        if (0,) * unknowns in {column for _, column in cells} and (matrix := _Matrix(cells, modulus, rng)).find_minor():
            break
    else:
        raise Degenerate(
            "Dixon's matrix does not show that the system is without solutions for general values of the parameters: "
            "perhaps it has some for all of them, or the polynomials depend on each other. Remove known solutions, or "
            "eliminate one unknown at a time"
        )
    content, factors = matrix.factored_minor()
    if modulus:
        content, factors = _modulo(content, factors, modulus)
    kept = [(f, k) for f, k in factors if not may_drop or matrix.may_have_solutions_on(f)]
    if factors and not kept:
        raise Degenerate(
            "Dixon's matrix shows that no one condition on the parameters gives the system a solution: it has none, "
            "or has some only where two or more conditions hold"
        )
    return content if matrix.is_whole and len(kept) == len(factors) else Fraction(1), kept


def _matrices(polys: Sequence[Packed], n: int) -> Iterator[Cells]:
    """Yield Dixon's matrix and its transpose, for the unknowns in their order and then in other orders."""
    for first in range(n):
        order = [*range(first, n), *range(first)]
        cells = _cells([f.with_variables([*order, *range(n, f.nvars)]) for f in polys], n)
        yield cells
        yield {(column, row): entry for (row, column), entry in cells.items()}


def _cells(polys: Sequence[Packed], n: int) -> Cells:
    """Return the coefficients of the determinant of divided differences, by their monomials in old and new unknowns."""
    nvars = polys[0].nvars + n
    rows = [[f.embedded(nvars, range(n, nvars)) for f in polys]]
    for v in range(n):
        rows.append([_divided_difference(f, v, n) for f in polys])
    parameters = range(2 * n, nvars)
    split = coefficients_in(determinant(rows), range(2 * n))
    return {(key[:n], key[n:]): entry.with_variables(parameters) for key, entry in split.items()}


def _divided_difference(f: Packed, v: int, n: int) -> Packed:
    """With new unknowns before the v-th, return f's divided difference between the old and the new v-th."""
    exponents = f.exponents()
    terms = np.arange(len(f)).repeat(powers := exponents[:, v])
    rows = np.hstack([np.zeros((len(terms), n), np.int64), exponents[terms]])
    rows[:, :v], rows[:, n : n + v] = exponents[terms, :v], 0
    rows[:, v] = np.arange(len(terms)) - (powers.cumsum() - powers)[terms]
    rows[:, n + v] -= rows[:, v] + 1
    return Packed.from_terms(rows, f.limbs[terms])


class _Matrix:
    """The rows and columns that are connected to the column of the constant. The others have no bearing on it.

    The simplest come first, and the minor is on the first independent ones, so that it does not depend on the seed.
    """

    def __init__(self, cells: Cells, modulus: int, rng: Random) -> None:
        self._modulus, self._rng = modulus, rng
        one = (0,) * len(next(iter(cells))[0])
        nodes = {
            node: k for k, node in enumerate(dict.fromkeys([(1, one), *[n for cell in cells for n in enumerate(cell)]]))
        }
        neighbours: list[list[int]] = [[] for _ in nodes]
        weights = [(0, 0)] * len(nodes)
        for (row, column), entry in cells.items():
            i, j, degree = nodes[0, row], nodes[1, column], sum(entry.degrees())
            for a, b in (i, j), (j, i):
                neighbours[a].append(b)
                weights[a] = max(weights[a][0], degree), weights[a][1] + len(entry)
        connected = set(next(part for part in components(neighbours) if part[0] == 0))
        ordered = sorted(
            [node for node, k in nodes.items() if k in connected],
            key=lambda node: (node == (1, one), weights[nodes[node]], node),
        )
        rows, columns = (
            {key: k for k, key in enumerate([key for side, key in ordered if side == wanted])} for wanted in (0, 1)
        )
        self._cells = {(rows[row], columns[column]): entry for (row, column), entry in cells.items() if row in rows}
        self._shape, entries = (len(rows), len(columns)), list(self._cells.values())
        check_image(0, len(rows) * len(columns))
        self._exponents = np.concatenate([entry.exponents() for entry in entries])
        self._coefficients = [c for entry in entries for c in entry.coefficients()]
        self._lengths, self._nvars = np.array(list(map(len, entries))), entries[0].nvars
        self._minor: tuple[list[int], list[int]] = [], []
        self.is_whole = len(self._cells) == len(cells)

    def _field(self) -> Field:
        return (
            extension_field(self._modulus, _LEAST_ORDER) if self._modulus else primes.checking_field(self._rng)
        ).scalar

    def _at(self, field: Field, point: Array) -> Array:
        terms = term_values(field, self._exponents, Progression(point, point), field.elements(self._coefficients))
        values = field.zeros(self._shape)
        values[tuple(zip(*self._cells))] = power_sums(field, *terms, self._lengths, 1)[:, 0]
        return values

    def find_minor(self) -> bool:
        """Choose the minor, and tell whether the rows combine to the constant, whose column is the last."""
        profiles = []
        for _ in range(_POINTS):
            values = self._at(field := self._field(), field.random(self._nvars, self._rng))
            columns = row_reduce(field, values)[1]
            profiles.append(
                (
                    -len(columns),
                    columns.tolist(),
                    row_reduce(field, values[:, columns].T)[1].tolist() if len(columns) else [],
                )
            )
        _, columns, rows = min(profiles)
        self._minor = rows, columns
        self.is_whole &= (len(rows), len(columns)) == self._shape
        return columns[-1:] == [self._shape[1] - 1]

    def factored_minor(self) -> tuple[Fraction, Factors]:
        rows, columns = ({index: k for k, index in enumerate(indices)} for indices in self._minor)
        every, one = tuple(range(self._nvars)), Placed(Packed.constant(0, 1), ())
        matrix: list[dict[int, tuple[Placed, Placed]]] = [{} for _ in rows]
        for (i, j), entry in self._cells.items():
            if i in rows and j in columns:
                matrix[rows[i]][columns[j]] = Placed(entry, every).narrowed(), one
        content, factors = factor_determinant(matrix)
        return content, [(placed.among(every), k) for placed, k in factors]

    def may_have_solutions_on(self, f: Packed) -> bool:
        """Tell whether the rows fail to combine to the constant at some zero of an irreducible polynomial.

        If they do combine to it there, they do at almost every zero, and so the polynomial is extraneous.
        """
        degrees = f.degrees()
        v = min([v for v in range(f.nvars) if degrees[v]], key=degrees.__getitem__)
        rows = Axis((np.arange(f.nvars) == v).astype(np.int64), 0, degrees[v] + 1)
        for _ in range(_MOST_IMAGES):
            field = self._field()
            point = field.random(f.nvars, self._rng)
            point[v] = field.ones(1)[0]
            image = polynomials.trimmed(field, evaluate(field, f.view, Progression(point), rows).ravel())
            if len(image) > 1 and len(linear := univariate.factor(field, image, self._rng)[0][0]) == 2:
                point[v] = field.subtract(field.zeros(1), linear[:1])[0]
                return row_reduce(field, self._at(field, point))[1][-1:].tolist() != [self._shape[1] - 1]
        return True


def _modulo(content: Fraction, factors: Factors, p: int) -> tuple[Fraction, Factors]:
    found: dict[Packed, int] = {}
    for f, k in factors:
        unit, parts = factor_list(f.reduced(p))
        content *= pow(unit, k, p)
        for part, j in parts:
            found[part.reduced(0)] = found.get(part.reduced(0), 0) + j * k
    return content, list(found.items())
