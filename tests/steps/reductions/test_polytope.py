import random

import pytest

from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._polynomials.packed.small import is_evidently_irreducible


def draw(rng, nvars, degree, terms):
    while True:
        f = Packed.from_dict(nvars, {tuple(rng.choices(range(degree + 1), k=nvars)): 1 for _ in range(terms)}, 0)
        if len(f) > 1:
            return f.shifted(-f.extents.low)


@pytest.mark.parametrize("nvars", [1, 2, 3, 6])
def test_no_product_passes(nvars):
    rng = random.Random(nvars)
    for _ in range(100):
        f, g = (draw(rng, nvars, rng.choice([1, 2, 9, 10**9]), rng.randint(2, 5)) for _ in range(2))
        assert not is_evidently_irreducible(f * g, 1e7)


@pytest.mark.parametrize("nvars", [2, 3, 8])
def test_most_sparse_polynomials_of_high_degree_pass(nvars):
    rng = random.Random(nvars)
    assert sum(is_evidently_irreducible(draw(rng, nvars, 1000, 12), 1e7) for _ in range(20)) >= 17
