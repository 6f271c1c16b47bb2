"""Where every lifting algorithm starts: the factors of one image in t."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from random import Random
from typing import NamedTuple

import numpy as np

from .._errors import Unlucky
from .._images.source import Source, all_columns
from .._images.spread import spreading_weights
from .._kernels import polynomials
from .._kernels.evaluation import Progression
from .._kernels.field import Field
from .._kernels.hensel import Stack
from .._kernels.native import Array
from .._lifting.bivariate import occupied_range


class Section(NamedTuple):
    """The image [columns, degree + 1, 1] in t and u on a surface through the point, from the power u^low up."""

    weights: Array
    low: int
    image: Array


def random_section(source: Source, field: Field, point: Array, span: float, rng: Random) -> Section:
    """A section of a degree in u up to about `span`."""
    columns = all_columns(source, spreading_weights(source, span, rng))
    image = source.images(field, Progression(point), columns)
    kept = occupied_range(field, image)
    return Section(columns.weights, columns.low + kept.start, image[kept])


class Splitting:
    """Monic coprime `factors` of the image at `point`, which are expected to be the images of true factors.

    Where `irreducible` says so, a true factor with that image is irreducible.
    """

    def __init__(
        self,
        field: Field,
        point: Array,
        factors: Sequence[tuple[Array, int]],
        irreducible: Sequence[bool],
        section: Section | None = None,
    ) -> None:
        self.field, self.point, self.irreducible, self.section = field, point, irreducible, section
        self.stack = Stack([len(factor) - 1 for factor, _ in factors], [multiplicity for _, multiplicity in factors])
        self.factors = np.concatenate([factor for factor, _ in factors])

    @property
    def span(self) -> int:
        """The degree in u of the section at hand, if there is one."""
        return 0 if self.section is None else len(self.section.image) - 1

    def regrouped(self, groups: Sequence[Sequence[int]], one_factor: Sequence[bool] | None = None) -> Splitting:
        """With each group of factors multiplied together. Unlucky if one mixes multiplicities.

        A group is known to belong to `one_factor`, unless that says otherwise.
        """
        factors, multiplicities = self.stack.split(self.factors), self.stack.multiplicities.tolist()
        products = []
        for group in groups:
            if len({multiplicities[i] for i in group}) > 1:
                raise Unlucky("two factors share a root at the point")
            product = reduce(lambda a, b: polynomials.multiply(self.field.scalar, a, b), [factors[i] for i in group])
            products.append((product, multiplicities[group[0]]))
        irreducible = [
            together and all(self.irreducible[i] for i in group)
            for group, together in zip(groups, one_factor or [True] * len(groups))
        ]
        return Splitting(self.field, self.point, products, irreducible, self.section)
