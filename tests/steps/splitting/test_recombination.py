"""The modular factors of an image are grouped into those of the true factors."""

import random

import pytest

from sympy_sparsefactor._kernels.primes import first_field
from sympy_sparsefactor._steps.attempts.check import degree_in_t
from sympy_sparsefactor._steps.images.packed_source import packed_sources
from sympy_sparsefactor._steps.splitting.integer_image import IntegerImage
from sympy_sparsefactor._steps.splitting.recombination import local_factors, recombined

from ...cases import packed, ring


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


@pytest.mark.parametrize("seed", range(20))
def test_one_section_joins_the_pieces_of_a_power_with_a_stray_term(seed):
    """Each factor splits on a section that holds its stray variable constant, or whose weights are those of t."""
    x, y, z, w = ring(4).gens()
    power = (1 + x + y + z + w) ** 10
    parts = [power + y, power + z] if seed % 2 else [(x + 1) ** 9 * (y + 2) ** 9 + x, (x + 3) ** 8 * (y + 1) ** 8 + y]
    rng = random.Random(seed)
    (source,) = packed_sources([packed(parts[0] * parts[1])], rng)
    local = local_factors(source, first_field(), rng)
    # Under an even weight a stray term may be a square, and then its factor does split in two on the section.
    squares = sum(weight and weight % 2 == 0 for weight in local.section.weights[1:3].tolist()) if seed % 2 else 0
    assert 2 <= len(recombined(source, local, 1, rng).layout) <= 2 + squares
