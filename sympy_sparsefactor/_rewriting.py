"""Factoring or cancelling the expressions of a text, each in its place."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ._algorithms.fractions.terms import Monomial
from ._bridge.exchange.polynomials import PolynomialError
from ._bridge.exchange.spellings import Speller
from ._bridge.exchange.text import Document, mapped
from ._sparse_fraction import SparseFraction
from ._text.dialects import DIALECTS
from ._text.source import TextError
from ._text.writer import document_text, fraction_text


class Job(NamedTuple):
    """A text and what to do with it. `collected` names the calls or variables whose coefficients are kept apart."""

    text: str
    factors: bool
    source: str | None = None
    target: str | None = None
    collected: tuple[str, ...] = ()
    modulus: int = 0


class Rewriter:
    """A parsed job, whose expressions may be rewritten in any order."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._document = document = Document(job.text, None, job.modulus, job.source)
        self._source, names = document.source, document.names
        self._is_translated = job.target is not None and job.target != job.source
        self._dialect = DIALECTS[job.target] if job.target else self._source.likely_dialect()
        self._spelt = Speller(self._dialect.name, None if self._is_translated else names.written()).spellings
        for gen in document.gens if self._is_translated else ():  # each worker must know every name that is taken
            with suppress(ValueError):  # that is raised again with its line
                self._spelt((gen,))
        self._chosen = {gen: rank for rank, gen in enumerate(document.gens) if names.head(gen) in job.collected}
        if missing := set(job.collected).difference(map(names.head, self._chosen)):
            raise ValueError(f"there is no call or variable named {min(missing)} to collect")

    def __len__(self) -> int:
        return len(self._document.expressions)

    def expression(self, number: int) -> str:
        """Return the new text of one expression. An error names its line."""
        try:
            r = SparseFraction._wrap(*self._document.value(number), self.job.modulus)
            if not (chosen := [gen for gen in r._names if gen in self._chosen]):
                return self._text(r, False)
            return self._combination(r._collected(chosen))
        except TextError:
            raise
        except (ValueError, ArithmeticError, PolynomialError) as error:
            raise self._source.error(self._document.expressions[number].start, str(error)) from None

    def _text(self, r: SparseFraction, is_operand: bool) -> str:
        return fraction_text(r._product(), self._spelt(r._names), self._dialect, self.job.factors, is_operand)

    def _combination(self, coefficients: dict[Monomial, SparseFraction]) -> str:
        """Write each coefficient times its monomial, in their first order, and on a line each where lines are free."""
        parts = []
        for monomial, r in coefficients.items():
            text = self._text(r, True)
            for gen, k in monomial if len(monomial) < 2 else sorted(monomial, key=lambda power: self._chosen[power[0]]):
                name = self._spelt((gen,))[0] + (f"{self._dialect.power}{abs(k)}" if abs(k) > 1 else "")
                if text in ("1", "-1") and k > 0:
                    text = text[:-1] + name
                else:
                    text += ("*" if k > 0 else self._dialect.slash) + name
            parts.append(text)
        gap = " " if self._dialect.ends_at_lines and self._dialect.name != "mathematica" else "\n  "
        return (
            "".join([parts[0], *[f" -{gap}{t[1:]}" if t[0] == "-" else f" +{gap}{t}" for t in parts[1:]]])
            if parts
            else "0"
        )

    def assembled(self, results: Sequence[str]) -> str:
        """Return the whole text with these new expressions."""
        if self._is_translated:
            return document_text(mapped(self._document.structure, results.__getitem__), self._dialect, str) + "\n"
        return self._source.spliced([(start, end) for _, start, end in self._document.expressions], results)
