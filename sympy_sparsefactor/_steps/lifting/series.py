"""The Hensel lift in z that every algorithm makes, under either correction of the leading coefficient."""

from __future__ import annotations

from random import Random

from ..._kernels import series
from ..._kernels.field import Field
from ..._kernels.hensel import RowLayout, hensel_lift
from ..._kernels.native import Array
from ..._shared.phases import phase


def monic_factors(field: Field, factors: Array, layout: RowLayout) -> Array:
    """factors[layout.rows, ...], each over its leading coefficient."""
    return field.multiply(factors, field.invert(factors[layout.depths == 0])[layout.owners])


@phase("lift")
def lift_series(field: Field, product: Array, factors: Array, layout: RowLayout, rng: Random) -> Array:
    """As `hensel_lift`, unless the product has the further rows of a `CorrectedSource`.

    Then the monic factors are lifted, and each is multiplied by the series of its leading coefficient. The `factors`
    at z = 0 matter only up to constants.
    """
    if product.shape[1] == layout.degree + 1:
        return hensel_lift(field, product, factors, layout, rng)
    whole, leads = product[:, : layout.degree + 1], product[:, layout.degree + 1 :]
    lifted = hensel_lift(field, series.monic(field, whole), monic_factors(field, factors, layout), layout, rng)
    return series.multiply(field, lifted, leads[:, layout.owners])
