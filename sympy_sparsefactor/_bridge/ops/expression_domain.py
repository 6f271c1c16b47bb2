"""Hooks on the domain EX and polynomials in one variable over it, where SymPy cancels after each operation."""

from __future__ import annotations

from typing import Any

from ..._elimination.coefficients import coefficients_of, joined
from ..._errors import Declined
from ..domains import quicker
from ..domains.dense_lists import Dense
from ..domains.products import Product
from ..expr.ex import Coefficients, Expressions, has_symbols
from ..expr.residues import is_surely_nonzero
from ..patch.seams import Function
from ..plan import PASSED_ON

_NUMBERS = Declined("the coefficients have no symbols, or an operand is zero")


def is_nonzero(element: Any, /) -> bool | Declined:
    """Spare SymPy its search through the assumptions of every term and factor, for a proof that an element is zero."""
    return True if element.ex.args and is_surely_nonzero(element.ex) else PASSED_ON


def cofactors(f: Dense, g: Dense, K: Any) -> tuple[Dense, ...] | Declined:
    """Return the monic gcd and the cofactors, from a gcd over ZZ in which the generators are variables too."""
    if not (f and g and has_symbols(f + g)):
        return _NUMBERS
    entries = Expressions(f + g)
    (first, above), (second, below) = entries.cleared(f), entries.cleared(g)
    common, *cofactors = map(coefficients_of, quicker.cofactors(joined(first), joined(second)))
    lead, last = Product.of(common[0]), f if len(f) < len(g) else g
    # An operand that is monic and ends the remainder sequence goes through no operation.
    is_raw = len(last) == len(common) and K.is_one(last[0])
    monic = last if is_raw else [entries.element(c, lead) for c in common]
    scales = [Product.of(denominator) * lead**-1 for denominator in (above, below)]
    return monic, *([entries.element(c, scale) for c in part] for part, scale in zip(cofactors, scales))


def on_coefficients(stock: Function, f: Dense, g: Dense, K: Any) -> Any:
    """Run one of SymPy's algorithms on factored fractions, and write only its results as expressions."""
    if not (f and g and has_symbols(f + g)):
        return _NUMBERS
    domain = Coefficients(f + g)
    found = stock(domain.read(f), domain.read(g), domain)
    return tuple(map(domain.written, found)) if type(found) is tuple else domain.written(found)


def dup_ff_div(stock: Function, /, f: Dense, g: Dense, K: Any) -> Any:
    return on_coefficients(stock, f, g, K) if K.is_EX and len(f) >= len(g) else PASSED_ON


def dup_invert(stock: Function, /, f: Dense, g: Dense, K: Any) -> Any:
    return on_coefficients(stock, f, g, K) if K.is_EX else PASSED_ON
