"""Ctrl-C stops a call wherever it comes, frees its memory and spoils no later call.

How soon it does is measured by `python -m benchmarks.interrupts`.
"""

import inspect
import random
import signal
import sys

import numpy as np
import pytest

from sympy_sparsefactor import SparsePoly, options
from sympy_sparsefactor._bridge.patch import scope
from sympy_sparsefactor._kernels import native, power_sums
from sympy_sparsefactor._kernels.field import Field
from sympy_sparsefactor._kernels.native import lib
from sympy_sparsefactor._shared.options import current_options

from . import problems


def is_poll(frame):
    return frame.f_code is native.sf_python_poll.__code__


def is_our_function(frame):
    """Generators are left out: Python also enters them to close them, and then ignores what they raise."""
    is_generator = frame.f_code.co_flags & inspect.CO_GENERATOR
    return frame.f_globals.get("__name__", "").startswith("sympy_sparsefactor") and not is_generator


def run_interrupted(problem, is_counted, stop):
    """Raises KeyboardInterrupt on entering the function of number `stop`, as a signal would. Else, their count."""
    seen = 0

    def profile(frame, event, argument):
        nonlocal seen
        if event == "call" and is_counted(frame):
            seen += 1
            if seen == stop:
                raise KeyboardInterrupt

    sys.setprofile(profile)
    try:
        answer = problem.solve()
    finally:
        sys.setprofile(None)
    assert answer == problem.answer
    assert not 0 < stop <= seen, "the interrupt was lost"
    return seen


def interrupt_throughout(problem, is_counted, times):
    assert problem.is_solved()
    total, interrupted = run_interrupted(problem, is_counted, 0), 0
    settings = current_options(), scope.mode.get()
    for stop in range(1, total + 1, total // times + 1):
        try:
            run_interrupted(problem, is_counted, stop)
        except KeyboardInterrupt:
            interrupted += 1
        assert lib.sf_live_allocations() == 0
        assert (current_options(), scope.mode.get()) == settings
    assert interrupted
    assert problem.is_solved()


@pytest.mark.parametrize("name", problems.NAMES)
def test_inside_kernels(name, magnified_work):
    with options(threads=1):
        interrupt_throughout(problems.problem(name), is_poll, 20)


@pytest.mark.threaded
def test_inside_threaded_kernels(magnified_work):
    with options(threads=3):
        interrupt_throughout(problems.wide_problem(), is_poll, 12)


@pytest.mark.threaded
def test_it_reaches_the_tasks_of_tasks(monkeypatch):
    """Each thread takes a range of rows, and runs a team of its own on each row."""
    field, rows, length = Field(2**61 - 1), 8, 100_000
    terms, sums = field.random(rows * length, random.Random(0)), field.zeros((rows, 1000))
    monkeypatch.setattr(field, "zeros", lambda shape: sums)
    call = problems.Problem(lambda: power_sums.evaluate(field, terms, terms, np.full(rows, length), 1000), None)
    with options(threads=2), pytest.raises(KeyboardInterrupt):
        run_interrupted(call, is_poll, 1)
    assert np.count_nonzero(sums.any(axis=1)) <= 2


@pytest.mark.parametrize(
    "operation",
    [
        lambda field, a: field.multiply(a, a),
        lambda field, a: field.multiply(a.reshape(-1, 4), a[:4]),
        lambda field, a: field.power(a[:1], field.order - 2),
        lambda field, a: field.geometric(a[:1], len(a)),
        lambda field, a: field.geometric(a[:4], len(a) // 4),
    ],
)
def test_long_vector_operations_poll(operation):
    field = Field(2**4423 - 1)
    a = field.random(4000, random.Random(0))
    with pytest.raises(KeyboardInterrupt):
        run_interrupted(problems.Problem(lambda: operation(field, a), None), is_poll, 2)


@pytest.mark.parametrize("name", problems.NAMES)
def test_between_kernels(name):
    interrupt_throughout(problems.problem(name), is_our_function, 8)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_a_real_signal_reaches_a_kernel():
    """The handler uses the package itself, and then raises if it finds that it is inside a kernel."""
    f = SparsePoly.from_dict({(e,): e * e + 1 for e in range(20_000)}, 2**61 - 1)
    small = problems.problem("gcd")
    handled = []

    def handler(number, frame):
        if lib.sf_live_allocations():
            handled.append(small.is_solved())
            raise KeyboardInterrupt
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)

    before = signal.signal(signal.SIGVTALRM, handler)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.02)
        with pytest.raises(KeyboardInterrupt):
            f.factor_list()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
    assert handled == [True]
    assert lib.sf_live_allocations() == 0
