"""Ctrl-C stops a call wherever it comes, frees its memory and spoils no later call.

How soon it does is measured by `python -m benchmarks.interrupts`.
"""

import inspect
import signal
import sys

import pytest

from sympy_sparsefactor import SparsePoly, options
from sympy_sparsefactor._bridge import scope
from sympy_sparsefactor._kernels import native
from sympy_sparsefactor._kernels.native import lib
from sympy_sparsefactor._options import current_options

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
