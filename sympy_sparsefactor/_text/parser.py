"""The parser, by recursive descent. It offers each term to the scanner in C first, which takes whole runs of them.

text    = [name ("=" | ":=")] sum [";" | ":"]
sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}
factor  = {"+" | "-"} (number | name | "(" sum ")") [("^" | "**") factor]
name    = word ["(" sum {"," sum} ")" | "[" sum {"," sum} "]"]
"""

from __future__ import annotations

import re
from collections.abc import Callable

from gmpy2 import mpz

from .._kernels.text import Run, Scanner
from .._limits import MAX_ARGUMENT_NESTING, MAX_COEFFICIENT_BITS, MAX_NESTING
from .source import Source, TextError, TextTooLarge
from .tree import Decimal, Name, Negative, Node, Number, Power, Product, Steps, Sum, finish

_WORD = rb"[A-Za-z_\x80-\xff][\w\x80-\xff]*"
_TOKEN = re.compile(
    rb"\s*(?:(?P<word>%b)|(?P<decimal>(?:\d+\.\d*|\.\d+)(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+)|(?P<number>\d+)"
    rb"|(?P<sign>\*\*|.|\Z))" % _WORD,
    re.DOTALL,
)
_LABEL = re.compile(rb"\s*%b\s*(?:[(\[][\w\s,]*[)\]]\s*)?:?=(?!=)" % _WORD)
_INDICES = re.compile(rb"\(\s*\d+\s*(?:,\s*\d+\s*)*\)")
# What follows the first digits of Python's 2j, 1_000 and 0x1f.
_REST_OF_LITERAL = re.compile(rb"[jJ](?!\w)|_\d|(?<=0)(?<!\d0)[bBoOxX][\da-fA-F_]")
_CLOSING = {b"(": b")", b"[": b"]"}
_MOST_DIGITS = int(MAX_COEFFICIENT_BITS * 0.30103)
_MOST_SHOWN = 30


