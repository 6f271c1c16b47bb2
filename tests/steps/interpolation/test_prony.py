"""Prony's method gives back a polynomial from its own images."""

import random

import numpy as np
import pytest

from sympy_sparsefactor._kernels.hensel import RowLayout
from sympy_sparsefactor._kernels.primes import first_field
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._shared.errors import Unlucky
from sympy_sparsefactor._steps.images.packed_source import packed_sources
from sympy_sparsefactor._steps.images.spread import Spread
from sympy_sparsefactor._steps.interpolation.frame import Frame
from sympy_sparsefactor._steps.interpolation.prony import Interpolation


def interpolation(nvars, cells, additive):
    rng, field = random.Random(nvars), first_field()
    terms = {tuple(rng.choices(range(9), k=nvars)): rng.randint(1, 99) for _ in range(300)} | {(0,) * nvars: 1}
    (source,) = packed_sources([Packed.from_dict(nvars, terms)], rng)
    spread = Spread(field, np.array(rng.choices(range(cells), k=nvars)), cells)

    def sampler_along(progression):
        return lambda count: source.images(field, progression, spread.columns, range(count)).swapaxes(0, 1)

    point, layout = field.random(nvars, rng), RowLayout([source.degree], [1])
    monic = source.poly.reduced(field.characteristic).divided(source.lead_coefficient)
    return Interpolation(field, Frame([source]), point, layout, spread, sampler_along, rng, additive), monic


@pytest.mark.parametrize("additive", [False, True])
@pytest.mark.parametrize("cells", [1, 8])
@pytest.mark.parametrize("nvars", [4, 30])  # the exponents of 30 variables take several runs
def test_round_trip(nvars, cells, additive):
    prony, expected = interpolation(nvars, cells, additive)
    (found,) = prony.discover(8, 1000, lambda state: False)
    assert found.packed(prony.field) == prony.on_support([found])[0].packed(prony.field) == expected


def test_too_few_sums_are_unlucky():
    with pytest.raises(Unlucky):
        interpolation(30, 1, False)[0].discover(8, 8, lambda state: False)
