"""Reading and writing whole files: lists, rules and statements of rational functions."""

from __future__ import annotations

from typing import Any

from ._bridge.exchange import generators
from ._bridge.exchange.spellings import Speller
from ._bridge.exchange.text import Document, mapped
from ._polynomials.packed.exchange import read_modulus
from ._sparse_fraction import SparseFraction
from ._text.dialects import Dialect, dialect_named
from ._text.writer import document_text, fraction_text


def loads(text: str, *, dialect: str | None = None, gens: Any = None, modulus: int | None = None) -> Any:
    """Read a text as a SparseFraction, or as lists and dicts of them. Rules and named statements become dicts.

    Each fraction has the variables that it names, or all of `gens`. A ValueError tells where and why text is bad.

    >>> loads("{F[1] -> (x^2 - 1)/(x - 1), F[2] -> {1/2, G[0, 1]/x}}")
    {'F[1]': x + 1, 'F[2]': [1/2, G[0, 1]/x]}
    """
    p = read_modulus(modulus)
    document = Document(text, None if gens is None else generators.read_generators(gens), p, dialect)
    return mapped(document.structure, lambda number: SparseFraction._wrap(*document.value(number), p))


def dumps(value: Any, *, dialect: str = "python", factored: bool = False) -> str:
    """Write a fraction, a SparsePoly or a rational number, or lists and dicts of them, as another system spells it.

    A name that the system would take for something else is a ValueError.

    >>> dumps(loads("F = (2*x^2 - 2)/(3*y)"), dialect="mathematica", factored=True)
    '{F -> 2*(x + 1)*(x - 1)/(3*y)}'
    """
    row = dialect_named("python" if dialect is None else dialect)
    speller = Speller(row.name)
    return document_text(value, row, lambda leaf: _leaf_text(leaf, row, speller, factored))


def _leaf_text(value: Any, dialect: Dialect, speller: Speller, factored: bool) -> str:
    r = value if isinstance(value, SparseFraction) else SparseFraction.sum([value])
    if r._gens is None:
        raise ValueError("the variables have no names, so they cannot be written")
    return fraction_text(r._product(), speller.spellings(r._gens), dialect, factored)
