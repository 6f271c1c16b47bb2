"""Runs both contestants on the entries, and keeps FLINT's answers and times for later runs."""

from __future__ import annotations

import pickle
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass

import flint

from .. import problems
from ..measure import Measurement
from .answers import Reference
from .contestants import time_flint, time_ours
from .entries import Entry
from .worker import CallFailed, Worker

CAP_SECONDS = 4.0


@dataclass
class Result:
    """One entry's measurements. Ours are named for their algorithm."""

    name: str
    op: str
    terms: int
    modulus: int
    checked_by: str  # "flint", or "product" where FLINT has given no answer
    ours: dict[str, Measurement]
    peers: dict[str, Measurement]
    suite: str = "corpus"
    nvars: int = 0


def run(entries: Iterable[Entry], arguments: Namespace) -> Iterator[Result]:
    cap = arguments.cap or CAP_SECONDS
    # FLINT's answer is needed even where its time is not wanted.
    reuse = arguments.reuse_peers or "flint" not in arguments.peers
    with closing(Worker()) as worker:
        for entry in entries:
            theirs, expected = _flint(worker, entry, arguments.peer_cap or cap, reuse)
            ours = {}
            for algorithm in arguments.algorithms:
                settings = {"algorithm": algorithm, "threads": arguments.threads}
                try:
                    ours[algorithm] = worker.call(time_ours, entry, cap, expected, arguments.seed, settings)
                except (TimeoutError, CallFailed) as error:
                    ours[algorithm] = _unfinished(error, cap)
            checked_by = "product" if expected is None else "flint"
            sizes, peers = (entry.terms, entry.modulus), {"flint": theirs}
            yield Result(entry.name, entry.op, *sizes, checked_by, ours, peers, entry.suite, len(entry.gens))


def _flint(worker: Worker, entry: Entry, cap: float, reuse: bool) -> tuple[Measurement, Reference]:
    """FLINT's time and answer. An answer from an earlier run with a longer cap outlasts a time-out."""
    record = entry.cache_path(f"flint-{flint.__version__}.pickle")
    seconds, answer = pickle.loads(record.read_bytes()) if record.exists() else (0.0, None)
    if not (reuse and (answer is not None or seconds >= cap)):
        try:
            measurement, answer = worker.call(time_flint, entry, cap)
        except CallFailed as error:
            return _unfinished(error, cap), answer
        except TimeoutError as error:
            problems.write(record, pickle.dumps((max(seconds, cap), answer)))
            return _unfinished(error, cap), answer
        seconds = measurement.seconds
        problems.write(record, pickle.dumps((seconds, answer)))
    return Measurement("ok", seconds) if seconds < cap else Measurement("timeout", cap), answer


def _unfinished(error: Exception, cap: float) -> Measurement:
    return Measurement("timeout", cap) if isinstance(error, TimeoutError) else Measurement("failed", error=str(error))
