"""How a dialect spells each of SymPy's generators."""

from __future__ import annotations

import keyword
from functools import cache, lru_cache
from typing import Any

from sympy import E, I, Indexed, S, Symbol, pi

from ..._text.dialects import DIALECTS, ELEMENTARY, Dialect
from ..._text.parser import is_operation
from ..._text.spelling import is_head, is_name, unspellable, variable_in, word_in
from ..patch.internals import AppliedUndef
from .generators import Generators
from .names import exported

_CONSTANTS = {I: "I", pi: "pi", E: "E"}
_MOST_REMEMBERED = 4096


class Speller:
    """Spells the generators of one text, each as the base of a power. Some are spelt as they were `written`."""

    def __init__(self, dialect: str, written: dict[Any, str] | None = None) -> None:
        self._dialect, self._written = dialect, written or {}
        self._owners = {name: gen for gen, name in self._written.items()}
        self.spellings = cache(self._spellings)

    def _spellings(self, gens: Generators) -> tuple[str, ...]:
        """Raise a ValueError if the other system would misread a name, or take two for one."""
        names = tuple([self._written.get(gen) or _generator(gen, self._dialect) for gen in gens])
        for gen, name in zip(gens, names):
            if (owner := self._owners.setdefault(name, gen)) != gen:
                raise ValueError(f"the generators {str((owner, gen))[:200]} would be written alike; rename one")
        return names


@lru_cache(_MOST_REMEMBERED)
def _generator(gen: Any, dialect: str) -> str:
    return _operand(gen, DIALECTS[dialect])


def _operand(expr: Any, dialect: Dialect) -> str:
    is_root = expr.is_Pow and expr.exp is S.Half and "sqrt" in dialect.functions
    is_bare = (
        is_root or not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Number) or (expr.is_Integer and expr >= 0)
    )
    return _text(expr, dialect) if is_bare else f"({_text(expr, dialect)})"


def _text(expr: Any, dialect: Dialect) -> str:
    if isinstance(expr, Symbol):
        return _symbol(str(expr), dialect)
    if expr.is_Rational:
        return str(expr).replace("/", dialect.slash)
    if expr.is_Add:
        return " + ".join([_text(term, dialect) for term in expr.as_ordered_terms()]).replace(" + -", " - ")
    if expr.is_Mul:
        number, rest = expr.as_coeff_Mul(rational=True)
        factors = [_text(f, dialect) if f.is_Pow else _operand(f, dialect) for f in rest.as_ordered_factors()]
        return ("-" if number == -1 else "" if number == 1 else _text(number, dialect) + "*") + "*".join(factors)
    if expr.is_Pow and not (expr.exp is S.Half and "sqrt" in dialect.functions):
        return _operand(expr.base, dialect) + dialect.power + _operand(expr.exp, dialect)
    if _CONSTANTS.get(expr) in dialect.constants:
        return dialect.constants[_CONSTANTS[expr]]
    if expr is E:
        name, arguments = "exp", (S.One,)
    elif isinstance(expr, Indexed):
        name, arguments = str(expr.base), expr.indices
    else:
        name, arguments = ("sqrt", expr.args[:1]) if expr.is_Pow else (type(expr).__name__, expr.args)
    if isinstance(expr, Indexed | AppliedUndef):
        brackets = (isinstance(expr, Indexed) and dialect.indices) or dialect.calls or dialect.indices
        is_taken = (dialect.name == "python" and exported(name)) or not is_head(dialect, name)
        if not (brackets and arguments) or is_taken or name in ELEMENTARY or is_operation(name + brackets[0]):
            raise unspellable(expr, dialect)
        head = word_in(dialect, name)
    elif name in dialect.functions:
        head, brackets = dialect.functions[name], dialect.calls or "()"
    elif dialect.name == "python" and expr.is_Function and exported(name) is type(expr):
        head, brackets = name, "()"
    else:
        raise unspellable(expr, dialect)
    return head + brackets[0] + ", ".join([_text(argument, dialect) for argument in arguments]) + brackets[1]


def _symbol(name: str, dialect: Dialect) -> str:
    if dialect.name != "python":
        return variable_in(dialect, name)
    if is_name(dialect, name) and name.isidentifier() and not keyword.iskeyword(name) and exported(name) is None:
        return name
    if not (name and name.isprintable()) or "\\" in name or ("'" in name and '"' in name):
        raise unspellable(name, dialect)
    return f"Symbol({name!r})"
