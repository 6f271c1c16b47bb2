"""Sources whose t is one of their own variables, as in Wang (1978). Their images are not monic."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from ..._kernels.evaluation import Progression, top_face
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.deferred import np
from .packed_source import PackedSource
from .source import Columns


def source_under(poly: Packed, weights: Array) -> PackedSource:
    """Its images are divided by the first term of the leading coefficient, whether or not that is the only one."""
    return PackedSource(poly, weights, top_face(poly.view, weights))


class MainVariableSource(PackedSource):
    """A polynomial without content in the one variable that has a weight.

    `lead_factors()` factors its leading coefficient, the first time that it is called.
    """

    def __init__(
        self, poly: Packed, weights: Array, lead: Packed, factor_list: Callable[[Packed], tuple[int, Factors]]
    ) -> None:
        super().__init__(poly, weights, top_face(poly.view, weights))
        self.lead_poly = lead
        # Monomials are left out, since every factor is found divided by a term anyway.
        self.lead_factors = cache(lambda: [(q, k) for q, k in factor_list(lead)[1] if len(q) > 1])


class CorrectedSource(PackedSource):
    """A polynomial with the leading coefficient of each of its factors, in the order of a splitting.

    Below the powers of t, its images have one more row for each of those. So whatever an algorithm does to the images
    on the way to a Hensel lift, it does to the leading coefficients, and `lift_series` finds them there.
    """

    def __init__(self, poly: Packed, weights: Array, leads: Sequence[Packed]) -> None:
        super().__init__(poly, weights, top_face(poly.view, weights))
        self.leads = [source_under(lead, weights) for lead in leads]
        self.uncorrected = source_under(poly, weights)

    def images(
        self, field: Field, progression: Progression, columns: Columns | None = None, steps: range = range(1)
    ) -> Array:
        sources = [self.uncorrected, *self.leads]
        return np.concatenate([source.images(field, progression, columns, steps) for source in sources], axis=1)

    def leads_at(self, field: Field, point: Array) -> Array:
        """The value of each factor's leading coefficient."""
        return np.concatenate([lead.images(field, Progression(point)).ravel() for lead in self.leads])
