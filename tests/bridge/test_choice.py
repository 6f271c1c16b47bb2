"""Under plain enable(), what we cannot take, or would do worse, goes to SymPy and gets its answer."""

import logging
import random
from math import prod

import pytest
import sympy as sp
from sympy import GF, QQ, ZZ
from sympy.abc import x, y, z
from sympy.core.cache import clear_cache

import sympy_sparsefactor as sf
from benchmarks.forks import Outcome, fingerprint
from benchmarks.regressions.__main__ import faults
from benchmarks.regressions.calls import CALLS, random_element
from sympy_sparsefactor._algorithms import front
from sympy_sparsefactor._bridge import stock_costs
from sympy_sparsefactor._bridge.domains import quicker
from sympy_sparsefactor._bridge.domains.grounds import Integers, Residues
from sympy_sparsefactor._bridge.expr import walk
from sympy_sparsefactor._bridge.ops import algebraic_numbers
from sympy_sparsefactor._bridge.plan import Form
from sympy_sparsefactor._kernels.small import HEADER
from sympy_sparsefactor._polynomials.packed.poly import Packed
from sympy_sparsefactor._shared.errors import LimitExceeded, OutOfAttempts

from .agreement import shape
from .processes import python


@pytest.fixture
def reasons(caplog):
    """Makes a call on stock SymPy and under enable(), and returns what was logged if the results are the same."""

    def compare(call):
        expected = fingerprint(call())
        clear_cache()
        with sf.enabled(), caplog.at_level(logging.DEBUG, "sympy_sparsefactor"):
            assert fingerprint(call()) == expected
        return caplog.text

    return compare


