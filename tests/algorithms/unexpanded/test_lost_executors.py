"""A call whose executor stops serving it raises, and never waits for ever."""

import multiprocessing
import os
import threading
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from sympy.abc import x, y, z

import sympy_sparsefactor as sf

from .cases import Probe, toeplitz

PROBE = Probe((x**2 * y + z * y - 3 * x + 1) * (x * y * z + y**2 + z + x + 5), (x, y, z))
CALLS = [lambda: sf.factor_blackbox(PROBE, [x, y, z]), lambda: sf.factor_det(toeplitz(5))]


def error_of(call, executor):
    """What the call raises. It runs in a thread that can be abandoned, so that a hang fails the test."""
    raised = Future()

    def run():
        try:
            with sf.options(executor=executor):
                call()
            raised.set_result(None)
        except Exception as error:
            raised.set_result(error)

    threading.Thread(target=run, daemon=True).start()
    return raised.result(60)


def process_pool(**settings):
    return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), **settings)


def wait_for(path):
    while not path.exists():
        time.sleep(0.01)


class Watched(Executor):
    """Passes tasks on, and calls `act` with the second one's future."""

    def __init__(self, pool, act):
        self.pool, self.act, self.futures = pool, act, []

    def submit(self, *task):
        self.futures.append(self.pool.submit(*task))
        if len(self.futures) == 2:
            self.act(self.futures[1])
        return self.futures[-1]


@pytest.mark.parametrize(
    ("call", "make_pool", "how"),
    [(call, lambda: ThreadPoolExecutor(1), how) for call in CALLS for how in ("shutdown", "cancel")]
    + [(CALLS[0], process_pool, "shutdown")],
)
def test_cancelled_tasks(tmp_path, call, make_pool, how):
    pool = make_pool()
    # Enough to fill a process pool's queue too, so that the probes stay pending.
    blockers = [pool.submit(wait_for, tmp_path / "released") for _ in range(4)]
    act = Future.cancel if how == "cancel" else lambda _: pool.shutdown(wait=False, cancel_futures=True)
    executor = Watched(pool, act)
    try:
        error = error_of(call, executor)
    finally:
        (tmp_path / "released").touch()
        for blocker in blockers:
            blocker.cancel() or blocker.result()
        pool.shutdown()
    assert isinstance(error, RuntimeError) and "was cancelled" in str(error)
    assert [future.cancelled() for future in executor.futures] == [True, True]


@pytest.mark.parametrize("make_pool", [ThreadPoolExecutor, process_pool])
def test_a_pool_that_is_shut_down_already(make_pool):
    pool = make_pool()
    pool.shutdown(cancel_futures=True)
    error = error_of(CALLS[0], pool)
    assert isinstance(error, RuntimeError) and "after shutdown" in str(error)


def test_broken_pools():
    for pool in ThreadPoolExecutor(1, initializer=lambda: 1 / 0), process_pool(initializer=os._exit, initargs=(1,)):
        with pool:
            assert isinstance(error_of(CALLS[0], pool), BrokenExecutor)


def test_a_broken_pool_is_left_to_fail_its_other_tasks():
    class Idle(Executor):
        def submit(self, *task):
            return Future()

    executor = Watched(Idle(), lambda future: future.set_exception(BrokenExecutor()))
    assert isinstance(error_of(CALLS[0], executor), BrokenExecutor)
    assert not executor.futures[0].cancelled()
