"""From the factors modulo a prime to those over ZZ, lifting no further than it takes to find and prove them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, combinations
from math import comb
from operator import lshift

from .arithmetic import Dense, height_bits, primitive, product, quotient
from .hensel import FactorTree
from .knapsack import Knapsack
from .modular import centered, multiply
from .traces import high_traces, low_traces, trace_bits

# Up to this many modular factors, trying subsets is quicker than lattice reduction.
MOST_FOR_SUBSETS = 11
# Bits beyond a bound that make a chance agreement rare.
SPARE_BITS = 16
# Up to this many bits in all the coefficients, a stop on the way costs more in calls than it may save.
MOST_BITS_AT_ONCE = 10_000


def factor_bits(f: Dense) -> int:
    """A modulus above 2^this shows any proper factor, scaled to the leading coefficient of f (Mignotte's bound)."""
    return height_bits(f) + len(f) + len(f).bit_length() // 2


def recombine(f: Dense, factors: list[Dense], p: int, degrees: int) -> list[Dense]:
    """The irreducible factors of a primitive f, from its distinct monic factors modulo p, none of which is x.

    Bit d of `degrees` is clear if no factor can have degree d.
    """
    tree, found = FactorTree(factors, p), []
    knapsack, bounds = None, trace_bits(f)
    while True:
        count = len(tree.factors)
        if count <= MOST_FOR_SUBSETS or _few_subsets(tree.factors, degrees):
            new, f, left = _by_subsets(f, bounds, tree, degrees)
        else:
            knapsack = knapsack or Knapsack(f, bounds, count)
            new, f, left = _by_knapsack(f, tree, knapsack)
        found += new
        if len(left) <= 1:
            return [*found, f]
        if new:
            tree, knapsack, bounds = FactorTree(left, p, tree.exponent), None, trace_bits(f)
        tree.lift(f, _next_exponent(f, bounds, tree))


def _may_be_factor(factors: list[Dense], size: int, degrees: int) -> bool:
    """Whether `degrees` allows any degree between the least and the greatest of a subset of this size."""
    ascending = sorted(len(g) - 1 for g in factors)
    return bool(degrees % (2 << sum(ascending[-size:])) >> sum(ascending[:size]))


def _few_subsets(factors: list[Dense], degrees: int) -> bool:
    """Whether the degrees leave no more subsets to try than MOST_FOR_SUBSETS factors have."""
    if len(factors) > 2 * MOST_FOR_SUBSETS:
        return False
    sizes = (size for size in range(len(factors) // 2, 0, -1) if _may_be_factor(factors, size, degrees))
    return all(total <= 1 << MOST_FOR_SUBSETS - 1 for total in accumulate(comb(len(factors), size) for size in sizes))


def _next_exponent(f: Dense, bounds: list[int], tree: FactorTree) -> int:
    """Factors usually show at the height of f. Stop at its halves on the way, once they allow a test of traces."""
    digit = tree.p.bit_length() - 1
    spare = SPARE_BITS + len(tree.factors)
    exponent = -(-(max(bounds) + spare) // digit)
    if exponent <= tree.exponent:
        return 2 * tree.exponent
    if len(f) * exponent * digit <= MOST_BITS_AT_ONCE:
        return exponent
    while (half := (exponent + 1) // 2) > tree.exponent and half * digit >= min(bounds[0], bounds[-2]) + spare:
        exponent = half
    return exponent


def _candidate(f: Dense, at_two: int, factors: Sequence[Dense], modulus: int) -> Dense | None:
    """The divisor of f that these modular factors suggest, unless its value at 0 or at 2 shows it to be none."""
    constant = f[-1]
    for g in factors:
        constant = constant * g[0] % modulus
    if f[-1] * f[0] % centered(constant, modulus):
        return None
    candidate = factors[0]
    for g in factors[1:]:
        candidate = multiply(candidate, g, modulus)
    _, candidate = primitive([centered(c * f[-1], modulus) for c in candidate])
    return None if at_two % (_at_two(candidate) or 1) else candidate


def _divided_out(f: Dense, candidates: list[Dense]) -> tuple[list[Dense], Dense]:
    """The candidates that divide f, and their cofactor. Nearly always they all do, which one division shows."""
    if candidates and (rest := quotient(f, product(candidates))):
        return candidates, rest
    if len(candidates) <= 1:
        return [], f
    first, f = _divided_out(f, candidates[::2])
    second, f = _divided_out(f, candidates[1::2])
    return first + second, f


def _at_two(f: Dense) -> int:
    return sum(map(lshift, f, range(len(f))))


def _by_subsets(f: Dense, bounds: list[int], tree: FactorTree, degrees: int) -> tuple[list[Dense], Dense, list[Dense]]:
    """Zassenhaus's search: irreducible factors, their cofactor, and its modular factors unless it is irreducible.

    Subsets come in order of size and the search stops at the first in doubt, so each factor found is irreducible.
    """
    factors, modulus = tree.factors, tree.modulus
    conclusive = modulus.bit_length() > factor_bits(f)
    tests = []
    if len(factors) > 4 or not conclusive:
        for traces, bits in (high_traces, bounds[-2]), (low_traces, bounds[0]):
            if bits + 2 < modulus.bit_length():
                tests.append((next(traces(f, factors, modulus)).__getitem__, 1 << bits))
    degree_of = [len(g) - 1 for g in factors].__getitem__
    found: list[Dense] = []
    left, size = set(range(len(factors))), 1
    while 2 * size <= len(left):
        for subset in combinations(sorted(left), size) if _may_be_factor(factors, size, degrees) else ():
            if not left.issuperset(subset) or not degrees >> (degree := sum(map(degree_of, subset))) & 1:
                continue
            for trace_of, bound in tests:
                if (sum(map(trace_of, subset)) + bound) % modulus > 2 * bound:
                    break
            else:
                # The side of lower degree is likely to show at a lower precision.
                side = subset if 2 * degree < len(f) else left.difference(subset)
                divisor = _candidate(f, _at_two(f), [factors[i] for i in side], modulus)
                if divisor and (cofactor := quotient(f, divisor)):
                    factor, f = (divisor, cofactor) if side is subset else (cofactor, divisor)
                    found.append(factor)
                    left.difference_update(subset)
                    if 2 * size > len(left):
                        break
                elif not conclusive:
                    return found, f, [factors[i] for i in left]
        size += 1
    return found, f, []


def _by_knapsack(f: Dense, tree: FactorTree, knapsack: Knapsack) -> tuple[list[Dense], Dense, list[Dense]]:
    """As `_by_subsets`. No group straddles two true factors, so a group that gives a divisor is irreducible."""
    factors, at_two = tree.factors, _at_two(f)
    for partition in knapsack.partitions(factors, tree.modulus):
        groups = sorted(([factors[i] for i in group] for group in partition), key=lambda g: sum(map(len, g)) - len(g))
        candidates = [_candidate(f, at_two, group, tree.modulus) for group in groups[:-1]]
        found, rest = _divided_out(f, list(filter(None, candidates)))
        divisors = set(map(id, found))
        left = [g for group, candidate in zip(groups, candidates) if id(candidate) not in divisors for g in group]
        if not left:
            return found, rest, []
        if found:
            return found, rest, left + groups[-1]
    return [], f, factors
