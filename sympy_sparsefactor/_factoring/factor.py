"""Factorization into irreducibles: the cheap reductions, and then attempts at lifting until one passes its check."""

from __future__ import annotations

from functools import partial
from random import Random

from .._allowance import expect
from .._attempts.retries import new_generator, retry
from .._costs import estimates
from .._errors import Inseparable, NoCoprimeFace
from .._gcd import long_coefficients
from .._images.packed_source import PackedSource, packed_sources
from .._kernels.small import FACTORS
from .._options import current_options, options
from .._packed import small
from .._packed.poly import Factors, Packed
from .._reductions import exponent_lattice
from .._reductions.monomials import monomial_factors, pth_root, strip_monomial
from .._reductions.on_line import factor_on_line
from .._reductions.polytope import has_indecomposable_shadow
from .attempt import Piece, attempt_factoring
from .chooser import choose, weights_generator
from .inseparable import derivative_in_t, separable_source, separate
from .low_degree import split_by_low_degree


def factor_list(f: Packed) -> tuple[int, Factors]:
    """Factors `f` over ZZ or GF(p) as content * the product of factor^multiplicity.

    The factors are irreducible and primitive, with positive leading coefficients (monic modulo p), in a fixed order.
    """
    if current_options().algorithm == "auto" and (found := small.pieces(FACTORS, f)):
        content, factors, left = found
        if left:
            variables = [factor for factor in factors if len(factor[0]) == 1]
            others = [(g, j * k) for piece, k in left for g, j in irreducibles(piece, new_generator())]
            factors = variables + sorted(factors[len(variables) :] + others, key=_canonical_order)
        return content, factors
    content, f = f.primitive()
    if not content:
        return 0, []
    f, powers = strip_monomial(f)
    factors = monomial_factors(f, powers)
    if len(f) > 1:
        factors += sorted(irreducibles(f, new_generator()), key=_canonical_order)
    return content, factors


def _canonical_order(factor: tuple[Packed, int]) -> tuple[object, ...]:
    g, multiplicity = factor
    return len(g), multiplicity, g.bits, g.exponent_words.astype(">u8").tobytes(), g.limbs.astype(">u8").tobytes()


def irreducibles(f: Packed, rng: Random, may_deflate: bool = True) -> Factors:
    """The irreducible factors of a primitive `f` of several terms and no monomial content, with their
    multiplicities.

    Each shortcut is tried in turn, cheapest first. `may_deflate` allows substitutions such as x^2 -> x.
    """
    if exponent_lattice.evidently_irreducible(f):
        return [(f, 1)]
    if (root := pth_root(f)) is not None:
        return [(g, k * f.modulus) for g, k in irreducibles(root, rng, may_deflate)]
    direction = exponent_lattice.direction(f)
    if direction is not None:
        return factor_on_line(f, direction, rng)
    is_auto = current_options().algorithm == "auto"
    if is_auto and (found := long_coefficients.pieces(FACTORS, f)):
        factors, rest = found
        return factors + (irreducibles(rest, rng, may_deflate) if rest else [])
    (source,) = packed_sources([f], weights_generator(rng))
    if source.degree == 1:
        return [(f, 1)]
    # At high degrees, lifting costs so much that it pays to look for a way round it first.
    cost, pieces = estimates.least_section(source), None
    if cost > estimates.lattice_search(len(f)) and not (pieces := split_by_low_degree(f, cost) if is_auto else None):
        if cost > estimates.POLYGON_SEARCH and has_indecomposable_shadow(f):
            return [(f, 1)]
        if (through_lattice := _through_lattice(f, may_deflate, rng)) is not None:
            return through_lattice
        if cost > f.nvars * estimates.gcd_with_derivative(len(f)):
            pieces = separate(f, map(f.derivative, range(f.nvars)), rng)
    if not pieces:
        expect(estimates.SECTIONS_PER_ATTEMPT * cost)
    factors = []
    for piece in pieces or _pieces(source, rng):
        of_piece = [(piece.poly, 1)] if piece.irreducible else irreducibles(piece.poly, rng)
        factors += [(g, k * piece.multiplicity) for g, k in of_piece]
    return factors


def _pieces(source: PackedSource, rng: Random) -> list[Piece]:
    """A checked factorization by lifting, or by gcds where a small characteristic defeats that."""
    try:
        return retry(lambda attempt: attempt_factoring(source, partial(choose, _factor_face), attempt, rng))
    except Inseparable:
        return separate(source.poly, [derivative_in_t(source)], rng) or _pieces(separable_source(source, rng), rng)


def _factor_face(face: Packed) -> Factors:
    try:
        return factor_list(face)[1]
    except NoCoprimeFace:
        with options(algorithm="auto"):
            return factor_list(face)[1]


def _through_lattice(f: Packed, may_deflate: bool, rng: Random) -> Factors | None:
    """The factors by way of coordinates of lower degree, if there are such."""
    compressed = exponent_lattice.compress(f, saturated=not may_deflate)
    if compressed is None:
        return None
    reduced = irreducibles(compressed.poly.primitive()[1], rng, may_deflate=False)
    factors = [(compressed.expand(g).primitive()[1], k) for g, k in reduced]
    if compressed.unimodular:
        return factors
    # After a substitution such as x^2 -> x, the factors may split further.
    return [(h, j * k) for g, k in factors for h, j in irreducibles(g, rng, may_deflate=False)]
