"""Projective Hensel lifting: Demin and van der Hoeven (2024), sections 7.1 to 7.5.

Factor some faces of the Newton polytope, and match their factors through one bivariate factorization. At any point
they then give the factors of the image at u = 0, in the same order. So every image of a geometric progression can be
lifted, and all the variables are interpolated at once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from random import Random

from ...._kernels import polynomials
from ...._kernels.evaluation import Axis, Progression, evaluate, top_face
from ...._kernels.field import Field
from ...._kernels.native import Array
from ...._polynomials.packed.arithmetic import product
from ...._polynomials.packed.poly import Factors, Packed
from ...._shared.deferred import np
from ...._shared.errors import Conjugates, Unlucky
from ...._shared.phases import phase
from ...costs import estimates, thresholds
from ...images.packed_source import PackedSource
from ...images.spread import Spread
from ...interpolation.frame import Frame, Interpolants
from ...interpolation.prony import Interpolation, Sampler
from ...splitting.splitting import Splitting
from . import homotopy
from .edges import cofactor, join_edges, lift_edge
from .polygons import Projection, find_projection

# Gives the irreducible factors of a face, with their multiplicities.
FaceFactorizer = Callable[[Packed], Factors]


@phase("faces")
def lift(
    factor_face: FaceFactorizer,
    source: PackedSource,
    splitting: Splitting,
    known: Interpolants | None,
    bound_scale: int,
    rng: Random,
) -> Interpolants:
    """The factors of the source, over the splitting's field, whose images at its point are the splitting's.

    The other arguments and the result are those of `chooser.Algorithm`. `factor_face` factors a face of the Newton
    polytope: each face of a product is the product of the factors' faces. If none will do, it uses a homotopy.
    """
    field, layout = splitting.field, splitting.layout
    found = find_projection(source, splitting, rng)
    if found is None:
        return homotopy.lift(source, splitting, known, bound_scale, rng)
    projection, omitted = found
    faces = {
        slope: _matched(source, splitting, projection, slope, factor_face(_face(source, projection, slope)))
        for slope in projection.owners
        if projection.needs_factoring(slope)
    }
    cells, count = projection.sampling()
    spread, bands = Spread(field, projection.columns.weights, cells), list(projection.bands(omitted))
    multiplicities = layout.multiplicities.tolist()

    def lifted_images(progression: Progression, steps: range) -> Array:
        images, low = source.images(field, progression, projection.columns, steps), projection.columns.low
        edges = defaultdict(list)
        for band, wanted in bands:
            edge = projection.whole.band(band.slope)
            if band.slope in faces:
                parts = [_monic_images(field, faces[band.slope][i], source.weights, progression, steps) for i in wanted]
            else:
                parts = [polynomials.monic(field, edge.series(field, images, low)[0])]
            powers = [(part, multiplicities[i]) for part, i in zip(parts, wanted)]
            for i, part in zip(wanted, lift_edge(field, band.series(field, images, low), powers, edge.top == 0, rng)):
                edges[i].append((band.slope, part))
        values = {
            i: _at_roots(spread, join_edges(field, projection.factors[i], parts), projection.factors[i].low)
            for i, parts in edges.items()
        }
        if omitted is not None:
            others = [(part, multiplicities[i]) for i, part in values.items()]
            values[omitted] = cofactor(field, _at_roots(spread, images, low), others)
        stacked = np.concatenate([values[i] for i in range(len(layout))])
        return spread.to_cells(stacked.swapaxes(0, 1)).swapaxes(0, 1)

    def sampler_along(progression: Progression) -> Sampler:
        sums = field.empty((layout.rows, cells, 0))

        @phase("lift")
        def sample(count: int) -> Array:
            nonlocal sums
            sums = np.concatenate([sums, lifted_images(progression, range(sums.shape[2], count))], axis=2)
            return sums

        return sample

    interpolation = Interpolation(field, Frame([source]), splitting.point, layout, spread, sampler_along, rng)
    if known is not None:
        return interpolation.on_support(known)
    return interpolation.discover(
        count,
        bound_scale * thresholds.most_sums(source.size),
        lambda state: estimates.last_by_division(source, layout, state),
    )


def _face(source: PackedSource, projection: Projection, slope: Fraction) -> Packed:
    f, normal = source.poly, projection.normal(slope)
    heights = np.zeros(len(f), np.int64)
    for variable in normal.nonzero()[0].tolist():
        heights += normal[variable] * f.exponents_of(variable)
    if heights.max() != normal @ source.lead - projection.whole.band(slope).level:
        raise Unlucky("a face vanishes at the point")
    return f.take(heights == heights.max())


def _monic_images(field: Field, f: Packed, weights: Array, progression: Progression, steps: range) -> Array:
    """[degree + 1, steps]: without the power of t that divides them."""
    extent = top_face(f.view, weights)
    rows = Axis(weights, -extent.low, extent.high - extent.low + 1)
    return polynomials.monic(field, evaluate(field, f.view, progression, rows, steps=steps)[0])


def _matched(
    source: PackedSource, splitting: Splitting, projection: Projection, slope: Fraction, factors: Factors
) -> dict[int, Packed]:
    """The face of each factor that has an edge of this slope, up to a cofactor that is free of t."""
    field, multiplicities = splitting.field, splitting.layout.multiplicities.tolist()
    parts = {index: projection.edge_part(index, slope) for index in projection.owners[slope]}
    shares: dict[int, list[Packed]] = {index: [] for index in parts}
    # The image's field may split an irreducible factor. Its pieces get one label when they share a factor of the face.
    degrees, labels = dict.fromkeys(parts, 0), np.arange(len(multiplicities))
    for factor, k in factors:
        if len(factor) > 1:
            image = _monic_images(field, factor, source.weights, Progression(splitting.point), range(1)).ravel()
            owners = [index for index, part in parts.items() if len(polynomials.gcd(field, part, image)) > 1]
            labels[np.isin(labels, labels[owners])] = labels[owners].min(initial=len(labels))
            for index in owners:
                shares[index] += [factor] * (k // multiplicities[index])
                degrees[index] += (len(image) - 1) * (k // multiplicities[index])
    if len(distinct := np.unique(labels)) < len(labels):
        raise Conjugates([(labels == label).nonzero()[0].tolist() for label in distinct])
    if any(degrees[index] != len(part) - 1 for index, part in parts.items()):
        raise Unlucky("the factors of a face do not match those of its image")
    return {index: product(share) for index, share in shares.items()}


def _at_roots(spread: Spread, images: Array, low: int) -> Array:
    """[degree + 1, spread.size, lanes]: images[columns, degree + 1, lanes] where u is each root of unity."""
    return spread.values_of(images, low).swapaxes(0, 1)
