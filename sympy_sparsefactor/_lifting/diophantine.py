"""Sparse multivariate diophantine equations on a known support: Monagan and Tuncer (JSC 2020), algorithm 4."""

from __future__ import annotations

from random import Random

import numpy as np

from .._kernels import power_sums
from .._kernels.field import Field
from .._kernels.hensel import RowLayout, hensel_lift
from .._kernels.native import Array


def solve_on_support(
    field: Field,
    product: Array,
    error: Array,
    factors: Array,
    layout: RowLayout,
    nodes: Array,
    lengths: Array,
    rng: Random,
) -> tuple[Array, Array]:
    """The first-order changes in the factors that change their product by `error`.

    The product and the error [degree + 1, points], and the factors [layout.rows, points], are images along a geometric
    progression. Row r of the changes has the next lengths[r] `nodes`; the result is their values at its start, and the
    images of all the changes, including those of rows that were given no nodes.
    """
    changes = hensel_lift(field, np.stack([product, error]), factors, layout, rng)[1]
    return power_sums.solve_vandermonde(field, nodes, lengths, changes[:, None]).ravel(), changes
