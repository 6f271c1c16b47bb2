"""Settings that last for a `with` block, and belong to the thread or task that set them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, fields, replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from .cores import MOST_THREADS, core_counter

if TYPE_CHECKING:
    from concurrent.futures import Executor

ALGORITHMS = ("auto", "cmshl", "mtshl", "projective", "onepass")
CORRECTIONS = ("auto", "wang", "weights")


@dataclass(frozen=True)
class Options:
    threads: int | None = None
    algorithm: str = "auto"
    lcc: str = "auto"
    strict: bool = False
    proof: bool = False
    seed: int | None = None
    progress: bool | Callable[[Any], object] | None = None
    executor: Executor | None = None

    def __post_init__(self) -> None:
        for name in ("threads", "seed"):
            value = getattr(self, name)
            if value is not None:
                if isinstance(value, bool) or not hasattr(value, "__index__"):
                    raise TypeError(f"{name} must be an integer or None, not {value!r}")
                object.__setattr__(self, name, operator.index(value))
        if self.threads is not None and self.threads < 1:
            raise ValueError(f"threads must be at least 1, not {self.threads}")
        if self.algorithm not in ALGORITHMS:
            raise ValueError(f"unknown algorithm {self.algorithm!r}; choose from {', '.join(ALGORITHMS)}")
        if self.lcc not in CORRECTIONS:
            raise ValueError(f"unknown lcc {self.lcc!r}; choose from {', '.join(CORRECTIONS)}")
        for name in ("strict", "proof"):
            if getattr(self, name) not in (True, False):
                raise TypeError(f"{name} must be True or False, not {getattr(self, name)!r}")
        if not (self.progress is None or isinstance(self.progress, bool) or callable(self.progress)):
            raise TypeError(f"progress must be True, False, None or a callable, not {self.progress!r}")
        if self.executor is not None and not isinstance(self.executor, import_module("concurrent.futures").Executor):
            raise TypeError(
                "executor must be None or a concurrent.futures.Executor, such as a Dask client's get_executor(), "
                f"not {type(self.executor).__name__}"
            )

    @property
    def names_method(self) -> bool:
        """Whether factoring must go by one method, and so skip the ways round lifting that use another."""
        return self.algorithm != "auto" or self.lcc != "auto"


_DEFAULTS = Options()
_current: ContextVar[Options] = ContextVar("sympy_sparsefactor.options", default=_DEFAULTS)
current_options = _current.get
_count_cores = core_counter()


def thread_count() -> int:
    """The most threads that a kernel may use now."""
    threads = current_options().threads
    return _count_cores() if threads is None else min(threads, MOST_THREADS)


def options(**settings: Any) -> AbstractContextManager[None]:
    """Change settings inside a `with` block. Blocks nest, and those not named keep their values.

    threads
        The most threads to use; by default PYTHON_CPU_COUNT, or else the cores that the affinity mask, the
        CPU quota and OMP_NUM_THREADS allow.
    algorithm
        The lifting algorithm: "auto", "cmshl", "mtshl", "projective" or "onepass".
    lcc
        The correction of the leading coefficient before lifting: "auto", "wang" or "weights".
    strict
        Raise where a multivariate problem would go back to SymPy's own algorithms.
    proof
        Check answers by exact multiplication instead of at random points.
    seed
        Makes the random choices repeatable. The answer does not depend on it.
    progress
        True shows a bar for long work. A callable gets the same events, each with a `stage`, `done` and `total`.
    executor
        A `concurrent.futures.Executor` for the probes of `factor_det` and `factor_blackbox`.
    """
    known = [option.name for option in fields(Options)]
    for name in settings:
        if name not in known:
            raise TypeError(f"unknown option {name!r}; choose from {', '.join(known)}")
    Options(**settings)  # reject bad values at the call, even if the block is never entered
    return _applied(settings)


@contextmanager
def _applied(settings: dict[str, Any]) -> Iterator[None]:
    token = _current.set(replace(current_options(), **settings))
    try:
        yield
    finally:
        _current.reset(token)
