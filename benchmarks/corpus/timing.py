"""The median time of a call, with nothing but the call between the two readings of the clock."""

from __future__ import annotations

import gc
import signal
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import starmap
from statistics import median
from time import perf_counter
from typing import Any

# A call slower than this is timed once. A quicker one gets three samples, and more while they are cheap.
_SLOW_SECONDS, _CHEAP_SECONDS, _MOST_SAMPLES = 0.25, 0.02, 11
# A sample of a very quick call is the mean of a batch, so that reading the clock does not count.
_BATCH_SECONDS, _LARGEST_BATCH = 2e-4, 50


def median_seconds(
    function: Callable[..., Any],
    arguments: Callable[[], list[Any]],
    setting: Callable[[int], AbstractContextManager[None]],
    inspect: Callable[[Any], None],
    cap: float,
) -> float:
    """Time `function(*arguments())`, and hand every result to `inspect`. Sample i runs inside `setting(i)`.

    A sample that takes over `cap` seconds ends this process by SIGALRM, which also stops C code that never polls.
    """
    samples: list[float] = []
    spent, size = 0.0, 1
    while not _is_enough(samples, spent):
        batch = [arguments() for _ in range(size)]
        calls = starmap(function, batch)
        # The harness's own objects must not lengthen a collection during the call.
        gc.freeze()
        with setting(len(samples)), _alarm(cap):
            start = perf_counter()
            results = [*calls]
            seconds = perf_counter() - start
        gc.unfreeze()
        for result in results:
            inspect(result)
        samples.append(seconds / size)
        spent += seconds
        size = max(1, min(int(_BATCH_SECONDS * size / max(seconds, 1e-9)), _LARGEST_BATCH))
    return median(samples)


def _is_enough(samples: list[float], spent: float) -> bool:
    if len(samples) == 1:
        return spent > _SLOW_SECONDS
    return len(samples) % 2 == 1 and (spent > _CHEAP_SECONDS or len(samples) >= _MOST_SAMPLES)


@contextmanager
def _alarm(seconds: float) -> Iterator[None]:
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
