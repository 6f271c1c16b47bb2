"""A failed allocation is a MemoryError, which leaks nothing and spoils no later call."""

from itertools import count

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._kernels.native import lib

from . import problems


def fail_each_allocation(problem, stride=1):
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
    assert survivors > 0


@pytest.mark.parametrize("name", problems.NAMES)
def test_each_allocation_fails(name):
    fail_each_allocation(problems.problem(name))


@pytest.mark.threaded
def test_allocations_fail_on_threads(magnified_work):
    with options(threads=3):
        fail_each_allocation(problems.wide_problem(), stride=11)
