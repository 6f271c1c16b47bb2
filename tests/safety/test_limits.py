"""Input past a limit is refused by name, and high degrees that reduce cheaply work, in little memory.

Work that grew with the numbers here would exhaust the child's memory or the test's bound_scale.
"""

from functools import cache
from math import prod
from random import Random

import pytest
import sympy
from sympy import ZZ, Add, I, Matrix, Mul, ring, sqrt, symbols
from sympy.abc import w, x, y, z

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge import plan
from sympy_sparsefactor._kernels.hensel import RowLayout, hensel_lift
from sympy_sparsefactor._kernels.native import lib
from sympy_sparsefactor._kernels.primes import first_field
from sympy_sparsefactor._polynomials.packed.arithmetic import product
from sympy_sparsefactor._polynomials.packed.division import exact_quotient
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._shared import limits
from sympy_sparsefactor._shared.errors import InexactDivision

from .processes import needs_memory_cap, with_room

ROOM = 2**30
MILLION, BILLION, TOO_HIGH = 10**6, 10**9, limits.MAX_EXPONENT + 1
HUGE_PRIME = 2**44497 - 1

poly = sf.SparsePoly.from_dict
X, Y = poly({(1, 0): 1}), poly({(0, 1): 1})
_, RING_X, RING_Y = ring("x, y", ZZ)

ENTRY_POINTS = {
    "factor": sf.factor,
    "factor_list": sf.factor_list,
    "sqf_list": sf.sqf_list,
    "gcd": lambda f: sf.gcd(f, x + y),
    "cofactors": lambda f: sf.cofactors(f, x + y),
    "cancel": lambda f: sf.cancel(Mul(f, 1 / (x + y), evaluate=False)),
    "keyword": lambda f: sympy.sqf(f, method="sparse"),
    "method": lambda f: f.factor(method="sparse"),
    "modulus": lambda f: sf.factor(f, modulus=32003),
    "gaussian": lambda f: sf.gcd(f, x + y, gaussian=True),
    "factor_det": lambda f: sf.factor_det(Matrix([[f, y], [1, x]])),
}


def nested(depth):
    """Built without SymPy's constructors, which would recurse."""
    expression = x
    for _ in range(depth):
        expression = Add._from_args((sympy.S.One, Mul._from_args((y, expression), True)), True)
        hash(expression)
    return expression


@cache
def oversize(limit):
    return {
        "degree limit": lambda: x**TOO_HIGH * y - 1,
        "limit of 4,096 variables": lambda: Add(*symbols(f"v:{limits.MAX_GENERATORS + 1}")),
        "nesting limit": lambda: nested(10_001),
        "limit of 250,000,000 terms": lambda: (w + x + y + z + 1) ** 5000 + 1,
    }[limit]()


def assert_refused(call, limit):
    outcome = with_room(ROOM, call)
    assert isinstance(outcome, ValueError), outcome
    assert limit in str(outcome)


@needs_memory_cap
@pytest.mark.parametrize("entry_point", ENTRY_POINTS)
@pytest.mark.parametrize(
    "limit", ["degree limit", "limit of 4,096 variables", "nesting limit", "limit of 250,000,000 terms"]
)
def test_every_entry_point_refuses(limit, entry_point):
    with sf.enabled():  # so that no child has to attach the hooks
        pass
    expression = oversize(limit)
    assert_refused(lambda: ENTRY_POINTS[entry_point](expression), limit)


def lift_at_degree(degree):
    field, layout = first_field(), RowLayout([degree - 1, 1], [1, 1])
    hensel_lift(field, field.ones((2, degree + 1, 1)), field.ones((layout.rows, 1)), layout, Random(0))


