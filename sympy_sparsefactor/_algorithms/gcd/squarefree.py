"""Square-free factorization."""

from __future__ import annotations

from functools import partial
from random import Random

from ..._kernels import polynomials
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._kernels.small import SQUAREFREE
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.errors import Inseparable
from ..._steps.attempts.check import degree_in_t
from ..._steps.attempts.fields import image_field
from ..._steps.attempts.retries import new_generator, retry
from ..._steps.costs import estimates
from ..._steps.images.packed_source import PackedSource, packed_sources
from ..._steps.recovery.coefficients import Parts, completed
from ..._steps.reductions import exponent_lattice
from ..._steps.reductions.contents import Pieces, first_pieces
from ..._steps.reductions.monomials import HIGH_DEGREE, Deflation, pth_root
from ..._steps.reductions.on_line import squarefree_on_line
from . import long_coefficients
from .decomposition import single_images
from .gcd import cofactors
from .parts import find_parts


def sqf_list(f: Packed) -> tuple[int, Factors]:
    """Writes `f` as content * the product of part^multiplicity, with coprime, primitive, square-free parts.

    There is one part for each multiplicity, in ascending order.
    """
    return finish_sqf_list(f, small.pieces(SQUAREFREE, f))


def finish_sqf_list(f: Packed, found: Pieces | None) -> tuple[int, Factors]:
    """Split the pieces that the small path has left of `f`, or all of `f` if it has found nothing."""
    content, parts, left = found or first_pieces(SQUAREFREE, f)
    parts += [(part, int(j * k)) for piece, k in left for part, j in squarefree_parts(piece, new_generator())]
    return content, small.by_multiplicity(parts)


def squarefree_parts(f: Packed, rng: Random) -> Factors:
    """Coprime square-free parts of a primitive `f` without monomial content."""
    if len(f) == 1:
        return []
    if small.is_evidently_irreducible(f):
        return [(f, 1)]
    if (root := pth_root(f)) is not None:
        return [(part, k * f.modulus) for part, k in squarefree_parts(root, rng)]
    # Replacing x by x^k repeats no factor, unless the characteristic divides k.
    if f.extents.high.max() >= HIGH_DEGREE and (deflation := Deflation([f], coprime_to=f.modulus)).gains:
        return [(deflation.inflate(part), k) for part, k in squarefree_parts(deflation.deflate(f), rng)]
    if found := long_coefficients.pieces(SQUAREFREE, f):
        parts, rest = found
        return parts + (squarefree_parts(rest, rng) if rest else [])
    direction = exponent_lattice.direction(f)
    if direction is not None:
        return squarefree_on_line(f, direction)
    (source,) = packed_sources([f], rng)
    try:
        return retry(partial(_by_images, source, rng))
    except Inseparable:
        return _by_derivatives(f, rng)


def _by_images(source: PackedSource, rng: Random, attempt: int) -> Factors:
    """Demin and van der Hoeven (2024), section 5.3. Parts that multiply to the input and have the degrees of an image's
    square-free parts are square-free and coprime."""
    f = source.poly
    field = image_field(f.modulus, len(f), attempt, rng)
    parts = polynomials.squarefree(field, *single_images([source], field, rng))
    multiplicities = [multiplicity for _, multiplicity in parts]
    if multiplicities == [1]:
        return [(f, 1)]
    if any(multiplicity % field.characteristic == 0 for multiplicity in multiplicities):
        raise Inseparable

    def accept(parts: Parts) -> Factors | None:
        found = completed(f, parts, multiplicities, rng)
        if found is None or [degree_in_t(part, source.weights) for part in found] != layout.degrees.tolist():
            return None
        return list(zip(found, multiplicities))

    layout = RowLayout([len(part) - 1 for part, _ in parts], multiplicities)
    return find_parts(
        [source], field, _image_parts, layout, partial(estimates.last_by_division, source, layout), accept, attempt, rng
    )


def _image_parts(field: Field, images: list[Array]) -> list[Array]:
    return [part for part, _ in polynomials.squarefree(field, *images)]


def _by_derivatives(f: Packed, rng: Random) -> Factors:
    """Musser's algorithm in one variable, for no p-th power. What it leaves has no derivative in that variable."""
    derivative = next(derivative for derivative in map(f.derivative, range(f.nvars)) if len(derivative))
    rest, once_each, _ = cofactors(f, derivative)
    parts: Factors = []
    multiplicity = 1
    while len(once_each) > 1:
        once_each, part, rest = cofactors(once_each, rest)
        if len(part) > 1:
            parts.append((part, multiplicity))
        multiplicity += 1
    return parts + squarefree_parts(rest, rng)
