"""The time that a problem may take before SymPy would have been quicker.

Only the engine learns that a problem is costly for it, once its shortcuts have failed. So it announces each costly step
first, and stops there if the bridge has allowed it less.
"""

from __future__ import annotations

from contextvars import ContextVar
from math import inf

from ._errors import Declined

_allowed: ContextVar[float] = ContextVar("sympy_sparsefactor.allowance", default=inf)


class Allowance:
    """A `with` block in which no step may be expected to take more than these nanoseconds."""

    __slots__ = ("_nanoseconds", "_token")

    def __init__(self, nanoseconds: float) -> None:
        self._nanoseconds = nanoseconds

    def __enter__(self) -> None:
        self._token = _allowed.set(self._nanoseconds)

    def __exit__(self, *exception: object) -> None:
        _allowed.reset(self._token)


def expect(nanoseconds: float) -> None:
    """Announce a step of about this cost. Raises Declined if that is over the allowance."""
    if nanoseconds > _allowed.get():
        raise Declined("SymPy is likely to be quicker than our next step")