REFUSED = [
    (lambda: (RING_X**TOO_HIGH * RING_Y - 1).factor_list(method="sparse"), "degree limit"),
    (lambda: X**TOO_HIGH, "degree limit"),
    (lambda: sf.factor_blackbox(lambda point, p: 1, [x, y], degrees=TOO_HIGH), "degree limit"),
    (lambda: poly({(0,) * 100_001: 1}), "limit of 100,000 variables"),
    (lambda: sf.factor(x**BILLION + x + 1), "limit of 1,000,000"),
    (lambda: ((X**MILLION * Y + X + 1) * (X * Y**MILLION + Y + 2)).sqf_list(), "limit of 1,000,000"),
    (lambda: ((X**20000 + X * Y**20000 + Y + 1) * (X**9001 + Y**9000 + X + 2)).factor_list(), "dense image"),
    (lambda: ((X**MILLION + X * Y + Y**3 + X + 1) * (X + Y + 2) * (X * Y + X + 3)).factor_list(), "limit of 1,000,000"),
    (lambda: lift_at_degree(40_000), "size limit of 8 GiB"),
    (lambda: sf.factor(x**BILLION * y - I / 2.0), "SymPy's dense lists"),
    (lambda: sf.factor(x**BILLION * y - 1, extension=sqrt(2)), "SymPy's dense lists"),
    (lambda: sf.factor(prod(v + 1 for v in symbols("v:40")) + 1), "limit of 250,000,000 terms"),
    (lambda: sf.cancel(prod(v + x + 1 for v in symbols("v:40")) + 1), "limit of 250,000,000 terms"),
    (lambda: (X + 1) ** (10 * MILLION), "size limit of 8 GiB"),
    (lambda: (3 * X) ** BILLION, "bits in a coefficient"),
    (lambda: poly({(1,): 1}, HUGE_PRIME), "limit of 8,192 bits"),
    (lambda: sf.factor(x**2 - y**2, modulus=2**8192 + 1), "limit of 8,192 bits"),
]


@needs_memory_cap
@pytest.mark.parametrize(("call", "limit"), REFUSED)
def test_refused(call, limit):
    assert_refused(call, limit)


def test_the_largest_modulus_fits_the_kernels():
    assert 64 * lib.sf_most_words() == limits.MAX_MODULUS_BITS


def test_a_long_product_that_cancels_is_not_refused():
    factors = [Packed.from_dict(1, {(2**k,): 1, (0,): 1}) for k in range(30)]
    assert product([Packed.from_dict(1, {(1,): 1, (0,): -1}), *factors]).to_dict() == {(2**30,): 1, (0,): -1}


def test_enable_leaves_many_variables_to_sympy(monkeypatch):
    for module in limits, plan:
        monkeypatch.setattr(module, "MAX_GENERATORS", 20)
    variables = symbols("v:21")
    with sf.enabled():
        assert (x * Add(*variables)).expand(deep=True) == Add(*[x * v for v in variables])


@needs_memory_cap
@pytest.mark.parametrize("n", [MILLION, BILLION])
def test_high_degrees_that_reduce(n):
    f, g, small = x**n * y - 1, x**n + y + 3, x**2 + x * y + y**2 + 1
    product = (f * g).expand()

    def results():
        with sf.options(strict=True), sf.enabled():
            return [
                (sympy.factor(f), f),
                (sympy.factor(product), f * g),
                (sympy.sqf_list((f**2).expand()), (1, [(f, 2)])),
                (sympy.gcd(f, product), f),
                (sympy.gcd(f, small), 1),
                (sympy.cofactors(product, g), (g, f, 1)),
                (sympy.cancel(product / f), g),
                (sympy.cancel(f / small), f / small),
            ]

    found, expected = zip(*with_room(ROOM, results))
    assert found == expected


@needs_memory_cap
@pytest.mark.parametrize("modulus", [0, 2, 7, 2**61 - 1, 2**127 - 1])
@pytest.mark.parametrize("divisor", [{(1, 0): 1, (0, 1): 1}, {(20_000, 0): 1, (1, 1): 1, (0, 2): 1}], ids=len)
def test_an_inexact_division_of_high_degree_ends(modulus, divisor):
    dividend = {(BILLION + 1, 0): 1, (5, 7): 1, (0, BILLION): 1}
    f, g = (Packed.from_dict(2, terms, modulus) for terms in (dividend, divisor))
    assert isinstance(with_room(ROOM, lambda: exact_quotient(f, g)), InexactDivision)


@pytest.mark.parametrize("modulus", [0, 2, 7, 2**61 - 1, 2**127 - 1])
def test_a_long_exact_quotient_is_found(modulus):
    n = 300_000
    f, g = (Packed.from_dict(2, {(2 * k, 0): 1, (0, k): -1}, modulus) for k in (n, 1))
    quotient = exact_quotient(f, g)
    assert (len(quotient), quotient * g) == (n, f)
