"""What it costs to treat related generators, such as exp(x) and exp(2*x) or the powers of I, as free unknowns.

SymPy collects their products after every step of an expansion, and we only after the last.
"""

from __future__ import annotations

from collections.abc import Generator
from fractions import Fraction
from math import comb, lcm, prod
from typing import Any, NamedTuple

import numpy as np
from sympy import I, Integer

from ..._kernels.native import Array
from .reader import Reader, Sum
from .related import families
from .walk import walk

# More terms than any expansion has, and few enough that no float overflows.
_VAST = 10**15
# sqrt(6) is related to sqrt(2) and sqrt(3). Larger primes are seldom shared.
_TRIAL_DIVISORS = 1000
# A term with the square of the root of a sum counts this often, since SymPy must expand it once more.
_EXPANDED_AGAIN = 3


class _Bounds(NamedTuple):
    """The terms of an expansion as we and SymPy hold it, and the range of the exponent of each generator and base."""

    free: int
    collected: int
    low: Array
    high: Array


def expansion_terms(reader: Reader, root: Sum) -> tuple[int, int, int]:
    """Bounds on the terms of our expansion, on the products among them that SymPy must evaluate for us, and on the
    terms that SymPy makes in all the steps of its own.

    A denominator counts as a factor.
    """
    gens = tuple(reader.gens)
    bases, weights = _common_bases(gens)
    count, made = len(gens), 0
    # The square of I or of the root of a number is a coefficient.
    most = np.array([_VAST] * count + [2 if base.is_Rational else _VAST for base in bases], float)

    def bounded(free: int, collected: int, low: Array, high: Array) -> _Bounds:
        sides = np.minimum(high - low + 1, most)
        ours, theirs = (prod(map(int, part[part > 1].tolist())) for part in (sides[:count], sides[count:]))
        free = min(free, ours, _VAST)
        return _Bounds(free, min(collected, free, theirs), low, high)

    def power(f: _Bounds, k: int) -> _Bounds:
        nonlocal made
        # SymPy has a shortcut for a power of a + b*I.
        is_gaussian = [gens[index] for index in np.flatnonzero(f.high[:count] - f.low[:count])] == [I]
        made += 2 if is_gaussian and f.collected <= 2 else _multinomials(f.collected, k)
        low, high = (np.clip(end * k, -_VAST, _VAST) for end in (f.low, f.high))
        return bounded(_multinomials(f.free, k), _multinomials(f.collected, k), low, high)

    def product(factors: list[_Bounds]) -> _Bounds:
        nonlocal made
        if len(factors) == 1:
            return factors[0]
        f, g = product(factors[: len(factors) // 2]), product(factors[len(factors) // 2 :])
        made += f.collected * g.collected
        return bounded(f.free * g.free, f.collected * g.collected, f.low + g.low, f.high + g.high)

    def places(monomials: list[int] | Array) -> Array:
        rows = reader.exponents(monomials, gens).astype(float)
        return np.hstack([rows, rows @ weights])

    def visit(node: Sum) -> Generator[Sum, _Bounds, _Bounds]:
        nonlocal made
        terms = []
        if node.coefficients:
            rows = places(node.monomials)
            terms.append(_Bounds(len(rows), len(rows), rows.min(axis=0), rows.max(axis=0)))
        for (_, _, powers), row in zip(node.nested, places([term[1] for term in node.nested])):
            factors = []
            for base, exponent in powers:
                factors.append((yield base) if abs(exponent) == 1 else power((yield base), abs(exponent)))
            f = product(factors) if factors else _Bounds(1, 1, 0 * row, 0 * row)
            made += f.collected * bool(row.any())
            terms.append(f._replace(low=f.low + row, high=f.high + row))
        free, collected, lows, highs = zip(*terms)
        return bounded(sum(free), sum(collected), np.min(lows, axis=0), np.max(highs, axis=0))

    result = walk(root, visit)
    has_sums = any(gen.is_Pow and gen.base.is_Add and high > 1 for gen, high in zip(gens, result.high))
    sides = [int(side) for side in (result.high - result.low + 1).tolist()]
    evaluated = sum([min(result.free, prod([sides[index] for index in family])) for family in families(gens)])
    return result.free, result.free * _EXPANDED_AGAIN if has_sums else evaluated, made + result.collected


def _multinomials(terms: int, k: int) -> int:
    return _VAST if min(terms - 1, k) > _VAST.bit_length() else min(comb(terms + k - 1, k), _VAST)


def _common_bases(gens: tuple[Any, ...]) -> tuple[list[Any], Array]:
    """The bases of which the generators are powers, and a row for each generator with its multiple of a least step."""
    groups: dict[tuple[Any, Any], dict[int, Fraction]] = {}
    for index, gen in enumerate(gens):
        whole, exponent = gen.as_base_exp()
        multiple, rest = exponent.as_coeff_Mul(rational=True)
        for base in map(Integer, whole.factors(_TRIAL_DIVISORS)) if whole.is_Integer else [whole]:
            groups.setdefault((base, rest), {})[index] = Fraction(multiple.p, multiple.q)
    weights = np.zeros((len(gens), len(groups)))
    for column, multiples in enumerate(groups.values()):
        steps = lcm(*(multiple.denominator for multiple in multiples.values()))
        for index, multiple in multiples.items():
            weights[index, column] = max(-_VAST, min(int(multiple * steps), _VAST))
    return [base for base, _ in groups], weights
