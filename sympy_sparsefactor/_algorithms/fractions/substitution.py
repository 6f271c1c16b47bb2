"""Substituting for the variables of a rational function, and its derivatives and coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import mul
from typing import Any

from gmpy2 import mpq

from ..._polynomials.packed.poly import Packed
from ..._polynomials.packed.terms import FEW_TERMS
from ..._shared.deferred import np
from .products import Product

Exponents = tuple[int, ...]


def coefficients_in(f: Packed, variables: Sequence[int]) -> dict[Exponents, Packed]:
    """Return the coefficient of each monomial in some variables, in descending lex order. They keep f's variables."""
    if f.length <= FEW_TERMS:
        groups: dict[Exponents, dict[Exponents, int]] = {}
        for row, c in f.to_dict().items():
            rest = list(row)
            for v in variables:
                rest[v] = 0
            groups.setdefault(tuple([row[v] for v in variables]), {})[tuple(rest)] = c
        return {key: Packed.from_dict(f.nvars, groups[key], f.modulus) for key in sorted(groups, reverse=True)}
    if not variables:
        return {(): f}
    exponents = f.exponents()
    keys = exponents[:, variables]
    exponents[:, variables] = 0
    order = np.lexsort(-keys.T[::-1])
    parts = np.split(order, (np.diff(keys[order], axis=0) != 0).any(axis=1).nonzero()[0] + 1)
    return {
        tuple(keys[rows[0]].tolist()): Packed.from_terms(exponents[rows], f.limbs[rows], f.modulus) for rows in parts
    }


def derivative(value: Product, variable: int) -> Product:
    """Differentiate by the product rule, so that only the bases with that variable are touched."""
    nvars, p = len(value.monomial), value.modulus
    powers = [(Packed.variable(nvars, variable, p), value.monomial[variable]), *value.powers.items()]
    terms = [
        Product.of(base.derivative(variable).scaled(exponent)) * Product.of(base) ** -1
        for base, exponent in powers
        if base.degrees()[variable]
    ]
    return value * Product.total(terms)


def substituted(value: Product, images: Sequence[Product], one: Product) -> Product:
    """Put images[v] for every variable v at once. They lie in the same ring as `one`. A pole is a ZeroDivisionError."""
    value = value.reduced()
    factors = [image**exponent for image, exponent in zip(images, value.monomial) if exponent]
    factors += [_image(base, images, one) ** exponent for base, exponent in value.powers.items()]
    return reduce(mul, factors, Product.number(value.coefficient, len(one.monomial), one.modulus))


def _image(f: Packed, images: Sequence[Product], one: Product) -> Product:
    """Single terms are put in on the arrays, and sums by Horner's rule, from the last variable to the first."""
    sums = [v for v, degree in enumerate(f.degrees()) if degree and images[v].powers]
    parts = {key: _at_terms(g, images, one) for key, g in coefficients_in(f, sums).items()}
    for v in reversed(sums):
        running: dict[Exponents, tuple[Product, int]] = {}
        for key, part in parts.items():
            if before := running.get(key[:-1]):
                part += before[0] * images[v] ** (before[1] - key[-1])
            running[key[:-1]] = part, key[-1]
        parts = {key: part * images[v] ** exponent for key, (part, exponent) in running.items()}
    return parts[()]


def _at_terms(f: Packed, images: Sequence[Product], one: Product) -> Product:
    old, p = f.exponents(), f.modulus
    new, scale = np.zeros((f.length, len(one.monomial)), np.int64), mpq(1)
    numbers: Any = None
    for v, degree in enumerate(f.degrees()):
        if not degree:
            continue
        scale /= (images[v] ** degree).coefficient.denominator  # the power also checks the limits
        for column, exponent in enumerate(images[v].monomial):
            if exponent:
                new[:, column] += exponent * old[:, v]
        if (c := images[v].coefficient) != 1:
            distinct, which = np.unique(old[:, v], return_inverse=True)
            powers = [pow(c.numerator, e, p or None) * c.denominator ** (degree - e) for e in distinct.tolist()]
            numbers = (np.array(f.coefficients(), object) if numbers is None else numbers) * np.array(powers, object)[
                which
            ]
    low = new.min(axis=0)
    poly = Packed.from_terms(new - low, f.limbs if numbers is None else list(map(int, numbers)), p)
    return Product.of(poly) * Product(scale, tuple(low.tolist()), {}, p, True)
