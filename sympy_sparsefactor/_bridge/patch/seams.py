"""Putting a hook in front of one of SymPy's functions or methods.

A hook has the parameters of its target, after a first one named `stock` if it needs the original. Those before a `/`
may have any name in SymPy. It leaves the call to SymPy by raising a Declined, or by returning one, which is quicker.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import WRAPPER_ASSIGNMENTS, partial, update_wrapper
from inspect import Parameter, Signature, signature
from types import FrameType, FunctionType
from typing import Any

from ..._shared.deferred import more_room
from ..._shared.errors import Declined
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
            return _seam.record(_hook, _stock, {arguments})
        try:
            if (_result := _hook({arguments})).__class__ is not _failures[0]:
                return _result
        except _failures as _failure:
            _seam.excuse(_failure)
    try:
        return _stock({arguments})
    except RecursionError:
        if not _seam.is_outermost():
            raise
    with _seam.more_room():
        return _stock({arguments})
"""
_FILE_NAME = "<hook on {}>"


def _first_call(*args: Any, _start: Any, **kwargs: Any) -> Any:
    """Stand in for a dispatcher, which is built only if a program calls it."""
    return _start()(*args, **kwargs)


class Seam:
    """While the backend is in use, a call of `name` in `module` goes to a hook first, which `load` returns.

    A report lists the calls under `operation`. That is empty for a hook that only corrects what SymPy computes.
    """

    more_room = staticmethod(more_room)

    def __init__(self, module: str, name: str, load: Callable[[], Function], operation: str = "") -> None:
        self.module, self.name, self.load, self.operation = module, name, load, operation

    def attach(self, is_known: bool = True) -> str | None:
        """Put the hook in place unless it is there already. Return what this SymPy lacks, if that is impossible.

        On a release that `is_known`, the hook is loaded, and compared with its target, only when that is first called.
        """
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
        if not is_known and self._dispatcher(stock) is None:
            return f"{self.module}.{self.name}, whose parameters have changed"
        # A function is changed in place, since SymPy and its users bind it by `from ... import` in countless places.
        hooked = FunctionType(_first_call.__code__, globals()) if class_name else function
        update_wrapper(hooked, stock, assigned=WRAPPER_ASSIGNMENTS * bool(class_name))
        hooked.__dict__["_sparsefactor_seams"] = (*earlier, self)
        _redirect(hooked, _first_call, {"_start": partial(self._start, hooked, stock)})
        if class_name:
            setattr(owner, attribute, type(target)(hooked) if isinstance(target, (property, classmethod)) else hooked)
        return None

    def _start(self, hooked: FunctionType, stock: Function) -> Function:
        with more_room():
            if (dispatch := self._dispatcher(stock)) is None:  # another package has wrapped the target
                _redirect(hooked, _first_call, {"_start": lambda: stock})
                return stock
        hooked.__defaults__ = dispatch.__defaults__
        _redirect(hooked, dispatch, dispatch.__kwdefaults__)
        return dispatch

    def _dispatcher(self, stock: Function) -> Any:
        """Return a function that chooses between the hook and `stock`, or None if their parameters differ."""
        try:
            theirs = list(signature(stock).parameters.values())
        except ValueError:  # compiled code
            return None
        hook = self.load()
        hook = partial(hook, stock) if hook.__code__.co_varnames[0] == "stock" else hook
        ours = list(signature(hook).parameters.values())
        if len(ours) != len(theirs) or not all(map(_matches, ours, theirs)):
            return None
        bare = [parameter.replace(default=Parameter.empty, annotation=Parameter.empty) for parameter in theirs]
        with_route = sorted([*bare, Parameter("_route", Parameter.KEYWORD_ONLY)], key=lambda p: p.kind)
        name, namespace = self.name.rpartition(".")[2], dict[str, Any]()
        arguments = ", ".join(f"{p}={p}" if p.kind is p.KEYWORD_ONLY else str(p) for p in bare)
        source = _DISPATCH.format(name=name, parameters=Signature(with_route), arguments=arguments)
        exec(compile(source, _FILE_NAME.format(self.name), "exec"), namespace)
        dispatch = namespace[name]
        defaults = [parameter for parameter in theirs if parameter.default is not Parameter.empty]
        dispatch.__defaults__ = tuple(p.default for p in defaults if p.kind is not p.KEYWORD_ONLY)
        dispatch.__kwdefaults__ = {p.name: p.default for p in defaults if p.kind is p.KEYWORD_ONLY}
        dispatch.__kwdefaults__["_route"] = scope.active, hook, stock, scope.FAILURES, open_reports, self
        return dispatch

    def excuse(self, failure: Exception) -> Declined:
        return scope.excused(self.name, failure)

    def record(self, hook: Function, stock: Function, /, *args: Any, **kwargs: Any) -> Any:
        """Do as the dispatcher does, and add the call to the open reports."""

        def attempt() -> Any:
            try:
                return hook(*args, **kwargs)
            except scope.FAILURES as failure:
                return self.excuse(failure)

        return recorded(self.operation, attempt, partial(stock, *args, **kwargs))

    @staticmethod
    def is_outermost() -> bool:
        """Tell whether the calling dispatcher runs inside no other, and so should try again with more room.

        Our frames between SymPy's may be what has used up the recursion limit.
        """
        frame: FrameType | None = sys._getframe(2)
        while frame is not None and not frame.f_code.co_filename.startswith(_FILE_NAME[:5]):
            frame = frame.f_back
        return frame is None and not scope.is_requested()


class KeywordSeam(Seam):
    """Every call goes to `hook(stock, ...)` with its arguments as they came, so that the hook can add a keyword."""

    def _dispatcher(self, stock: Function) -> Any:
        def dispatch(*args: Any, _route: Any = (self.load(), stock), **kwargs: Any) -> Any:  # noqa: B008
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


def _redirect(function: FunctionType, other: Any, keywords: dict[str, Any]) -> None:
    """Give a function the code of another. In this order, a call in between finds the defaults that it needs."""
    function.__kwdefaults__ = {**(function.__kwdefaults__ or {}), **keywords}
    function.__code__ = other.__code__
