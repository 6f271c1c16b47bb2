"""Putting a hook in front of one of SymPy's functions or methods.

A hook has the parameters of its target, after a first one named `stock` if it needs the original. Those before a `/`
may have any name in SymPy. It leaves the call to SymPy by returning NotImplemented or raising Declined.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import update_wrapper
from inspect import Parameter, Signature, signature
from types import FunctionType
from typing import Any

from . import scope

Function = Callable[..., Any]

# This is compiled with the target's own parameters, so that a call binds, or fails to, as it did before. It runs with
# the globals of SymPy's module, so it can name none.
_DISPATCH = """
def {name}{parameters}:
    _active, _hook, _stock, _failures, _excuse = _route
    if _active():
        try:
            if (_result := _hook({stock}{arguments})) is not NotImplemented and _result.__class__ is not _failures[0]:
                return _result
        except _failures as _failure:
            _excuse({name!r}, _failure)
    return _stock({arguments})
"""


class Seam:
    """While the backend is in use, a call of `name` in `module` goes to `hook` first."""

    def __init__(self, module: str, name: str, hook: Function) -> None:
        self.module, self.name, self.hook = module, name, hook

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
            return f"{self.module}.{self.name} to hook"
        stock = function if class_name else _copy(function)
        hooked = self._dispatcher(stock)
        if hooked is None:
            return f"{self.module}.{self.name} with the parameters that we know"
        if class_name:
            update_wrapper(hooked, stock)
            setattr(owner, attribute, type(target)(hooked) if isinstance(target, (property, classmethod)) else hooked)
        else:
            hooked = _redirected(function, hooked, stock)
        hooked.__dict__["_sparsefactor_seams"] = (*earlier, self)
        return None

    def _dispatcher(self, stock: Function) -> Any:
        """A function that chooses between the hook and `stock`, or None if their parameters differ."""
        try:
            theirs = list(signature(stock).parameters.values())
        except ValueError:  # compiled code
            return None
        ours = list(signature(self.hook).parameters.values())
        needs_stock = ours[0].name == "stock"
        if len(ours) - needs_stock != len(theirs) or not all(map(_matches, ours[needs_stock:], theirs)):
            return None
        bare = [parameter.replace(default=Parameter.empty, annotation=Parameter.empty) for parameter in theirs]
        with_route = sorted([*bare, Parameter("_route", Parameter.KEYWORD_ONLY)], key=lambda p: p.kind)
        name, namespace = self.name.rpartition(".")[2], dict[str, Any]()
        source = _DISPATCH.format(
            name=name,
            parameters=Signature(with_route),
            stock="_stock, " * needs_stock,
            arguments=", ".join(f"{p}={p}" if p.kind is p.KEYWORD_ONLY else str(p) for p in bare),
        )
        exec(compile(source, f"<hook on {self.name}>", "exec"), namespace)
        dispatch = namespace[name]
        defaults = [parameter for parameter in theirs if parameter.default is not Parameter.empty]
        dispatch.__defaults__ = tuple(p.default for p in defaults if p.kind is not p.KEYWORD_ONLY)
        dispatch.__kwdefaults__ = {p.name: p.default for p in defaults if p.kind is p.KEYWORD_ONLY}
        dispatch.__kwdefaults__["_route"] = scope.active, self.hook, stock, scope.FAILURES, scope.excuse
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
