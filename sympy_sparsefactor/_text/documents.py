"""The statements, lists and rules around the expressions of a text.

text      = statement {(";" | ":" | "$") statement}
statement = [key ("=" | ":=")] value {"," value}
value     = sum | opening [item {"," item}] closing
item      = [key ("->" | "=>" | "=" | ":")] value
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any

from .._shared.limits import MAX_ARGUMENT_NESTING
from .parser import KEY, LABEL, Parser
from .source import LINE_END, STRING
from .tokens import tidied
from .tree import Node, finish

_TERMINATORS = b";", b":", b"$", LINE_END
_MAXIMA_LABEL = re.compile(rb"\s*(%b)\s*:(?!=)(?=\s*\S)" % KEY)
_RULE = re.compile(rb"\s*(%b|'[^'\\\r\n]*'|%b)\s*(?:->|:>|=>|:|=(?!=))" % (STRING, KEY))
_LAST_BYTES = 10
_INNER_COMMA, _THOUSANDS = re.compile(rb"(?<=\d),\d"), re.compile(rb"(?<=\d),0\d")
_NEGATIVE_LINE = re.compile(rb"-\S")
_CLOSING = {b"{": b"}", b"[": b"]", b"<|": b"|>"}
_CALLS = dict.fromkeys([b"list(", b"ideal(", b"matrix(", b"Matrix(", b"Dict(", b"dict("], b")") | {b"List[": b"]"}

# Makes the value of an expression from its tree, and from the offsets of its start and its end.
Leaf = Callable[[Node, int, int], Any]
Items = list[tuple[str | None, int, Any]]


def one_expression(parser: Parser) -> Node:
    """Parse a text that holds one expression, perhaps with a label and a terminator."""
    parser.move_to(0)
    _label(parser)
    if parser.token in _CLOSING:
        raise parser.error('this is a list, which `loads` reads, or a name with dialect="form"')
    root = finish(parser.expression())
    if parser.token and parser.token not in _TERMINATORS and not LABEL.match(parser.data, parser.start):
        raise parser.unexpected("an operator")
    while parser.token in _TERMINATORS:
        parser.advance()
    if parser.token:
        raise parser.unexpected("the end of the text, which holds one polynomial or fraction; `loads` reads several")
    return root


def document(parser: Parser, leaf: Leaf) -> Any:
    """Parse a whole text. Named statements give a dict, and several others a list."""
    parser.move_to(0)
    items: Items = []
    while parser.token or not items:
        start, key = parser.start, _label(parser)
        values = [_value(parser, leaf)]
        while parser.token == b",":
            _pass_comma(parser, is_bare=True)
            values.append(_value(parser, leaf))
        if key is None and not (parser.token or parser.dialect.name):
            _check_lines(parser, start)
        items.append((key, start, values if len(values) > 1 else values[0]))
        if parser.token and parser.token not in _TERMINATORS and not LABEL.match(parser.data, parser.start):
            raise parser.unexpected("an operator")
        while parser.token in _TERMINATORS:
            parser.advance()
    return items[0][2] if len(items) == 1 and items[0][0] is None else _gathered(parser, items)


def _pass_comma(parser: Parser, is_bare: bool) -> None:
    """Pass a separator, unless it may lie inside a number."""
    is_between_digits = is_bare and not parser.dialect.name and _INNER_COMMA.match(parser.data, parser.start)
    if is_between_digits or _THOUSANDS.match(parser.data, parser.start):
        cause = "a part of a number, or the end of a value: write numbers without it, or a space after it"
        raise parser.error(f"a comma between digits is ambiguous, being {cause}")
    parser.advance()


def _check_lines(parser: Parser, start: int) -> None:
    """Refuse a last value each of whose lines could be one by itself, since the later ones start with a bare minus."""
    first, *others = filter(bytes.strip, parser.data[start:].splitlines())
    if others and all(map(_NEGATIVE_LINE.match, others)) and all(map(_is_whole, [first, *others])):
        cause = "a further term, or a second expression: indent it, or end the line before it with ';'"
        place = parser.data.index(others[0], start + len(first))
        raise parser.source.error(place, f"a minus at the start of a line is ambiguous, being {cause}")


def _is_whole(line: bytes) -> bool:
    is_balanced = sum(map(line.count, b"([{")) == sum(map(line.count, b")]}"))
    return is_balanced and line.rstrip()[-1] not in b"+-*/^,"


def _label(parser: Parser) -> str | None:
    label = LABEL.match(parser.data, parser.start)
    if not label and parser.dialect.name in ("", "maxima"):
        label = _MAXIMA_LABEL.match(parser.data, parser.start)
        if label and not parser.dialect.name and b"$" not in parser.data[-_LAST_BYTES:]:
            raise parser.error('a name before ":" is ambiguous: a label with dialect="maxima", a statement in "maple"')
    if label:
        parser.move_to(label.end())
    return label and tidied(label[1])


def _value(parser: Parser, leaf: Leaf) -> Any:
    start, opening = parser.start, parser.token
    if parser.kind == "word" and (call := parser.data[start : parser.end + 1]) in _CALLS:
        parser.advance()
        opening = call
    elif opening not in _CLOSING:
        return leaf(finish(parser.expression()), start, parser.last_end)
    if parser.brackets == MAX_ARGUMENT_NESTING:
        raise parser.error(f"lists exceed the nesting limit of {MAX_ARGUMENT_NESTING} levels")
    parser.brackets += 1
    closing, rows = _CLOSING.get(opening) or _CALLS[opening], list[Items]([[]])
    parser.advance()
    while parser.token != closing:
        place, key = parser.start, None
        if rule := _RULE.match(parser.data, place):
            is_quoted = rule[1][0] in b"\"'"
            key = re.sub(r"\\(.)", r"\1", rule[1][1:-1].decode()) if is_quoted else tidied(rule[1])
            parser.move_to(rule.end())
        rows[-1].append((key, place, _value(parser, leaf)))
        if parser.token == b";" and parser.dialect.name == "pari":  # between the rows of a matrix
            rows.append([])
        elif parser.token != b",":
            break
        _pass_comma(parser, is_bare=False)
    parser.close(start, opening, closing)
    if parser.token == b"~":  # PARI's column
        parser.advance()
    if parser.token in (b"^", b"*", b"+", b"-", b"/"):
        raise parser.source.error(
            start, 'a list cannot be an operand; with dialect="form", square brackets make a name'
        )
    if not rows[0]:
        return (
            {} if opening in (b"<|", b"Dict(", b"dict(") or (opening, parser.dialect.name) == (b"{", "python") else []
        )
    if opening == b"Matrix(" and len(rows[0]) == 1:
        return rows[0][0][2]
    return _gathered(parser, rows[0]) if len(rows) == 1 else [_gathered(parser, row) for row in rows if row]


def _gathered(parser: Parser, items: Items) -> Any:
    """Return the list of some items, or their dict if they have keys."""
    found = {}
    for key, start, value in items:
        if (key is None) != (items[0][0] is None):
            raise parser.source.error(start, "some of these values have names, and some have none")
        if key in found:
            raise parser.source.error(start, f"{key} is given a second value")
        if key is not None:
            found[key] = value
    return found or [value for _, _, value in items]
