"""Hooks on the domain EX and polynomials in one variable over it, where SymPy cancels after each operation."""

from __future__ import annotations

from typing import Any

from ..._elimination.coefficients import coefficients_of, joined
from ..domains import quicker
from ..domains.products import Product
from ..expr.ex import Coefficients, Expressions, has_symbols
from ..expr.residues import is_surely_nonzero
from ..patch.seams import Function
from .dense import Dense


def is_nonzero(element: Any, /) -> Any:
    """SymPy searches the assumptions of every term and factor, for a proof that it is zero."""
    return True if element.ex.args and is_surely_nonzero(element.ex) else NotImplemented


def dup_inner_gcd(f: Dense, g: Dense, K: Any) -> Any:
    """The monic gcd and the cofactors, from a gcd over ZZ in which the generators are variables too."""
    if not (K.is_EX and f and g and has_symbols(f + g)):
        return NotImplemented
    entries = Expressions(f + g)
    (first, above), (second, below) = entries.cleared(f), entries.cleared(g)
    common, *cofactors = map(coefficients_of, quicker.cofactors(joined(first), joined(second)))
    lead, last = Product.of(common[0]), f if len(f) < len(g) else g
    # An operand that is monic and ends the remainder sequence goes through no operation.
    is_raw = len(last) == len(common) and K.is_one(last[0])
    monic = last if is_raw else [entries.element(c, lead) for c in common]
    scales = [Product.of(denominator) * lead**-1 for denominator in (above, below)]
    return monic, *([entries.element(c, scale) for c in part] for part, scale in zip(cofactors, scales))


def dup_ff_div(stock: Function, /, f: Dense, g: Dense, K: Any) -> Any:
    if not (K.is_EX and len(f) >= len(g) > 0 and has_symbols(f + g)):
        return NotImplemented
    domain = Coefficients(f + g)
    return tuple(map(domain.written, stock(domain.read(f), domain.read(g), domain)))


def _binary(stock: Function, /, f: Dense, g: Dense, K: Any) -> Any:
    if not (K.is_EX and f and g and has_symbols(f + g)):
        return NotImplemented
    domain = Coefficients(f + g)
    return domain.written(stock(domain.read(f), domain.read(g), domain))


dup_invert = dup_mul = _binary
