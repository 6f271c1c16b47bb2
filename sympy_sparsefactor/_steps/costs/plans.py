"""How widely each algorithm should spread its coefficients, and what it will then cost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf, prod, sqrt
from typing import NamedTuple

from ..._kernels.evaluation import aligned
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..images.packed_source import PackedSource
from ..images.section import Section
from ..images.source import Source
from ..images.spread import possible_sizes, transform_stages
from ..interpolation.dense import LEAST_NARROWED_POINTS
from ..interpolation.encoding import additive_capacity, cut_blocks
from ..interpolation.frame import Frame, Interpolants
from . import estimates
from .estimates import CALL, PASS, PRODUCT, ROOT, ROOT_PER_TERM, STEP, bivariate_lifting, busy_rows, lifting, parts_of

# Bounds the memory of dense interpolation.
_MOST_GRID_VALUES = 1 << 22
# All the monomials up to a total degree fill a 24th of their box in four variables.
_MOST_GRID_VALUES_PER_TERM = 24
# Each point is unlucky about once in a field's order.
_ELEMENTS_PER_GRID_POINT = 4


class Plan(NamedTuple):
    """Into how many `cells` to spread each coefficient, and how many `sums` are likely to be enough.

    For one-pass lifting, `span` is the degree in u of a new section that the spread needs, if it needs one.
    """

    cost: float
    cells: int
    sums: int
    span: float = 0


def _spreads(field: Field, load: float) -> Iterator[int]:
    """The numbers of cells that are worth comparing for a coefficient of `load` terms."""
    return (cells for cells in possible_sizes(field)[1:] if cells < load)


def _fullest(load: float) -> float:
    """The terms in the fullest of many cells that have `load` on average."""
    return load + 3 * sqrt(load)


def prony_cost(load: float, size: int, terms: float, has_support: bool) -> tuple[int, float]:
    """The count of sums for `load` terms in a crowded cell, and the cost of taking and solving them."""
    count = aligned(_fullest(load) * (1 if has_support else 2) + 1)
    return count, size * (PASS + STEP * count) + terms * (ROOT + ROOT_PER_TERM * load) / (4 if has_support else 1)


def transform_cost(cells: int, values: float) -> float:
    """A forward and an inverse Fourier transform of `values` numbers, in blocks of length `cells`."""
    return 2 * PRODUCT * values * sum(transform_stages(cells))


def first_guess(source: Source, parts: int, known: Interpolants | None) -> float:
    """The size of a part to plan for at first. Dense parts are rare, and planning for them is costly."""
    terms = estimates.likely_terms(source, parts, known)
    return terms if known is not None else min(terms, 4 * source.size ** (1 / parts))


def onepass(
    source: PackedSource,
    field: Field,
    layout: RowLayout,
    section: Section | None,
    terms: float,
    has_support: bool = False,
) -> Plan:
    """The cheapest spread for one-pass lifting of factors of this many `terms`.

    `section` is the one at hand, if any, and `has_support` says that the factors' monomials are known.
    """
    degree, parts, call = source.degree, parts_of(layout), CALL / field.slowness
    load = terms / busy_rows(source, parts)
    count, cost = prony_cost(load, source.size, parts * terms, has_support)
    best = Plan(cost + lifting(degree, parts, count), 1, count)
    if best.cost < 40 * call:
        return best
    # The powers of u are bell-shaped too: a section of some degree keeps only a share of that many cells busy.
    at_hand, share = 0.0, 1 / 6 / parts
    if section is not None:
        weights = section.weights
        at_hand = _busy_columns(source.sample @ weights, parts)
        share = at_hand / int(abs(weights) @ source.degrees)
    for cells in _spreads(field, load):
        for span, busy in [(0.0, min(cells, at_hand)), (cells / share, cells)]:
            if busy > 1:
                count, cost = prony_cost(load / busy, source.size, parts * terms, has_support)
                cost += cells * (lifting(degree, parts, count) + transform_cost(cells, degree * count)) + 30 * call
                cost += (
                    bivariate_lifting(degree, parts, span or (0 if section is None else section.span))
                    + (span > 0) * PASS * source.size
                )
                best = min(best, Plan(cost, cells, count, span))
    return best


def repays_restart(wider: Plan, current: Plan) -> bool:
    """Whether a spread has so many more cells that the sums taken so far are worth losing."""
    return wider.cells > 1.5 * current.cells


def _busy_columns(powers: Array, parts: int) -> float:
    """How many powers of u hold most of a factor's terms, given those of a sample of the input."""
    return max(1.0, 2 * float(np.std(powers)) / sqrt(parts))


