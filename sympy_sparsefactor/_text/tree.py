"""What the parser makes of a text, and how to recurse over it at any depth. Each `start` is an offset in the source."""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from .._kernels.text import Run

Result = TypeVar("Result")
# A recursive function, written as a generator that yields its recursive calls and is sent their results.
Steps = Generator[Any, Any, Result]


@dataclass(slots=True, eq=False)
class Number:
    start: int
    value: Any  # an mpz


@dataclass(slots=True, eq=False)
class Decimal:
    start: int
    spelling: str


@dataclass(slots=True, eq=False)
class Name:
    """A word, perhaps with arguments: x, x[1], x(1) or sin(x + y). No run lies inside the arguments."""

    start: int
    spelling: str  # all of it
    word: str
    bracket: str = ""  # "(" or "[", or "'" for Symbol('word')
    arguments: list[Node] = field(default_factory=list)
    variable: int | None = None
    is_opaque: bool = False  # whether an argument is a string or a list, so that only the spelling counts


@dataclass(slots=True, eq=False)
class Opaque:
    """A string or a list among the arguments of a name."""

    start: int


@dataclass(slots=True, eq=False)
class Negative:
    start: int
    operand: Node


@dataclass(slots=True, eq=False)
class Power:
    start: int  # of the operator
    base: Node
    exponent: Node


@dataclass(slots=True, eq=False)
class Product:
    start: int
    factors: list[tuple[int | None, Node]]  # with the offset of its slash, if a factor divides


@dataclass(slots=True, eq=False)
class Sum:
    start: int
    terms: list[tuple[int, Node | Run]]  # with their signs; a run holds its own, and has 1


@dataclass(slots=True, eq=False)
class Quotient:
    """A term with its sign, which the scanner in C has checked and will read."""

    start: int


Node = Number | Decimal | Name | Opaque | Negative | Power | Product | Sum | Quotient


def finish(steps: Steps[Result]) -> Result:
    """Return the result of a recursive function, computed without Python's stack."""
    stack, result = [steps], None
    while stack:
        try:
            stack.append(stack[-1].send(result))
            result = None
        except StopIteration as stop:
            stack.pop()
            result = stop.value
    return result  # type: ignore[return-value]
