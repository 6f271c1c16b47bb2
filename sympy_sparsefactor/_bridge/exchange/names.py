"""What the names of a text stand for: in an expression they are first of all SymPy's, and otherwise variables."""

from __future__ import annotations

import builtins
import keyword
from collections.abc import Sequence
from types import BuiltinFunctionType
from typing import Any

import sympy
from gmpy2 import mpz
from sympy import Expr, Function, FunctionClass, IndexedBase, Symbol
from sympy.polys.polyerrors import GeneratorsError

from ..._shared.limits import check_variables
from ..._text.dialects import DIALECTS, ELEMENTARY
from ..._text.parser import Parser
from ..._text.source import Source, TextError
from ..._text.tokens import tidied
from ..._text.tree import Name, Negative, Node, Number, Power, Product, Sum
from ..expr.generators import is_variable
from ..patch.internals import decompose_power
from .generators import plain_names, read_generators
from .translation import Translation

_EXPORTED = frozenset(sympy.__all__)
_BUILTINS = {"abs": sympy.Abs, "max": sympy.Max, "min": sympy.Min}
_ROOTS = {"cbrt", "root", "sqrt"}
_CONSTANTS = {"I": sympy.I, "pi": sympy.pi, "E": sympy.E}
_UNAMBIGUOUS = {"%i": "I", "%pi": "pi", "π": "pi", "%e": "E"}
# Each function by its spellings with their brackets.
_FUNCTIONS = {
    (spelling, row.calls[0]): name for row in DIALECTS.values() for name, spelling in row.functions.items()
} | {(name, "("): name for name in ELEMENTARY}
# As variables these would cancel, and so hide an entry of a table that has failed.
_NOT_FINITE = {
    **dict.fromkeys(["ComplexInfinity", "Indeterminate", "Infinity"], ("mathematica",)),
    **dict.fromkeys(["nan", "zoo"], ("python",)),
    **dict.fromkeys(["Inf", "NaN"], ("julia",)),
    "oo": ("python", "pari"),
    "infinity": ("maple", "maxima"),
    "undefined": ("maple",),
}
_GAMMA_MATRICES = "g_", "g5_", "g6_", "g7_", "gi_"
_REFUSALS = ValueError, TypeError, AttributeError, LookupError, NotImplementedError, GeneratorsError


def exported(word: str) -> Any:
    """Return what `from sympy import *` or Python itself binds to a word, if that is no plain value, or else None."""
    found = getattr(sympy, word) if word in _EXPORTED else _BUILTINS.get(word) or getattr(builtins, word, None)
    return found if word in _EXPORTED or isinstance(found, BuiltinFunctionType | type) else None


def _squeezed(spelling: str) -> str:
    return "".join(spelling.split()).replace("^", "**")


