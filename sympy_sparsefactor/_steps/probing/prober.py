"""Where probes run: here, or in coarse tasks on the caller's executor."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import BrokenExecutor, Executor, Future
from math import ceil, log2
from queue import SimpleQueue
from time import perf_counter

from ..._kernels.field import Field, prime_field
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.options import current_options, options
from ..._shared.phases import phase
from ..._shared.progress import Advance, stage
from .boxes import BlackBox, Grid

# A task should dwarf the few milliseconds that a scheduler spends on it, and yet leave some for every worker.
_TASK_SECONDS = 0.2
_LEAST_SENT_SECONDS = 0.04
_MOST_TASKS = 1024


class Prober:
    """Probes a box. It times the probes, only to decide how many make a task."""

    def __init__(self, box: BlackBox) -> None:
        self.box = box
        self._probes, self._seconds = 0, 0.0

    @phase("probe")
    def values(self, field: Field, grid: Grid, always_send: bool = False) -> Array:
        """[turns, steps]. Work that is quicker than a trip to the executor stays here, but for `always_send`."""
        executor, seconds = current_options().executor, grid.size * self._seconds / max(self._probes, 1)
        # A power of two shares out evenly among the usual numbers of workers.
        count = 2 ** ceil(log2(min(max(seconds / _TASK_SECONDS, 1), _MOST_TASKS)))
        with stage("probing", "probes", grid.size) as advance:
            if executor is not None and (always_send or seconds > _LEAST_SENT_SECONDS):
                axis, pieces = grid.pieces(max(count, 2))
                parts = self._sent(executor, field, pieces, advance)
            else:
                axis, pieces = grid.pieces(count)
                parts = [self._noted(_timed(self.box, field, piece), advance) for piece in pieces]
        return np.concatenate(parts, axis)

    def _sent(self, executor: Executor, field: Field, pieces: Iterable[Grid], advance: Advance) -> list[Array]:
        threads, futures = current_options().threads or 1, list[Future[tuple[Array, float]]]()
        # Not as_completed, which never hears of a future that is cancelled and then dropped from the executor's queue.
        finished: SimpleQueue[Future[tuple[Array, float]]] = SimpleQueue()
        parts = {}
        is_scalar = field.scalar is field
        try:
            for piece in pieces:
                futures.append(executor.submit(probe_grid, self.box, field.characteristic, piece, threads, is_scalar))
                futures[-1].add_done_callback(finished.put)
            for _ in futures:
                future = finished.get()
                if future.cancelled():
                    raise RuntimeError("a task of probes was cancelled, as happens when its executor is shut down")
                parts[future] = self._noted(future.result(), advance)
        except BrokenExecutor:
            # The pool is failing the other futures. Before Python 3.12, a cancelled one would crash its clean-up.
            raise
        except BaseException:
            for future in futures:
                future.cancel()
            raise
        return [parts[future] for future in futures]

    def _noted(self, outcome: tuple[Array, float], advance: Advance) -> Array:
        values, seconds = outcome
        self._probes += (count := values.shape[0] * values.shape[1])
        self._seconds += seconds
        advance(count)
        return values


def probe_grid(box: BlackBox, p: int, grid: Grid, threads: int, is_scalar: bool) -> tuple[Array, float]:
    """An executor's task. It draws nothing at random and changes nothing, so it may run any number of times."""
    with options(threads=threads):
        return _timed(box, prime_field(p).scalar if is_scalar else prime_field(p), grid)


def _timed(box: BlackBox, field: Field, grid: Grid) -> tuple[Array, float]:
    start = perf_counter()
    return box.values(field, grid), perf_counter() - start
