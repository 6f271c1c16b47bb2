"""Rough costs, in nanoseconds on a core with AVX2. They steer the work, and never change an answer."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2, sqrt

import numpy as np

from .._images.packed_source import PackedSource
from .._images.source import Source
from .._interpolation.frame import Lifts
from .._interpolation.prony import Tally
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._kernels.native import Array
from .._kernels.primes import PRIME_BITS
from .._splitting.splitting import Splitting

PASS = 30  # reading a term of the input
STEP = 0.5  # one term at one more point
PRODUCT = 0.7  # in lifting and in linear algebra
ROOT = 1000  # finding and decoding a term in a short cell
ROOT_PER_TERM = 80  # and the extra for each other term in its cell
CALL = 15_000  # a trip through Python and NumPy

DENSE_TERM = 1500  # a coefficient of a dense list of Python integers, from packed form and back
# A smaller input is done before a sample of its terms would repay its cost.
_LEAST_SAMPLED = 4000


def lifting(degree: int, parts: int, order: float) -> float:
    """One lane of a Hensel lift, whose set-up costs about three orders."""
    return PRODUCT * degree * (3 * degree * (order + 3) + (parts - 1) * order**2 / 2)


def bivariate_lifting(degree: int, parts: int, span: float) -> float:
    return lifting(degree, parts, span) + PRODUCT * degree * span**2 / 2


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


def first_lane_repays(source: Source, field: Field, stack: Stack, radix: int, lanes: int) -> bool:
    """Whether to learn the factors' degrees from one lane, and so halve the series in all the others."""
    return (lanes / 2 - 2) * bivariate_lifting(source.degree, parts_of(stack), radix) * field.slowness > 15 * CALL


def section_span(source: Source) -> float:
    """The degree in u at which lifting a section costs less than reading the input."""
    degree, budget = source.degree, 1e5 + 8 * source.size
    return (sqrt(4 * degree**2 + 6 * budget / degree) - 2 * degree) / 6


def parts_of(stack: Stack) -> int:
    return sum(stack.multiplicities.tolist())


def likely_terms(source: Source, parts: int, known: Lifts | None = None) -> float:
    """The size of each part if they are alike, and either so sparse that no terms collide, or dense."""
    if known is not None:
        return max(len(lifted.digits) for lifted in known if lifted is not None)
    variables = min(int(np.count_nonzero(source.degrees)), 64)
    return max(source.size ** (1 / parts), source.size / float(parts) ** variables)


def lifted_terms(source: Source, stack: Stack) -> float:
    """As `likely_terms`, for factors of unequal degrees. One that dwarfs the others is left to a division."""
    *_, second, first = sorted([0, *stack.degrees.tolist()])
    share = (first if first < 1.5 * second else second) / source.degree
    return max(likely_terms(source, parts_of(stack)), source.size * share ** np.count_nonzero(source.degrees))


def busy_rows(source: Source, parts: int) -> float:
    """A part's terms over those of its longest coefficient in t. Its degrees vary less than the input's do."""
    if not isinstance(source, PackedSource) or source.size < _LEAST_SAMPLED:
        return 1 + source.degree / parts / 4
    rows = source.sample @ source.weights
    return max(1.0, len(rows) / int(np.bincount(rows - rows.min()).max()) / sqrt(1.5 * parts))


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


def last_by_division(source: Source, stack: Stack, tally: Tally) -> bool:
    """Whether one factor is open, and is cheaper to get by dividing than from more sums."""
    last = int(tally.settled.argmin())
    if tally.settled.sum() < len(stack) - 1 or not _can_divide(source, stack, last):
        return False
    divisor, seen = min(_divisor_terms(stack, tally.sizes, last), source.size), tally.sizes[last]
    terms = max(seen, source.size / divisor)
    return bool(division(source.size, divisor, terms) < _more_sums(source.size, tally.count, seen, terms))


def cofactors_by_division(sources: Sequence[Source], tally: Tally) -> bool:
    """Whether the open ones of a gcd and its two cofactors are cheaper to get by dividing than from more sums."""
    (f, g), seen, settled = (source.size for source in sources), tally.sizes.tolist(), tally.settled.tolist()
    if not any(settled):
        return False
    common = seen[0] if settled[0] else max(seen[0], f / seen[1] if settled[1] else g / seen[2])
    terms = [common, *(seen[i] if settled[i] else max(seen[i], size / common) for i, size in ((1, f), (2, g)))]
    divisions = [
        division(size, *sorted((common, terms[i]))) for i, size in ((1, f), (2, g)) if not settled[0] & settled[i]
    ]
    return sum(divisions) < max(_more_sums(f + g, tally.count, seen[i], terms[i]) for i in range(3) if not settled[i])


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
    digit = product + size * (60 * limbs + STEP * max(sizes) / busy_rows(source, parts_of(stack))) + 50 * CALL
    prime = size * (3 * PASS + 4 * limbs) + bivariate_lifting(degree, len(stack), source.degrees.max()) + 60 * CALL
    return bool(digits * digit < _integer_image(source) + (digits + 1) * prime)


def point_bits(source: Source) -> int:
    """The size of an integer point's coordinates. Large ones are luckier, but high degrees make them costly."""
    return max(2, min(8, 1000 // int(source.degrees.sum())))


def _integer_image(source: PackedSource) -> float:
    height = source.poly.height_bits
    factoring = 400 * source.degree * (height + point_bits(source) * int(source.degrees.sum()))
    return factoring + source.size * (110 + height / 6) + 150 * CALL


def integer_image_is_cheaper(source: PackedSource, local: Splitting) -> bool:
    """Whether to leave many `local` factors ungrouped, since long coefficients may call for such an image anyway."""
    grouping = lifting(source.degree, len(local.stack), local.span)
    return source.poly.height_bits > 2 * PRIME_BITS and grouping > _integer_image(source) / 3
