"""What the engine's steps are likely to cost, and the choices between them that follow.

Costs are in nanoseconds on one core with AVX2. The constants are rough prices of the kernels' inner loops. A
multiple of CALL counts a step's trips through Python and NumPy, and other factors count its operations. `python -m
benchmarks` prints the time of each phase, and `python -m benchmarks.algorithms` shows whether the choices are right.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import log2, sqrt

from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._kernels.primes import PRIME_BITS
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..images.packed_source import PackedSource
from ..images.section import Section
from ..images.source import Source
from ..interpolation.frame import Interpolants
from ..interpolation.prony import InterpolationState

PASS = 30  # reading a term of the input
STEP = 0.5  # one term at one more point
PRODUCT = 0.7  # in lifting and in linear algebra
ROOT = 1000  # finding and decoding a term in a short cell
ROOT_PER_TERM = 80  # and the extra for each other term in its cell
CALL = 15_000  # a trip through Python and NumPy
BAND = 30 * CALL  # the calls that lift one edge of a Newton polygon

DENSE_TERM = 1500  # a coefficient of a dense list of Python integers, from packed form and back
# The lifts of a bivariate section that one attempt at factoring makes: to group the factors, and to lift them.
SECTIONS_PER_ATTEMPT = 3
# The calls for one image of a factor cost as much as this many terms do more in a scalar pass than in a vector one.
_TERMS_PER_IMAGE = 5000
# A smaller input is done before a sample of its terms would repay its cost.
_LEAST_SAMPLED = 4000
# A section this much longer than the usual one still costs a small part of an attempt that fails.
_MOST_SECTION_STRETCH = 3.5
# Factoring a leading coefficient, testing for a content and distributing the factors.
_WANG_CALLS = 150
_SPARSEST_DENSE = 16
# At this length, Python's residues and the small path take about as long for a prime as the general path does.
_MOST_SMALL_IMAGE_TERMS = 1500


def lifting(degree: int, parts: int, order: float) -> float:
    """One lane of a Hensel lift of `parts` factors of a polynomial of this degree in t, to `order` powers of z."""
    return PRODUCT * degree * (3 * degree * (order + 3) + (parts - 1) * order**2 / 2)


def bivariate_lifting(degree: int, parts: int, span: float) -> float:
    """The same for an image of degree `span` in u, with the changes between powers of u and of z."""
    return lifting(degree, parts, span) + PRODUCT * degree * span**2 / 2


def least_section(source: PackedSource) -> int:
    """Lifting the smallest dense bivariate image of the source: that in t and the variable of least degree."""
    second = min((degree for degree in source.degrees[source.weights == 0].tolist() if degree), default=source.degree)
    return source.degree * second * (source.degree + second)


def main_variable(degrees: Array, lead_terms: Array) -> Array:
    """Ranks main variables of these degrees, whose leading coefficients have so many terms."""
    return degrees * (1 + np.log2(np.maximum(lead_terms, 1)) / 8)


def _is_dense_bivariate(source: PackedSource) -> bool:
    """Tell whether a source has two variables, and fills enough of their box that sparse lifting would gain nothing."""
    sides = [degree + 1 for degree in source.degrees.tolist() if degree]
    return len(sides) == 2 and _SPARSEST_DENSE * source.size > sides[0] * sides[1]


def one_lift_repays(source: PackedSource, lead: Packed) -> bool:
    """Tell whether a dense lift in two variables beats factoring the leading coefficient and lifting sparsely."""
    if np.count_nonzero(source.degrees) != 2:
        return False
    lead_degree = int((lead.extents.high - lead.extents.low).max())
    return _is_dense_bivariate(source) or least_section(source) < dense_factorization(lead_degree, lead.height_bits)


def wang_may_repay(source: PackedSource) -> bool:
    """Whether lifting under these weights costs more than the fixed part of Wang's correction."""
    return SECTIONS_PER_ATTEMPT * least_section(source) > _WANG_CALLS * CALL


def wang_is_cheaper(source: PackedSource, weights: Array) -> bool:
    """Whether a main variable with these weights lifts so much sooner than the source that it repays its correction."""
    degree = int(abs(weights) @ source.degrees)
    second = min(filter(None, source.degrees[weights == 0].tolist()))
    # Products of series with the leading coefficients about double each lift, and their distribution adds one.
    count, under_weights = 2 * SECTIONS_PER_ATTEMPT + 2, SECTIONS_PER_ATTEMPT * least_section(source)
    if _is_dense_bivariate(source):
        # That one is then the last. Over ZZ the integer image spares the others, and half of the weights' work.
        count, under_weights = (4, under_weights) if source.modulus else (2, 2 * under_weights)
    lifts = count * degree * second * (degree + second)
    image = 0 if source.modulus else _integer_image(source) * degree / source.degree
    fixed = _WANG_CALLS * CALL + 4 * PASS * source.size
    return bool(lifts + image + fixed < under_weights)


