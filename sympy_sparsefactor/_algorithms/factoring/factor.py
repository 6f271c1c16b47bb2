"""Factorization into irreducibles: the cheap reductions, and then attempts at lifting until one passes its check."""

from __future__ import annotations

from collections import Counter
from functools import partial
from random import Random

from ..._kernels.small import FACTORS, HEADER
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.allowance import expect
from ..._shared.deferred import np
from ..._shared.errors import Inseparable
from ..._shared.options import current_options
from ..._steps.attempts.retries import new_generator, retry
from ..._steps.costs import estimates
from ..._steps.images.main_variable import MainVariableSource
from ..._steps.images.packed_source import PackedSource, packed_sources
from ..._steps.reductions import exponent_lattice
from ..._steps.reductions.contents import Pieces, first_pieces
from ..._steps.reductions.monomials import pth_root
from ..._steps.reductions.on_line import factor_on_line
from ..gcd import long_coefficients
from .attempt import attempt_factoring
from .chooser import choose, wang_weights
from .inseparable import derivative_in_t, separable_source, separate
from .low_degree import split_by_low_degree
from .main_variable import main_variable_source, main_variable_weights, split_by_content
from .piece import Piece
from .translates import ALL_TRIES, is_long, split_by_translates


def factor_list(f: Packed) -> tuple[int, Factors]:
    """Factors `f` over ZZ or GF(p) as content * the product of factor^multiplicity.

    The factors are irreducible and primitive, with positive leading coefficients (monic modulo p), in a fixed order.
    """
    return finish_factoring(f, _by_small_path(f))


def _by_small_path(f: Packed) -> Pieces | None:
    return None if current_options().names_method else small.pieces(FACTORS, f)


def finish_factoring(f: Packed, found: Pieces | None, may_deflate: bool = True) -> tuple[int, Factors]:
    """Factor the pieces that the small path has left of `f`, or all of `f` if it has found nothing."""
    content, factors, left = found or first_pieces(FACTORS, f, not current_options().names_method)
    if not left:
        return content, factors
    variables = [factor for factor in factors if len(factor[0]) == 1]
    others = Counter(dict(factors[len(variables) :]))
    for piece, k in left:
        others.update({g: j * k for g, j in irreducibles(piece, new_generator(), may_deflate)})
    return content, variables + sorted([(g, int(k)) for g, k in others.items()], key=_canonical_order)


def _of_piece(f: Packed, rng: Random, may_deflate: bool = True) -> Factors:
    """Do as `irreducibles` does, for a polynomial that the small path has not seen."""
    found = _by_small_path(f)
    return finish_factoring(f, found, may_deflate)[1] if found else irreducibles(f, rng, may_deflate)