class Parser:
    """Parses one text. `variable_of` gives each new name outside arguments an index, or None to keep it out of runs."""

    def __init__(self, source: Source, variable_of: Callable[[Name], int | None], finds_runs: bool = True) -> None:
        self.source, self.scanner = source, Scanner(source.data)
        self.has_decimals = False
        self.has_spaced_call = False  # as in `f (x + 1)`, which is a product here and a call in Python
        self._variable_of, self._finds_runs = variable_of, finds_runs
        self._variables: dict[str, int | None] = {}
        self._depth = self._calls = self._depth_in_calls = 0
        self._name_end = -1
        # The next token, and the end of the one before it.
        self._kind: str | None = None
        self._token, self._start, self._end, self._last_end = b"", 0, 0, 0

    def parse(self) -> Node:
        label = _LABEL.match(self.source.data)
        self._move_to(label.end() if label else 0)
        root = finish(self._sum())
        if self._token in (b";", b":"):
            self._advance()
            if self._token:
                raise self._unexpected("the end of the text, which holds one polynomial")
        elif self._token:
            raise self._unexpected("an operator")
        return root

    def _move_to(self, offset: int) -> None:
        found = _TOKEN.match(self.source.data, offset)
        assert found and found.lastgroup
        self._kind, self._token, self._last_end = found.lastgroup, found[found.lastgroup], offset
        self._start, self._end = found.span(found.lastgroup)

    def _advance(self) -> None:
        self._move_to(self._end)

    def _unexpected(self, expected: str) -> TextError:
        if self._token == b"\\":
            cause = "a backslash must end its line, and between two letters an indent after it is ambiguous"
            return self.source.error(self._start, cause)
        found = repr(self._token.decode()[:_MOST_SHOWN]) if self._token else "the end of the text"
        return self.source.error(self._start if self._token else self._last_end, f"expected {expected}, found {found}")

    def _sum(self) -> Steps[Node]:
        result = Sum(self._start, [])
        while not result.terms or self._token in (b"+", b"-"):
            start, known, sign = self._start, len(self._variables), 1
            if not (run := self._run(start)):
                if result.terms:
                    sign = -1 if self._token == b"-" else 1
                    self._advance()
                term = yield from self._product()
                # It may have been only its new names that stopped the scanner.
                run = self._run(start) if len(self._variables) > known else None
            result.terms.append((1, run) if run else (sign, term))
        only = result.terms[0][1]
        return result if len(result.terms) > 1 or isinstance(only, Run) else only

    def _run(self, start: int) -> Run | None:
        run = self.scanner.measure(start) if self._finds_runs and not self._calls else None
        if run:
            self._move_to(run.end)
        return run

    def _product(self) -> Steps[Node]:
        start, slash = self._start, None
        factors: list[tuple[int | None, Node]] = []
        while True:
            factors.append((slash, (yield from self._factor())))
            if self._token in (b"*", b"/"):
                slash = self._start if self._token == b"/" else None
                self._advance()
            elif self._kind != "sign" or self._token == b"(":
                self._check_unwritten_product(slash is not None)
                slash = None
            else:
                return Product(start, factors) if len(factors) > 1 else factors[0][1]

    def _check_unwritten_product(self, follows_divisor: bool) -> None:
        gap = self.source.data[self._last_end : self._start]
        if self._kind in ("number", "decimal"):
            raise self._unexpected("an operator")
        if gap and b" " not in gap and b"\t" not in gap:
            cause = "only a line break parts two factors, which is ambiguous: add an operator, or a backslash before it"
            raise self.source.error(self._start, cause)
        if follows_divisor and not gap:
            raise self.source.error(self._start, "a factor right after a divisor is ambiguous: add * or parentheses")
        self.has_spaced_call |= self._token == b"(" and self._last_end == self._name_end

    def _factor(self) -> Steps[Node]:
        start, is_negative = self._start, False
        while self._token in (b"+", b"-"):
            is_negative ^= self._token == b"-"
            self._advance()
        if self._kind == "word":
            node = yield from self._name()
        elif self._token == b"(":
            (node,) = yield from self._enclosed(is_list=False)
        else:
            node = self._number()
        if self._token in (b"^", b"**"):
            operator = self._start
            self._advance()
            node = Power(operator, node, (yield from self._deeper(self._factor())))
        return Negative(start, node) if is_negative else node

    def _deeper(self, steps: Steps[Node]) -> Steps[Node]:
        if self._depth == MAX_NESTING:
            cause = f"the text exceeds the nesting limit of {MAX_NESTING:,} levels"
            raise self.source.error(self._start, cause, TextTooLarge)
        if self._depth_in_calls == MAX_ARGUMENT_NESTING:
            raise self.source.error(self._start, f"arguments exceed the nesting limit of {MAX_ARGUMENT_NESTING} levels")
        outside = self._depth, self._depth_in_calls
        self._depth += 1
        self._depth_in_calls += bool(self._calls)
        node = yield steps
        self._depth, self._depth_in_calls = outside
        return node

    def _enclosed(self, is_list: bool) -> Steps[list[Node]]:
        start, opening = self._start, self._token
        nodes: list[Node] = []
        while not nodes or (is_list and self._token == b","):
            self._advance()
            nodes.append((yield from self._deeper(self._sum())))
        if self._token in (b"", b";", b":"):
            raise self.source.error(start, f"this {opening.decode()!r} is never closed")
        if self._token != _CLOSING[opening]:
            raise self._unexpected(f"an operator or {_CLOSING[opening].decode()!r}")
        self._advance()
        return nodes

    def _number(self) -> Node:
        start, token, is_decimal = self._start, self._token, self._kind == "decimal"
        if self._kind == "sign":
            raise self._unexpected("a number, a name or '('")
        if _REST_OF_LITERAL.match(self.source.data, self._end):
            raise self.source.error(start, "this is ambiguous, being a number in Python: write * for a product")
        if len(token) > _MOST_DIGITS:
            raise self.source.error(start, f"a number exceeds the limit of {MAX_COEFFICIENT_BITS:,} bits", TextTooLarge)
        self.has_decimals |= is_decimal
        self._advance()
        return Decimal(start, token.decode()) if is_decimal else Number(start, mpz(token.decode(), 10))

    def _name(self) -> Steps[Node]:
        start, word = self._start, self._token.decode()
        if not word.isascii():
            self._check_letters(word)
        self._advance()
        name = Name(start, "", word, "", [])
        is_call = self._token == b"(" and (
            self._start == self._last_end or _INDICES.match(self.source.data, self._start)
        )
        if is_call or self._token == b"[":
            name.bracket = self._token.decode()
            self._calls += 1
            name.arguments = yield from self._enclosed(is_list=True)
            self._calls -= 1
        else:
            self._name_end = self._last_end
        if not self._calls:
            name.spelling = self.source.data[start : self._last_end].decode()
            if name.spelling not in self._variables:
                self._variables[name.spelling] = variable = self._variable_of(name)
                if variable is not None:
                    self.scanner.learn(start, self._last_end, variable)
            name.variable = self._variables[name.spelling]
        return name

    def _check_letters(self, word: str) -> None:
        for place, letter in enumerate(word):
            if not ((letter.isalnum() or letter == "_") and ("x" * bool(place) + letter).isidentifier()):
                raise self.source.error(self._start + len(word[:place].encode()), f"unexpected character {letter!r}")
