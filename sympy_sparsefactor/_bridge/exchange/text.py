"""A packed polynomial and its generators from text, in which every name is a variable."""

from __future__ import annotations

from ..._polynomials.packed.poly import Packed
from ..._text.dialects import dialect_named
from ..._text.documents import one_expression
from ..._text.expansion import expanded
from ..._text.source import Source
from .generators import Generators, in_order, places_among
from .names import PolynomialNames


def from_text(
    text: str, gens: Generators | None, modulus: int, clear_denominators: bool, dialect: str | None
) -> tuple[Packed, Generators]:
    """Return the polynomial and its generators, which are `gens` unless that is None."""
    names = PolynomialNames(Source(text, dialect_named(dialect)), gens, modulus)
    root = one_expression(names.parser)
    gens = in_order(names.gens) if gens is None else gens
    return expanded(names.parser, root, len(gens), places_among(names.gens, gens), modulus, clear_denominators), gens
