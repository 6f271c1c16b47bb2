"""Time by phase, for the benchmarks. A phase's time excludes that of the phases inside it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from time import perf_counter
from typing import ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class _Clock:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = defaultdict(float)
        self._phase = "other"
        self._since = perf_counter()

    def switch(self, name: str) -> str:
        """Charge the time so far to the running phase, start `name`, and return the phase that was running."""
        now, previous = perf_counter(), self._phase
        self.seconds[previous] += now - self._since
        self._phase, self._since = name, now
        return previous


_clock: ContextVar[_Clock | None] = ContextVar("sympy_sparsefactor.clock", default=None)


def phase(name: str) -> Callable[[Callable[Parameters, Result]], Callable[Parameters, Result]]:
    """Decorator that counts a function's time towards the phase `name`."""

    def decorate(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        @wraps(function)
        def timed(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
            clock = _clock.get()
            if clock is None:
                return function(*args, **kwargs)
            outer = clock.switch(name)
            try:
                return function(*args, **kwargs)
            finally:
                clock.switch(outer)

        return timed

    return decorate


@contextmanager
def recorded_phases() -> Iterator[dict[str, float]]:
    """Gives a dictionary that holds the seconds of each phase once the block ends."""
    clock = _Clock()
    token = _clock.set(clock)
    try:
        yield clock.seconds
    finally:
        clock.switch("other")
        _clock.reset(token)
