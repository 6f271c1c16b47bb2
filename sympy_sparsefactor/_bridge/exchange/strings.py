"""The expression for a string that is passed to one of our functions. It is `sympify`'s, wherever that has one."""

from __future__ import annotations

import builtins
import re
from types import BuiltinFunctionType
from typing import Any

import sympy
from sympy import Basic, Expr, Function, FunctionClass, IndexedBase, Symbol, SympifyError, sympify

from ..._text.parser import Parser
from ..._text.source import Source, TextError, TextTooLarge
from ..._text.tree import Name
from ..expr.generators import is_variable
from ..patch.internals import evaluating
from .translation import ELEMENTARY, Translation, exported

_KEYWORDS = {"and", "else", "False", "for", "if", "in", "is", "None", "not", "or", "True"}
_CONSTRUCTORS = {"Integer", "Rational", "S", "cbrt", "root", "sqrt"}
# sympify needs seconds just to refuse more than this.
_MOST_PYTHON_CHARACTERS = 1_000_000
# No polynomial needs these. Refusing them catches accidents, and is no defence against malice.
_PROGRAM = re.compile(r"\b__\w+__\b|\b(?:eval|exec|open)\s*\(")
_PRODUCT_BY_SPACE = re.compile(r"[\w)] +\w")
_REFUSALS = ValueError, TypeError, AttributeError, NameError, LookupError, SyntaxError, RecursionError, MemoryError
_MOST_SHOWN_CHARACTERS = 60


def from_string(text: str) -> Any:
    """Algebra is read by our parser. Only the rest of Python, such as `x < 1` or `f(x).diff(x)`, is left to sympify."""
    source = Source(text)
    try:
        reading = _Reading(source)
        if reading.parser.has_decimals:  # a run's like terms are added out of turn
            reading = _Reading(source, finds_runs=False)
    except TextTooLarge:
        raise
    except TextError as error:
        if (found := _as_python(text)) is NotImplemented:
            shown = text if len(text) <= _MOST_SHOWN_CHARACTERS else text[:_MOST_SHOWN_CHARACTERS] + "..."
            raise SympifyError(shown, error) from None
        return found
    may_differ = (reading.parser.has_spaced_call and not _PRODUCT_BY_SPACE.search(text)) or not evaluating()
    if may_differ and (found := _as_python(text)) is not NotImplemented:
        return found
    return reading.expression()


def _as_python(text: str) -> Any:
    if len(text) > _MOST_PYTHON_CHARACTERS or _PROGRAM.search(text):
        return NotImplemented
    try:
        return sympify(text)
    except _REFUSALS:
        return NotImplemented


class _Reading:
    """A parsed text, each of whose names has been given its meaning."""

    def __init__(self, source: Source, finds_runs: bool = True) -> None:
        self.parser = Parser(source, self._variable_of, finds_runs)
        self._translation = Translation(self.parser, self._meaning)
        self._variables: dict[Any, int] = {}
        self._root = self.parser.parse()

    def expression(self) -> Any:
        return self._translation.expression(self._root)

    def _variable_of(self, name: Name) -> int | None:
        """None for one with rules of its own, such as I or sqrt(2)."""
        gen = self._translation.expression(name)
        if not is_variable(gen):
            return None
        if gen not in self._variables:
            self._variables[gen] = len(self._variables)
            self._translation.gens.append(gen)
        return self._variables[gen]

    def _meaning(self, name: Name, arguments: list[Any]) -> Any:
        word, known = name.word, exported(name.word)
        if known is None and isinstance(builtin := getattr(builtins, word, None), BuiltinFunctionType):
            known = {"abs": sympy.Abs, "max": sympy.Max, "min": sympy.Min}.get(word, builtin)
        is_known = isinstance(known, Basic) or callable(known)
        found = None
        if word in _KEYWORDS:
            pass
        elif name.bracket == "[":
            found = IndexedBase(word)[tuple(arguments)] if all(a.is_Integer or a.is_Symbol for a in arguments) else None
        elif not is_known:
            found = Function(word)(*arguments) if name.bracket else Symbol(word)
        elif name.bracket:
            found = _called(known, arguments) if isinstance(known, FunctionClass) or word in _CONSTRUCTORS else None
        elif isinstance(known, Basic):
            found = known
        elif name.spelling and word not in ELEMENTARY:  # sympify has no arithmetic on gamma, N or S
            found = Symbol(word)
        # Sums of infinities and the like depend on the order of their terms.
        if not isinstance(found, Expr) or not found.is_commutative or found.has(sympy.oo, -sympy.oo, sympy.AccumBounds):
            raise self.parser.source.error(name.start, f"{word} is Python's or SymPy's, and cannot be used like this")
        return found


def _called(function: Any, arguments: list[Any]) -> Any:
    try:
        return function(*arguments)
    except _REFUSALS:
        return None
