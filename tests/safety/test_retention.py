"""What stays in memory after a call."""

import gc
import sys
import weakref

import pytest
import sympy as sp
from gmpy2 import mpq
from sympy.abc import x, y
from sympy.core.cache import clear_cache

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms.number_fields.places import Place
from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._steps.reconstruction.tracking import Mark, _rows_at


@pytest.mark.parametrize(
    "call",
    [
        lambda s: sf.factor(sp.expand((s + x) * (s - y))),
        lambda s: sf.factor(sp.expand((sp.sin(s) + x) * (sp.sin(s) - y))),
        lambda s: sf.cancel((s**2 - x**2) / (s + x)),
        lambda s: sf.gcd(s**2 - 2 * x**2, s + sp.sqrt(2) * x, extension=True),
        lambda s: sp.expand((sp.sqrt(s) + x + y) ** 8),
    ],
)
def test_clear_cache_lets_go_of_the_callers_expressions(call):
    class Watched(sp.Symbol):
        """Without slots, so that it takes a weak reference."""

    symbol = Watched("s")
    with sf.enabled():
        call(symbol)
    watch = weakref.ref(symbol)
    del symbol
    clear_cache()
    gc.collect()
    assert watch() is None


def test_larger_coefficients_leave_no_more_primes_behind():
    _, X, Y = sp.ring([x, y], sp.ZZ_I)

    def places_after(bits):
        common = X * Y + sp.ZZ_I(2**bits + 1, 1)
        with sf.enabled(), sf.options(strict=True):
            assert (common * (X + sp.ZZ_I(0, 1))).gcd(common * (Y + 1)) == common
        gc.collect()
        return sum(type(item) is Place for item in gc.get_objects())

    assert 0 < places_after(3000) == places_after(6000)


def test_tracking_a_factor_leaves_no_numbers_behind():
    """gmpy2's `as_integer_ratio` never frees the two integers that it gives for an exact number."""
    field = prime_field(101)
    mark = Mark([3, 1], 1, ((mpq(1), (0, 0)), (mpq(2, 3), (-1, 1))))

    def blocks_after(calls):
        for _ in range(calls):
            _rows_at(field, [mark], field.elements([2, 5]))
        gc.collect()
        return sys.getallocatedblocks()

    before = blocks_after(200)
    assert blocks_after(1000) - before < 1000
