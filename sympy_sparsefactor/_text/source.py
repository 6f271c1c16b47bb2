"""A text as the parser sees it, and errors that point into the text as the user wrote it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

from .._errors import LimitExceeded

# Fermat continues a line with a backquote. FORM indents the rest of a number that it has broken. Between letters such
# an indent may lie in a name or stand for a product, so that backslash stays, for the parser to refuse.
_CONTINUATION = re.compile(
    rb"[\\`](?:(?<=\d.)%b[ \t]*(?=\d)|(?!(?<=\w.)%b[ \t]{2,}[A-Za-z_])%b)" % ((rb"[ \t]*(?:\r\n?|\n)",) * 3)
)
_LOOKALIKES = {
    "\N{MINUS SIGN}": "-",
    "\N{NO-BREAK SPACE}": " ",
    "\N{THIN SPACE}": " ",
    "\N{NARROW NO-BREAK SPACE}": " ",
}


class TextError(ValueError):
    """Text is bad or ambiguous at the line and column that the message gives."""


class TextTooLarge(TextError, LimitExceeded):
    """What is written there is past a size limit."""


class Source:
    """`data` is the text in UTF-8, with continued lines joined and no byte-order mark. Offsets count its bytes."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.data = self._encoded()
        if b"\\" in self.data or b"`" in self.data:
            self.data = _CONTINUATION.sub(b"", self.data)

    def _encoded(self) -> bytes:
        text = self._text
        if not text.isascii():
            text = text.removeprefix("\N{BYTE ORDER MARK}")
            for lookalike, plain in _LOOKALIKES.items():
                text = text.replace(lookalike, plain)
        return text.encode(errors="replace")

    def error(self, offset: int, cause: str, kind: type[TextError] = TextError) -> TextError:
        written = self._encoded()
        for joint in _CONTINUATION.finditer(written):
            if joint.start() > offset:
                break
            offset += len(joint[0])
        before = written[:offset].replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        line, column = before.count(b"\n") + 1, len(before[before.rfind(b"\n") + 1 :].decode(errors="replace")) + 1
        return kind(f"line {line}, column {column}: {cause}")

    @contextmanager
    def limits_at(self, offset: int) -> Iterator[None]:
        """A block that blames this place for any size limit that it passes."""
        try:
            yield
        except TextTooLarge:
            raise
        except LimitExceeded as reason:
            raise self.error(offset, str(reason), TextTooLarge) from None
