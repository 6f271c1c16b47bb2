"""Rough costs, in nanoseconds on a core with AVX2. They steer the work, and never change an answer."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2, sqrt
from typing import NamedTuple

import numpy as np

from .._images.packed_source import PackedSource
from .._images.source import Source
from .._images.spread import possible_sizes, transform_stages
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._kernels.native import Array
from .frame import Frame, Lifts
from .prony import Survey

PASS = 20  # reading a term of the input
STEP = 0.7  # one term at one more point
PRODUCT = 0.9  # in lifting and in linear algebra
ROOT = 1500  # finding and decoding a term in a short cell
ROOT_PER_TERM = 180  # and the extra for each other term in its cell
CALL = 15_000  # a trip through Python and NumPy


def lifting(degree: int, parts: int, order: float) -> float:
    """One lane of a Hensel lift, whose set-up costs about three orders."""
    return PRODUCT * degree * (3 * degree * (order + 3) + (parts - 1) * order**2 / 2)


def bivariate_lifting(degree: int, parts: int, span: float) -> float:
    return lifting(degree, parts, span) + 3 * PRODUCT * degree * span**2


def section_span(source: Source) -> float:
    """The degree in u at which lifting a section costs less than reading the input."""
    degree, budget = source.degree, 1e5 + 3 * source.size
    return (sqrt(4 * degree**2 + 6 * budget / degree) - 2 * degree) / 6


def parts_of(stack: Stack) -> int:
    return sum(stack.multiplicities.tolist())


def likely_terms(source: Source, parts: int, known: Lifts | None = None) -> float:
    """The size of each part if they are alike, and either so sparse that no terms collide, or dense."""
    if known is not None:
        return max(len(lifted.digits) for lifted in known if lifted is not None)
    variables = min(int(np.count_nonzero(source.degrees)), 64)
    return max(source.size ** (1 / parts), source.size / float(parts) ** variables)


def _crowded(degree: float, parts: int) -> float:
    """Weighted degrees are bell-shaped, so a part's terms crowd into a fraction of its powers."""
    return 1 + degree / parts / 3


class Plan(NamedTuple):
    """Into how many `cells` to spread each coefficient, and how many `sums` are likely to be enough.

    For a factorization, `span` is the degree in u of the section that the spread needs.
    """

    cost: float
    cells: int
    sums: int
    span: float = 0


def _sums(load: float, size: int, terms: float) -> tuple[float, float]:
    """The count of sums for `load` terms in a crowded cell, and the cost of taking and solving them."""
    count = 2 * (load + 2 * sqrt(load)) + 3
    return count, size * (PASS + STEP * count) + terms * (ROOT + ROOT_PER_TERM * load)


def plan_onepass(source: Source, field: Field, stack: Stack, terms: float, span_at_hand: int) -> Plan:
    degree, parts = source.degree, parts_of(stack)
    load = terms / _crowded(degree, parts)
    count, cost = _sums(load, source.size, parts * terms)
    best = Plan(cost + lifting(degree, parts, count), 1, int(count))
    for cells in possible_sizes(field)[1:]:
        if best.cost < 20 * CALL or cells > load:
            break
        for span in (span_at_hand, 3 * parts * cells):
            count, cost = _sums(load / min(cells, _crowded(span, parts)), source.size, parts * terms)
            cost += cells * (
                lifting(degree, parts, count) + 2 * PRODUCT * degree * count * sum(transform_stages(cells))
            )
            cost += 20 * CALL + bivariate_lifting(degree, parts, span) + (span != span_at_hand) * PASS * source.size
            if cost < best.cost and span:
                best = Plan(cost, cells, int(count), span)
    return best


def plan_decomposition(sources: Sequence[Source], field: Field, stack: Stack, known: Lifts | None) -> Plan:
    degree, size = max(source.degree for source in sources), sum(source.size for source in sources)
    parts = 2 if len(sources) > 1 else parts_of(stack)
    terms = max(likely_terms(source, parts, known) for source in sources)
    load = terms / _crowded(degree, parts)
    plans: list[Plan] = []
    for cells in possible_sizes(field):
        if plans and cells > load:
            break
        count, cost = _sums(load / cells, size, len(stack) * terms)
        cost += cells * count * PRODUCT * degree * (2 * degree + 40 + 4 * sum(transform_stages(cells)))
        plans.append(Plan(cost + (cells > 1) * 8 * CALL, cells, int(count)))
    return min(plans)


def onepass(source: Source, field: Field, stack: Stack, span_at_hand: int, runs: int) -> float:
    terms = likely_terms(source, parts_of(stack))
    return runs * (plan_onepass(source, field, stack, terms, span_at_hand).cost + 30 * CALL)


