"""The hook on building a Poly whose coefficients are rational functions of other symbols."""

from __future__ import annotations

from operator import add
from typing import Any

import numpy as np
from sympy import ZZ, Add, Mul, Pow

from ..._packed.poly import Packed
from ..domains.fractions import from_quotient
from ..domains.grounds import Integers, Monomial
from ..domains.products import Product, total
from ..expr.evaluation import evaluate
from ..expr.ex import by_denominator
from ..expr.generators import is_ordinary, sorted_generators
from ..expr.reader import Reader, Sum, Unreadable
from ..patch.internals import evaluating

# The longest terms of a sum come last. Only these are searched for a denominator, since most sums have none.
_SEARCHED_TERMS = 8
# An inner sum is put over one denominator. With more terms than this, that may dwarf those of its coefficients.
_MOST_INNER_FRACTIONS = 6


def poly_from_expr(cls: Any, rep: Any, opt: Any, /) -> Any:
    """SymPy expands every product of denominators, and then puts each coefficient over the product of all of those."""
    if type(rep) not in (Add, Mul) or opt.keys() != {"gens"} or not (opt.gens and _has_denominator(rep)):
        return NotImplemented
    reader, count = Reader(quotients=True, rewriting=True), len(opt.gens)
    try:
        root = by_denominator(reader.read(rep))
        parameters = sorted_generators([gen for gen in reader.gens if gen not in opt.gens])
        if not (parameters and evaluating()) or not all(
            gen.is_Symbol and is_ordinary(gen) for gen in opt.gens + parameters
        ):
            return NotImplemented
        if not _is_polynomial(reader, root, opt.gens + parameters, count):
            return NotImplemented
        parts = [Sum(nested=[term]) for term in root.nested] + [Sum(root.coefficients, root.monomials)]
        values = [evaluate(reader, part, opt.gens + parameters) for part in parts if part.nested or part.coefficients]
    except Unreadable:
        return NotImplemented
    quotients = {row: total(terms).lowest_terms() for row, terms in _by_monomial(values, count).items()}
    # Where all denominators cancel, or a parameter does, SymPy's domain depends on how far its expansion sees that.
    degrees = np.array([[side.degrees() for side in pair] for pair in quotients.values() if pair[0]])
    if not (len(degrees) and degrees[:, 1].any() and degrees.any(axis=(0, 1)).all()):
        return NotImplemented
    domain, ground = ZZ.frac_field(*parameters), Integers(ZZ)
    terms = {row: from_quotient(ground, domain.field, *pair) for row, pair in quotients.items()}
    return cls.from_dict(terms, *opt.gens, domain=domain)


def _by_monomial(values: list[Product], count: int) -> dict[Monomial, list[Product]]:
    """What the values add to the coefficient of each monomial in the first `count` variables."""
    result: dict[Monomial, list[Product]] = {}
    for value in filter(None, values):
        others = list(range(count, len(value.monomial)))
        below = {base.with_variables(others): k for base, k in value.powers.items() if k < 0}
        scale, parts = Product(value.coefficient, value.monomial[count:], below), dict[Monomial, dict[Monomial, int]]()
        for row, c in value.expanded().to_dict().items():
            parts.setdefault(tuple(map(add, row[:count], value.monomial)), {})[row[count:]] = c
        for row, part in parts.items():
            result.setdefault(row, []).append(Product.of(Packed.from_dict(len(others), part)) * scale)
    return result


def _has_denominator(expr: Any) -> bool:
    factors = [factor for term in Add.make_args(expr)[-_SEARCHED_TERMS:] for factor in Mul.make_args(term)]
    return any(type(factor) is Pow and factor.base.is_Add and factor.exp.is_negative for factor in factors)


def _is_polynomial(reader: Reader, root: Sum, gens: tuple[Any, ...], count: int) -> bool:
    """Whether the first `count` of the `gens` are written in no denominator, and in no long inner sum."""
    pending, seen = [(root, False)], set()
    while pending:
        node, is_below = place = pending.pop()
        if place not in seen:
            seen.add(place)
            parts = node.monomials, [monomial for _, monomial, _ in node.nested]
            exponents = np.concatenate([reader.exponents(part, gens)[:, :count] for part in parts if len(part)])
            is_long = node is not root and len(node.nested) > _MOST_INNER_FRACTIONS
            if exponents.min() < 0 or ((is_below or is_long) and exponents.any()):
                return False
            pending += [(base, is_below or k < 0) for _, _, powers in node.nested for base, k in powers]
    return True
