"""Reading a square matrix of rational functions over QQ into packed numerators and denominators."""

from __future__ import annotations

from collections.abc import Iterable
from math import lcm
from typing import Any

import numpy as np
from sympy import Dummy, Indexed, MatrixBase, Symbol, sring
from sympy.matrices import NonSquareMatrixError
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import GeneratorsError, PolynomialError

from ..._errors import Declined
from ..._limits import check_exponent, check_generators
from ..._packed.poly import Packed
from ..._phases import phase
from ..._unexpanded.determinant import Entry
from ..internals import sort_gens
from .evaluation import evaluate
from .generators import is_inert
from .reader import DegreeTooHigh, Reader, Unreadable

_MOST_SHOWN_CHARACTERS = 80

# The value of each distinct entry, and the variables.
Values = tuple[dict[Any, Entry], tuple[Any, ...]]


def is_symbol(gen: Any) -> bool:
    return isinstance(gen, Symbol | Indexed) and is_inert(gen)


@phase("read")
def read_matrix(matrix: Any, gens: tuple[Any, ...]) -> tuple[list[list[Entry]], tuple[Any, ...]]:
    """The entries and their variables, which are `gens` if there are any."""
    if not isinstance(matrix, MatrixBase | DomainMatrix):
        raise TypeError(f"expected a Matrix or a DomainMatrix, not {type(matrix).__name__}")
    if matrix.shape[0] != matrix.shape[1]:
        raise NonSquareMatrixError("a {} x {} matrix has no determinant".format(*matrix.shape))
    if isinstance(matrix, DomainMatrix) and _is_plain_ring(matrix.domain):
        rows = matrix.to_list()
        values, gens = _ring_elements(_distinct(rows), matrix.domain.symbols, gens)
    else:
        rows = (matrix.to_Matrix() if isinstance(matrix, DomainMatrix) else matrix).tolist()
        values, gens = _expressions(_distinct(rows), gens)
    return [[values[entry] for entry in row] for row in rows], gens


def _is_plain_ring(domain: Any) -> bool:
    """Whether its elements are dictionaries of rational terms. Refuses residues, which pass for integers."""
    ground = domain
    while ground.is_Composite:
        ground = ground.domain
    if ground.is_FiniteField:
        raise PolynomialError(f"the entries must be rational functions over QQ, and not in {domain}")
    rational = hasattr(domain, "ring") and domain.is_PolynomialRing and (domain.domain.is_ZZ or domain.domain.is_QQ)
    return rational and all(map(is_symbol, domain.symbols))


def _distinct(rows: list[list[Any]]) -> list[Any]:
    return list(dict.fromkeys(entry for row in rows for entry in row))


def _variables(found: Iterable[Any], gens: tuple[Any, ...]) -> tuple[Any, ...]:
    if gens and (others := set(found).difference(gens)):
        raise GeneratorsError(f"the generators must include {', '.join(sorted(map(str, others)))}")
    # With one idle variable, a matrix of numbers is probed like any other.
    return gens or _in_order(list(found)) or (Dummy(),)


def _in_order(symbols: list[Any]) -> tuple[Any, ...]:
    """As Poly has them."""
    try:
        return sort_gens(symbols)
    except Declined:
        return sring(symbols)[0].symbols


def _ring_elements(entries: list[Any], symbols: tuple[Any, ...], gens: tuple[Any, ...]) -> Values:
    fractions = []
    for entry in entries:
        denominator = lcm(*(int(c.denominator) for c in entry.values()))
        terms = {monomial: c.numerator * (denominator // c.denominator) for monomial, c in entry.items()}
        fractions.append((Packed.from_dict(len(symbols), terms), denominator))
    present = np.flatnonzero(sum(numerator.extents.high for numerator, _ in fractions if len(numerator)))
    gens = _variables([symbols[v] for v in present], gens)
    places = [gens.index(symbols[v]) for v in present]
    return {
        entry: (numerator.with_variables(present).embedded(len(gens), places), Packed.constant(len(gens), denominator))
        for entry, (numerator, denominator) in zip(entries, fractions)
    }, gens


def _expressions(entries: list[Any], gens: tuple[Any, ...]) -> Values:
    reader, roots, values = Reader(quotients=True), [], {}
    try:
        for entry in entries:
            known = len(reader.gens)
            roots.append(reader.read(entry))
            if not all(map(is_symbol, reader.gens[known:])):
                raise Unreadable
        gens = _variables(reader.gens, gens)
        for entry, root in zip(entries, roots):
            values[entry] = evaluate(reader, root, gens).lowest_terms()
    except Unreadable as reason:
        if isinstance(reason, DegreeTooHigh):
            check_exponent(*reason.args)
        check_generators(len(reader.gens))
        evaluated = [_rebuilt(entry) for entry in entries]
        if evaluated == entries:
            shown = str(entry)[:_MOST_SHOWN_CHARACTERS]
            raise PolynomialError(f"the entry {shown} is no rational function over QQ") from None
        values, gens = _expressions(evaluated, gens)
        return {entry: values[value] for entry, value in zip(entries, evaluated)}, gens
    return values, gens


def _rebuilt(entry: Any) -> Any:
    """With any unevaluated sums, products and powers evaluated, and any Poly as an expression."""
    if getattr(entry, "is_Poly", False) and not entry.domain.is_FiniteField:
        return entry.as_expr()
    if any(getattr(entry, kind, False) for kind in ("is_Add", "is_Mul", "is_Pow")):
        return entry.func(*map(_rebuilt, entry.args))
    return entry
