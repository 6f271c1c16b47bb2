"""Sparse multivariate diophantine equations on a known support: Monagan and Tuncer (JSC 2020), algorithm 4."""

from __future__ import annotations

from random import Random

from ..._kernels import power_sums
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout, hensel_lift
from ..._kernels.native import Array
from ..._shared.deferred import np
from .series import monic_factors


def solve_on_support(
    field: Field,
    product: Array,
    error: Array,
    factors: Array,
    layout: RowLayout,
    nodes: Array,
    lengths: Array,
    rng: Random,
    lead_changes: Array | None = None,
) -> tuple[Array, Array]:
    """The first-order changes in the factors that change their product by `error`, whose degree is lower.

    The product and the error [degree + 1, points], and the factors [layout.rows, points], are images along a geometric
    progression. Row r of the changes has the next lengths[r] `nodes`; the result is their values at its start, and the
    images of all the changes, including those of rows that were given no nodes. Both include any `lead_changes`: images
    of changes in the leading coefficients, which the error already allows for.
    """
    series, leads = np.stack([product, error]), factors[layout.depths == 0]
    if (leads == field.ones(1)).all():
        changes = hensel_lift(field, series, factors, layout, rng)[1]
    else:
        series = field.multiply(series, field.invert(product[-1]))
        changes = hensel_lift(field, series, monic_factors(field, factors, layout), layout, rng)[1]
        changes = field.multiply(changes, leads[layout.owners])
    if lead_changes is not None:
        changes = field.add(changes, lead_changes)
    return power_sums.solve_vandermonde(field, nodes, lengths, changes[:, None]).ravel(), changes
