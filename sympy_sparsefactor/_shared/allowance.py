"""The time that a problem may take before SymPy would have been quicker.

Estimating SymPy's time takes longer than the small path needs for most problems. So the small path first gets a glance
at the problem, and the estimate is made only if that fails. After it the engine announces each costly step, and stops
there if it has been allowed less.
"""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from math import inf

from .errors import Declined

_current: ContextVar[Allowance | None] = ContextVar("sympy_sparsefactor.allowance", default=None)
current_allowance = _current.get


class Allowance:
    """A `with` block in which no step may be expected to take more than the nanoseconds that `weigh` returns.

    `weigh` may raise Declined itself. A glance may take `glance[0]` nanoseconds, and `glance[1]` more for each term.
    """

    __slots__ = ("_token", "base", "nanoseconds", "per_term", "weigh")

    def __init__(self, weigh: Callable[[], float], glance: tuple[int, int] = (0, 0)) -> None:
        self.weigh, (self.base, self.per_term) = weigh, glance
        self.nanoseconds: float | None = None

    def glance(self, terms: int) -> float:
        """Return the steps that the small path may take before SymPy's time is estimated, or infinity after that."""
        return self.base + self.per_term * terms if self.nanoseconds is None else inf

    def __enter__(self) -> None:
        self._token = _current.set(self)

    def __exit__(self, *exception: object) -> None:
        _current.reset(self._token)


def expect(nanoseconds: float = 0) -> None:
    """Announce a step of about this cost, or any step beyond a glance. Raises Declined if SymPy would be quicker."""
    if (allowance := _current.get()) is not None:
        if allowance.nanoseconds is None:
            allowance.nanoseconds = allowance.weigh()
        if nanoseconds > allowance.nanoseconds:
            raise Declined("SymPy is likely to be quicker than our next step")
