"""The modular factors of an image are grouped into those of the true factors."""

import random

import pytest

from sympy_sparsefactor._attempts.check import degree_in_t
from sympy_sparsefactor._images.packed_source import packed_sources
from sympy_sparsefactor._kernels.primes import first_field
from sympy_sparsefactor._splitting.integer_image import IntegerImage
from sympy_sparsefactor._splitting.recombination import local_factors, recombined

from ..cases import packed, ring


@pytest.mark.parametrize("seed", range(6))
def test_groups_have_the_degrees_of_the_true_factors(seed):
    x, y, z = ring(3).gens()
    a, b = packed(x**7 + x * y**6 + y * z**8 + 3 * z + 1), packed(x**5 * y + y**9 + z**6 * x - 2)
    rng, field = random.Random(seed), first_field()
    (source,) = packed_sources([a * b**2], rng)
    expected = sorted((degree_in_t(factor, source.weights), k) for factor, k in [(a, 1), (b, 2)])
    for splitting in (
        recombined(source, local_factors(source, field, rng), 2, rng),
        IntegerImage(source, 8, rng).modulo(field),
    ):
        assert sorted(zip(splitting.layout.degrees.tolist(), splitting.layout.multiplicities.tolist())) == expected
