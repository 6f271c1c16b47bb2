"""The expressions for the strings that are passed to our functions. A string is data, and is never run."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from sympy import SympifyError

from ..._text.documents import one_expression
from ..._text.source import Source, TextError, TextTooLarge
from .names import ExpressionNames

_PRODUCT_BY_SPACE = re.compile(rb"[\w)] +\w")
_MOST_SHOWN_CHARACTERS = 60


def from_string(text: str, gens: Sequence[Any] = (), modulus: int = 0) -> Any:
    """Return the expression for a string. The caller's `gens` and `modulus` settle what would be ambiguous."""
    source = Source(text)
    try:
        root = one_expression((names := ExpressionNames(source, gens, modulus)).parser)
        if names.parser.has_decimals:  # a run's like terms are added out of turn
            root = one_expression((names := ExpressionNames(source, gens, modulus, finds_runs=False)).parser)
        for name in names.parser.spaced_calls:
            if name.word not in names.listed and not _PRODUCT_BY_SPACE.search(source.data):
                raise names.error(
                    name, f"{name.word} (...) is ambiguous, being a call or a product: write *, or no space"
                )
        return names.translation.expression(root)
    except TextTooLarge:
        raise
    except TextError as error:
        shown = text if len(text) <= _MOST_SHOWN_CHARACTERS else text[:_MOST_SHOWN_CHARACTERS] + "..."
        raise SympifyError(shown, error) from None
