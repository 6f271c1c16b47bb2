"""The tokens of a text, one at a time, and the errors for those that are out of place."""

from __future__ import annotations

import re
from functools import cache

from .source import LINE_END, STRING, Source, TextError

WORD = rb"[A-Za-z_\x80-\xff][\w\x80-\xff]*"
_ANY_WORD = WORD + rb"|%(?:i|pi|e)\b|\$\.\d+"
_FORM_WORD = rb"%b(?:\.%b)?|\[[^\[\]\r\n]*\]" % (WORD, WORD)
_POINTED = rb"(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?"
_GAPS = re.compile(rb"(%b)|(?<=[\w\x80-\xff])[\s\x1e]+(?=[\w\x80-\xff])()|[\s\x1e]+|(,)" % STRING)
_UNTIDY = re.compile(rb"[^,][\s\x1e]|,[^ ]|,$")
_MOST_SHOWN = 30

_SLASHES = 'is ambiguous: it divides with dialect="julia", and starts a comment with "singular" or "magma"'
_HINTS = {
    b"\\": "a backslash must end its line, and between two letters an indent after it is ambiguous",
    b"//": f"'//' {_SLASHES}",
    b".": """'.' is ambiguous: it joins a name with dialect="form", and is a product or Python's attribute elsewhere""",
    b"==": "this is an equation; write the difference of its sides",
    b"=": "only a name can be given a value; for an equation, write the difference of its sides",
    b"(*": "this comment is never closed",
    b"/*": "this comment is never closed",
}


@cache
def _pattern(is_form: bool, has_short_monomials: bool) -> re.Pattern[bytes]:
    decimal = _POINTED if has_short_monomials else _POINTED + rb"|\d+[eE][-+]?\d+"
    return re.compile(
        rb"\s*(?:(?P<word>%b)|(?P<decimal>%b)|(?P<number>\d+)|(?P<string>%b)|(?P<sign>\*\*|//|->|==|<\||\|>|[(/]\*|.|\Z))"
        % (_FORM_WORD if is_form else _ANY_WORD, decimal, STRING),
        re.DOTALL,
    )


def tidied(spelling: bytes) -> str:
    """Return the spelling of a call or a key with the same spaces, however they were written."""
    if not _UNTIDY.search(spelling):
        return spelling.decode()
    return _GAPS.sub(lambda gap: gap[1] or (b", " if gap[3] else b"" if gap[2] is None else b" "), spelling).decode()


class Tokens:
    """Holds the next token, with its kind and its place, and the end of the one before it."""

    def __init__(self, source: Source) -> None:
        self.source, self.data, self.dialect = source, source.data, source.dialect
        self._match = _pattern(self.dialect.name == "form", self.dialect.has_short_monomials).match
        self.kind: str | None = None
        self.token, self.start, self.end, self.last_end = b"", 0, 0, 0
        self.brackets = 0  # that are open

    def move_to(self, offset: int) -> None:
        found = self._match(self.data, offset)
        assert found
        self.kind = kind = found.lastgroup or ""
        self.token, self.last_end = found[kind], offset
        self.start, self.end = found.span(kind)
        if self.brackets and self.token == LINE_END:
            self.advance()
            self.last_end = offset

    def advance(self) -> None:
        self.move_to(self.end)

    def error(self, cause: str, kind: type[TextError] = TextError) -> TextError:
        return self.source.error(self.start, cause, kind)

    def unexpected(self, expected: str) -> TextError:
        if self.token in _HINTS:
            return self.error(_HINTS[self.token])
        if self.token in (b"", LINE_END):
            return self.source.error(
                self.last_end, f"expected {expected}, found the end of the {(self.token and 'line') or 'text'}"
            )
        return self.error(f"expected {expected}, found {self.token.decode(errors='replace')[:_MOST_SHOWN]!r}")
