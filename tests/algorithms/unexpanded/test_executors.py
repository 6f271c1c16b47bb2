import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
import sympy
from sympy.abc import x, y, z

import sympy_sparsefactor as sf

from .cases import Probe, toeplitz

PRODUCT = (x**2 * y + z * y - 3 * x + 1) * (x * y * z + y**2 + z + x + 5) ** 2


class Repeating(ThreadPoolExecutor):
    """Runs every task twice."""

    tasks = 0

    def submit(self, function, *args):
        self.tasks += 1
        again, future = super().submit(function, *args), super().submit(function, *args)
        assert np.array_equal(again.result()[0], future.result()[0])
        return future


def test_tasks_can_be_repeated():
    expected = sf.factor_det(toeplitz(6))
    with Repeating(2) as executor, sf.options(executor=executor):
        assert sf.factor_det(toeplitz(6)) == expected
    assert 2 <= executor.tasks < 40


def test_processes():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as executor, sf.options(executor=executor):
        results = sf.factor_det(toeplitz(5)), sf.factor_blackbox(Probe(PRODUCT, (x, y, z)), (x, y, z))
    assert results == (sf.factor_det(toeplitz(5)), sympy.factor_list(PRODUCT.expand(), x, y, z))


def test_an_error_in_a_task_reaches_the_caller():
    probe, caller = Probe(PRODUCT, (x, y, z)), threading.get_ident()

    def failing(point, p):
        if threading.get_ident() != caller:
            raise KeyError("in a task")
        return probe(point, p)

    with ThreadPoolExecutor(2) as executor, sf.options(executor=executor), pytest.raises(KeyError, match="in a task"):
        sf.factor_blackbox(failing, (x, y, z))


def test_only_executors_are_accepted():
    with pytest.raises(TypeError, match="get_executor"):
        sf.options(executor=4)


def test_a_dask_cluster_that_loses_a_worker(tmp_path):
    pytest.importorskip("distributed")
    from benchmarks.cluster import local_client, toeplitz_probe

    matrix, note, caller = toeplitz(7), tmp_path / "killed", os.getpid()
    gens, expected, variables_done = matrix.row(0).tolist()[0], sf.factor_det(matrix), tmp_path / "midway"

    def listen(event):
        if event.stage == "interpolating" and event.done >= 3:
            variables_done.touch()

    def dying_probe(point, p):
        """The first worker to probe once three steps are taken is killed inside its task."""
        if os.getpid() != caller and variables_done.exists():
            with suppress(FileExistsError):
                note.symlink_to(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
        return toeplitz_probe(point, p)

    with local_client(2) as client, sf.options(executor=client.get_executor()):
        workers = set(client.run(os.getpid).values())
        assert len(workers - {caller}) == 2
        assert sf.factor_det(matrix) == expected
        with sf.options(progress=listen):
            assert sf.factor_blackbox(dying_probe, gens) == expected
    assert int(os.readlink(note)) in workers
