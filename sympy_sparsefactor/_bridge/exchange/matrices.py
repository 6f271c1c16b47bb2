"""Reading a square matrix into packed numerators and denominators.

Whatever is not a rational number, a float, a sum, a product or an integer power becomes a variable. A determinant is a
polynomial in its entries, so it is safe to forget for a while that, say, the square of the variable I is -1.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from sympy import GF, QQ, Dummy, Eq, Expr, Float, MatrixBase, MatrixExpr, Poly, Rational, S, construct_domain, sympify
from sympy.matrices import NonSquareMatrixError, ShapeError
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import PolynomialError

from ..._algorithms.unexpanded.determinant import Entry, Placed
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.errors import Declined
from ..._shared.limits import check_exponent, check_variables
from ..._shared.phases import phase
from ..domains.grounds import cleared_fractions
from ..expr.forest import Forest
from ..expr.generators import is_variable
from ..expr.reader import DegreeTooHigh
from ..expr.values import Variables
from ..plan import check_generators_read
from .generators import Generators, check_included, in_order, places_among
from .polynomials import coefficient_domain, modulus_of, shown
from .strings import from_string

# A numerator, a denominator and their generators.
Value = tuple[Packed, Packed, Generators]


class ReadMatrix(NamedTuple):
    rows: list[dict[int, Entry]]
    gens: Generators
    modulus: int
    precision: int  # the most bits of a float, or 0


@phase("read")
def read_matrix(matrix: Any, named: Generators, modulus: int) -> ReadMatrix:
    """The generators start with the `named` ones, which must include all the symbols unless there are none."""
    size, cells, domain = _cells(matrix)
    reader = _EntryReader(modulus if domain is None else modulus_of(domain, modulus))
    if domain is not None and not hasattr(domain, "ring"):
        cells = {place: domain.to_sympy(entry) for place, entry in cells.items()}
    values = {place: reader.value(entry) for place, entry in cells.items()}
    found = dict.fromkeys(gen for _, _, own in values.values() for gen in own)
    if named:
        check_included([gen for gen in found if gen.is_Atom and not gen.is_number], named)
    gens = tuple(dict.fromkeys([*named, *in_order(found)])) or (Dummy(),)
    check_variables(len(gens))
    if reader.modulus and reader.precision:
        raise PolynomialError("a float has no value modulo a prime")
    places = {gen: place for place, gen in enumerate(gens)}
    rows: list[dict[int, Entry]] = [{} for _ in range(size)]
    for (i, j), (above, below, own) in sorted(values.items()):
        if reader.modulus and below.content() % reader.modulus == 0:
            raise PolynomialError(f"the entry {shown(cells[i, j])} has a denominator that is 0 modulo {reader.modulus}")
        if len(above):
            variables = tuple([places[gen] for gen in own])
            rows[i][j] = Placed(above, variables), Placed(below, variables)
    return ReadMatrix(rows, gens, reader.modulus, reader.precision)


def read_system(polys: Any, unknowns: Generators, modulus: int) -> tuple[list[tuple[Packed, Packed]], ReadMatrix]:
    """Return the numerator and the denominator of each of some polynomials, in the unknowns and then the parameters."""
    size = len(polys)
    polys = [
        from_string(f, unknowns, modulus) if isinstance(f, str) else f.lhs - f.rhs if isinstance(f, Eq) else f
        for f in polys
    ]
    read = read_matrix([[f if i == j else 0 for j in range(size)] for i, f in enumerate(polys)], (), modulus)
    if absent := [gen for gen in unknowns if not any(other.has(gen) for other in read.gens)]:
        raise ValueError(f"the unknown {shown(absent[0])} is in no polynomial; check its spelling and its assumptions")
    parameters = tuple([gen for gen in read.gens if gen not in unknowns]) or (Dummy(),)
    if bound := [gen for gen in parameters if gen.has(*unknowns)]:
        raise PolynomialError(f"{shown(bound[0])} depends on an unknown, so the system is not polynomial")
    places, nvars = places_among(read.gens, (*unknowns, *parameters)), len(unknowns) + len(parameters)
    pairs = [(Packed.constant(nvars, 0), Packed.constant(nvars, 1))] * size
    for i, row in enumerate(read.rows):
        for entry in row.values():
            above, below = (side.poly.embedded(nvars, [places[v] for v in side.variables]) for side in entry)
            if any(below.degrees()[: len(unknowns)]):
                raise PolynomialError(f"{shown(polys[i])} has an unknown in a denominator")
            pairs[i] = above.reduced(read.modulus).reduced(0) if read.modulus else above, below
    return pairs, read._replace(gens=parameters)


def _cells(matrix: Any) -> tuple[int, dict[tuple[int, int], Any], Any]:
    """The size, the entries that may be nonzero, and the domain of a DomainMatrix."""
    domain = None
    if isinstance(matrix, DomainMatrix):
        shape, cells, domain = matrix.shape, matrix.to_dok(), matrix.domain
    elif isinstance(matrix, MatrixBase | MatrixExpr):
        shape, cells = matrix.shape, (matrix if isinstance(matrix, MatrixBase) else matrix.as_explicit()).todok()
    else:
        rows = matrix.tolist() if isinstance(matrix, np.ndarray) else matrix
        if not isinstance(rows, list | tuple) or not all(isinstance(row, list | tuple | np.ndarray) for row in rows):
            raise TypeError(f"expected a Matrix, a DomainMatrix or a list of rows, not this {type(matrix).__name__}")
        if len(lengths := set(map(len, rows))) > 1:
            raise ShapeError(f"the rows have from {min(lengths)} to {max(lengths)} entries")
        shape = len(rows), max(lengths, default=0)
        cells = {
            (i, j): entry
            for i, row in enumerate(rows)
            for j, entry in enumerate(row)
            if entry is not S.Zero and (type(entry) is not int or entry)
        }
    if shape[0] != shape[1]:
        raise NonSquareMatrixError("a {} x {} matrix has no determinant".format(*shape))
    return int(shape[0]), cells, domain


class _EntryReader:
    """Reads each distinct entry once, and notes any modulus and floats that the entries bring."""

    def __init__(self, modulus: int) -> None:
        self.modulus, self.precision = modulus, 0
        self._values: dict[Any, Value] = {}

    def value(self, entry: Any) -> Value:
        if (domain := coefficient_domain(entry)) is not None:
            self.modulus = modulus_of(domain, self.modulus)
            if not isinstance(entry, Poly) and (domain.is_ZZ or domain.is_QQ):
                return _ring_element(entry)
        elif getattr(entry, "modulus", None):  # a SparsePoly
            self.modulus = modulus_of(GF(entry.modulus), self.modulus)
        if isinstance(entry, str):
            entry = from_string(entry)
        expr = entry.as_expr() if hasattr(entry, "as_expr") else sympify(entry, strict=True)
        if expr not in self._values:
            self._values[expr] = self._expression(expr)
        return self._values[expr]

    def _expression(self, expr: Any) -> Value:
        stand_ins = {leaf: self._stand_in(leaf, expr) for leaf in _leaves(expr)}
        leaves = {stand_in: leaf for leaf, stand_in in stand_ins.items()}
        plain = expr if all(leaf is stand_in for leaf, stand_in in stand_ins.items()) else expr.xreplace(stand_ins)
        if (value := _rational_function(plain) or _rational_function(_evaluated(plain))) is None:
            raise PolynomialError(f"the entry {shown(expr)} divides by zero")
        return value[0], value[1], tuple([leaves[gen] for gen in value[2]])

    def _stand_in(self, leaf: Any, entry: Any) -> Any:
        if not isinstance(leaf, Expr) or not leaf.is_commutative or leaf is S.NaN or leaf.is_infinite:
            raise PolynomialError(f"the entry {shown(entry)} is no finite, commutative expression")
        if not leaf.is_Float:
            return leaf if is_variable(leaf) else Dummy()
        # As in factor, 0.1 stands for 1/10.
        reals, (element,) = construct_domain([leaf])
        self.precision = max(self.precision, reals.precision)
        simple = QQ.to_sympy(QQ.convert(element, reals))
        return simple if Rational(Float(simple, precision=reals.precision)) == Rational(leaf) else Rational(leaf)


def _is_operation(expr: Any) -> bool:
    return isinstance(expr, Expr) and (expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer))


def _leaves(expr: Any) -> Iterator[Any]:
    """What the sums, products and integer powers are made of, but for rational numbers."""
    seen, pending = set(), [expr]
    while pending:
        node = pending.pop()
        if id(node) not in seen and not isinstance(node, Rational):
            seen.add(id(node))
            if _is_operation(node):
                pending += node.args
            else:
                yield node


def _evaluated(expr: Any) -> Any:
    return expr.func(*map(_evaluated, expr.args)) if _is_operation(expr) else expr


def _rational_function(expr: Any) -> Value | None:
    """None if the expression has unevaluated operations, or divides by zero."""
    forest = Forest(check_generators_read)
    try:
        term = forest.read_value(expr)
        return *Variables(forest, forest.gens).value(term).lowest_terms(), tuple(forest.gens)
    except DegreeTooHigh as reason:
        check_exponent(reason.part)
    except Declined:
        pass
    return None


def _ring_element(entry: Any) -> Value:
    integers, denominator = cleared_fractions(entry.values())
    terms, symbols = dict(zip(entry, integers)), entry.ring.symbols
    above, present = Placed(Packed.from_dict(len(symbols), terms), tuple(range(len(symbols)))).narrowed()
    return above, Packed.constant(len(present), denominator), tuple([symbols[v] for v in present])
