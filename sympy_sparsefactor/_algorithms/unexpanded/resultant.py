"""Factoring the resultant of two polynomials, by expanding it or by probing it."""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from itertools import product

from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.limits import check_image
from ..._steps.probing.resultant_box import ResultantBox
from ..elimination.resultants import resultant, sylvester_bound
from ..fractions.substitution import coefficients_in
from ..front import factor_list
from .black_box import factor_box

# A resultant that may have more terms than this takes longer to expand than its factors take to lift, if it has any.
_MOST_EXPANDED_TERMS = 3_000_000


def factor_resultant(f: Packed, g: Packed) -> tuple[Fraction, Factors]:
    """Return the content and the factors of the resultant in the first variable, as polynomials in the others.

    It is multiplicative in each operand, so it is found for each pair of their factors.
    """
    if not (f and g):
        return Fraction(0), []
    content, found = Fraction(1), Counter[Packed]()
    sides = [[(Packed.constant(h.nvars, unit), 1), *factors] for h in (f, g) for unit, factors in [factor_list(h)]]
    for (a, j), (b, k) in product(*sides):
        unit, factors = _of_pair(_coefficients(a), _coefficients(b))
        content *= Fraction(unit) ** (j * k)
        found.update({factor: i * j * k for factor, i in factors if i})
    return content, list(found.items()) if content else []


def _coefficients(f: Packed) -> list[Packed]:
    check_image(degree := f.degrees()[0])
    rows, zero = coefficients_in(f, [0]), Packed.constant(f.nvars, 0)
    return [rows.get((e,), zero).with_variables(range(1, f.nvars)) for e in range(degree, -1, -1)]


def _of_pair(f: list[Packed], g: list[Packed]) -> tuple[Fraction | int, Factors]:
    m, n = len(f) - 1, len(g) - 1
    if m < n:
        unit, factors = _of_pair(g, f)
        return unit * (-1) ** (m * n), factors
    if not n:
        unit, factors = factor_list(g[0]) if m else (1, [])
        return unit**m, [(factor, k * m) for factor, k in factors]
    if sylvester_bound(f, g).terms <= _MOST_EXPANDED_TERMS:
        return factor_list(resultant(f, g))
    return factor_box(ResultantBox(f, g))
