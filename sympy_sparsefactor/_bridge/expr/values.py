"""The values of terms as packed rational functions, and the terms for packed polynomials."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Sequence
from operator import itemgetter, sub

from gmpy2 import mpq
from sympy import Expr

from ..._kernels.memory import batches
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Declined
from .. import plan
from ..domains.grounds import Monomial, cleared_fractions
from ..domains.products import Product
from . import reader
from .forest import Forest
from .lanes import LANE, monomials_of
from .terms import NO_SUMS, UNEVALUATED, Number, Powers, Sum, Table, Term, has_floats
from .walk import walk

# Up to this many exponents in a sum, tuples beat NumPy's fixed costs.
_FEW_EXPONENTS = 200


class Variables:
    """Some generators of a forest, in order, as the variables of packed polynomials. Their relations are ignored.

    `is_rewriting` says that SymPy would do the same work on the tree, where a long coefficient costs only its own term.
    """

    def __init__(self, forest: Forest, gens: Sequence[Expr], is_rewriting: bool = False) -> None:
        self.forest, self.gens, self._is_rewriting = forest, tuple(gens), is_rewriting
        self.lanes = list(map(forest.lane, gens))
        self._others = ~forest.mask(*set(gens))
        self._values: dict[Sum, Product] = forest.results.setdefault((Variables, *self.lanes), {})

    def rows(self, monomials: Iterable[int]) -> list[Monomial]:
        """List the exponents of the variables in each monomial."""
        rows = map(self.forest.row, monomials)
        if len(self.lanes) > 1:
            return list(map(itemgetter(*self.lanes), rows))
        return [tuple([row[lane] for lane in self.lanes]) for row in rows]

    def _monomial(self, row: Sequence[int]) -> int:
        return sum([k << LANE * lane for lane, k in zip(self.lanes, row) if k])

    def monomials(self, rows: list[Monomial]) -> list[int]:
        if len(rows) < reader.BULK_TERMS:
            return list(map(self._monomial, rows))
        exponents = np.zeros((len(rows), max(self.lanes) + 1), np.int64)
        exponents[:, self.lanes] = rows
        return monomials_of(exponents)

    def columns(self, table: Table) -> Array:
        """Return the exponents of the variables in each term of a table."""
        result = np.zeros((len(self.lanes), len(table.coefficients)), np.int64)
        for index, lane in enumerate(self.lanes):
            if lane < table.exponents.shape[1]:
                result[index] = table.exponents[:, lane]
        return result.T

    def value(self, term: Term) -> Product:
        """Return the value of a term that has no other generators. Only its sums are multiplied out."""
        if self.forest.has_floats and has_floats(term):
            raise Declined("the expression has floats")
        if self.forest.used(term) & self._others:
            raise Declined("the expression has a generator that is no variable")
        for base, _ in term[2]:
            if base not in self._values:
                walk(base, self._visit)
        return self._times_powers(Product(mpq(term[0]), self.rows([term[1]])[0], {}), term[2])

    def _visit(self, base: Sum) -> Generator[Sum, None, None]:
        if base.table:
            self._values[base] = self._flat(self.columns(base.table), base.table.coefficients)
            return
        parts = []
        for sums, poly in base.groups.items():
            yield from [inner for inner, _ in sums if inner not in self._values]
            parts.append(self._times_powers(self.packed(poly), sums))
        self._values[base] = Product.total(parts) if len(parts) > 1 else parts[0]

    def _times_powers(self, result: Product, sums: Powers) -> Product:
        for base, exponent in sums:
            if not (inner := self._values[base]) and exponent < 0:
                raise Declined("a denominator is zero", base.expr)
            result *= inner**exponent
        if self._is_rewriting and sums:
            plan.check_powers(result.powers)
        return result

    def packed(self, poly: dict[int, Number]) -> Product:
        """Return the value of some terms without sums."""
        if len(poly) == 1:
            return Product(mpq(*poly.values()), self.rows(poly)[0], {})
        is_short = len(poly) * len(self.lanes) <= _FEW_EXPONENTS
        return self._flat(
            self.rows(poly) if is_short else self.forest.layout.array(poly)[:, self.lanes], [*poly.values()]
        )

    def _flat(self, rows: list[Monomial] | Array, coefficients: list[Number]) -> Product:
        is_integral = set(map(type, coefficients)) == {int}
        plan.check_packing(coefficients, is_integral, len(self.lanes), self._is_rewriting)
        integers, denominator = (coefficients, 1) if is_integral else cleared_fractions(coefficients)
        if isinstance(rows, list):
            if any(low := tuple(map(min, zip(*rows)))):
                rows = [tuple(map(sub, row, low)) for row in rows]
            poly = Packed.from_dict(len(low), dict(zip(rows, integers)))
        else:
            low = tuple(rows.min(axis=0).tolist())
            poly = Packed.from_terms(rows - np.array(low, np.int64) if any(low) else rows, integers)
        if len(poly) < len(integers):
            raise Declined(UNEVALUATED)
        content, poly = poly.primitive()
        return Product(mpq(content, denominator), low, {poly: 1})

    def expanded(self, value: Product) -> Term:
        """Return the flat sum for a value without denominators. Products of related generators are not evaluated."""
        poly, scale = value.expanded().scaled(bool(value)), value.coefficient
        scale = int(scale) if scale.denominator == 1 else scale
        coefficients = poly.coefficients() if scale == 1 else [c * scale for c in poly.coefficients()]
        if len(poly) < reader.BULK_TERMS:
            shift = self._monomial(value.monomial)
            monomials = [self._monomial(row) + shift for row in poly.to_dict()]
            return self.forest.collected({NO_SUMS: dict(zip(monomials, coefficients))})
        # In hundreds of generators the table would dwarf the expression, unless its entries are as short as can be.
        dtype = np.min_scalar_type(-2 * (max(poly.degrees()) + max(map(abs, value.monomial))) - 1)
        exponents = np.zeros((len(poly), max(self.lanes) + 1), dtype, order="F")
        for rows in batches(len(poly), poly.nvars):
            exponents[rows, self.lanes] = poly.exponents(rows) + value.monomial
        return self.forest.tabled(Table(exponents, coefficients)).power()
