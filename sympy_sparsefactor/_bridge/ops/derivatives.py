"""The hook on Expr.diff. SymPy takes far longer to differentiate a polynomial than we do for the gcd that follows."""

from __future__ import annotations

from typing import Any

from sympy import Add, S, Symbol, cacheit

from ..._errors import Declined
from ..expr import flat, writer
from ..expr.generators import is_ordinary
from ..expr.reader import Reader, Unreadable
from ..expr.sizes import is_compound
from ..passes import derivatives
from ..passes.exchange import read, write
from ..patch.internals import evaluating


def diff(expr: Any, /, *symbols: Any, **flags: Any) -> Any:
    """The first derivative of a rational function."""
    first = len(symbols) == 1 and type(symbols[0]) is Symbol and flags in ({}, {"evaluate": True})
    if not first or not is_compound(expr) or not evaluating():
        return NotImplemented
    return _derivative(expr, symbols[0])


@cacheit
def _derivative(expr: Any, symbol: Any) -> Any:
    if type(expr) is Add and (result := _of_expanded_sum(expr, symbol)) is not NotImplemented:
        return result
    try:
        forest, term = read(expr)
        if any(gen.args and gen.has(symbol) for gen in forest.gens):
            return NotImplemented
        return (
            write(forest, derivatives.diff(forest, term, forest.gens.index(symbol)))
            if symbol in forest.gens
            else S.Zero
        )
    except Declined:
        return NotImplemented


def _of_expanded_sum(expr: Any, symbol: Any) -> Any:
    """At a cost that follows its size, however many symbols it has."""
    products = list(map(flat.factors_of, expr.args))
    powers = flat.distinct_powers(products)
    # An assumption such as zero=True can make SymPy drop terms.
    bases = {base for base, _ in powers.values()}
    if not all(type(base) is Symbol and is_ordinary(base) for base in bases):
        return NotImplemented
    if symbol not in bases:
        return S.Zero
    wanted = {key for key, (base, _) in powers.items() if base == symbol}
    reader = Reader(flat=True, rewriting=True)
    try:
        terms = reader.read_terms([t for t, p in zip(expr.args, products) if not wanted.isdisjoint(map(id, p))])
    except Unreadable:
        return NotImplemented
    gens = tuple(reader.gens)
    index, sums = gens.index(symbol), dict[tuple[int, ...], Any]()
    for row, coefficient in zip(reader.exponents(terms.monomials, gens), terms.coefficients):
        row[index] -= 1
        monomial = tuple(row.tolist())
        sums[monomial] = sums.get(monomial, 0) + coefficient * (monomial[index] + 1)
    nonzero = {row: coefficient for row, coefficient in sums.items() if coefficient}
    return writer.from_rows(list(nonzero), list(nonzero.values()), gens) if nonzero else S.Zero
