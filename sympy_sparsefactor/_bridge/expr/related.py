"""Writing sums in generators whose powers and products SymPy evaluates, such as exp(x), sqrt(x) and I.

SymPy is asked once for each product that occurs within a family of generators, and not once for each term.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from gmpy2 import mpq
from sympy import Mul, S, exp, preorder_traversal

from ..._errors import Declined
from ..._kernels.native import Array
from ..plan import check_exponents
from . import flat, writer
from .generators import is_inert


class HasSum(Declined):
    """A term has become a sum, as the square of sqrt(x + 1) does."""


def families(gens: Sequence[Any]) -> list[list[int]]:
    """The places of the generators that may merge with one another. An inert one that merges with none is left out."""
    found: dict[Any, list[int]] = defaultdict(list)
    for index, gen in enumerate(gens):
        if isinstance(gen, exp) or gen is S.Exp1:
            found[gen.as_base_exp()[1].as_coeff_Mul()[1]].append(index)
        elif not is_inert(gen):
            found[None].append(index)
    if others := [gens[index] for index in found.get(None, ())]:
        inside = {part for gen in others for part in preorder_traversal(gen)}
        found[None] += [index for index, gen in enumerate(gens) if gen in inside and is_inert(gen)]
    return list(found.values())


def expression(exponents: Array, coefficients: Sequence[Any], gens: Sequence[Any]) -> Any:
    """The evaluated sum of terms with distinct rows of exponents. The coefficients are Python's or gmpy2's numbers."""
    columns, may_combine = dict(zip(gens, exponents.T)), False
    for family in families(gens):
        members = [gens[index] for index in family]
        rows, which = np.unique(np.array([columns.pop(gen) for gen in members]).T, axis=0, return_inverse=True)
        products = [_evaluated(members, row) for row in rows.tolist()]
        which, factors = which.ravel(), dict.fromkeys(factor for _, powers in products for factor in powers)
        check_exponents(len(which) * (len(columns) + len(factors)) // 4, int(np.count_nonzero(exponents)))
        may_combine |= not columns.keys().isdisjoint(factors)
        for factor in factors:
            columns[factor] = (
                columns.get(factor, 0) + np.array([powers.get(factor, 0) for _, powers in products])[which]
            )
        if any(scale != 1 for scale, _ in products):
            coefficients = [c * products[index][0] for c, index in zip(coefficients, which.tolist())]
        may_combine |= len({frozenset(powers.items()) for _, powers in products}) < len(products)
    table = np.array(list(columns.values()), np.int64).reshape(len(columns), len(coefficients)).T
    if may_combine:
        if any(type(c) is float for c in coefficients):
            raise Declined("the order of these additions would decide their rounding")
        sums: dict[tuple[int, ...], Any] = defaultdict(int)
        for row, c in zip(map(tuple, table.tolist()), coefficients):
            sums[row] += c
        table, coefficients = np.array([row for row, c in sums.items() if c]), list(filter(None, sums.values()))
    return writer.from_table(table, coefficients, tuple(columns)) if coefficients else S.Zero


def _evaluated(gens: list[Any], row: list[int]) -> tuple[Any, dict[Any, int]]:
    """A product's number and its other factors, which are inert generators with exponents or else stand whole."""
    scale, rest = Mul(*writer.powers(tuple(gens), row)).as_coeff_Mul(rational=True)
    powers = dict(flat.distinct_powers([Mul.make_args(rest)]).values()) if rest is not S.One else {}
    if any(
        base.is_Add or (base.is_Pow and base.base.is_Add and abs(base.exp.as_coeff_Mul()[0]) > 1) for base in powers
    ):
        raise HasSum("a power of a root is a sum")
    is_exponential = isinstance(gens[0], exp) or gens[0] is S.Exp1
    for base, exponent in powers.items():
        if is_exponential != (isinstance(base, exp) or base is S.Exp1) or base.is_Number:
            raise Declined("a product leaves its family")
        if exponent != 1 and not is_inert(base):
            raise Declined("a power of a special function")
    return (scale.p if scale.q == 1 else mpq(scale.p, scale.q)), powers
