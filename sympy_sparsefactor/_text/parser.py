"""The parser of expressions, by recursive descent. It offers each term first to the scanner in C, which takes
runs and quotients.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}
factor  = {"+" | "-"} (number | name | "(" sum ")") [("^" | "**") factor]
name    = word ["(" argument {"," argument} ")" | "[" argument {"," argument} "]"]

An argument is a sum, a string or a list. documents.py has the statements and lists around expressions.
"""

from __future__ import annotations

import re
from typing import Any, Protocol

from gmpy2 import mpz

from .._kernels.text import Run, Scanner
from .._shared.limits import MAX_ARGUMENT_NESTING, MAX_COEFFICIENT_BITS, MAX_NESTING
from .monomials import ShortMonomials
from .source import Source, TextTooLarge
from .tokens import WORD, Tokens
from .tree import Decimal, Name, Negative, Node, Number, Opaque, Power, Product, Quotient, Steps, Sum, finish

_BRACKETED = rb"[(\[](?:[^()\[\];=]|[(\[][^()\[\];=]{0,200}[)\]]){0,400}[)\]]"
KEY = rb"(?:%b|\$\.\d+|\[[^\[\]\r\n,]*\])(?:\s*%b){0,3}" % (WORD, _BRACKETED)
_DECLARATION = rb"(?:(?:def|poly|number|ideal|list|const|[Ll]ocal|Global|L|G)[ \t]+(?=[A-Za-z\[]))?"
LABEL = re.compile(rb"\s*%b(%b)\s*:?=(?![=>])" % (_DECLARATION, KEY))

_FLAT_BRACKETS = re.compile(rb"\[[^\[\]]{0,200}\]|\([^()]{0,200}\)")
# The commonest arguments with strings or lists, as in ["a", {1, 0}], need no tree.
_ITEMS = rb'\s*(?:-?\d+|"[\w ]*"|[A-Za-z]\w*%b)\s*'
_LIST = rb"|\{%b(?:,%b)*\}" % ((_ITEMS % b"",) * 2)
_LABELS = re.compile(rb"\[%b(?:,%b)*\]" % ((_ITEMS % _LIST,) * 2))
_INDICES = re.compile(rb"\(\s*\d+\s*(?:,\s*\d+\s*)*\)")
_QUOTED = re.compile(rb"""\(\s*(?:'([^'\\\r\n]+)'|"([^"\\\r\n]+)")\s*\)""")
_RESIDUE = re.compile(rb"\(\s*-?\d+\s*,\s*(\d+)\s*\)")
_INDENT = re.compile(rb"[ \t]*")
# What follows the first digits of Python's 2j, 1_000 and 0x1f.
_REST_OF_LITERAL = re.compile(rb"[jJ](?!\w)|_\d|(?<=0)(?<!\d0)[bBoOxX][\da-fA-F_]")
_CLOSING = {b"(": b")", b"[": b"]", b"{": b"}"}
_MOST_DIGITS = int(MAX_COEFFICIENT_BITS * 0.30103)
_OPERATOR_WORDS = {b"and", b"div", b"for", b"if", b"in", b"is", b"mod", b"or"}
# A shorter run is read sooner as single quotients. A term is tried as one only this deep, since a try costs its length.
_LEAST_RUN_TERMS, _MOST_QUOTIENT_DEPTH = 8, 3
_SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"

# Calls that are only another spelling of arithmetic, with the operator that each puts between its arguments.
_OPERATIONS = {
    b"Plus[": "+",
    b"Times[": "*",
    b"Power[": "^",
    b"Rational[": "/",
    b"Divide[": "/",
    b"Complex[": "I",
    b"Add(": "+",
    b"Mul(": "*",
    b"Pow(": "^",
    b"Rational(": "/",
    b"Integer(": "",
    b"S(": "",
    b"rat(": "/",
}
# Some are an unknown function in every dialect but one.
_OWN_DIALECT = {b"rat(": ("form", "a quotient"), b"S(": ("python", "a number")}


def is_operation(head: str) -> bool:
    """Tell whether a word with its opening bracket may be read as arithmetic."""
    return head.encode() in _OPERATIONS or head in ("Mod(", "Symbol(")


class Vocabulary(Protocol):
    """What gives the names of a text their meanings."""

    listed: dict[str, list[Any]]  # the caller's generators, by their spellings without spaces
    modulus: int
    is_sympys: bool  # whether the names are first of all SymPy's

    def resolved(self, name: Name) -> Node:
        """Return a new name outside any arguments with its variable set, if it has one, or else what it stands for."""

    def power(self, node: Power) -> Node:
        """Return what stands for a power whose exponent is no plain integer."""

    def is_function(self, word: str) -> bool:
        """Tell whether a word is a function, even with a space before its bracket."""