class Names:
    """The vocabulary of one text, with its parser. The text's variable v is `gens[v]`.

    Subclasses say what a word or a call means where no dialect, and none of the `given` generators, does.
    """

    is_sympys = False

    def __init__(self, source: Source, given: Sequence[Any], modulus: int, finds_runs: bool = True) -> None:
        self.listed: dict[str, list[Any]] = {}
        for gen, printed in zip(given, plain_names(tuple(given))):
            self.listed.setdefault(_squeezed(printed), []).append(gen)
        self.modulus, self.parser = modulus, Parser(source, self, finds_runs)
        self.translation = Translation(self.parser, self._meaning)
        self.gens, self.variables = self.translation.gens, dict[Any, int]()
        rows = [source.dialect] if source.dialect.name else [source.dialect, DIALECTS["form"]]
        self._constants = _UNAMBIGUOUS | {spelling: name for row in rows for name, spelling in row.constants.items()}
        self._is_call: dict[str, bool] = {}

    def is_function(self, word: str) -> bool:
        return (word, "(") in _FUNCTIONS and word not in self.listed

    def resolved(self, name: Name) -> Node:
        raise NotImplementedError

    def power(self, node: Power) -> Node:
        return node

    def error(self, name: Node, cause: str) -> TextError:
        return self.parser.source.error(name.start, cause)

    def _numbered(self, name: Name, gen: Any) -> Name:
        if gen not in self.variables:
            with self.parser.source.limits_at(name.start):
                check_variables(len(self.gens) + 1)
            self.variables[gen] = len(self.gens)
            self.gens.append(gen)
        name.variable = self.variables[gen]
        return name

    def _meaning(self, name: Name, arguments: list[Any]) -> Any:
        word, bracket = name.word, name.bracket
        if given := self.listed.get(_squeezed(word if bracket == "'" else name.spelling)):
            if len(given) > 1:
                raise self.error(name, f"{name.spelling} is ambiguous, since several of the gens print so")
            return given[0]
        if name.is_opaque or bracket == "'":
            return Symbol(tidied(name.spelling.encode()) if name.is_opaque else word)
        is_call = self._is_call.setdefault(word, bool(bracket)) if bracket != "[" else True
        if is_call != bool(bracket) and not self.parser.dialect.name:
            cause = f"a call or a product, since {word} is also a variable: write *, or pass gens"
            raise self.error(name, f"{word}(...) is ambiguous, being {cause}")
        if not bracket:
            dialect = self.parser.dialect
            if word in (dialect.functions.values() if dialect.name else (*ELEMENTARY, "ln")):
                raise self.error(name, f"{word} is a function: write {word}(...), or list a variable so named in gens")
            return _CONSTANTS[self._constants[word]] if word in self._constants else self._word(name)
        try:
            if function := _FUNCTIONS.get((word, bracket)):
                is_based = len(arguments) == 2 and (word, bracket) == ("Log", "[")  # Mathematica has the base first
                return getattr(sympy, function)(*arguments[:: -1 if is_based else 1])
            return IndexedBase(word)[tuple(arguments)] if bracket == "[" else self._call(name, arguments)
        except TextError:
            raise
        except _REFUSALS:
            raise self.error(name, f"SymPy's function {word} does not take these arguments") from None

    def _word(self, name: Name) -> Any:
        return Symbol(name.word)

    def _call(self, name: Name, arguments: list[Any]) -> Any:
        raise NotImplementedError

    def _needs_python(self, name: Name) -> TextError:
        return self.error(name, f"{name.word} is code, and text is never run; call sympify first if you trust it")


class ExpressionNames(Names):
    """A name is SymPy's constant or mathematical function, if it has one so named."""

    is_sympys = True

    def resolved(self, name: Name) -> Node:
        return self._numbered(name, gen) if is_variable(gen := self.translation.expression(name)) else name

    def is_function(self, word: str) -> bool:
        return super().is_function(word) or (isinstance(exported(word), FunctionClass) and len(word) > 5)

    def _word(self, name: Name) -> Any:
        if keyword.iskeyword(name.word) and name.word != "lambda":
            raise self._needs_python(name)
        return known if isinstance(known := exported(name.word), Expr) else Symbol(name.word)

    def _call(self, name: Name, arguments: list[Any]) -> Any:
        if (known := exported(name.word)) is None and not keyword.iskeyword(name.word):
            return Function(name.word)(*arguments)
        is_mathematical = isinstance(known, FunctionClass) or name.word in (*_ROOTS, *_BUILTINS)
        if not is_mathematical or not isinstance(found := known(*arguments), Expr):
            raise self._needs_python(name)
        return found


class PolynomialNames(Names):
    """Each name is a variable, and must be among the generators if the caller has listed any."""

    def __init__(self, source: Source, gens: Sequence[Any] | None, modulus: int) -> None:
        super().__init__(source, gens or (), modulus)
        self._allowed = None if gens is None else set(gens)

    def resolved(self, name: Name) -> Node:
        with self.parser.source.limits_at(name.start):
            gen = self.translation.expression(name)
        if gen not in (self._allowed or ()):
            if gen is sympy.I:
                raise self.error(name, f"{name.word} is ambiguous, being the imaginary unit or a variable: pass gens")
            if name.bracket and (gen.is_Pow or gen.is_Mul or gen.is_Add or (gen.is_number and not gen.args)):
                raise self.error(name, f"{name.spelling[:80]} is no variable, unless it is listed in gens")
        return self._variable(name, gen)

    def _variable(self, name: Name, gen: Any) -> Name:
        if self._allowed is not None and gen not in self._allowed:
            raise self.error(name, f"{(name.spelling or str(gen))[:80]} is not among the gens")
        return self._numbered(name, gen)

    def _call(self, name: Name, arguments: list[Any]) -> Any:
        word, known = name.word, exported(name.word)
        # Evaluating, say, factorial(1000000000) would never end.
        if not all(argument.is_number for argument in arguments) and known is not None:
            if isinstance(known, FunctionClass) and word != "Mod":
                return read_generators(known(*arguments, evaluate=False))[0]
            if len(word) > 2 and self._allowed is None:
                raise self._needs_python(name)
        is_plain = len(arguments) > 1 or arguments[0].is_Atom or arguments[0].is_number
        if not (is_plain or self._allowed is not None or self.parser.dialect.name):
            cause = 'a product with dialect="mathematica", and a call with "python": write *, or list the call in gens'
            raise self.error(name, f"{word}(...) is ambiguous, being {cause}")
        return Function(word)(*arguments)


