"""Which names another system reads as names. Any other is refused, since it might be a value or even code there."""

from __future__ import annotations

import re
from typing import Any

from .dialects import Dialect
from .monomials import is_short_monomial
from .source import escaped_letters

_PART = re.compile(r'\s*(?:(?P<word>[^\W\d]\w*)|(?P<string>"[\w .,:+*/^=-]*")|\d+|(?P<sign>[-+*/^,()\[\]{}]))')
_CLOSING = {"(": ")", "[": "]", "{": "}"}
# A function that is given a string may open a file or run a program, unless its name is unlike a built-in one.
_BUILT_IN = {"mathematica": re.compile(r"[A-Z]+[a-z]{2}.*"), "": re.compile(r"[a-z]{2}.*|[A-Z][a-z]{2}.*")}


def unspellable(name: object, dialect: Dialect) -> ValueError:
    """Return the error for a name that the other system would not read as that name."""
    return ValueError(
        f"{str(name)[:80]!r} would not be read as a name in {dialect.name}; rename it, or give the dialect of its text"
    )


def is_name(dialect: Dialect, word: str) -> bool:
    """Tell whether a word is free to name a variable there."""
    is_known = word in (*dialect.constants.values(), *dialect.functions.values(), "π")
    return bool(re.fullmatch(dialect.names, word)) and not is_known and f" {word} " not in f" {dialect.reserved} "


def is_head(dialect: Dialect, word: str) -> bool:
    """Tell whether a word is free to take arguments. Mathematica's D and N are inert only as variables."""
    return is_name(dialect, word) and not (dialect.name == "mathematica" and word in ("D", "N"))


def word_in(dialect: Dialect, word: str) -> str:
    """Return the spelling of a name without arguments."""
    if not is_name(dialect, word):
        raise unspellable(word, dialect)
    if dialect.name == "mathematica" and not word.isascii():
        return word.translate({ord(letter): escape for escape, letter in escaped_letters().items()})
    return word


def variable_in(dialect: Dialect, name: str) -> str:
    """Return the spelling of a variable, whose name may be a call with strings and lists, such as F["a", {1, 0}]."""
    if is_name(dialect, name) or not _is_call(dialect, name):
        word = word_in(dialect, name)
        return f"({word}^1)" if dialect.has_short_monomials and is_short_monomial(word) else word
    return name


def _is_call(dialect: Dialect, text: str) -> bool:
    """Tell whether a text is one call, whose arguments hold only names, numbers, arithmetic, lists and strings."""
    if not re.match(r"[^\W\d]\w*[(\[]", text) or re.search(r"[(/][*/]", text):  # that would start a comment
        return False
    built_in = _BUILT_IN.get(dialect.name, _BUILT_IN[""])
    heads: list[tuple[str, str]] = []
    position, word = 0, ""
    while part := _PART.match(text, position):
        if (sign := part["sign"]) in _CLOSING:
            is_call = sign in dialect.indices + dialect.calls and is_head(dialect, word)
            if not (is_call if word else sign in ("(", dialect.lists[0])):
                return False
            heads.append((word, _CLOSING[sign]))
        elif sign in _CLOSING.values() and (heads.pop()[1] != sign or not heads):
            return not heads and part.end() == len(text) and sign == _CLOSING[text[len(re.split(r"[(\[]", text)[0])]]
        elif part["string"] and any(built_in.fullmatch(head) for head, _ in heads):
            return False
        position, word = part.end(), part["word"] or ""
        if word and not is_name(dialect, word) and word not in dialect.constants.values():
            return False
    return False


def key_in(dialect: Dialect, key: Any) -> str:
    """Return the spelling of the left side of a rule or a statement, without any quotes around it."""
    if not isinstance(key, str):
        raise TypeError(f"the keys of a dict must be strings, not {type(key).__name__}")
    if dialect.rules and '"' in dialect.rules[2]:
        if not key.isprintable() or "\\" in key:
            raise unspellable(key, dialect)
        return re.sub(r'["$]' if dialect.name == "julia" else '"', r"\\\g<0>", key)
    return key if _is_call(dialect, key) else word_in(dialect, key)