def content_search_repays(source: PackedSource, weights: Array) -> bool:
    """Whether a gcd of two coefficients in this main variable costs little beside what its degree would save."""
    degree, extents = int(abs(weights) @ source.degrees), source.poly.extents
    ends = int(abs(weights) @ (extents.terms_at_high + extents.terms_at_low))
    saved = SECTIONS_PER_ATTEMPT * least_section(source) * (1 - (degree / source.degree) ** 2)
    return saved > 8 * (10 * CALL + PASS * source.size + ROOT * ends + dense_gcd([int(source.degrees.max())] * 2))


def translate_search(terms: int) -> float:
    """Looking for a divisor among the terms: a few merges, a loop over the partners found, and a division."""
    return 20 * CALL + 2 * PASS * terms + 2 * CALL * sqrt(terms)


def lattice_search(terms: int) -> float:
    """Looking for exponents of lower degree: some 25 NumPy calls on a sample, and then a pass or two to confirm."""
    return 400_000 + 50 * terms


def gcd_with_derivative(terms: int) -> float:
    """A gcd of a polynomial of high degree with one of its derivatives, with room for the case that it is not 1."""
    return 10_000_000 + 1000 * terms


def content_search(f: Packed) -> float:
    """Return the cost of a gcd of the first and the last coefficient in each variable, with room for some factoring."""
    ends = int((f.extents.terms_at_high + f.extents.terms_at_low)[f.extents.high > 0].sum())
    return f.nvars * (20 * CALL + PASS * len(f)) + 2 * ROOT * ends


def discriminant(terms: int) -> float:
    """The discriminant of a quadratic of this many terms, and its square root."""
    return 100 * CALL + PASS * terms**2


def small_images(height_bits: int, terms: int) -> float:
    """Solving a problem on the small path modulo enough primes for results of this height and length."""
    return (height_bits / 62 + 1) * (2 * CALL + terms * (2000 + height_bits / 100))


def small_images_repay(polys: Sequence[Packed]) -> bool:
    """Tell whether the terms are so few that further primes cost less on the small path than on the general one."""
    return sum(map(len, polys)) <= _MOST_SMALL_IMAGE_TERMS


