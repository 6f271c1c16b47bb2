"""Rough costs, in nanoseconds on a core with AVX2. They steer the work, and never change an answer."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import log2, prod, sqrt
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._images.packed_source import PackedSource
from .._images.source import Source
from .._images.spread import possible_sizes
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._kernels.native import Array
from .frame import Lifts

if TYPE_CHECKING:
    from .splitting import Section

PASS = 14  # reading a term of the input
STEP = 0.5  # one term at one more point
PRODUCT = 0.7  # in lifting and in linear algebra
ROOT = 2000  # finding and decoding a term in a short cell
ROOT_PER_TERM = 80  # and the extra for each other term in its cell
CALL = 15_000  # a trip through Python and NumPy


def section_span(source: Source) -> float:
    """The degree in u at which lifting a section costs less than reading the input."""
    degree, budget = source.degree, 2e5 + 3 * source.size
    return (sqrt(4 * degree**2 + 6 * budget / degree) - 2 * degree) / 6


def likely_terms(source: Source, parts: int) -> float:
    """The size of each factor if they are alike, and either so sparse that no terms collide, or dense."""
    variables = min(np.count_nonzero(source.degrees), 64)
    return max(source.size ** (1 / parts), source.size / float(parts) ** variables)


class Plan(NamedTuple):
    """Into how many `cells` to spread each coefficient, and the `count` of sums that is likely to be enough."""

    cost: float
    cells: int
    count: int


def _plan(cells: int, load: float, size: int, terms: float, per_lane: Callable[[float], float], setup: float) -> Plan:
    """For `terms` terms in all, of which a crowded cell has `load` on average, from inputs of `size` terms."""
    count = 2 * (load + 2 * sqrt(load)) + 3
    cost = size * (PASS + STEP * count) + cells * count * per_lane(count) + terms * (ROOT + ROOT_PER_TERM * load)
    return Plan(cost + (setup if cells > 1 else 0), cells, int(count))


def _crowded(degree: float, parts: int) -> float:
    """Weighted degrees are bell-shaped, so a part's terms crowd into a fraction of its powers."""
    return 1 + degree / parts / 3


def _known_terms(known: Lifts) -> int:
    return max(len(lifted.digits) for lifted in known if lifted is not None)


def plan_onepass(source: Source, field: Field, stack: Stack, section: Section | None, known: Lifts | None) -> Plan:
    span = section_span(source) if section is None else len(section.image) - 1
    degree, parts = source.degree, int(stack.multiplicities.sum())
    terms = likely_terms(source, parts) if known is None else _known_terms(known)
    bivariate_lift = 20 * CALL + PRODUCT * degree * span * (3 * degree + 4 * span)
    return min(
        _plan(
            cells,
            terms / _crowded(degree, parts) / min(cells, _crowded(span, parts)),
            source.size,
            parts * terms,
            lambda count, cells=cells: PRODUCT * degree * (3 * degree + (parts - 1) * count / 2 + 2 * cells),
            bivariate_lift,
        )
        for cells in possible_sizes(field, 1 + 0.7 * span / parts)
    )


def plan_decomposition(sources: Sequence[Source], field: Field, stack: Stack, known: Lifts | None) -> Plan:
    degree, size = max(source.degree for source in sources), sum(source.size for source in sources)
    parts = 2 if len(sources) > 1 else int(stack.multiplicities.sum())
    terms = max(likely_terms(source, parts) for source in sources) if known is None else _known_terms(known)
    return min(
        _plan(
            cells,
            terms / _crowded(degree, parts) / cells,
            size,
            len(stack) * terms,
            lambda _, cells=cells: PRODUCT * degree * (2 * degree + 4 * cells + 40),
            8 * CALL,
        )
        for cells in possible_sizes(field, terms / 4)
    )


def most_sums(source: Source, plan: Plan) -> int:
    """Past this count it is likelier that the factors of the image are not those of the input."""
    return 128 + min(32 * plan.count, 4 * source.size // plan.cells)


def division(size: int, divisor_terms: float, quotient_terms: float) -> float:
    return max(size, divisor_terms * quotient_terms) * (8 + 4 * log2(divisor_terms + 1)) + 4 * CALL


def more_sums(size: int, count: int, seen_terms: float, terms: float) -> float:
    """Finishing a polynomial of at least `terms` terms, of which `count` sums have shown `seen_terms`."""
    count = int(count * max(2, terms / seen_terms))
    return size * (PASS + STEP * count) + terms * (ROOT + ROOT_PER_TERM * count / 4) + 20 * CALL


def _divisor_terms(stack: Stack, sizes: Array, last: int) -> float:
    logs = [
        log2(size) * k for i, (size, k) in enumerate(zip(sizes.tolist(), stack.multiplicities.tolist())) if i != last
    ]
    return 2 ** min(sum(logs), 60)


def _can_divide(source: Source, stack: Stack, last: int) -> bool:
    return isinstance(source, PackedSource) and stack.multiplicities[last] == 1


def last_by_division(source: Source, stack: Stack, settled: Array, sizes: Array, count: int) -> bool:
    """Whether one factor is open, and is cheaper to get by dividing than from more sums."""
    last = int(settled.argmin())
    if settled.sum() < len(stack) - 1 or not _can_divide(source, stack, last):
        return False
    divisor = _divisor_terms(stack, sizes, last)
    terms = max(sizes[last], source.size / divisor)
    return division(source.size, divisor, terms) < more_sums(source.size, count, sizes[last], terms)


def cofactors_by_division(sources: Sequence[Source], settled: Array, sizes: Array, count: int) -> bool:
    """Whether the open ones of a gcd and its two cofactors are cheaper to get by dividing than from more sums."""
    (f, g), (common, first, second) = (source.size for source in sources), sizes.tolist()
    if not settled[0]:
        common = max(common, f / first if settled[1] else g / second)
    terms = [common, first if settled[1] else max(first, f / common), second if settled[2] else max(second, g / common)]
    divisions = sum(
        division(size, *sorted((common, terms[i]))) for i, size in ((1, f), (2, g)) if not settled[[0, i]].all()
    )
    return divisions < max(more_sums(f + g, count, sizes[i], terms[i]) for i in range(3) if not settled[i])


def outgrows_others(source: Source, stack: Stack, longest: Array, sizes: Array) -> bool:
    """Whether, midway through the variables, the factor with the `longest` coefficient is best left to a division."""
    last = int(longest.argmax())
    if not _can_divide(source, stack, last) or longest[last] < 4 * sorted(longest.tolist())[-2]:
        return False
    saved = longest[last] * (2 * STEP * source.size + 4 * PRODUCT * source.degree**2 * source.degrees.max())
    return bool(division(source.size, _divisor_terms(stack, sizes, last), sizes[last]) < saved)


def onepass(source: Source, field: Field, stack: Stack, section: Section | None, runs: int) -> float:
    return runs * (plan_onepass(source, field, stack, section, None).cost + 25 * CALL)


def cmshl(source: Source, stack: Stack) -> float:
    parts, degree = int(stack.multiplicities.sum()), source.degree
    longest, radices = likely_terms(source, parts) / _crowded(degree, parts), sorted((source.degrees + 1).tolist())
    radices = [radix for radix in radices[-2::-1] if radix > 1]
    cost = 0.0
    for done, radix in enumerate(radices):
        count = min(longest, prod(1 + (earlier - 1) / parts for earlier in radices[: min(done, 32)]))
        per_image = PRODUCT * radix * degree * (3 * degree + (parts + 1) * radix + count)
        cost += source.size * (PASS + STEP * count) + count * per_image + 25 * CALL
    return cost
