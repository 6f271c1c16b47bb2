"""Separable polynomials whose images are p-th powers at every point of the first field."""

import pytest

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.factoring import attempt
from sympy_sparsefactor._kernels.extension_fields import extension_field
from sympy_sparsefactor._steps.costs import thresholds


@pytest.mark.parametrize("lcc", ["auto", "weights", "wang"])
@pytest.mark.parametrize("p", [3, 5])
def test_field_grows_until_an_image_is_separable(monkeypatch, p, lcc):
    # The usual first field would need a degree of millions.
    monkeypatch.setattr(thresholds, "LEAST_FIELD_ORDER", 500)
    monkeypatch.setattr(thresholds, "_ELEMENTS_PER_TERM", 1)
    q = extension_field(p, 500).order
    orders, local_factors = [], attempt.local_factors

    def watched(source, field, rng):
        orders.append(field.order)
        assert len(orders) < 10
        return local_factors(source, field, rng)

    monkeypatch.setattr(attempt, "local_factors", watched)
    x, y = (sf.SparsePoly.from_dict({monomial: 1}, p) for monomial in [(1, 0), (0, 1)])
    f = x ** (2 * p) + (y**q - y) * x + y**q * x**p + y**q + y**2 + y + 1
    with sf.options(lcc=lcc):
        assert f.factor_list() == (1, [(f, 1)])
    assert orders[0] == q < orders[-1]
