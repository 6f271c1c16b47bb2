"""Taking out the sums that all terms of a sum share, so that one which then cancels is never expanded."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator
from fractions import Fraction
from functools import partial
from typing import Any

from sympy import S

from .reader import Sum
from .walk import walk

# A sum, times powers of other sums.
_Split = tuple[Sum, Counter[Sum]]


def cancelled(root: Sum) -> Sum:
    """The same value without what visibly cancels, which SymPy's factor_terms removes before it expands anything."""
    if not root.is_deep():
        return root  # evaluation itself keeps plain sums apart
    rest, shared = walk(root, partial(_split, {}))
    return Sum(nested=[(S.One, 0, [(rest, 1), *shared.items()])]) if shared else rest


def _split(known: dict[Any, tuple[Sum, Any]], node: Sum) -> Generator[Sum, _Split, _Split]:
    if not node.nested:
        return node, Counter()
    products: list[Counter[Sum]] = []
    for _, _, powers in node.nested:
        products.append(product := Counter[Sum]())
        for base, exponent in powers:
            rest, inner = yield base
            product.update({factor: k * exponent for factor, k in [(rest, 1), *inner.items()]})
    shared = Counter[Sum]()
    if len(products) > 1 and not node.coefficients:
        shared = +Counter({base: min([product[base] for product in products]) for base in products[0]})
    nested = [
        (coefficient, monomial, [(base, k - shared[base]) for base, k in product.items() if k != shared[base]])
        for (coefficient, monomial, _), product in zip(node.nested, products)
    ]
    rest = Sum(node.coefficients, node.monomials, nested)
    if not isinstance(rest.monomials, list) or len(nested) + len(rest.monomials) == 1:
        return rest, shared
    # A rational multiple of an earlier sum becomes that sum, so that the two can cancel.
    terms: list[tuple[Any, Any]] = [((monomial, frozenset(powers)), c) for c, monomial, powers in nested]
    terms += zip(rest.monomials, rest.coefficients)
    scale = min(terms, key=lambda term: hash(term[0]))[1]
    shape = Counter((term, Fraction(c.p * scale.q, c.q * scale.p)) for term, c in terms)
    first, first_scale = known.setdefault(frozenset(shape.items()), (rest, scale))
    if scale != first_scale:
        shared[Sum([scale / first_scale], [0])] = 1
    return first, shared
