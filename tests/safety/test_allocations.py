"""A failed allocation is a MemoryError, which leaks nothing and spoils no later call."""

import pickle
from itertools import count
from random import Random

import numpy as np
import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._kernels import polynomials, power_sums, univariate
from sympy_sparsefactor._kernels.determinants import determinants
from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._kernels.logarithms import LogarithmBase
from sympy_sparsefactor._kernels.native import lib
from sympy_sparsefactor._polynomials.packed.arithmetic import total
from sympy_sparsefactor._polynomials.packed.division import exact_quotient
from sympy_sparsefactor._polynomials.packed.poly import Packed

from ..kernels.plain_polynomials import LIFTING_PRIME
from . import problems


def fail_each_allocation(problem, stride=1, least=1):
    assert problem.is_solved()  # fills the caches, so that each later run allocates alike
    for survivors in count(0, stride):
        lib.sf_fail_allocation(survivors)
        try:
            outcome = problem.solve()
        except MemoryError:
            outcome = MemoryError
        finally:
            has_failed = lib.sf_fail_allocation(-1) < 0
        assert lib.sf_live_allocations() == 0
        assert outcome == (MemoryError if has_failed else problem.answer), survivors
        if not has_failed:
            break
    assert survivors >= least


@pytest.mark.parametrize("name", problems.NAMES)
def test_each_allocation_fails(name):
    fail_each_allocation(problems.problem(name))


def kernel_calls():
    """Of sizes that reach the transforms and the trees, which the small problems do not."""
    field, binary, rng = prime_field(LIFTING_PRIME), prime_field(2), Random(5)
    long, short = field.random(2041, rng), field.random(1021, rng)
    wide = np.concatenate([field.random((3, 300), rng), field.ones((1, 300))])
    nodes, lengths = field.random(2600, rng), np.array([2600])
    sums = power_sums.evaluate(field, nodes[:256], nodes[:256], np.array([256]), 513)
    degrees, recurrence = power_sums.recurrences(field, sums)
    entries = np.ones((4, 4), np.int64), field.random((16, 2), rng), field.random((16, 3), rng)
    return {
        "divide": lambda: polynomials.divide(field, long, short),
        "inverse": lambda: polynomials.invert_modulo(field, wide[1:], wide),
        "squarefree": lambda: polynomials.squarefree(field, wide),
        "factor": lambda: univariate.factor(field, field.elements([-7, *[0] * 23, 1]), Random(0)),
        "factor modulo 2": lambda: univariate.factor(binary, binary.elements([0, 1, *[0] * 30, 1]), Random(0)),
        "pattern": lambda: univariate.degree_pattern(field, polynomials.monic(field, long[-30:])),
        "recurrences": lambda: power_sums.recurrences(field, sums),
        "roots": lambda: power_sums.roots(field, recurrence, degrees, Random(0)),
        "weights": lambda: power_sums.solve_vandermonde(field, nodes, lengths, nodes[None, None]),
        "evaluate": lambda: power_sums.evaluate(field, nodes, nodes, lengths, 2600),
        "logarithms": lambda: LogarithmBase(field).logarithms(nodes),
        "determinants": lambda: determinants(field, *entries),
    }


KERNEL_CALLS = kernel_calls()


@pytest.mark.parametrize("name", KERNEL_CALLS)
def test_each_allocation_of_a_kernel_fails(name):
    def stored():
        return pickle.dumps(KERNEL_CALLS[name]())

    fail_each_allocation(problems.Problem(stored, stored()), least=7 if name == "determinants" else 1)


def test_each_allocation_of_sparse_arithmetic_fails():
    x, y = Packed.variable(2, 0), Packed.variable(2, 1)
    f = (x + y.scaled(2**70) + Packed.constant(2, 1)) ** 3
    fail_each_allocation(problems.Problem(lambda: exact_quotient(total([f, x, y]) * f, f), f + x + y), least=11)


@pytest.mark.threaded
def test_allocations_fail_on_threads(magnified_work):
    with options(threads=3):
        fail_each_allocation(problems.wide_problem(), stride=11)
