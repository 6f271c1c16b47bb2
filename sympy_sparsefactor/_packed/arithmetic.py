"""Sums, products, powers and exact quotients of packed polynomials in the same variables and modulus."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import TYPE_CHECKING

import numpy as np

from .._kernels import integers, terms
from . import division, multiplication

if TYPE_CHECKING:
    from .poly import Packed


def check_same_ring(f: Packed, g: Packed) -> None:
    if f.nvars != g.nvars:
        raise ValueError(f"the polynomials have different numbers of variables: {f.nvars} and {g.nvars}")
    if f.modulus != g.modulus:
        raise ValueError(f"the polynomials have different moduli: {f.modulus or None} and {g.modulus or None}")


def total(polys: Iterable[Packed]) -> Packed:
    """The sum of one or more polynomials."""
    first, *others = parts = list(polys)
    if not others:
        return first
    for other in others:
        check_same_ring(first, other)
    bits, width = max([f.bits for f in parts]), max([f.limbs.shape[1] for f in parts])
    exponent_words = np.concatenate([f.exponent_words if f.bits == bits else terms.repack(f.view, bits) for f in parts])
    limbs = np.concatenate([integers.resized(f.limbs, width) for f in parts])
    return first.from_words(first.nvars, bits, exponent_words, limbs, first.modulus)


def product(polys: Iterable[Packed]) -> Packed:
    """The product of one or more polynomials, from left to right."""
    first, *others = polys
    for other in others:
        check_same_ring(first, other)
    return reduce(multiplication.multiply, others, first)


def exact_quotient(f: Packed, g: Packed) -> Packed:
    """f / g. Raises InexactDivision if g does not divide f, and ZeroDivisionError if it is zero."""
    check_same_ring(f, g)
    return division.divide(f, g)
