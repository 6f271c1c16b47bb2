"""The steps that depend on the value of a term alone, in packed form: large products, and `cancel`."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from gmpy2 import mpq

from ..._errors import Declined
from ..._packed.poly import Packed
from ..._packed.terms import FEW_TERMS
from .. import plan
from ..domains.products import Product, total
from ..expr.evaluation import over_common_denominator, sum_of_terms
from ..expr.generators import sorted_generators
from ..expr.lanes import LANE
from .forest import NO_SUMS, ZERO, Forest, Polynomial, Powers, Sum, Term, remembered


def packed(forest: Forest, poly: Polynomial) -> Product:
    """In all the forest's generators."""
    if len(poly) == 1:
        ((monomial, c),) = poly.items()
        return Product(mpq(c), forest.row(monomial), {})
    numerators, denominators = [int(c.numerator) for c in poly.values()], [int(c.denominator) for c in poly.values()]
    cleared = over_common_denominator(numerators, denominators)
    if len(poly) <= FEW_TERMS:
        return sum_of_terms(list(map(forest.row, poly)), *cleared)
    size, signs = LANE // 8 * len(forest.gens), forest.signs
    data = b"".join([((monomial + signs) ^ signs).to_bytes(size, "little") for monomial in poly])
    return sum_of_terms(np.frombuffer(data, "<i8").reshape(len(poly), -1), *cleared)


def _unpacked(forest: Forest, poly: Packed) -> Polynomial:
    if len(poly) <= FEW_TERMS:
        return {forest.monomial(row): c for row, c in poly.to_dict().items()}
    data, size = poly.exponents().astype("<i8", order="C").tobytes(), LANE // 8 * poly.nvars
    monomials = [int.from_bytes(data[start : start + size], "little") for start in range(0, len(data), size)]
    return dict(zip(monomials, poly.coefficients()))


def expanded(forest: Forest, value: Product) -> Polynomial:
    """For a product with positive exponents."""
    plan.check_powers(value.powers)
    poly, shift, scale = _unpacked(forest, value.expanded()), forest.monomial(value.monomial), value.coefficient
    scale = int(scale) if scale.denominator == 1 else scale
    return {monomial + shift: c * scale for monomial, c in poly.items()} if shift or scale != 1 else poly


def _value_of_group(forest: Forest, poly: Polynomial, sums: Powers) -> Product:
    result = packed(forest, poly)
    for base, exponent in sums:
        if not (inner := _value_of_sum(forest, base)) and exponent < 0:
            raise Declined("a denominator is zero")
        result *= inner**exponent
    return result


@remembered
def _value_of_sum(forest: Forest, base: Sum) -> Product:
    return total([_value_of_group(forest, poly, sums) for sums, poly in base.groups.items()])


def value(forest: Forest, term: Term) -> Product:
    return _value_of_group(forest, {term[1]: term[0]}, term[2])


def in_lowest_terms(forest: Forest, whole: Product, lanes: Callable[[], list[int]] | None = None) -> Term:
    """`lanes` gives the generators in the order that decides the sign of the denominator; by default, that of Poly."""
    if not whole:
        return ZERO
    above, below = (_unpacked(forest, side) for side in whole.lowest_terms())
    if min(below.values()) < 0:
        order = _poly_order(forest) if lanes is None else lanes()
        if below[max(below, key=lambda monomial: list(map(forest.row(monomial).__getitem__, order)))] < 0:
            above, below = ({monomial: -c for monomial, c in side.items()} for side in (above, below))
    return forest.div(forest.collected({NO_SUMS: above}), forest.collected({NO_SUMS: below}))


def _poly_order(forest: Forest) -> list[int]:
    if (gens := sorted_generators(forest.gens[1:])) is None:
        raise Declined("two generators print alike")
    return list(map(forest.gens.index, gens))
