"""The value of what the reader has read, by packed arithmetic."""

from __future__ import annotations

from collections.abc import Generator
from fractions import Fraction
from math import lcm
from typing import Any

from ..._packed.poly import Packed
from .. import choice
from ..scope import takes_every_size
from ..stock_costs import rational_bits
from .products import Product, total
from .reader import Reader, Sum, Unreadable
from .walk import walk


def value_of(expr: Any, reader: Reader) -> tuple[Sum, Product] | None:
    """What the reader reads, and its value in the reader's own generators. None if it is unreadable."""
    try:
        root = reader.read(expr)
        return root, evaluate(reader, root, tuple(reader.gens))
    except Unreadable:
        return None


def evaluate(reader: Reader, root: Sum, gens: tuple[Any, ...]) -> Product:
    """The value of `root` in the variables `gens`, which include the reader's."""

    def visit(node: Sum) -> Generator[Sum, Product, Product]:
        terms = [_plain_sum(reader, node, gens)] if node.coefficients else []
        if not node.nested:
            return terms[0]
        monomials = reader.exponents([term[1] for term in node.nested], gens)
        for (coefficient, _, powers), monomial in zip(node.nested, monomials):
            term = Product(Fraction(coefficient.p, coefficient.q), monomial, {})
            for base, exponent in powers:
                value = yield base
                if not value and exponent < 0:
                    raise Unreadable
                term *= value**exponent
            if reader.rewriting:
                choice.check_powers(term.powers)
            terms.append(term)
        return total(terms)

    return walk(root, visit)


def _plain_sum(reader: Reader, node: Sum, gens: tuple[Any, ...]) -> Product:
    coefficients, exponents = node.coefficients, reader.exponents(node.monomials, gens)
    if len(coefficients) == 1:
        return Product(Fraction(coefficients[0].p, coefficients[0].q), exponents[0], {})
    integers, denominators = [c.p for c in coefficients], {c.q for c in coefficients}
    if not takes_every_size():
        _check_sizes(reader, integers, [c.q for c in coefficients] if len(denominators) > 1 else [])
    if (denominator := lcm(*denominators)) > 1:
        integers = [c.p * (denominator // c.q) for c in coefficients]
    low = exponents.min(axis=0)
    poly = Packed.from_terms(exponents - low, integers)
    if len(poly) != len(integers):  # an unevaluated sum, whose generators SymPy counts before they cancel
        raise Unreadable
    content, poly = poly.primitive()
    return Product(Fraction(content, denominator), low, {poly: 1})


def _check_sizes(reader: Reader, numerators: list[int], denominators: list[int]) -> None:
    # Unless it only rewrites the tree, SymPy clears the denominators too.
    bits, mean_bits = rational_bits(numerators, denominators if reader.rewriting else [])
    choice.check_coefficients(bits, mean_bits)
    if reader.rewriting:
        choice.check_rewriting(bits, len(reader.gens))
