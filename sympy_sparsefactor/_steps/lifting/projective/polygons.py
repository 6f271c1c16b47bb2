"""Newton polygons of the factors in t and u, and the search for weights of u under which their edges are coprime.

A term t^(degree - depth) u^e of a monic polynomial is the point (depth, e). The lower boundary starts at (0, 0), and
each of its edges is the shadow of a face of the Newton polytope (Demin and van der Hoeven 2024, sections 7.2 to 7.5).
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from random import Random
from typing import NamedTuple

from ...._kernels import polynomials
from ...._kernels.evaluation import ROW_ALIGN, Progression, top_face
from ...._kernels.field import Field
from ...._kernels.native import Array
from ...._polynomials.dense.hulls import half_hull
from ...._shared.deferred import np
from ...costs import estimates
from ...images.packed_source import PackedSource
from ...images.section import occupied_range
from ...images.source import Columns, all_columns
from ...images.spread import possible_sizes
from ...splitting.splitting import Splitting
from ..bivariate import lift_bivariate

_MOST_SINGLE_VARIABLES = 24
_MIXED_PROJECTIONS = 24
_MOST_MIXED_VARIABLES = 12

# With fewer terms than this in a factor, the fewest images that a batch has are enough without spreading.
_LEAST_TERMS_TO_SPREAD = 12


class Polygon:
    """The Newton polygon of a bivariate image [columns, degree + 1] that is monic in t and starts at u^low."""

    def __init__(self, field: Field, image: Array, low: int) -> None:
        kept = occupied_range(field, image)
        self.image, self.low, self.degree = image[kept], low + kept.start, image.shape[1] - 1
        self.support = field.nonzero(self.image)
        by_depth = self.support[:, ::-1]
        self._depths = np.flatnonzero(by_depth.any(axis=0))
        self._lowest = self.low + by_depth.argmax(axis=0)[self._depths]
        highest = self.low + len(by_depth) - 1 - by_depth[::-1].argmax(axis=0)[self._depths]
        hull = half_hull(zip(self._depths.tolist(), self._lowest.tolist()))
        self.slopes = [Fraction(y1 - y0, x1 - x0) for (x0, y0), (x1, y1) in pairwise(hull)]
        # How far the terms reach above the lower boundary.
        self.height = float((highest - np.interp(self._depths, [x for x, _ in hull], [y for _, y in hull])).max())

    def band(self, slope: Fraction, order: int = 1) -> Band:
        """The terms that are near the edge of this slope: those of the first `order` powers of z."""
        levels = slope.denominator * self._lowest - slope.numerator * self._depths
        level = int(levels.min())
        depths = self._depths[levels < level + order]
        return Band(slope, level, int(depths[0]), int(depths[-1]), order)


class Band(NamedTuple):
    """For a slope p / q, the shear that sends (depth, e) to z^(q e - p depth - level), and the edge to z^0."""

    slope: Fraction
    level: int
    top: int
    bottom: int
    order: int

    def series(self, field: Field, images: Array, low: int) -> Array:
        """[order, powers of t, ...]: the band of images[columns, degree + 1, ...], whose first column holds u^low."""
        depths = np.arange(self.bottom, self.top - 1, -1)
        levels = np.arange(self.level, self.level + self.order)[:, None] + self.slope.numerator * depths
        columns, remainders = np.divmod(levels - self.slope.denominator * low, self.slope.denominator)
        orders, rows = ((remainders == 0) & (columns >= 0) & (columns < len(images))).nonzero()
        series = field.zeros((self.order, len(depths), *images.shape[2:]))
        series[orders, rows] = images[columns[orders, rows], -1 - depths[rows]]
        return series


class Projection:
    """The Newton polytope seen in one plane: the factors of the image in t and in a u with these `weights`."""

    def __init__(self, source: PackedSource, splitting: Splitting, weights: Array, rng: Random) -> None:
        field, layout, columns = splitting.field, splitting.layout, all_columns(source, weights)
        self._source, self._field, self._stack = source, field, layout
        self.whole = Polygon(field, source.images(field, Progression(splitting.point), columns)[:, :, 0], columns.low)
        image, low = self.whole.image, self.whole.low
        self.columns = Columns(weights, low, len(image))
        lifted = lift_bivariate(field, image[:, :, None], low, splitting.factors[:, None], layout, rng)[:, :, 0]
        self.factors = [Polygon(field, part.T, low) for part in layout.split(lifted.T)]
        self.owners: dict[Fraction, list[int]] = defaultdict(list)
        for index, polygon in enumerate(self.factors):
            for slope in polygon.slopes:
                self.owners[slope].append(index)

    def edge_part(self, index: int, slope: Fraction) -> Array:
        """The monic polynomial in t on an edge of one factor."""
        polygon = self.factors[index]
        return polynomials.monic(self._field, polygon.band(slope).series(self._field, polygon.image, polygon.low)[0])

    def is_coprime(self) -> bool:
        """Whether the faces are proper ones, and no two factors share a root on an edge."""
        if len(self.whole.slopes) == 1 and self.whole.height < 1 / (2 * self.whole.degree):
            return False
        for slope, owners in self.owners.items():
            if len(owners) > 1:
                product, *parts = (self.edge_part(index, slope) for index in owners)
                for part in parts:
                    if len(polynomials.gcd(self._field, product, part)) > 1:
                        return False
                    product = polynomials.multiply(self._field, product, part)
        return True

    def normal(self, slope: Fraction) -> Array:
        """The weights whose heaviest terms are the face behind an edge."""
        return -slope.denominator * self.columns.weights - slope.numerator * self._source.weights

    def needs_factoring(self, slope: Fraction) -> bool:
        return self._stack.multiplicities[self.owners[slope]].sum() > 1

    def bands(self, omitted: int | None) -> Iterator[tuple[Band, list[int]]]:
        """What to lift on each edge, and for which factors, to get all of them but the `omitted` one."""
        for slope, owners in self.owners.items():
            wanted = [index for index in owners if index != omitted]
            if wanted:
                height = max(self.factors[index].height for index in wanted)
                yield self.whole.band(slope, int(slope.denominator * height + 1e-6) + 1), wanted

    def sampling(self) -> tuple[int, int]:
        """Over how many cells to spread the powers of u, and how many images are then likely to be enough."""
        terms = estimates.likely_terms(self._source, int(self._stack.multiplicities.sum()))
        width = max(len(polygon.support) for polygon in self.factors)
        most = 1.25 * width if terms >= _LEAST_TERMS_TO_SPREAD else 1
        cells = max(size for size in possible_sizes(self._field) if size <= most)
        occupied = max(min(polygon.support.sum(), cells * polygon.degree) for polygon in self.factors)
        # Where most cells are empty, those that are not have about one term each.
        filled = max(polygon.support.mean() for polygon in self.factors)
        return cells, max(ROW_ALIGN, int(4 + 4 * (terms / occupied if filled > 1 / 4 else 1)))

    def cheapest(self) -> tuple[float, int | None]:
        """The cost of factoring the faces and lifting, and the factor that is best left to a division of the images."""
        simple = (self._stack.multiplicities == 1).nonzero()[0].tolist()
        faces = [top_face(self._source.poly.view, self.normal(s)).size for s in self.owners if self.needs_factoring(s)]
        factoring = sum(map(estimates.face_factoring, faces))

        def burden(index: int) -> float:
            polygon = self.factors[index]
            return sum((slope.denominator * polygon.height + 1) ** 2 for slope in polygon.slopes)

        omitted, (_, lanes) = max(simple, key=burden, default=None), self.sampling()
        lifting = sum(
            estimates.BAND + lanes * estimates.band_lifting(band.bottom - band.top, band.order)
            for band, _ in self.bands(omitted)
        )
        return factoring + lifting, omitted


def find_projection(source: PackedSource, splitting: Splitting, rng: Random) -> tuple[Projection, int | None] | None:
    """A coprime projection and the factor to omit in it. The search goes on while it may repay its cost."""
    best, least, spent = None, float("inf"), 0.0
    reading = estimates.projection(source)
    for weights in _candidates(source):
        if 2 * (spent + reading) > least:
            break
        span = int(abs(weights) @ source.degrees)
        lifting = estimates.band_lifting(source.degree + span // 4, span)
        if 8 * lifting > least:
            continue
        spent += reading + lifting
        projection = Projection(source, splitting, weights, rng)
        if projection.is_coprime():
            cost, omitted = projection.cheapest()
            if cost < least:
                best, least = (projection, omitted), cost
    return best


def _candidates(source: PackedSource) -> Iterator[Array]:
    """Single variables, the total degree, and mixtures. They are the same for every seed."""
    degrees, tags = source.degrees, source.weights.nonzero()[0].tolist()
    variables = [v for v in degrees.argsort(kind="stable").tolist() if degrees[v] and [v] != tags]
    choices = [{v: 1} for v in variables[:_MOST_SINGLE_VARIABLES]]
    if len(variables) > 1:
        choices.insert(2, dict.fromkeys(variables, 1))

    def mixtures() -> Iterator[dict[int, int]]:
        fixed = Random(0)
        for step in range(_MIXED_PROJECTIONS // 2 if len(variables) > 1 else 0):
            mixed = fixed.sample(variables, min(len(variables), 2 + step, _MOST_MIXED_VARIABLES))
            yield {v: fixed.choice((-1, 1)) * fixed.randint(1, 1 + step // 3) for v in mixed}

    for group in choices, mixtures():
        for choice in group:
            weights = np.zeros_like(source.weights)
            weights[list(choice)] = list(choice.values())
            yield weights
            yield -weights
