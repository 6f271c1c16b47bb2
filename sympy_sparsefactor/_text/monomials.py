"""Singular's short monomials, in which x2y is x^2*y. To every other system that is one name."""

from __future__ import annotations

import re
from collections.abc import Collection

from .source import Source

_POWER = r"([A-Za-z])((?:[2-9]|[1-9][0-9]+)?)"
_SHORT = re.compile(f"(?:{_POWER})+")
_SHORT_ONLY = re.compile(rb"(?<![\w.)])\d+[A-Za-z]")
_LONG_ONLY = re.compile(rb"[A-Za-z]\w+\s*\^|[A-Za-z][01](?!\d)|[A-Za-z]_|(?<![A-Za-z])[A-Za-z]\(\d")


def is_short_monomial(word: str) -> bool:
    """Tell whether Singular could have written a word for a product or a power of letters."""
    letters = [letter for letter in word if letter.isalpha()]
    return 1 < len(word) < 200 and len(set(letters)) == len(letters) and bool(_SHORT.fullmatch(word))


class ShortMonomials:
    """Decides for the words of one text. It `is_settled` if no word can be a name in one place and not in another."""

    def __init__(self, source: Source, listed: Collection[str]) -> None:
        self._source, self._listed, self._is_singular = source, listed, source.dialect.has_short_monomials
        self.is_settled = bool(listed or source.dialect.name)
        self._is_short: bool | None = None if self._is_singular or not source.dialect.name else False
        self._has_operators = b"*" in source.data or b"^" in source.data

    def powers(self, start: int, word: str, follows_number: bool) -> list[tuple[int, str, int]] | None:
        """Return the place, the letter and the exponent of each power in a word, or None if the word is a name."""
        if self._is_short is False or word in self._listed or not is_short_monomial(word):
            return None
        powers = [(start + found.start(), found[1], int(found[2] or 1)) for found in re.finditer(_POWER, word)]
        if self._listed and all(letter in self._listed for _, letter, _ in powers):
            self._is_short = self._is_short or self._is_singular or follows_number or not self._has_operators or None
        elif self._is_singular and self._is_short is None:
            data = self._source.data
            if _SHORT_ONLY.search(data) or _LONG_ONLY.search(data) or not self._has_operators:
                self._is_short = bool(_SHORT_ONLY.search(data) or not _LONG_ONLY.search(data))
            else:
                raise self._ambiguous(start, word, powers, "pass gens")
        elif not self._is_singular and (follows_number or (not self._has_operators and re.search(r"\d\D", word))):
            raise self._ambiguous(start, word, powers, 'pass gens, or a dialect such as "singular" or "julia"')
        return powers if self._is_short else None

    def _ambiguous(self, start: int, word: str, powers: list[tuple[int, str, int]], advice: str) -> Exception:
        product = "*".join([letter if k == 1 else f"{letter}^{k}" for _, letter, k in powers])
        return self._source.error(start, f"{word} is ambiguous, being one name or Singular's {product}: {advice}")