class Parser(Tokens):
    """Parses the expressions of one text."""

    def __init__(self, source: Source, vocabulary: Vocabulary, finds_runs: bool = True) -> None:
        super().__init__(source)
        self._vocabulary, self._finds_runs = vocabulary, finds_runs
        self._monomials = ShortMonomials(source, vocabulary.listed)
        self.scanner = Scanner(self.data, self._monomials.is_settled)
        self.has_decimals = self.finds_quotients = False
        self.spaced_calls: list[Name] = []  # as in `f (x + 1)`, which is a product here and a call in Python
        self._names: dict[bytes, Node] = {}
        self._depth = self._calls = self._depth_in_calls = self._first = 0
        self._is_opaque = False

    def expression(self) -> Steps[Node]:
        self._first = self.start
        return self._sum()

    def _sum(self) -> Steps[Node]:
        result = Sum(self.start, [])
        while not result.terms or self.token in (b"+", b"-"):
            start, known, sign = self.start, len(self._names), 1
            if not (run := self._scanned(start)):
                if result.terms:
                    sign = -1 if self.token == b"-" else 1
                    self.advance()
                term = yield from self._product()
                # It may have been only its new names that stopped the scanner.
                run = self._scanned(start) if len(self._names) > known else None
            result.terms.append((1, run) if run else (sign, term))
        only = result.terms[0][1]
        return result if len(result.terms) > 1 or isinstance(only, Run) else only

    def _scanned(self, start: int) -> Run | Quotient | None:
        if not self._finds_runs or self._calls:
            return None
        run = self.scanner.measure(start)
        if self.finds_quotients and (
            self._depth <= _MOST_QUOTIENT_DEPTH if not run else not self._depth and run.terms < _LEAST_RUN_TERMS
        ):
            end, divides = self.scanner.measure_quotient(start)
            if divides or (end and not self._depth):  # an inner polynomial is expanded as a whole
                self.move_to(end)
                return Quotient(start)
        if run:
            self.move_to(run.end)
        return run

    def reparsed(self, node: Quotient) -> Node:
        """Return the tree of a quotient, for what the scanner cannot do with it."""
        place, brackets, self.brackets, self.finds_quotients = self.last_end, self.brackets, 0, False
        self.move_to(node.start)
        tree = finish(self._product())
        self.brackets, self.finds_quotients = brackets, True
        self.move_to(place)
        return tree

    def _product(self) -> Steps[Node]:
        start, slash = self.start, None
        factors: list[tuple[int | None, Node]] = []
        while True:
            factors.append((slash, (yield from self._factor())))
            if (token := self.token) in (b"*", b"/") or (token == b"//" and self.dialect.name == "julia"):
                if token == b"//" and slash is not None and self.data[slash + 1] != ord("/"):
                    raise self.error("in Julia a/b//c is a/(b//c): add parentheses")
                slash = None if token == b"*" else self.start
                self.advance()
            elif (self.kind != "sign" or token == b"(") and self._is_unwritten_product(*factors[-1]):
                slash = None
            else:
                return Product(start, factors) if len(factors) > 1 else factors[0][1]

    def _is_unwritten_product(self, slash: int | None, last: Node) -> bool:
        """Tell whether the next token multiplies the last factor, or starts a statement. Anything else is an error."""
        gap = self.data[self.last_end : self.start]
        if b"\n" in gap or b"\r" in gap:
            if not self.brackets and LABEL.match(self.data, self.start):
                return False
            if not gap.strip(b"\r\n") or not (self.brackets or self._indent(self.start) > self._indent(self._first)):
                cause = "a product, or a second expression: add an operator, or end the first line with ';'"
                raise self.error(f"two operands with only a line break between them are ambiguous, being {cause}")
        is_operand = self.kind == "word" or self.token == b"(" or (self.dialect.name == "mathematica" and gap)
        # In Julia a space parts the entries of a row, and in FORM square brackets are a name and no index.
        is_foreign = bool(gap) if self.dialect.name == "julia" else not gap and self.token[:1] == b"["
        if not is_operand or is_foreign or self.token in _OPERATOR_WORDS:
            raise self.unexpected("an operator")
        if slash is not None and not gap and not self.dialect.divides_numbers_first:
            cause = 'as 1/2x is x/2 with dialect="singular" or "mathematica", and 1/(2x) in Julia: add * or parentheses'
            raise self.error(f"a factor right after a divisor is ambiguous, {cause}")
        if self.token == b"(" and type(last) is Name and not last.bracket and self.data[self.last_end - 1] != ord(")"):
            self.spaced_calls.append(Name(self.last_end - len(last.word.encode()), last.spelling, last.word))
        return True

    def _indent(self, offset: int) -> int:
        line = self.data.rfind(b"\n", max(offset - 400, 0), offset) + 1 or max(offset - 400, 0)
        return len(_INDENT.match(self.data, line)[0].expandtabs())  # type: ignore[index]

    def _factor(self) -> Steps[Node]:
        start, is_negative = self.start, False
        while self.token in (b"+", b"-"):
            is_negative ^= self.token == b"-"
            self.advance()
        if self.kind == "word":
            node = self._known_name() or (yield from self._name())
        elif self.token == b"(":
            (node,) = yield from self._enclosed(is_list=False)
        elif self._calls and (self.kind == "string" or self.token in _CLOSING):
            node, self._is_opaque = Opaque(self.start), True
            self.advance() if self.kind == "string" else (yield from self._enclosed(is_list=True))
        else:
            node = self._number()
        if self.token in (b"^", b"**"):
            operator = self.start
            self.advance()
            node = self._power(operator, node, (yield from self._deeper(self._factor())))
        return Negative(start, node) if is_negative else node

    def _power(self, start: int, base: Node, exponent: Node) -> Node:
        node = Power(start, base, exponent)
        return node if self._calls or type(exponent) is Number else self._vocabulary.power(node)

    def _deeper(self, steps: Steps[Node]) -> Steps[Node]:
        if self._depth == MAX_NESTING:
            raise self.error(f"the text exceeds the nesting limit of {MAX_NESTING:,} levels", TextTooLarge)
        if self._depth_in_calls == MAX_ARGUMENT_NESTING:
            raise self.error(f"arguments exceed the nesting limit of {MAX_ARGUMENT_NESTING} levels")
        outside = self._depth, self._depth_in_calls
        self._depth += 1
        self._depth_in_calls += bool(self._calls)
        node = yield steps
        self._depth, self._depth_in_calls = outside
        return node

    def _enclosed(self, is_list: bool) -> Steps[list[Node]]:
        start, opening = self.start, self.token
        nodes: list[Node] = []
        self.brackets += 1
        while not nodes or (is_list and self.token == b","):
            self.advance()
            if not nodes and opening == b"{" and self.token == b"}":
                break
            nodes.append((yield from self._deeper(self._sum())))
        self.close(start, opening, _CLOSING[opening])
        return nodes

    def close(self, start: int, opening: bytes, closing: bytes) -> None:
        """Pass the bracket that closes the one at `start`."""
        if self.token in (b"", b";", b":", b"$"):
            hint = ', unless ";" parts the rows of a matrix, with dialect="pari"' * (opening + self.token == b"[;")
            raise self.source.error(start, f"this {opening.decode()!r} is never closed{hint}")
        if self.token != closing:
            raise self.unexpected(f"an operator or {closing.decode()!r}")
        self.brackets -= 1
        self.advance()

    def _number(self) -> Node:
        start, token, is_decimal = self.start, self.token, self.kind == "decimal"
        if not is_decimal and self.kind != "number":
            raise self.unexpected("a number, a name or '('")
        if _REST_OF_LITERAL.match(self.data, self.end) and self.dialect.name in ("", "python", "julia"):
            raise self.error("this is ambiguous, being a product or a number in Python: write * for a product")
        if len(token) > _MOST_DIGITS:
            raise self.error(f"a number exceeds the limit of {MAX_COEFFICIENT_BITS:,} bits", TextTooLarge)
        self.has_decimals |= is_decimal
        self.advance()
        return Decimal(start, token.decode()) if is_decimal else Number(start, mpz(token.decode(), 10))

    def _known_name(self) -> Node | None:
        """Pass a name that has been spelt so before, without parsing its arguments again."""
        data, end = self.data, self.end
        if data[end : end + 1] in (b"[", b"(") and (brackets := _FLAT_BRACKETS.match(data, end)):
            end = brackets.end()
        if self._calls or (self.start == self.last_end and data[self.start - 1 : self.start].isdigit()):
            return None
        if (node := self._names.get(data[self.start : end])) is not None:
            start, before = self.start, self.last_end
            self.move_to(end)
            if self.token not in (b"(", b"["):
                return node
            self.move_to(start)
            self.last_end = before
        return None

    def _name(self) -> Steps[Node]:
        start, spelt, word = self.start, self.token, self.token.decode()
        if not word.isascii() and word[0] != "[":
            self._check_letters(word)
        follows_number = start == self.last_end and self.data[start - 1 : start].isdigit()
        self.advance()
        is_call = self.token == b"(" and self._is_call(word)
        if not is_call and self.token != b"[":
            if (powers := self._monomials.powers(start, word, follows_number)) is None:
                return self._resolved(Name(start, word, word), self.last_end)
            letters = [(at, self._resolved(Name(at, letter, letter), at + 1), k) for at, letter, k in powers]
            return Product(start, [(None, Power(at, node, Number(at, mpz(k)))) for at, node, k in letters])
        head, name = spelt + self.token, Name(start, "", word, self.token.decode())
        if not any(listed.startswith(head.decode()) for listed in self._vocabulary.listed if listed[0] == word[0]):
            if head == b"Symbol(" and (quoted := _QUOTED.match(self.data, self.start)):
                self.move_to(quoted.end())
                name.word, name.bracket = (quoted[1] or quoted[2]).decode(), "'"
                return self._resolved(name, self.last_end)
            if node := (yield from self._operation(start, head)):
                return node
        if (labels := _LABELS.match(self.data, self.start)) and (b'"' in labels[0] or b"{" in labels[0]):
            self.move_to(labels.end())
            name.is_opaque = True
            return self._resolved(name, self.last_end)
        self._calls, was_opaque, self._is_opaque = self._calls + 1, self._is_opaque, False
        name.arguments = yield from self._enclosed(is_list=True)
        while head[-1:] == b"(" and self.start == self.last_end and _INDICES.match(self.data, self.start):
            name.arguments += yield from self._further_indices(name)
        self._calls -= 1
        name.is_opaque, self._is_opaque = self._is_opaque, was_opaque
        return self._resolved(name, self.last_end)

    def _is_call(self, word: str) -> bool:
        """Tell whether the parenthesis after a word opens its arguments."""
        if self.dialect.multiplies_brackets:
            return False
        is_adjacent = self.start == self.last_end or self.dialect.name or _INDICES.match(self.data, self.start)
        return bool(is_adjacent) or self._vocabulary.is_function(word)

    def _further_indices(self, name: Name) -> Steps[list[Node]]:
        if not (
            self.dialect.has_short_monomials or any(s.startswith(name.word + "(") for s in self._vocabulary.listed)
        ):
            cause = 'a further index with dialect="singular", or a factor: write * for that'
            raise self.error(f"a number in parentheses after {name.word}(...) is ambiguous, being {cause}")
        return self._enclosed(is_list=True)

    def _operation(self, start: int, head: bytes) -> Steps[Node | None]:
        """Parse a call that stands for arithmetic. Any other gives None."""
        if head == b"Mod(" and (residue := _RESIDUE.match(self.data, self.start)):
            if (modulus := mpz(residue[1].decode())) != self._vocabulary.modulus:
                cause = f"PARI's residue, which needs modulus={str(modulus)[:30]}, or else a remainder"
                raise self.source.error(start, f"Mod(...) is ambiguous, being {cause}")
            return (yield from self._enclosed(is_list=True))[0]
        if (operator := _OPERATIONS.get(head)) is None:
            return None
        if head in _OWN_DIALECT and not (head == b"S(" and self._vocabulary.is_sympys):
            dialect, meaning = _OWN_DIALECT[head]
            if not self.dialect.name:
                cause = f'{meaning} with dialect="{dialect}", and otherwise a variable, which gens may list'
                raise self.source.error(start, f"{head.decode()}...) is ambiguous, being {cause}")
            if self.dialect.name != dialect:
                return None
        had_decimals, self.has_decimals = self.has_decimals, False
        first, *others = yield from self._enclosed(is_list=True)
        counts = range(1) if not operator else range(2) if head == b"Rational(" else range(1, 2)
        if (operator not in ("+", "*") and len(others) not in counts) or (self.has_decimals and head[:1] in b"RI"):
            raise self.source.error(start, f"{head[:-1].decode()} has the wrong arguments")
        self.has_decimals |= had_decimals
        if operator == "^":
            return self._power(start, first, others[0])
        if operator == "I":
            unit = Name(start, "I", "I")
            others = [
                Product(start, [(None, others[0]), (None, unit if self._calls else self._vocabulary.resolved(unit))])
            ]
        if operator in ("+", "I"):
            return Sum(start, [(1, term) for term in (first, *others)])
        return Product(start, [(None, first), *[(start if operator == "/" else None, other) for other in others]])

    def _resolved(self, name: Name, end: int) -> Node:
        spelt = self.data[name.start : end]
        name.spelling = spelt.decode()
        if self._calls:
            return name
        if spelt not in self._names:
            self._names[spelt] = node = self._vocabulary.resolved(name)
            if node is name and name.variable is not None:
                self.scanner.learn(name.start, end, name.variable)
        return self._names[spelt]

    def _check_letters(self, word: str) -> None:
        for place, letter in enumerate(word):
            is_letter = (letter.isalnum() or letter == "_") and ("x" * bool(place) + letter).isidentifier()
            if not (is_letter or (place and letter in _SUBSCRIPTS + ".")):
                raise self.source.error(self.start + len(word[:place].encode()), f"unexpected character {letter!r}")
