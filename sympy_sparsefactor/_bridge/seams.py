"""Putting a hook in front of one of SymPy's functions or methods."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import update_wrapper, wraps
from types import FunctionType
from typing import Any

Function = Callable[..., Any]


class Seam:
    """While `active()` holds, a call of `name` in `module` goes to `hook(stock, ...)`; `stock` is the original."""

    def __init__(self, module: str, name: str, hook: Function, active: Callable[[], bool]) -> None:
        self.module, self.name, self.hook, self.active = module, name, hook, active

    def __str__(self) -> str:
        return f"{self.module}.{self.name}"

    def attach(self) -> bool:
        """Put the hook in place unless it is there already. False if this SymPy lacks the seam."""
        class_name, _, attribute = self.name.rpartition(".")
        owner: Any = sys.modules.get(self.module)
        if class_name:
            owner = getattr(owner, class_name, None)
        target = getattr(owner, "__dict__", {}).get(attribute)
        function = target.fget if isinstance(target, property) else getattr(target, "__func__", target)
        if self in getattr(function, "_sparsefactor_seams", ()):
            return True
        if class_name and callable(function):
            hooked = self._wrapped(function)
            setattr(owner, attribute, type(target)(hooked) if isinstance(target, (property, classmethod)) else hooked)
        elif isinstance(function, FunctionType) and function.__closure__ is None:
            hooked = self._redirected(function)
        else:
            return False
        hooked.__dict__["_sparsefactor_seams"] = (*getattr(function, "_sparsefactor_seams", ()), self)
        return True

    def _wrapped(self, stock: Function) -> Function:
        hook, active = self.hook, self.active

        @wraps(stock)
        def method(*args: Any, **kwargs: Any) -> Any:
            return hook(stock, *args, **kwargs) if active() else stock(*args, **kwargs)

        return method

    def _redirected(self, function: FunctionType) -> Function:
        """Change the function object itself: SymPy and its users bind it by `from ... import` in countless places."""
        stock = FunctionType(function.__code__, function.__globals__, function.__name__, function.__defaults__)
        stock.__kwdefaults__ = function.__kwdefaults__
        stock.__doc__, stock.__annotations__ = function.__doc__, function.__annotations__
        stock.__dict__.update(function.__dict__)
        update_wrapper(function, stock, assigned=())  # keeps help() and inspect.signature() as they were
        # In this order, a thread that calls in between still finds the defaults that its code needs.
        function.__kwdefaults__ = {**(stock.__kwdefaults__ or {}), "_route": (self.active, self.hook, stock)}
        function.__code__ = _trampoline.__code__
        return function


def _trampoline(*args: Any, _route: tuple[Function, Function, Function], **kwargs: Any) -> Any:
    # This code runs with the globals of SymPy's module, so it can name none.
    active, hook, stock = _route
    return hook(stock, *args, **kwargs) if active() else stock(*args, **kwargs)
