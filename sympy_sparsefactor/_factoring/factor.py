"""Factorization into irreducibles."""

from __future__ import annotations

from functools import partial
from random import Random

from .._allowance import expect
from .._attempts.retries import new_generator, retry
from .._errors import Inseparable, NoCoprimeFace
from .._images.packed_source import PackedSource, packed_sources
from .._options import options
from .._packed.poly import Factors, Packed
from .._reductions import exponent_lattice
from .._reductions.monomials import monomial_factors, pth_root, strip_monomial
from .._reductions.on_line import factor_on_line
from .._reductions.polytope import has_indecomposable_shadow
from .attempt import Piece, split
from .chooser import choose, weights_generator
from .inseparable import separable_source, separate, slope_in_t


def factor_list(f: Packed) -> tuple[int, Factors]:
    """The content, and the primitive irreducible factors with positive leading coefficients (monic modulo p)."""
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
    """The factors of a primitive `f` of several terms and no monomial content."""
    if exponent_lattice.evidently_irreducible(f):
        return [(f, 1)]
    if (root := pth_root(f)) is not None:
        return [(g, k * f.modulus) for g, k in irreducibles(root, rng, may_deflate)]
    direction = exponent_lattice.direction(f)
    if direction is not None:
        return factor_on_line(f, direction, rng)
    (source,) = packed_sources([f], weights_generator(rng))
    if source.degree == 1:
        return [(f, 1)]
    cost, pieces = _section_cost(source), None
    if cost > 400_000 + 50 * len(f):
        if cost > 4_000_000 and has_indecomposable_shadow(f):
            return [(f, 1)]
        factors = _through_lattice(f, may_deflate, rng)
        if factors is not None:
            return factors
        if cost > f.nvars * (10_000_000 + 1000 * len(f)):
            pieces = separate(f, map(f.derivative, range(f.nvars)), rng)
    if not pieces:
        expect(3 * cost)
    factors = []
    for piece in pieces or _pieces(source, rng):
        found = [(piece.poly, 1)] if piece.irreducible else irreducibles(piece.poly, rng)
        factors += [(g, k * piece.multiplicity) for g, k in found]
    return factors


def _pieces(source: PackedSource, rng: Random) -> list[Piece]:
    try:
        return retry(lambda attempt: split(source, partial(choose, _factor_face), attempt, rng))
    except Inseparable:
        return separate(source.poly, [slope_in_t(source)], rng) or _pieces(separable_source(source, rng), rng)


def _factor_face(face: Packed) -> Factors:
    try:
        return factor_list(face)[1]
    except NoCoprimeFace:
        with options(algorithm="auto"):
            return factor_list(face)[1]


def _section_cost(source: PackedSource) -> int:
    """The cost of lifting a dense bivariate image, which at high degrees pays for a search for shortcuts."""
    second = min((degree for degree in source.degrees[source.weights == 0].tolist() if degree), default=source.degree)
    return source.degree * second * (source.degree + second)


def _through_lattice(f: Packed, may_deflate: bool, rng: Random) -> Factors | None:
    """The factors by way of coordinates of lower degree, if there are such."""
    compressed = exponent_lattice.compress(f, saturated=not may_deflate)
    if compressed is None:
        return None
    small = irreducibles(compressed.poly.primitive()[1], rng, may_deflate=False)
    factors = [(compressed.expand(g).primitive()[1], k) for g, k in small]
    if compressed.unimodular:
        return factors
    # After a substitution such as x^2 -> x, the factors may split further.
    return [(h, j * k) for g, k in factors for h, j in irreducibles(g, rng, may_deflate=False)]
