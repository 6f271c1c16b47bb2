"""Where every lifting algorithm starts: the factors of one image in t."""

from __future__ import annotations

from collections.abc import Sequence

from ..._kernels import polynomials
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from ..images.section import Section


class Splitting:
    """Monic coprime factors of the image in t at `point`, which are expected to be the images of true factors.

    `factors` holds their coefficients in the rows of `layout`. Where `irreducible` says so, a true factor with that
    image is irreducible. `section` is a bivariate image through the point, if one was taken.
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
        self.layout = RowLayout(
            [len(factor) - 1 for factor, _ in factors], [multiplicity for _, multiplicity in factors]
        )
        self.factors = np.concatenate([factor for factor, _ in factors])

    def regrouped(self, groups: Sequence[Sequence[int]], one_factor: Sequence[bool] | None = None) -> Splitting:
        """With each group of factors multiplied together. Unlucky if one mixes multiplicities.

        A group is known to belong to `one_factor`, unless that says otherwise.
        """
        factors, multiplicities = self.layout.split(self.factors), self.layout.multiplicities.tolist()
        products = []
        for group in groups:
            if len({multiplicities[i] for i in group}) > 1:
                raise Unlucky("two factors share a root at the point")
            product = polynomials.product(self.field.scalar, [factors[i] for i in group])
            products.append((product, multiplicities[group[0]]))
        irreducible = [
            together and all(self.irreducible[i] for i in group)
            for group, together in zip(groups, one_factor or [True] * len(groups))
        ]
        return Splitting(self.field, self.point, products, irreducible, self.section)
