"""The value of what the reader has read, by packed arithmetic."""

from __future__ import annotations

from collections.abc import Generator
from itertools import islice
from math import prod
from operator import sub
from typing import Any

import numpy as np
from gmpy2 import mpq

from ..._kernels.native import Array
from ..._packed.poly import Packed
from .. import plan
from ..domains.grounds import cleared
from ..domains.products import Product, total
from ..patch.scope import takes_every_size
from ..stock_costs import rational_bits
from .reader import Reader, Sum, Unreadable
from .walk import walk

# Up to this many exponents in a sum, tuples beat NumPy's fixed costs.
_FEW_EXPONENTS = 200
# Numerators below this need no weighing, over this many denominators whose product is below it too.
_SHORT, _FEW_DENOMINATORS = 1 << plan.SPARE_BITS // 2, 16


def value_of(expr: Any, reader: Reader) -> tuple[Sum, Product] | None:
    """What the reader reads, and its value in the reader's own generators. None if it is unreadable."""
    try:
        root = reader.read(expr)
        return root, evaluate(reader, root, tuple(reader.gens))
    except Unreadable:
        return None


def evaluate(reader: Reader, root: Sum, gens: tuple[Any, ...]) -> Product:
    """The value of `root` in the variables `gens`, which include the reader's."""

    if not root.nested:
        return _plain_sum(reader, root, gens)

    def visit(node: Sum) -> Generator[Sum, Product, Product]:
        terms = [_plain_sum(reader, node, gens)] if node.coefficients else []
        if not node.nested:
            return terms[0]
        monomials = reader.rows([term[1] for term in node.nested], gens)
        for (coefficient, _, powers), monomial in zip(node.nested, monomials):
            term = Product(mpq(coefficient.p, coefficient.q), monomial, {})
            for base, exponent in powers:
                value = yield base
                if not value and exponent < 0:
                    raise Unreadable
                term *= value**exponent
            if reader.rewriting:
                plan.check_powers(term.powers)
            terms.append(term)
        return total(terms)

    return walk(root, visit)


def _plain_sum(reader: Reader, node: Sum, gens: tuple[Any, ...]) -> Product:
    coefficients, monomials = node.coefficients, node.monomials
    if len(coefficients) == 1 and isinstance(monomials, list):
        return Product(mpq(coefficients[0].p, coefficients[0].q), reader.rows(monomials, gens)[0], {})
    integers, denominators = [c.p for c in coefficients], {c.q for c in coefficients}
    is_short = max(max(integers), -min(integers), prod(islice(denominators, _FEW_DENOMINATORS))) < _SHORT
    if not (is_short and len(denominators) <= _FEW_DENOMINATORS) and not takes_every_size():
        _check_sizes(reader, integers, [c.q for c in coefficients] if len(denominators) > 1 else [])
    elif reader.rewriting:
        plan.check_rewriting(0, len(reader.gens))
    integers, denominator = (integers, 1) if denominators == {1} else cleared(integers, [c.q for c in coefficients])
    if isinstance(monomials, list) and len(monomials) * len(gens) <= _FEW_EXPONENTS and is_short:
        return sum_of_terms(reader.rows(monomials, gens), integers, denominator)
    return sum_of_terms(reader.exponents(monomials, gens), integers, denominator)


def sum_of_terms(rows: list[tuple[int, ...]] | Array, numerators: list[int], denominator: int) -> Product:
    """From distinct rows of exponents, which may be negative."""
    if isinstance(rows, list):
        if any(low := tuple(map(min, zip(*rows)))):
            rows = [tuple(map(sub, row, low)) for row in rows]
        poly = Packed.from_dict(len(low), dict(zip(rows, numerators)))
    else:
        low = tuple(rows.min(axis=0).tolist())
        poly = Packed.from_terms(rows - np.array(low, np.int64), numerators)
    if len(poly) != len(numerators):  # an unevaluated sum, whose generators SymPy counts before they cancel
        raise Unreadable
    content, poly = poly.primitive()
    return Product(mpq(content, denominator), low, {poly: 1})


def over_common_denominator(numerators: list[int], denominators: list[int]) -> tuple[list[int], int]:
    """The new numerators and that denominator. Declines if packing them would cost more than SymPy's own work."""
    plan.check_coefficients(*rational_bits(numerators, denominators))
    return cleared(numerators, denominators)


def _check_sizes(reader: Reader, numerators: list[int], denominators: list[int]) -> None:
    # Unless it only rewrites the tree, SymPy clears the denominators too.
    bits, mean_bits = rational_bits(numerators, denominators if reader.rewriting else [])
    plan.check_coefficients(bits, mean_bits)
    if reader.rewriting:
        plan.check_rewriting(bits, len(reader.gens))