def _canonical_order(factor: tuple[Packed, int]) -> tuple[object, ...]:
    g, multiplicity = factor
    if record := g.kept_record:
        return g.length, multiplicity, g.bits, memoryview(record).cast("Q")[HEADER.size // 8 :].tolist()
    words = np.concatenate([g.exponent_words.ravel(), g.limbs[:, 0], g.limbs[:, 1:].ravel()])
    return g.length, multiplicity, g.bits, words.tolist()


def irreducibles(f: Packed, rng: Random, may_deflate: bool = True) -> Factors:
    """The irreducible factors of a primitive `f` of several terms and no monomial content, with their
    multiplicities.

    Each shortcut is tried in turn, cheapest first. `may_deflate` allows substitutions such as x^2 -> x.
    """
    if small.is_evidently_irreducible(f):
        return [(f, 1)]
    if (root := pth_root(f)) is not None:
        return [(g, k * f.modulus) for g, k in _of_piece(root, rng, may_deflate)]
    direction = exponent_lattice.direction(f)
    if direction is not None:
        return factor_on_line(f, direction, rng)
    is_auto = not current_options().names_method
    if is_auto and (found := long_coefficients.pieces(FACTORS, f)):
        factors, rest = found
        # The rest may have those factors again.
        return list((Counter(dict(factors)) + Counter(dict(_of_piece(rest, rng, may_deflate) if rest else []))).items())
    if is_auto and is_long(f) and (parts := split_by_translates(f, rng, ALL_TRIES[:1])):
        return _of_pieces(parts, rng)
    (source,) = packed_sources([f], rng)
    if source.degree == 1:
        return [(f, 1)]
    # At high degrees, lifting costs so much that it pays to look for a way round it first.
    cost, calls, pieces = estimates.least_section(source), estimates.least_attempt(f), None
    if small.is_evidently_irreducible(f, (cost + calls) / 10):
        return [(f, 1)]
    if is_auto and estimates.SECTIONS_PER_ATTEMPT * cost + calls > estimates.translate_search(len(f)):
        untried = ALL_TRIES[1:] if is_long(f) else ALL_TRIES
        pieces = split_by_translates(f, rng, untried) or split_by_low_degree(f, cost + calls)
    may_have_content = True
    if not pieces and cost > estimates.lattice_search(len(f)):
        if (through_lattice := _through_lattice(f, may_deflate, rng)) is not None:
            return through_lattice
        for unit in np.identity(f.nvars, np.int64)[f.extents.high > 0] if cost > estimates.content_search(f) else ():
            pieces, may_have_content = pieces or split_by_content(f, unit, factor_list), False
        if not pieces and cost > estimates.gcd_with_derivative(len(f)):
            pieces = separate(f, (), rng)
    if not pieces and (weights := wang_weights(f, source)) is not None:
        prepared = main_variable_source(f, weights, factor_list, may_have_content)
        source, pieces = (source, prepared) if isinstance(prepared, list) else (prepared, None)
    elif not pieces and is_auto and estimates.wang_may_repay(source):
        weights = main_variable_weights(f)
        pieces = split_by_content(f, weights, factor_list) if estimates.content_search_repays(source, weights) else None
    if not pieces:
        expect(estimates.SECTIONS_PER_ATTEMPT * estimates.least_section(source))
    return _of_pieces(pieces or _pieces(source, rng), rng)


def _of_pieces(pieces: list[Piece], rng: Random) -> Factors:
    counts = Counter[Packed]()
    for piece in pieces:
        of_piece = [(piece.poly, 1)] if piece.irreducible else _of_piece(piece.poly, rng)
        counts.update({g: k * piece.multiplicity for g, k in of_piece})
    return list(counts.items())


def _pieces(source: PackedSource, rng: Random, first_attempt: int = 0) -> list[Piece]:
    """A checked factorization by lifting, or by gcds where a small characteristic defeats that."""
    chooser = partial(choose, lambda face: factor_list(face)[1])
    try:
        return retry(lambda attempt: attempt_factoring(source, chooser, first_attempt + attempt, rng))
    except Inseparable:
        f = source.poly
        if not (isinstance(source, MainVariableSource) or current_options().names_method):
            # Factors in few variables are the likely cause, and most of them lie in the content in a main variable.
            prepared = main_variable_source(f, main_variable_weights(f), factor_list)
            return prepared if isinstance(prepared, list) else _pieces(prepared, rng, first_attempt)
        if pieces := separate(f, [derivative_in_t(source)], rng):
            return pieces
        # If the weights are fine, the field must grow: y^q - y vanishes at every point of GF(q).
        separable = separable_source(source, rng)
        return _pieces(separable, rng, first_attempt + (separable is source))


def _through_lattice(f: Packed, may_deflate: bool, rng: Random) -> Factors | None:
    """The factors by way of coordinates of lower degree, if there are such."""
    compressed = exponent_lattice.compress(f, saturated=not may_deflate)
    if compressed is None:
        return None
    reduced = _of_piece(compressed.poly.primitive()[1], rng, may_deflate=False)
    factors = [(compressed.expand(g).primitive()[1], k) for g, k in reduced]
    if compressed.unimodular:
        return factors
    # After a substitution such as x^2 -> x, the factors may split further.
    return [(h, j * k) for g, k in factors for h, j in _of_piece(g, rng, may_deflate=False)]
