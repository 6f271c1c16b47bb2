"""The record of what the hooks did, which tells a user whether `enable()` helped, and if not, why."""

from __future__ import annotations

import linecache
import os
import sys
import sysconfig
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import islice
from time import perf_counter
from types import FrameType
from typing import Any

from sympy import Basic, preorder_traversal

from ..._shared.deferred import more_room
from ..._shared.errors import Declined

_MOST_ROWS, _MOST_NODES, _MOST_CHARACTERS = 12, 60, 70
_ADVICE = "No call reached the backend. Call enable() first, or use `with enabled():` inside the block."

# The reports whose blocks are open. The hooks record nothing while there is none.
open_reports: list[Report] = []
_running = threading.local()
_lock = threading.Lock()


@dataclass
class _Tally:
    calls: int = 0
    seconds: float = 0
    slowest: float = -1
    part: object = None  # the cause of the slowest call


class Report:
    """The calls that the backend served, and those that it left to SymPy. `str` gives them as a table.

    A call's time excludes that of the recorded calls inside it, so the times add up.
    """

    def __init__(self) -> None:
        self._served: dict[str, _Tally] = {}
        self._left: dict[tuple[str, str, str], _Tally] = {}  # by the operation, the reason and the user's line
        self._start, self._end = perf_counter(), 0.0

    def _add(self, operation: str, seconds: float, declined: Declined | None, line: str) -> None:
        if declined is None:
            tally = self._served.setdefault(operation, _Tally())
        else:
            tally = self._left.setdefault((operation, declined.reason, line), _Tally())
            if seconds > tally.slowest:
                tally.slowest, tally.part = seconds, declined.part
        tally.calls += 1
        tally.seconds += seconds

    def __str__(self) -> str:
        with _lock:
            served, left = dict(self._served), sorted(self._left.items(), key=lambda row: -row[1].seconds)
        if not served and not left:
            return _ADVICE
        sides = {name: [served.get(name, _Tally()), _Tally()] for name in [*served, *[key[0] for key, _ in left]]}
        for (name, _, _), tally in left:
            sides[name][1].calls += tally.calls
            sides[name][1].seconds += tally.seconds
        lines = [f"{'operation':16}{'served':>9}{'seconds':>10}{'left to SymPy':>16}{'seconds':>10}"]
        for name, (ours, theirs) in sorted(sides.items(), key=lambda row: -sum(side.seconds for side in row[1])):
            lines.append(f"{name:16}{ours.calls:9,}{ours.seconds:10.3f}{theirs.calls:16,}{theirs.seconds:10.3f}")
        rest = (self._end or perf_counter()) - self._start - sum(t.seconds for pair in sides.values() for t in pair)
        lines.append(f"{'outside the operations that we serve':51}{max(rest, 0):10.3f}")
        lines += ["", "Left to SymPy, slowest first:"] * bool(left)
        for (name, reason, line), tally in left[:_MOST_ROWS]:
            lines.append(f"{tally.seconds:8.3f} s  {name}, {tally.calls:,} call{'s' * (tally.calls > 1)}: {reason}")
            lines += [] if tally.part is None else [f"{'cause:':>18} {_shown(tally.part)}"]
            lines += [f"{'line:':>18} {line}"] * bool(line)
        if others := left[_MOST_ROWS:]:
            lines.append(f"{sum(tally.seconds for _, tally in others):8.3f} s  in {len(others):,} further rows")
        return "\n".join(lines)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        from html import escape

        return f"<pre>{escape(str(self))}</pre>"


@contextmanager
def report() -> Iterator[Report]:
    """Record what the backend does inside a `with` block, in any thread. The block does not itself enable it.

    >>> import sympy, sympy_sparsefactor as sf
    >>> from sympy.abc import x, y
    >>> with sf.enabled(), report() as record:
    ...     _ = sympy.factor(x**2 - y**2)
    >>> str(record).splitlines()[1].split()[:2]
    ['factor', '1']
    """
    open_reports.append(record := Report())
    try:
        with more_room():  # recording adds frames
            yield record
    finally:
        open_reports.remove(record)
        record._end = perf_counter()


def recorded(operation: str, attempt: Callable[[], Any], stock: Callable[[], Any]) -> Any:
    """Return what `attempt` does, unless that is a Declined and `stock` must run. Add the call to the open reports."""
    outer, declined = getattr(_running, "call", None), None
    # The user's line, and the time of the recorded calls inside this one.
    call: list[Any] = [outer[0] if outer else _users_line(), 0.0]
    _running.call = call
    start = perf_counter()
    try:
        if type(result := attempt()) is Declined:
            declined, result = result, None
            return stock()
        return result
    finally:
        seconds, _running.call = perf_counter() - start, outer
        if declined is None or declined.reason:  # one without a reason only passes the call on to the next hook
            with _lock:
                for record in open_reports:
                    record._add(operation, seconds - call[1], declined, call[0])
        else:
            seconds = call[1]
        if outer:
            outer[1] += seconds


def _users_line() -> str:
    """Describe the innermost line on the stack that is in no library, or else in neither SymPy nor this package."""
    frame: FrameType | None = sys._getframe()
    libraries, found = _library_folders(), None
    while frame is not None:
        if frame.f_globals.get("__name__", "").partition(".")[0] not in ("sympy", "sympy_sparsefactor", "runpy"):
            if (path := frame.f_code.co_filename).startswith(libraries):
                found = found or frame
            elif not path.startswith(("<hook", "<frozen")):
                found = frame
                break
        frame = frame.f_back
    if found is None:
        return ""
    path, number = found.f_code.co_filename, found.f_lineno
    return f"{os.path.basename(path)}:{number}  {_shortened(linecache.getline(path, number).strip())}".rstrip()


@cache
def _library_folders() -> tuple[str, ...]:
    return tuple({sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")})


def _shown(part: object) -> str:
    """Print a part of the input briefly. A large expression would take long to print, even to cut it short."""
    if isinstance(part, Basic) and len(list(islice(preorder_traversal(part), _MOST_NODES + 1))) > _MOST_NODES:
        return f"a large {type(part).__name__}(...)"
    return _shortened(str(part))


def _shortened(text: str) -> str:
    return text if len(text) <= _MOST_CHARACTERS else text[: _MOST_CHARACTERS - 3] + "..."
