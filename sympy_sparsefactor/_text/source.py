"""A text as the parser sees it, and errors that point into the text as the user wrote it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache

from .._shared.errors import LimitExceeded
from .dialects import ANY, DIALECTS, Dialect

# Stands for a line break that ends a statement, unless brackets are open.
LINE_END = b"\x1e"
STRING = rb'"(?:[^"\\\r\n]|\\.)*"'

_SPACE = b" \t\r\n\f\v" + LINE_END
_LINE_BREAK = rb"[ \t]*(?:\r\n?|\n)"
# Fermat continues a line with a backquote. FORM indents the rest of a number that it has broken. Between letters such
# an indent may lie in a name or stand for a product, so that backslash stays, for the parser to refuse.
_CONTINUATION = rb"[\\`](?:(?<=\d.)%b[ \t]*(?=\d)|(?!(?<=\w.)%b[ \t]{2,}[A-Za-z_])%b)" % ((_LINE_BREAK,) * 3)
_LINE_AFTER_OPERAND = re.compile(rb"(?<=[\w)\]}~\x80-\xff])([ \t]*)[\r\n]")
_OPENINGS = b"\\", b"`", b"#", b"/*", b"//", b"(*", b"Bytes used"
_FORM_BANNER = re.compile(r"\W*T?FORM \d+\.\d.*Run: ")
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-"))
_LOOKALIKES = {
    **dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}", "-"),
    **dict.fromkeys("\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}", "*"),
    **dict.fromkeys("\N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}", " "),
    **dict.fromkeys("\N{BYTE ORDER MARK}\N{ZERO WIDTH SPACE}", ""),
}


class TextError(ValueError):
    """Text is bad or ambiguous at the line and column that the message gives."""


class TextTooLarge(TextError, LimitExceeded):
    """What is written there is past a size limit."""


class TextZeroDivision(TextError, ZeroDivisionError):
    """What is written there divides by zero."""


@cache
def escaped_letters() -> dict[str, str]:
    r"""Return the Greek letters by Mathematica's names for them, such as \[Alpha]."""
    letters = {"CurlyEpsilon": "ε", "CurlyPhi": "φ", "CurlyTheta": "ϑ", "Epsilon": "ϵ", "Phi": "ϕ"}
    for letter in "αβγδεζηθικλμνξοπρστυφχψω":
        name = unicodedata.name(letter).split()[-1].capitalize().replace("Lamda", "Lambda")
        letters = {name: letter, f"Capital{name}": letter.upper()} | letters
    return {rf"\[{name}]": letter for name, letter in letters.items()}


@cache
def _rewrites(comments: tuple[str, ...]) -> re.Pattern[bytes]:
    signs, raised = (b"|".join(map(str.encode, letters)) for letters in (_LOOKALIKES, _SUPERSCRIPTS))
    # A block that is never closed takes the rest of the text, so that no later one searches it again.
    closed = "|".join([re.sub(r"\*\?(.*)", rf"*?(?:\1|(?P<open{k}>\\Z))", each) for k, each in enumerate(comments)])
    return re.compile(
        rb"%b|(?P<comment>%b)|(?P<joint>%b)|(?P<sign>%b)|(?P<raised>(?:%b)+)|(?P<letter>\\\[\w+\])"
        % (STRING, closed.encode() or b"(?!)", _CONTINUATION, signs, raised)
    )


def _rewritten(found: re.Match[bytes]) -> bytes:
    kind, text = found.lastgroup, found[0].decode(errors="replace")
    if kind == "comment":
        is_open = any(end is not None for name, end in found.groupdict().items() if name.startswith("open"))
        return found[0] if is_open else b" "
    if kind == "raised":
        return f"^{''.join(map(_SUPERSCRIPTS.__getitem__, text))} ".encode()
    return b"" if kind == "joint" else (_LOOKALIKES if kind == "sign" else escaped_letters()).get(text, text).encode()


class Source:
    """`data` is the text in UTF-8, without comments, and with continued lines joined. Offsets count its bytes."""

    def __init__(self, text: str, dialect: Dialect = ANY) -> None:
        if not isinstance(text, str):
            raise TypeError(
                f"the text must be a str, not {type(text).__name__}; read a file with Path(name).read_text()"
            )
        self._text, self.dialect = text, dialect
        self.data = data = text.encode(errors="replace")
        has_opening = any(sign[:1] in data and sign in data for sign in _OPENINGS)  # one byte is found far sooner
        self._is_rewritten = has_opening or not text.isascii() or dialect.name == "form"
        if self._is_rewritten:
            self.data = _rewrites(dialect.comments).sub(_rewritten, data)
        if _FORM_BANNER.match(text[:200]):
            raise self.error(0, "this is FORM's log, which repeats the program; run it as form -q")
        # Singular's output has a line for each polynomial, whereas its input ends each statement with a semicolon.
        if dialect.ends_at_lines and not (dialect.has_short_monomials and b";" in self.data):
            self.data = _LINE_AFTER_OPERAND.sub(rb"\1" + LINE_END, self.data)

    def written(self, offsets: list[int]) -> tuple[bytes, list[int]]:
        """Return the text in UTF-8 as it was written, and the place in it of each of some ascending offsets."""
        written, places, shift = self._text.encode(errors="replace"), list[int](), 0
        for found in _rewrites(self.dialect.comments).finditer(written) if self._is_rewritten else ():
            new = _rewritten(found)
            while len(places) < len(offsets) and offsets[len(places)] + shift < found.start() + len(new):
                place = offsets[len(places)] + shift
                places.append(place if place <= found.start() else found.end())
            shift += len(found[0]) - len(new)
        return written, places + [offset + shift for offset in offsets[len(places) :]]

    def spliced(self, spans: Sequence[tuple[int, int]], replacements: Sequence[str]) -> str:
        """Return the text as it was written, with something else for each span. The space at a span's end stays."""
        offsets = [
            offset for start, end in spans for offset in (start, start + len(self.data[start:end].rstrip(_SPACE)))
        ]
        written, places = self.written(offsets)
        kept = [written[start:end].decode() for start, end in zip([0, *places[1::2]], [*places[::2], None])]
        line_break = "\r\n" if b"\r\n" in written else "\n"
        return "".join([old + new.replace("\n", line_break) for old, new in zip(kept, [*replacements, ""])])

    def likely_dialect(self) -> Dialect:
        """Return the text's dialect, or else one that writes powers, roots and calls as the text does."""
        if self.dialect.name:
            return self.dialect
        if b"**" in self.data:
            return DIALECTS["python"]
        is_mathematica = re.search(rb"[A-Z][a-z]+\[|\A\s*\{", self.data) is not None
        return DIALECTS["mathematica" if is_mathematica else "maxima" if b"%" in self.data else "maple"]

    def error(self, offset: int, cause: str, kind: type[TextError] = TextError) -> TextError:
        written, (place,) = self.written([offset])
        before = written[:place].decode("utf-8-sig", "replace").replace("\r\n", "\n").replace("\r", "\n")
        line, column = before.count("\n") + 1, len(before) - before.rfind("\n")
        return kind(f"line {line}, column {column}: {cause}")

    @contextmanager
    def limits_at(self, offset: int) -> Iterator[None]:
        """Blame this place for any size limit that the block passes."""
        try:
            yield
        except TextTooLarge:
            raise
        except LimitExceeded as reason:
            raise self.error(offset, str(reason), TextTooLarge) from None
