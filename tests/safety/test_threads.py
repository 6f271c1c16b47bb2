"""The kernels' own threads, calls from several Python threads at once, and forked children."""

import ctypes
import platform
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue

import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._bridge import switch

from ..bridge.processes import python
from . import problems
from .processes import in_child, is_sanitized, needs_fork


@pytest.mark.threaded
@pytest.mark.parametrize("threads", [2, 5])
def test_thread_count_changes_no_answer(threads, magnified_work):
    with options(threads=threads):
        assert problems.wide_problem().is_solved()
        for name in problems.NAMES:
            assert problems.problem(name).is_solved(), name


@pytest.mark.threaded
def test_python_threads_share_inputs_and_caches(magnified_work):
    def is_solved(problem):
        with options(threads=2):
            return problem.is_solved()

    shared = [problems.problem(name) for name in problems.NAMES for _ in range(3)]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert all(pool.map(is_solved, shared))
    finally:
        sys.setswitchinterval(interval)


@needs_fork
@pytest.mark.skipif(is_sanitized, reason="the sanitizers' own locks do not survive such a fork")
def test_fork_beside_a_busy_thread(magnified_work):
    problem, done = problems.wide_problem(), threading.Event()

    def solve():
        with options(threads=3):
            return problem.is_solved()

    def keep_busy():
        while solve():
            if done.is_set():
                return True

    with ThreadPoolExecutor(1) as pool:
        busy = pool.submit(keep_busy)
        try:
            assert [in_child(solve) for _ in range(4)] == [True] * 4
        finally:
            done.set()
        assert busy.result()


@needs_fork
def test_fork_while_a_thread_is_called_back():
    """Another library may hold a lock around its call to ours. The thread waits in each such function for a fork."""
    problem, seen, waiting, released = problems.wide_problem(), set(), SimpleQueue(), SimpleQueue()

    def is_ours(frame):
        return frame.f_globals.get("__name__", "").startswith("sympy_sparsefactor")

    def wait_if_called_back(frame, event, argument):
        if event == "call" and frame.f_code not in seen and is_ours(frame) and not is_ours(frame.f_back):
            seen.add(frame.f_code)
            waiting.put(frame.f_code)
            released.get()

    def solve():
        sys.setprofile(wait_if_called_back)
        try:
            return problem.is_solved()
        finally:
            waiting.put(None)

    outcomes = {}
    with ThreadPoolExecutor(1) as pool:
        solved = pool.submit(solve)
        while function := waiting.get():
            outcomes[function] = in_child(problem.is_solved)
            released.put(None)
    assert solved.result() and outcomes
    assert outcomes == dict.fromkeys(outcomes, True)


@needs_fork
def test_fork_while_the_hooks_are_being_attached():
    def enable_and_solve():
        switch.enable()
        return problems.problem("expression").is_solved()

    with switch._lock:
        assert in_child(enable_and_solve) is True


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc" or is_sanitized, reason="needs glibc's default attributes")
def test_no_thread_can_start(magnified_work):
    def solve_without_threads():
        libc, attributes = ctypes.CDLL(None), (ctypes.c_long * 32)()
        libc.pthread_attr_init(attributes)
        libc.pthread_attr_setstacksize(attributes, ctypes.c_size_t(2**60))
        libc.pthread_setattr_default_np(attributes)
        with pytest.raises(RuntimeError, match="can't start"):
            threading.Thread().start()
        with options(threads=4):
            return problems.wide_problem().is_solved()

    assert in_child(solve_without_threads) is True


def test_exit_while_a_daemon_thread_is_in_a_kernel():
    code = """if True:
        import threading, time
        from sympy_sparsefactor import SparsePoly
        from sympy_sparsefactor._kernels.native import lib
        f = SparsePoly.from_dict({(e,): e * e + 1 for e in range(20_000)}, 2**61 - 1)
        lib.sf_magnify_work(2**20)
        threading.Thread(target=f.factor_list, daemon=True).start()
        while not lib.sf_live_allocations():
            time.sleep(0.01)
    """
    result = python("-c", code)
    assert (result.returncode, result.stderr) == (0, "")