def decomposition(
    sources: Sequence[Source], field: Field, layout: RowLayout, known: Interpolants | None, is_dense: bool = False
) -> Plan:
    """The cheapest spread for interpolating a gcd and its cofactors, square-free parts or a root."""
    degree, size = max(source.degree for source in sources), sum(source.size for source in sources)
    parts = 2 if len(sources) > 1 else parts_of(layout)
    largest = max(sources, key=lambda source: source.size)
    terms = (estimates.likely_terms if is_dense else first_guess)(largest, parts, known)
    load = terms / busy_rows(largest, parts)

    def plan(cells: int) -> Plan:
        count, cost = prony_cost(load / cells, size, len(layout) * terms, known is not None)
        cost += cells * count * (PRODUCT * degree * (2 * degree + 40) + transform_cost(cells, 2 * degree))
        return Plan(cost + (cells > 1) * 8 * CALL / field.slowness, cells, count)

    return min(map(plan, [1, *_spreads(field, load)]))


def grid(sources: Sequence[Source], frame: Frame, layout: RowLayout) -> float:
    """Interpolating the same on a grid, with a point for every monomial within a part's degrees."""
    radices, size = frame.radices[frame.free].tolist(), sum(source.size for source in sources)
    degree, rows = max(source.degree for source in sources), layout.rows + sum(source.degree + 1 for source in sources)
    if not radices or prod(radices) * rows > _MOST_GRID_VALUES:
        return inf
    per_point = PRODUCT / 2 * (rows * (sum(radices) + 8 * len(radices)) + degree * (2 * degree + 40))
    points, calls = prod(radices), 20 + 8 * len(radices)
    if len(radices) > 1 and points >= LEAST_NARROWED_POINTS:
        share = int(layout.degrees.max()) / degree
        points, calls = prod([1 + share * (radix - 1) for radix in radices]), 2 * calls
    return PASS * size + prod(radices) * rows * (4 + PRODUCT * radices[0] / 4) + points * per_point + calls * CALL


def grid_fits_prime_field(sources: Sequence[Source]) -> bool:
    """Whether the sources are dense, and their prime is large enough for a grid to miss every unlucky point.

    An extension field, which Prony's method would need, is several times slower.
    """
    frame = Frame(sources)
    points, size = prod(frame.radices[frame.free].tolist()), sum(source.size for source in sources)
    is_dense = points * max(source.degree for source in sources) <= _MOST_GRID_VALUES_PER_TERM * size
    return is_dense and sources[0].modulus > _ELEMENTS_PER_GRID_POINT * points


def one_variable(source: Source, field: Field, layout: RowLayout, radix: int, longest: float, terms: float) -> Plan:
    """A step of CMSHL from factors of that many `terms`, of which the `longest` coefficient has so many."""
    degree, call = source.degree, CALL / field.slowness
    image = bivariate_lifting(degree, parts_of(layout), radix / parts_of(layout) + 1) + 3 * PRODUCT * degree * radix
    first = bivariate_lifting(degree, parts_of(layout), radix)

    def plan(cells: int) -> Plan:
        count = longest if cells == 1 else _fullest(longest / cells)
        cost = source.size * (PASS + STEP * aligned(count)) + terms * count * PRODUCT * (radix + 4) + 22 * call
        cost += (
            first
            + cells * count * image
            + (cells > 1) * (cells * count * transform_cost(cells, degree * radix) + 15 * call)
        )
        return Plan(cost, cells, int(count))

    # A black box pays for each image, however its terms are spread.
    return min(map(plan, [1, *_spreads(field, longest / 8 if isinstance(source, PackedSource) else 0)]))


def _cmshl_cost(source: Source, frame: Frame, field: Field, layout: RowLayout, terms: float, enough: float) -> float:
    """The cost of all the steps, or of `enough` of them."""
    parts = parts_of(layout)
    rows = busy_rows(source, parts)
    longest, cost = 1.0, 0.0
    for radix in sorted(frame.radices[frame.free].tolist(), reverse=True):
        cost += one_variable(source, field, layout, radix, longest, longest * rows * parts).cost
        if cost > enough:
            break
        longest = min(terms / rows, longest * (1 + (radix - 1) / parts))
    return cost


def onepass_is_cheaper(source: PackedSource, field: Field, layout: RowLayout, section: Section | None) -> bool:
    """Whether one-pass lifting, with a run for each block of variables, is likely to cost less than CMSHL."""
    frame, terms = Frame([source]), estimates.lifted_terms(source, layout)
    runs = len(cut_blocks(frame, additive_capacity(field)))
    plan = onepass(source, field, layout, section, terms)
    if plan.cells > 1 and len(frame.free) == 1:
        return False  # the lift that spreads the factors is then all that CMSHL does
    cost = runs * (plan.cost + 30 * CALL / field.slowness)
    return cost < _cmshl_cost(source, frame, field, layout, terms, cost)
