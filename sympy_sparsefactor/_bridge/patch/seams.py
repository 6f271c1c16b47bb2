"""Putting a hook in front of one of SymPy's functions or methods.

A hook has the parameters of its target, after a first one named `stock` if it needs the original. Those before a `/`
may have any name in SymPy. It leaves the call to SymPy by raising a Declined, or by returning one, which is quicker.
"""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from functools import partial, update_wrapper
from inspect import Parameter, Signature, signature
from types import FrameType, FunctionType
from typing import Any

from ..._errors import Declined
from . import scope
from .reports import open_reports, recorded

Function = Callable[..., Any]

# This is compiled with the target's own parameters, so that a call binds, or fails to, as it did before. It runs with
# the globals of SymPy's module, so it can name none.
_DISPATCH = """
def {name}{parameters}:
    _active, _hook, _stock, _failures, _reports, _seam = _route
    if _active():
        if _reports and _seam.operation:
            return _seam.record(_stock, {arguments})
        try:
            if (_result := _hook({stock}{arguments})).__class__ is not _failures[0]:
                return _result
        except _failures as _failure:
            _seam.excuse(_failure)
    try:
        return _stock({arguments})
    except RecursionError:
        if not _seam.is_outermost():
            raise
    return _seam.with_more_room(_stock, {arguments})
"""
_FILE_NAME = "<hook on {}>"
# Python's own stack may not hold many more frames than a program has allowed for.
_MOST_SPARE_FRAMES = 4000

_room_lock = threading.RLock()


class Seam:
    """While the backend is in use, a call of `name` in `module` goes to `hook` first.

    A report lists the calls under `operation`. That is empty for a hook that only corrects what SymPy computes.
    """

    def __init__(self, module: str, name: str, hook: Function, operation: str = "") -> None:
        self.module, self.name, self.hook, self.operation = module, name, hook, operation
        self._needs_stock = hook.__code__.co_varnames[0] == "stock"

    def excuse(self, failure: Exception) -> Declined:
        return scope.excused(self.name, failure)

    def record(self, stock: Function, /, *args: Any, **kwargs: Any) -> Any:
        """Do as the dispatcher does, and add the call to the open reports."""

        def attempt() -> Any:
            try:
                return self.hook(*[stock] * self._needs_stock, *args, **kwargs)
            except scope.FAILURES as failure:
                return self.excuse(failure)

        try:
            return recorded(self.operation, attempt, partial(stock, *args, **kwargs))
        except RecursionError:
            if not self.is_outermost(2):
                raise
        return self.with_more_room(stock, *args, **kwargs)

    @staticmethod
    def is_outermost(depth: int = 1) -> bool:
        """Tell whether the dispatcher that is so many frames up runs inside no other, and under no call of ours."""
        frame: FrameType | None = sys._getframe(depth + 1)
        while frame is not None and not frame.f_code.co_filename.startswith(_FILE_NAME[:5]):
            frame = frame.f_back
        return frame is None and not scope.is_requested()

    @staticmethod
    def with_more_room(stock: Function, /, *args: Any, **kwargs: Any) -> Any:
        """Make a call again with a higher recursion limit, since our frames between SymPy's may be what used it up."""
        with _room_lock:
            sys.setrecursionlimit((limit := sys.getrecursionlimit()) + min(limit, _MOST_SPARE_FRAMES))
            try:
                return stock(*args, **kwargs)
            finally:
                sys.setrecursionlimit(limit)

    def attach(self) -> str | None:
        """Put the hook in place unless it is there already. Returns what this SymPy lacks, if that is impossible."""
        class_name, _, attribute = self.name.rpartition(".")
        owner: Any = sys.modules.get(self.module)
        for part in filter(None, class_name.split(".")):
            owner = getattr(owner, part, None)
        target = getattr(owner, "__dict__", {}).get(attribute)
        function: Any = target.fget if isinstance(target, property) else getattr(target, "__func__", target)
        earlier = getattr(function, "_sparsefactor_seams", ())
        if self in earlier:
            return None
        if not (callable(function) if class_name else isinstance(function, FunctionType) and not function.__closure__):
            return f"{self.module}.{self.name}, which is missing"
        stock = function if class_name else _copy(function)
        hooked = self._dispatcher(stock)
        if hooked is None:
            return f"{self.module}.{self.name}, whose parameters have changed"
        if class_name:
            update_wrapper(hooked, stock)
            setattr(owner, attribute, type(target)(hooked) if isinstance(target, (property, classmethod)) else hooked)
        else:
            hooked = _redirected(function, hooked, stock)
        hooked.__dict__["_sparsefactor_seams"] = (*earlier, self)
        return None

    def _dispatcher(self, stock: Function) -> Any:
        """Return a function that chooses between the hook and `stock`, or None if their parameters differ."""
        try:
            theirs = list(signature(stock).parameters.values())
        except ValueError:  # compiled code
            return None
        ours = list(signature(self.hook).parameters.values())[self._needs_stock :]
        if len(ours) != len(theirs) or not all(map(_matches, ours, theirs)):
            return None
        bare = [parameter.replace(default=Parameter.empty, annotation=Parameter.empty) for parameter in theirs]
        with_route = sorted([*bare, Parameter("_route", Parameter.KEYWORD_ONLY)], key=lambda p: p.kind)
        name, namespace = self.name.rpartition(".")[2], dict[str, Any]()
        source = _DISPATCH.format(
            name=name,
            parameters=Signature(with_route),
            stock="_stock, " * self._needs_stock,
            arguments=", ".join(f"{p}={p}" if p.kind is p.KEYWORD_ONLY else str(p) for p in bare),
        )
        exec(compile(source, _FILE_NAME.format(self.name), "exec"), namespace)
        dispatch = namespace[name]
        defaults = [parameter for parameter in theirs if parameter.default is not Parameter.empty]
        dispatch.__defaults__ = tuple(p.default for p in defaults if p.kind is not p.KEYWORD_ONLY)
        dispatch.__kwdefaults__ = {p.name: p.default for p in defaults if p.kind is p.KEYWORD_ONLY}
        dispatch.__kwdefaults__["_route"] = scope.active, self.hook, stock, scope.FAILURES, open_reports, self
        return dispatch