def least_attempt(f: Packed) -> float:
    """The calls of one attempt at lifting, with its digits. They count only if the small path has not had its turn."""
    if not small.is_out_of_reach(f):
        return 0
    return 100 * CALL * (1 if f.modulus else 1 + f.height_bits // (6 * PRIME_BITS))


def images_beat_a_pass(input_terms: int, factor_terms: Sequence[int]) -> bool:
    """Whether an image of each factor costs less than making one pass over the input in scalar arithmetic."""
    return input_terms > sum(_TERMS_PER_IMAGE + terms for terms in factor_terms)


def grouping_is_costly(source: Source, factors: int, order: int) -> bool:
    """Whether lifting the modular factors on a section costs far more than one further image of the input."""
    return lifting(source.degree, factors, order) > 2 * (PASS * source.size + 40 * CALL)


def lift_is_short(degree: int, factors: int, order: int) -> bool:
    """Whether a lift in scalar arithmetic costs less than the calls that would check a vector one."""
    return bivariate_lifting(degree, factors, order) < (3 + factors) * CALL


def band_lifting(degree: int, order: int) -> float:
    """One lane of a projective lift from an edge of this degree in t, to this order in z."""
    return PRODUCT * degree * order * (4 * degree + 2 * order)


def face_factoring(terms: int) -> float:
    """Factoring a face of the Newton polytope, as a problem of its own."""
    return 80 * CALL + 40 * PASS * terms


def projection(source: Source) -> float:
    """Taking one bivariate image for the search of projective lifting, and finding its Newton polygons."""
    return 25 * CALL + 2 * PASS * source.size


def hidden_terms(state: InterpolationState) -> float:
    """The likely size of the largest unsettled polynomial. The more of its cells are open, the more terms they hide."""
    return int(state.sizes.max()) / (1 - 0.8 * state.open_share)


def dense_gcd(degrees: Sequence[int]) -> float:
    """The gcd of dense univariate polynomials of these degrees: one long division, and then a half-gcd."""
    return 150 * max(degrees) + min(degrees) * min(2 * min(degrees), 5000)


def dense_factorization(degree: int, bits: int) -> float:
    """Factoring a dense univariate polynomial whose coefficients, or modulus, have that many bits."""
    return degree * (1000 * degree + 400 * bits)


def further_primes(sources: Sequence[PackedSource]) -> float:
    """Interpolating a divisor of the sources again for each prime, if its coefficients are as long as theirs."""
    height = 0 if sources[0].modulus else min(source.poly.height_bits for source in sources)
    return height // PRIME_BITS * (80 * CALL + 3 * PASS * sum(source.size for source in sources))


def first_lane_repays(source: Source, field: Field, layout: RowLayout, radix: int, lanes: int) -> bool:
    """Whether to learn the factors' degrees from one lane, and so halve the series in all the others."""
    return (lanes / 2 - 2) * bivariate_lifting(source.degree, parts_of(layout), radix) * field.slowness > 15 * CALL


def section_span(source: Source) -> float:
    """The degree in u at which lifting a section costs less than reading the input.

    It is stretched where that takes in every variable. A section that misses one may split what is irreducible.
    """
    degree, budget = source.degree, 1e5 + 8 * source.size
    span, whole = (sqrt(4 * degree**2 + 6 * budget / degree) - 2 * degree) / 6, sum(source.degrees.tolist())
    return whole if span < whole < _MOST_SECTION_STRETCH * span else span


def parts_of(layout: RowLayout) -> int:
    """The number of factors, each counted with its multiplicity."""
    return sum(layout.multiplicities.tolist())


def likely_terms(source: Source, parts: int, known: Interpolants | None = None) -> float:
    """The size of each part if they are alike, and either so sparse that no terms collide, or dense."""
    if known is not None:
        return max(len(lifted.exponents) for lifted in known if lifted is not None)
    variables = min(int(np.count_nonzero(source.degrees)), 64)
    return max(source.size ** (1 / parts), source.size / float(parts) ** variables)


def lifted_terms(source: Source, layout: RowLayout) -> float:
    """As `likely_terms`, for factors of unequal degrees. One that dwarfs the others is left to a division."""
    *_, second, first = sorted([0, *layout.degrees.tolist()])
    share = (first if first < 1.5 * second else second) / source.degree
    return max(likely_terms(source, parts_of(layout)), source.size * share ** np.count_nonzero(source.degrees))


def busy_rows(source: Source, parts: int) -> float:
    """How many rows share most of a factor's terms: its size over that of its longest coefficient in t.

    A sample of the input tells. A factor's degrees in t vary less than the input's do.
    """
    if not isinstance(source, PackedSource) or source.size < _LEAST_SAMPLED:
        return 1 + source.degree / parts / 4
    rows = source.sample @ source.weights
    return max(1.0, len(rows) / int(np.bincount(rows - rows.min()).max()) / sqrt(1.5 * parts))


def division(size: int, divisor_terms: float, quotient_terms: float) -> float:
    """The exact division of a polynomial of `size` terms, by a heap of the divisor's terms."""
    return max(size, divisor_terms * quotient_terms) * (15 + 6 * log2(divisor_terms + 1)) + 8 * CALL


def _more_sums(size: int, count: int, seen_terms: float, terms: float) -> float:
    """Finishing a polynomial of at least `terms` terms, of which `count` sums have shown `seen_terms`."""
    count = int(count * max(1.5, min(8, terms / seen_terms)))
    return size * (PASS + STEP * count) + terms * (ROOT + ROOT_PER_TERM * count / 4) + 20 * CALL


def _product_terms(sizes: Sequence[float], multiplicities: Sequence[int]) -> float:
    return 2 ** min(sum(log2(size) * k for size, k in zip(sizes, multiplicities)), 60)


def _divisor_terms(layout: RowLayout, sizes: Array, last: int) -> float:
    return _product_terms(np.delete(sizes, last).tolist(), np.delete(layout.multiplicities, last).tolist())


def _can_divide(source: Source, layout: RowLayout, last: int) -> bool:
    return isinstance(source, PackedSource) and layout.multiplicities[last] == 1 and len(layout) > 1


def last_by_division(source: Source, layout: RowLayout, state: InterpolationState) -> bool:
    """Whether one factor is open, and is cheaper to get by dividing than from more sums.

    Nothing bounds one that has outgrown the input, as those of binomials and alternants do.
    """
    last = int(state.settled.argmin())
    if state.settled.sum() < len(layout) - 1 or not _can_divide(source, layout, last):
        return False
    divisor, seen = min(_divisor_terms(layout, state.sizes, last), source.size), state.sizes[last]
    terms = max(seen, source.size / divisor)
    more = _more_sums(source.size, state.count, seen, terms) + lifting(source.degree, len(layout), 2 * state.count)
    return bool(division(source.size, divisor, terms) < more or seen > source.size)


def cofactors_by_division(sources: Sequence[Source], state: InterpolationState) -> bool:
    """Whether the open ones of a gcd and its two cofactors are cheaper to get by dividing than from more sums."""
    (f, g), seen, settled = (source.size for source in sources), state.sizes.tolist(), state.settled.tolist()
    if not any(settled):
        return False
    common = seen[0] if settled[0] else max(seen[0], f / seen[1] if settled[1] else g / seen[2])
    terms = [common, *(seen[i] if settled[i] else max(seen[i], size / common) for i, size in ((1, f), (2, g)))]
    divisions = [
        division(size, *sorted((common, terms[i]))) for i, size in ((1, f), (2, g)) if not settled[0] & settled[i]
    ]
    return sum(divisions) < max(_more_sums(f + g, state.count, seen[i], terms[i]) for i in range(3) if not settled[i])


def outgrows_others(source: Source, layout: RowLayout, longest: Array, sizes: Array) -> bool:
    """Whether, midway through the variables, the factor with the `longest` coefficient is best left to a division."""
    last = int(longest.argmax())
    if not _can_divide(source, layout, last) or longest[last] < 4 * sorted(longest.tolist())[-2]:
        return False
    saved = longest[last] * (
        2 * STEP * source.size + bivariate_lifting(source.degree, len(layout), source.degrees.max())
    )
    return bool(division(source.size, _divisor_terms(layout, sizes, last), sizes[last]) < saved)


def division_beats_a_digit(source: PackedSource, layout: RowLayout, sizes: Array) -> bool:
    """Whether the longest of factors of these sizes may outgrow one prime, and is cheaper to get by dividing."""
    last, height = int(sizes.argmax()), source.poly.height_bits
    if height <= PRIME_BITS or not _can_divide(source, layout, last):
        return False
    cost = division(source.size, _divisor_terms(layout, sizes, last), float(sizes[last])) * (1 + height / 64)
    return bool(cost < 100 * CALL + 10 * PASS * source.size)


def padic_is_cheaper(source: PackedSource, layout: RowLayout, sizes: Sequence[float]) -> bool:
    """Whether p-adic digits of factors of these sizes cost less than an image over the integers and further primes."""
    height, size, degree = source.poly.height_bits, source.size, source.degree
    digits, limbs = max(1, height // parts_of(layout) // 45), height / 64 + 1
    product_limbs = limbs * parts_of(layout) / 2  # each factor's residues are as long as the modulus
    volume = _product_terms((source.degrees + 1).tolist(), [1] * len(source.degrees))
    product = min(
        _product_terms(sizes, layout.multiplicities.tolist()) * (40 + product_limbs**2), volume * 600 * product_limbs
    )
    product *= max(1, len(layout) / 4)
    digit = product + size * (60 * limbs + STEP * max(sizes) / busy_rows(source, parts_of(layout))) + 50 * CALL
    prime = size * (3 * PASS + 4 * limbs) + bivariate_lifting(degree, len(layout), source.degrees.max()) + 60 * CALL
    return bool(digits * digit < _integer_image(source) + (digits + 1) * prime)


def point_bits(source: Source) -> int:
    """The size of an integer point's coordinates. Large ones are luckier, but high degrees make them costly."""
    return max(2, min(8, 300 // int(source.degrees.sum())))


def _integer_image(source: PackedSource) -> float:
    """Taking the image at an integer point, and factoring it over ZZ."""
    height = source.poly.height_bits
    factoring = 400 * source.degree * (height + point_bits(source) * int(source.degrees.sum()))
    return factoring + source.size * (110 + height / 6) + 150 * CALL


def integer_image_is_cheap(source: PackedSource) -> bool:
    """Whether it costs less than p-adic digits and tries at reconstruction up to the bound, which would all fail."""
    digits = source.poly.height_bits // PRIME_BITS + 1
    return _integer_image(source) < digits * (400 * CALL + 100 * source.size)


def integer_image_is_cheaper(source: PackedSource, layout: RowLayout, section: Section | None) -> bool:
    """Whether to leave many modular factors ungrouped, since long coefficients may call for such an image anyway."""
    grouping = lifting(source.degree, len(layout), 0 if section is None else section.span)
    return source.poly.height_bits > 2 * PRIME_BITS and grouping > _integer_image(source) / 3
