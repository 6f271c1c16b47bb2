"""A packed polynomial and its generators from text, in which every name is a variable."""

from __future__ import annotations

from typing import Any

from sympy import Function, FunctionClass, IndexedBase, Symbol
from sympy.polys.polyerrors import GeneratorsError

from ..._limits import check_variables
from ..._packed.poly import Packed
from ..._text.expansion import expanded
from ..._text.parser import Parser
from ..._text.source import Source, TextError
from ..._text.tree import Name
from .generators import Generators, in_order, places_among, plain_names, read_generators
from .translation import ELEMENTARY, Translation, exported

# Taking these for variables would lose what Mathematica, Maple and FORM mean by them.
_IMAGINARY_UNITS = {"I", "i_"}
_OPERATIONS = {"Complex", "Plus", "Power", "Rational", "Sqrt", "Times"}


def from_text(text: str, gens: Generators | None, modulus: int, clear_denominators: bool) -> tuple[Packed, Generators]:
    """The polynomial and its generators, which are `gens` unless that is None."""
    if not isinstance(text, str):
        raise TypeError(f"the text must be a str, not {type(text).__name__}; read a file with Path(name).read_text()")
    names = _Names(Source(text), gens)
    root = names.parser.parse()
    gens = in_order(names.variables) if gens is None else gens
    columns = places_among(names.variables, gens)
    return expanded(names.parser, root, len(gens), columns, modulus, clear_denominators), gens


def _squeezed(spelling: str) -> str:
    return "".join(spelling.split()).replace("^", "**")


class _Names:
    """Finds the generator for each name of a text."""

    def __init__(self, source: Source, gens: Generators | None) -> None:
        self.parser = Parser(source, self._variable_of)
        self.variables: dict[Any, int] = {}
        self._translation = Translation(self.parser, self._meaning)
        self._allowed = None if gens is None else set(gens)
        self._given: dict[str, list[Any]] = {}
        for gen, printed in zip(gens or (), plain_names(gens or ())):
            self._given.setdefault(_squeezed(printed), []).append(gen)
        self._is_call: dict[str, bool] = {}

    def _error(self, name: Name, cause: str) -> TextError:
        return self.parser.source.error(name.start, cause)

    def _variable_of(self, name: Name) -> int:
        given = self._given.get(_squeezed(name.spelling), [])
        if len(given) > 1:
            raise self._error(name, f"{name.spelling} is ambiguous, since several of the gens print so")
        with self.parser.source.limits_at(name.start):
            gen = given[0] if given else self._translation.expression(name)
            check_variables(len(self.variables) + (gen not in self.variables))
        if self._allowed is not None and gen not in self._allowed:
            raise self._error(name, f"{name.spelling[:80]} is not among the gens")
        return self.variables.setdefault(gen, len(self.variables))

    def _meaning(self, name: Name, arguments: list[Any]) -> Any:
        word = name.word
        if name.bracket == "[":
            if word in _OPERATIONS:
                raise self._error(name, f"{word}[...] is no variable, unless it is listed in gens")
            if not all(index.is_Integer or index.is_Symbol for index in arguments):
                raise self._error(name, f"the indices of {word} must be integers or names")
            return IndexedBase(word)[tuple(arguments)]
        if self._is_call.setdefault(word, bool(name.bracket)) != bool(name.bracket):
            raise self._error(name, f"{word}(...) is ambiguous, since {word} is also a variable: write *, or pass gens")
        if name.bracket:
            return self._call(name, arguments)
        if word in self._given:
            return self._given[word][0]
        if word in ELEMENTARY:
            raise self._error(name, f"{word} is a function: write {word}(...), or list a variable so named in gens")
        if word in _IMAGINARY_UNITS and name.spelling:
            raise self._error(name, f"{word} is ambiguous: coefficients are real, and a variable so named needs gens")
        return exported(word) if word in ("pi", "I") else Symbol(word)

    def _call(self, name: Name, arguments: list[Any]) -> Any:
        word, function = name.word, exported(name.word)
        try:
            if word in ELEMENTARY:
                found = function(*arguments)
                if name.spelling and found.func is not function and found not in (self._allowed or ()):
                    raise self._error(name, f"{name.spelling[:80]} is no variable, unless it is listed in gens")
                return found
            # Evaluating, say, factorial(1000000000) would never end.
            if isinstance(function, FunctionClass) and not all(argument.is_number for argument in arguments):
                return read_generators(function(*arguments, evaluate=False))[0]
        except TextError:
            raise
        except (TypeError, ValueError, AttributeError, IndexError, NotImplementedError, GeneratorsError):
            raise self._error(name, f"SymPy's function {word} makes no variable of these arguments") from None
        if len(arguments) == 1 and not arguments[0].is_Atom and not arguments[0].is_number and self._allowed is None:
            raise self._error(name, f"{word}(...) is ambiguous: write * for a product, or list the call in gens")
        return Function(word)(*arguments)