class KeywordSeam(Seam):
    """Every call goes to `hook(stock, ...)` with its arguments as they came, so that the hook can add a keyword."""

    def _dispatcher(self, stock: Function) -> Any:
        def dispatch(*args: Any, _route: Any = (self.hook, stock), **kwargs: Any) -> Any:
            return _route[0](_route[1], *args, **kwargs)

        return dispatch


def _matches(ours: Parameter, theirs: Parameter) -> bool:
    if type(ours.default) is not type(theirs.default) or ours.default != theirs.default:
        return False
    if ours.kind is Parameter.POSITIONAL_ONLY:
        return theirs.kind <= Parameter.POSITIONAL_OR_KEYWORD
    is_variadic = ours.kind in (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
    return ours.kind is theirs.kind and (is_variadic or ours.name == theirs.name)


def _copy(function: FunctionType) -> FunctionType:
    copy = FunctionType(function.__code__, function.__globals__, function.__name__, function.__defaults__)
    copy.__kwdefaults__ = function.__kwdefaults__
    copy.__doc__, copy.__annotations__ = function.__doc__, function.__annotations__
    copy.__dict__.update(function.__dict__)
    return copy


def _redirected(function: FunctionType, dispatch: FunctionType, stock: Function) -> FunctionType:
    """Change the function object itself: SymPy and its users bind it by `from ... import` in countless places."""
    update_wrapper(function, stock, assigned=())  # keeps help() and inspect.signature() as they were
    # In this order, a thread that calls in between still finds the defaults that its code needs.
    function.__kwdefaults__ = {**(function.__kwdefaults__ or {}), **(dispatch.__kwdefaults__ or {})}
    function.__code__ = dispatch.__code__
    return function
