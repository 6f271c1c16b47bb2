import random

import pytest

import tests.kernels.plain_polynomials as plain
from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._kernels.logarithms import logarithm_base
from sympy_sparsefactor._kernels.primes import lifting_field
from sympy_sparsefactor._shared.errors import Unlucky

SAFE_PRIMES = [2063, 1048343, 1048703, 2**50 - 161]


@pytest.mark.parametrize("p", [*plain.PRIMES, 5, 263, 65537, 1000003, *SAFE_PRIMES])
def test_logarithms_invert_powers(p):
    rng, field = random.Random(p), prime_field(p)
    table = logarithm_base(field)
    assert min(p - 1, 2**20) <= table.capacity < p
    [base] = field.integers(table.base)
    exponents = [0, table.capacity - 1, *(rng.randrange(table.capacity) for _ in range(700))]
    assert table.logarithms(field.elements(pow(base, k, p) for k in exponents)).tolist() == exponents
    assert table.logarithms(field.elements([])).shape == (0,)
    with pytest.raises(Unlucky):
        table.logarithms(field.elements([1, 0]))


def test_lifting_fields_have_every_logarithm():
    rng = random.Random(0)
    for _ in range(50):
        field = lifting_field(rng)
        table, values = logarithm_base(field), field.random((3, 5), rng)
        assert table.capacity == field.order - 1
        [base] = field.integers(table.base)
        logarithms = table.logarithms(values)
        assert [pow(base, k, field.order) for k in logarithms.ravel().tolist()] == field.integers(values)


def test_a_power_past_the_capacity_is_unlucky():
    field = prime_field(SAFE_PRIMES[-1])
    table = logarithm_base(field)
    with pytest.raises(Unlucky):
        table.logarithms(field.power(table.base, table.capacity))
