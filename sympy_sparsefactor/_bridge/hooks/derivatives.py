"""The hook on Expr.diff. SymPy takes far longer to differentiate a polynomial than we do for the gcd that follows."""

from __future__ import annotations

from typing import Any

from sympy import Add, Symbol

from ..expressions import writer
from ..expressions.generators import evaluating
from ..expressions.reader import Reader, Unreadable
from ..seams import Function
from ..thresholds import few_terms


def diff(stock: Function, expr: Any, *symbols: Any, **flags: Any) -> Any:
    """The first derivative of an expanded sum of powers of symbols."""
    first = len(symbols) == 1 and type(symbols[0]) is Symbol and flags in ({}, {"evaluate": True})
    if not first or type(expr) is not Add or few_terms(len(expr.args)) or not evaluating():
        return stock(expr, *symbols, **flags)
    reader = Reader(flat=True)
    try:
        terms = reader.read(expr)
    except Unreadable:
        return stock(expr, *symbols, **flags)
    gens = tuple(reader.gens)
    # An assumption such as zero=True can make SymPy drop terms.
    if symbols[0] not in gens or not all(
        type(gen) is Symbol and not gen.is_zero and not gen.is_infinite for gen in gens
    ):
        return stock(expr, *symbols, **flags)
    index, sums = gens.index(symbols[0]), dict[tuple[int, ...], Any]()
    for row, coefficient in zip(reader.exponents(terms.monomials, gens).tolist(), terms.coefficients):
        row[index] -= 1
        sums[tuple(row)] = sums.get(tuple(row), 0) + coefficient * (row[index] + 1)
    nonzero = {row: coefficient for row, coefficient in sums.items() if coefficient}
    return writer.from_rows(list(nonzero), list(nonzero.values()), gens) if nonzero else Add()