@pytest.fixture
def packed_words(monkeypatch):
    """The size of every polynomial that is packed."""
    sizes, initialize = [0], Packed.__init__

    def record(poly, *args):
        initialize(poly, *args)
        sizes.append(poly.exponent_words.size + poly.limbs.size)

    def from_record(data, build=Packed.from_record):
        sizes.append((len(data) - HEADER.size) // 8)
        return build(data)

    monkeypatch.setattr(Packed, "__init__", record)
    monkeypatch.setattr(Packed, "from_record", staticmethod(from_record))
    return sizes


@pytest.mark.parametrize(
    "name",
    [
        *("high_degree_cancel", "high_degree_ring_gcd", "wide_exponents", "wide_exponents-70", "keyword_arguments"),
        *("high_degree_fractions-2000000", "sparse_high_degree", "sparse_high_degree_in_two-30000"),
        *("matrix_of_many_symbols", "system_of_many_symbols", "derivative_in_many_symbols", "long_linear_sum-400"),
        *("poly_in_one_of_many_symbols-100", "elimination_with_few_parameters-8", "long_coefficients"),
        *("product_with_one_long_coefficient", "quotient_with_one_long_coefficient-1000000"),
        *("product_with_many_denominators-60", "gaussian_product_with_one_long_coefficient-40"),
        *("sum_with_one_long_coefficient", "sum_of_products_with_many_denominators-100", "univariate_modulo_2-255"),
    ],
)
def test_a_hostile_call_gets_sympys_result_and_packs_little(name, reasons, packed_words):
    reasons(CALLS[name]())
    assert max(packed_words) < 10_000


def test_one_long_term_does_not_inflate_an_expansion(reasons, packed_words):
    reasons(lambda: sp.expand((x + y + 1) ** 10 + sp.Integer(3) ** 100_000 * z * (x + 1)))
    assert max(packed_words) < 10_000


def test_a_costly_step_is_left_to_sympy(reasons):
    assert "quicker than our next step" in reasons(CALLS["sparse_high_degree"]())


@pytest.mark.parametrize(
    ("name", "reason"),
    [("sparse_product_over_a_large_field-30", "high degree"), ("gcd_with_many_denominators-10", "common denominator")],
)
def test_what_would_swell_on_our_side_is_left_to_sympy(name, reason, reasons):
    assert reason in reasons(CALLS[name]())


@pytest.mark.parametrize(
    "name",
    [
        *("power_of_a_gaussian_number-2000", "nested_squares_of_numbers-7", "product_of_exponentials-10"),
        *("product_of_square_roots-16", "power_with_one_long_coefficient-16"),
        *("power_that_cancels_unexpanded-30", "cancel_with_a_gaussian_power-20000"),
    ],
)
def test_an_expansion_that_would_swell_is_not_multiplied_out(name, reasons, packed_words):
    reasons(CALLS[name]())
    assert max(packed_words) < 500


def test_high_degrees_alone_do_not_make_a_matrix_look_costly(reasons, engine_calls, without_small_path):
    reasons(CALLS["inverse_with_two_high_powers-12"]())
    assert len(engine_calls) <= 1  # that for a common denominator


def test_small_problems_over_a_field_of_high_degree_are_left_to_sympy(reasons, packed_words):
    assert "the input is small" in reasons(CALLS["gcd_and_quotient_over_a_large_field-60"]())
    assert packed_words == [0]


def test_a_multiple_of_a_sum_cancels_it_unexpanded(reasons, packed_words):
    g = (x + y + z) ** 7 + x / 3
    reasons(lambda: [sp.cancel((k * g) ** e * (y + 1) / g**e) for k in (-1, sp.Rational(2, 5)) for e in (1, -1)])
    assert max(packed_words) < 30


def test_an_inverse_with_a_short_determinant_stays_fraction_free(reasons, monkeypatch):
    monkeypatch.setattr("sympy.polys.matrices.DomainMatrix.inv", None)
    reasons(CALLS["inverse_with_two_high_powers-12"]())


def test_shared_sums_keep_their_exponents(reasons):
    rng, sums = random.Random(0), [x + y, x - 1, (x + z) ** 2 + y]

    def draw(depth):
        power = rng.choice(sums) ** rng.choice([-1, 1, 1, 2])
        return power * (power * draw(depth - 1) + power * y) ** rng.choice([-1, 1]) if depth else power

    values = [draw(depth) for depth in (1, 1, 1, 1, 2, 2)]
    reasons(lambda: list(map(sp.cancel, values)))


def test_the_derivative_by_an_absent_symbol_is_zero():
    with sf.enabled():
        assert (y**2 + y * z + 1).diff(x) is sp.S.Zero


def test_an_expansion_with_unrelated_radicals_is_still_ours(reasons):
    assert "left to SymPy" not in reasons(lambda: sp.expand((x + sp.sqrt(2) * y + sp.exp(z) + sp.I) ** 6))


def test_radicals_are_sought_once_whole_numbers_have_cost_as_much(monkeypatch):
    sought, embedded, (a, b) = [], algebraic_numbers._embedded, (sp.sqrt(2), sp.sqrt(3))
    monkeypatch.setattr(algebraic_numbers, "_embedded", lambda *args: sought.append(args[-1]) or embedded(*args))
    field, numbers = QQ.algebraic_field(a + b), [a + b, a - b, 2 * a + b, a + 3 * b + 1]
    expected = list(map(field.from_sympy, numbers))
    clear_cache()
    with sf.enabled():
        for number, element, count in zip(numbers, expected, [0, 0, 2, 2]):
            assert (field.from_sympy(number), len(sought)) == (element, count)


def test_python_flint_does_not_make_multivariate_factoring_look_cheap(monkeypatch, caplog, without_small_path):
    monkeypatch.setattr(stock_costs, "USES_FLINT", True)
    f = x**100 + x * y**99 + y**100
    with sf.enabled(), caplog.at_level(logging.DEBUG, "sympy_sparsefactor"):
        assert sp.factor_list(f) == (1, [(f, 1)])
    assert "left to SymPy" not in caplog.text


def test_deep_nesting_is_left_to_sympy(monkeypatch, reasons):
    monkeypatch.setattr(walk, "MAX_NESTING", 2)
    f = x * (y * (z * (x + 1) + 1) + 1) + 1
    assert "nesting limit" in reasons(lambda: [sp.expand(f), sp.together(f), sp.cancel(f), sp.factor(f)])


def large_pair():
    rng, ring = random.Random(0), sp.ring("a,b,c,d,e", ZZ)[0]
    a, b, c = (random_element(rng, ring, 3, 12) for _ in range(3))
    return a * b, a * c


@pytest.mark.parametrize("failure", [LimitExceeded, OutOfAttempts, MemoryError, OverflowError, RecursionError])
def test_our_failure_is_raised_only_where_the_backend_was_asked_for(failure, monkeypatch, reasons, without_small_path):
    def fail(*polys):
        raise failure("injected")

    monkeypatch.setattr(front, "cofactors", fail)
    f, g = large_pair()
    assert "injected" in reasons(lambda: f.cofactors(g))
    with sf.enabled(), sf.options(strict=True), pytest.raises(failure):
        f.cofactors(g)


def test_the_programs_own_exception_is_not_swallowed(monkeypatch, without_small_path):
    def alarm(*polys):
        raise TimeoutError

    monkeypatch.setattr(front, "cofactors", alarm)
    f, g = large_pair()
    with sf.enabled(), pytest.raises(TimeoutError):
        f.cofactors(g)


def test_large_problems_still_reach_the_backend(engine_calls):
    f, g = large_pair()
    with sf.enabled():
        for call in lambda: f.gcd(g), f.factor_list, lambda: sp.cancel(f.as_expr() / g.as_expr()):
            engine_calls.clear()
            call()
            assert engine_calls


@pytest.mark.parametrize("call", [sp.factor, sp.sqf_list, lambda f, **flags: sp.gcd(f, x + y, **flags)])
def test_a_composite_modulus_meets_sympys_own_code(call):
    def outcome():
        try:
            return call(x**2 - y**2, modulus=6)
        except Exception as error:
            return type(error)

    expected = outcome()
    with sf.enabled():
        assert issubclass(outcome(), expected) if isinstance(expected, type) else outcome() == expected


@pytest.mark.parametrize("form", [Form.RING, Form.POLY])
@pytest.mark.parametrize("p", [0, 2, 32003, 2**127 - 1])
def test_sympy_solves_a_packed_problem_as_the_engine_does(p, form, monkeypatch, without_small_path):
    rng, ground = random.Random(p), Residues(GF(p)) if p else Integers(ZZ)

    def draw(variables):
        exponents = [[rng.randint(0, 2) * (v in variables) for v in range(3)] for _ in range(3)]
        return Packed.from_dict(3, {tuple(row): rng.randint(-9, 9) for row in exponents}, p)

    def results(f, g):
        lists = [] if p and f.extents.high[0] else [quicker.factor_list(f, ground), quicker.sqf_list(f, ground)]
        return quicker.cofactors(f, g, ground, form), [(content, dict(powers)) for content, powers in lists]

    for variables in [[1], [0, 2]] * 10:
        a, b, c = (draw(variables) for _ in range(3))
        f, g = a * a * b, a * c
        with sf.enabled():
            with sf.options(strict=True):
                expected = results(f, g)
            with monkeypatch.context() as patch:
                patch.setattr(quicker.plan, "WORD_COST", 1e30)
                assert results(f, g) == expected


def test_estimates_grow_with_what_sympy_pays_for():
    ring = sp.ring("a,b", QQ)[0]
    a, b = ring.gens
    sizes = [stock_costs.size_of(f, QQ) for f in (a * b + 1, a * b + 2**9999, a**99 * b + 1, prod([a + b + 1] * 9))]
    for estimate in stock_costs.factorization, stock_costs.square_free, lambda f, *rest: stock_costs.gcd(f, f, *rest):
        least, *others = (estimate(f, QQ, Form.RING) for f in sizes)
        assert least < min(others)
    assert stock_costs.size_of(a / 7 + b / 11 + QQ(1, 13), QQ).bits > (7 * 11 * 13).bit_length()


def test_python_flint_keeps_what_it_does_better():
    pytest.importorskip("flint")
    code = """
import sympy as sp, sympy_sparsefactor as sf
from sympy.abc import x
from sympy_sparsefactor._kernels import univariate
f = x**255 + x**52 + x + 1
calls = [sp.Poly(f, modulus=2).factor_list, sp.Poly(f).factor_list]
calls += [lambda: sp.factor(f, modulus=2), lambda: sp.factor(f)]
expected = [call() for call in calls]
univariate.factor = None
sf.enable()
assert [call() for call in calls] == expected
"""
    run = python("-c", code, SYMPY_GROUND_TYPES="flint")
    assert run.returncode == 0, run.stderr


def test_many_generators_are_written_in_canonical_order():
    v = sp.symbols("v:150")
    f = (sp.Add(*v) + prod(v[:40]) + sp.sin(x)) * (2 * v[0] - v[1] ** 2 + 1)
    expected = shape(sp.expand(f))
    with sf.enabled():
        assert shape(sp.expand(f)) == expected


def test_the_benchmark_sees_each_kind_of_harm():
    stock = Outcome(1.0, 10**7, fingerprint(x + 1))
    assert faults(stock, stock._replace(seconds=1.5, peak_bytes=5 * 10**7)) == []
    assert faults(stock, Outcome(1.6, 6 * 10**7, fingerprint(x + 2))) == ["DIFFERS", "SLOW", "LARGE"]
    assert faults(stock, stock._replace(result="ValueError")) == ["RAISES ValueError"]
    assert faults(stock, None) == ["NO ANSWER"]