class FractionNames(PolynomialNames):
    """I, roots and other powers are variables too, and a call that SymPy evaluates stands for its value."""

    def __init__(self, source: Source, gens: Sequence[Any] | None, modulus: int) -> None:
        super().__init__(source, gens, modulus)
        self._constants.update({} if source.dialect.name else {"Pi": "pi"})
        self.parser.finds_quotients = True
        self._spelt: dict[Any, Name] = {}

    def head(self, gen: Any) -> str | None:
        """Return the word with which the text spells a generator, without its arguments."""
        return self._spelt[gen].word if gen in self._spelt else None

    def written(self) -> dict[Any, str]:
        """Return each generator that has a name of its own in the text, as it first stands there."""
        names = sorted(self._spelt.items(), key=lambda pair: pair[1].start)
        spans = [offset for _, name in names for offset in (name.start, name.start + len(name.spelling.encode()))]
        text, places = self.parser.source.written(spans)
        written = [text[start:end] for start, end in zip(places[::2], places[1::2])]
        # One that is broken over lines, or holds a comment, is tidied.
        is_whole = [b"\n" not in old and b"\r" not in old for old in written]
        return {
            gen: old.decode() if whole else tidied(name.spelling.encode())
            for (gen, name), old, whole in zip(names, written, is_whole)
        }

    def _word(self, name: Name) -> Any:
        dialects = _NOT_FINITE.get(name.word, ())
        if dialects and self.parser.dialect.name in ("", *dialects):
            raise self.error(name, f"{name.word} is not finite in {dialects[0]}; a variable so named must be in gens")
        return super()._word(name)

    def _call(self, name: Name, arguments: list[Any]) -> Any:
        if name.word in _GAMMA_MATRICES:
            raise self.error(name, f"FORM's {name.word} does not commute, and variables do")
        return super()._call(name, arguments)

    def resolved(self, name: Name) -> Node:
        with self.parser.source.limits_at(name.start):
            node = self._tree(name, gen := self.translation.expression(name))
        if node is name and self.parser.data.startswith(name.spelling.encode(), name.start):  # unlike Complex's I
            self._spelt.setdefault(gen, name)
        return node

    def power(self, node: Power) -> Node:
        with self.parser.source.limits_at(node.start):
            if (exponent := self.translation.expression(node.exponent)).is_Integer:
                return Power(node.start, node.base, Number(node.start, mpz(exponent.p)))
            return self._tree(Name(node.start, "", ""), self.translation.expression(node))

    def _tree(self, name: Name, expr: Any) -> Node:
        """Return the tree for an expression, with the name itself in place of a generator that stands alone."""
        start, part = name.start, lambda arg: self._tree(Name(name.start, "", ""), arg)
        if expr in (self._allowed or ()) or expr.is_Symbol:
            return self._variable(name, expr)
        if expr.is_Rational:
            node = Product(start, [(None, Number(start, mpz(abs(expr.p)))), (start, Number(start, mpz(expr.q)))])
            return Negative(start, node) if expr.p < 0 else node
        if expr.is_Number or expr.has(sympy.Float, sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
            raise self.error(name, "this is a floating-point number, or is not finite")
        if expr.is_Add:
            return Sum(start, [(1, part(arg)) for arg in expr.args])
        if expr.is_Mul:
            return Product(start, [(None, part(arg)) for arg in expr.args])
        base, exponent = decompose_power(expr)
        if exponent == 1 or base.is_Rational:
            return self._variable(name, expr)
        return Power(start, part(base), Number(start, mpz(exponent)))
