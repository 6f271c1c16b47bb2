"""Polynomials and rational functions from text, with the SymPy generator for each name."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from ..._algorithms.fractions.terms import Term
from ..._polynomials.packed.poly import Packed
from ..._text.dialects import dialect_named
from ..._text.documents import document, one_expression
from ..._text.expansion import expanded
from ..._text.fractions import Fractions, united
from ..._text.source import Source
from ..._text.tree import Node
from .generators import Generators, in_order, places_among
from .names import FractionNames, PolynomialNames

_MOST_REMEMBERED = 4096


def from_text(
    text: str, gens: Generators | None, modulus: int, clear_denominators: bool, dialect: str | None
) -> tuple[Packed, Generators]:
    """Return the polynomial and its generators, which are `gens` unless that is None."""
    names = PolynomialNames(Source(text, dialect_named(dialect)), gens, modulus)
    root = one_expression(names.parser)
    gens = in_order(names.gens) if gens is None else gens
    return expanded(names.parser, root, len(gens), places_among(names.gens, gens), modulus, clear_denominators), gens


class Expression(NamedTuple):
    """One expression of a text, with the offsets of its start and its end."""

    root: Node
    start: int
    end: int


class Document:
    """A parsed text. Its `structure` is lists and dicts of the numbers of its `expressions`, still unevaluated."""

    def __init__(
        self, text: str, gens: Generators | None, modulus: int, dialect: str | None, is_single: bool = False
    ) -> None:
        self.source = Source(text, dialect_named(dialect))
        self.names = names = FractionNames(self.source, gens, modulus)
        self.expressions: list[Expression] = []
        self.structure = (
            self._added(one_expression(names.parser), 0, 0) if is_single else document(names.parser, self._added)
        )
        self._given, self.gens = gens, in_order(names.gens) if gens is None else gens
        self._fractions = Fractions(names.parser, places_among(names.gens, self.gens), modulus)
        self._named = lru_cache(_MOST_REMEMBERED)(lambda ranks, every=self.gens: tuple([every[rank] for rank in ranks]))

    def _added(self, root: Node, start: int, end: int) -> int:
        self.expressions.append(Expression(root, start, end))
        return len(self.expressions) - 1

    def value(self, number: int) -> tuple[list[Term], Generators]:
        """Return the terms of an expression, and its generators: the caller's, or else those that it names."""
        terms, named = self._fractions.terms(self.expressions[number].root), self._named
        gens = named(united(terms)) if self._given is None else self._given
        return [(named(ranks), value) for ranks, value in terms], gens


def mapped(structure: Any, function: Callable[[int], Any]) -> Any:
    """Return a document's structure with function(number) in place of the number of each expression."""
    if isinstance(structure, int):
        return function(structure)
    if isinstance(structure, list):
        return [mapped(each, function) for each in structure]
    return {key: mapped(each, function) for key, each in structure.items()}
