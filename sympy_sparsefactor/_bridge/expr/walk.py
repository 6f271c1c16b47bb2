"""Recursion over an expression without Python's stack, in which a shared subexpression is visited once."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any, TypeVar

from ..._shared.errors import LimitExceeded
from ..._shared.limits import MAX_NESTING

Result = TypeVar("Result")


def walk(root: Any, visit: Callable[[Any], Generator[Any, Result, Result]]) -> Result:
    """The result of `visit(root)`, a generator that yields a node to be sent the result of visiting that node."""
    finished: dict[int, tuple[Any, Result]] = {}  # holds each node, so that its id is not reused
    stack = [(root, visit(root))]
    result: Any = None
    while stack:
        node, visitor = stack[-1]
        try:
            child = visitor.send(result)
        except StopIteration as stop:
            result = stop.value
            finished[id(node)] = node, result
            stack.pop()
            continue
        if id(child) in finished:
            result = finished[id(child)][1]
        elif len(stack) < MAX_NESTING:
            stack.append((child, visit(child)))
            result = None
        else:
            raise LimitExceeded(f"the expression exceeds the nesting limit of {MAX_NESTING:,} levels")
    return result
