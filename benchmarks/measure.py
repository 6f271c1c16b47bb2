"""Times one contestant on one problem in a child process, under a cap."""

from __future__ import annotations

import gc
import multiprocessing
from collections.abc import Callable
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from time import perf_counter
from typing import Any

from sympy_sparsefactor._shared.options import options
from sympy_sparsefactor._shared.phases import recorded_phases

from . import problems
from .contestants import Trial
from .memory import limit_memory, peak_since, reset_peak
from .problems import Problem

# Runs are repeated until they have taken this long together, and the best one counts.
ENOUGH_SECONDS, MOST_RUNS = 1.0, 25


@dataclass
class Job:
    contestant: Callable[[Problem], Trial]
    name: str
    seed: int
    cap: float
    settings: dict[str, Any] = field(default_factory=dict)


@dataclass
class Measurement:
    status: str  # "ok", "timeout" (when `seconds` is the cap), "wrong", or "failed"
    seconds: float = 0.0
    peak_bytes: int = 0
    phases: dict[str, float] = field(default_factory=dict)
    error: str = ""


def _best_run(job: Job, parent: Connection) -> Measurement:
    trial = job.contestant(problems.load(job.name, job.seed))
    gc.collect()
    gc.freeze()
    runs: list[Measurement] = []
    while len(runs) < MOST_RUNS and sum(run.seconds for run in runs) < ENOUGH_SECONDS:
        trial.reset()
        held = reset_peak()
        parent.send("started")
        # A new seed each time, or tables cached for one run's random primes would serve the next.
        with options(strict=True, seed=job.seed + len(runs), **job.settings), recorded_phases() as phases:
            start = perf_counter()
            result = trial.run()
            seconds = perf_counter() - start
        parent.send("stopped")
        runs.append(Measurement("ok", seconds, peak_since(held), dict(phases)))
        if not trial.is_right(result):
            return Measurement("wrong", seconds)
        del result
    best = min(runs, key=lambda run: run.seconds)
    best.peak_bytes = max(run.peak_bytes for run in runs)
    return best


def _child(job: Job, parent: Connection) -> None:
    limit_memory()
    try:
        parent.send(_best_run(job, parent))
    except Exception as error:
        parent.send(Measurement("failed", error=f"{type(error).__name__}: {error}"))


def measure(job: Job) -> Measurement:
    """The cap applies to each run, and not to loading the problem or to checking the answer."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(job, sender), daemon=True)
    child.start()
    sender.close()
    try:
        while not isinstance(message := receiver.recv(), Measurement):
            if message == "started" and not receiver.poll(job.cap):
                return Measurement("timeout", job.cap)
        return message
    except EOFError:
        child.join()
        return Measurement("failed", error=f"the process ended with code {child.exitcode}")
    finally:
        child.kill()
        child.join()
        receiver.close()