def cmshl(source: Source, frame: Frame, stack: Stack) -> float:
    parts, degree = parts_of(stack), source.degree
    longest, count, cost = likely_terms(source, parts) / _crowded(degree, parts), 1.0, 0.0
    for radix in sorted(frame.radices[frame.free].tolist(), reverse=True):
        per_image = bivariate_lifting(degree, parts, radix) + PRODUCT * degree * radix * count
        cost += source.size * (PASS + STEP * count) + count * per_image + 22 * CALL
        count = min(longest, count * (1 + (radix - 1) / parts))
    return cost


def division(size: int, divisor_terms: float, quotient_terms: float) -> float:
    return max(size, divisor_terms * quotient_terms) * (15 + 6 * log2(divisor_terms + 1)) + 8 * CALL


def _more_sums(size: int, count: int, seen_terms: float, terms: float) -> float:
    """Finishing a polynomial of at least `terms` terms, of which `count` sums have shown `seen_terms`."""
    count = int(count * max(1.5, min(8, terms / seen_terms)))
    return size * (PASS + STEP * count) + terms * (ROOT + ROOT_PER_TERM * count / 4) + 20 * CALL


def _product_terms(sizes: Sequence[float], multiplicities: Sequence[int]) -> float:
    return 2 ** min(sum(log2(size) * k for size, k in zip(sizes, multiplicities)), 60)


def _divisor_terms(stack: Stack, sizes: Array, last: int) -> float:
    return _product_terms(np.delete(sizes, last).tolist(), np.delete(stack.multiplicities, last).tolist())


def _can_divide(source: Source, stack: Stack, last: int) -> bool:
    return isinstance(source, PackedSource) and stack.multiplicities[last] == 1 and len(stack) > 1


def last_by_division(source: Source, stack: Stack, survey: Survey) -> bool:
    """Whether one factor is open, and is cheaper to get by dividing than from more sums."""
    last = int(survey.settled.argmin())
    if survey.settled.sum() < len(stack) - 1 or not _can_divide(source, stack, last):
        return False
    divisor, seen = min(_divisor_terms(stack, survey.sizes, last), source.size), survey.sizes[last]
    terms = max(seen, source.size / divisor)
    return bool(division(source.size, divisor, terms) < _more_sums(source.size, survey.count, seen, terms))


def cofactors_by_division(sources: Sequence[Source], survey: Survey) -> bool:
    """Whether the open ones of a gcd and its two cofactors are cheaper to get by dividing than from more sums."""
    (f, g), seen, settled = (source.size for source in sources), survey.sizes.tolist(), survey.settled.tolist()
    if not any(settled):
        return False
    common = seen[0] if settled[0] else max(seen[0], f / seen[1] if settled[1] else g / seen[2])
    terms = [common, *(seen[i] if settled[i] else max(seen[i], size / common) for i, size in ((1, f), (2, g)))]
    divisions = [
        division(size, *sorted((common, terms[i]))) for i, size in ((1, f), (2, g)) if not settled[0] & settled[i]
    ]
    return sum(divisions) < max(_more_sums(f + g, survey.count, seen[i], terms[i]) for i in range(3) if not settled[i])


def outgrows_others(source: Source, stack: Stack, longest: Array, sizes: Array) -> bool:
    """Whether, midway through the variables, the factor with the `longest` coefficient is best left to a division."""
    last = int(longest.argmax())
    if not _can_divide(source, stack, last) or longest[last] < 4 * sorted(longest.tolist())[-2]:
        return False
    saved = longest[last] * (
        2 * STEP * source.size + bivariate_lifting(source.degree, len(stack), source.degrees.max())
    )
    return bool(division(source.size, _divisor_terms(stack, sizes, last), sizes[last]) < saved)


def digits_are_cheaper(source: PackedSource, stack: Stack, sizes: Sequence[float]) -> bool:
    """Whether p-adic digits of factors of these sizes cost less than an image over the integers and further primes."""
    height, size, degree = source.poly.height_bits, source.size, source.degree
    digits, limbs = max(1, height // parts_of(stack) // 45), height / 64 + 1
    product_limbs = limbs * parts_of(stack) / 2  # each factor's residues are as long as the modulus
    volume = _product_terms((source.degrees + 1).tolist(), [1] * len(source.degrees))
    product = min(
        _product_terms(sizes, stack.multiplicities.tolist()) * (40 + product_limbs**2), volume * 600 * product_limbs
    )
    product *= max(1, len(stack) / 4)
    digit = product + size * (60 * limbs + STEP * max(sizes) / _crowded(degree, parts_of(stack))) + 50 * CALL
    prime = size * (3 * PASS + 4 * limbs) + bivariate_lifting(degree, len(stack), source.degrees.max()) + 60 * CALL
    image = 400 * degree * (height + 8 * int(source.degrees.sum())) + size * (100 + 10 * limbs) + 150 * CALL
    return bool(digits * digit < image + (digits + 1) * prime)
