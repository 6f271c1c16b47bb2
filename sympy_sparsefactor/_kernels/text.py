"""Runs of plain terms in a text, as c_kernels/include/text.h defines them."""

from __future__ import annotations

from typing import NamedTuple

from .._shared.deferred import np
from .native import Array, check, ffi, lib, words

_FIRST_SLOTS = 64


class Run(NamedTuple):
    """Consecutive plain terms: where they are, and the fields of their `sf_run`."""

    start: int
    end: int
    terms: int
    degree: int
    digits: int
    divisor_digits: int
    slash: int


class Scanner:
    """Finds and reads the runs of one text, whose names it is told one by one."""

    def __init__(self, data: bytes, joins_long_names: bool = True) -> None:
        self._bytes = ffi.from_buffer(data)  # Python keeps a zero after the last byte
        self._table = ffi.new("sf_spelling[]", _FIRST_SLOTS)
        self._text = ffi.new("sf_text *", (self._bytes, len(data), self._table, _FIRST_SLOTS, joins_long_names))
        self._run = ffi.new("sf_run *")
        self._spellings: list[tuple[int, int, int]] = []

    def learn(self, start: int, end: int, variable: int) -> None:
        """The new name that is spelt between these offsets stands for that variable."""
        self._spellings.append((start, end - start, variable))
        missing = self._spellings[-1:]
        if 2 * len(self._spellings) > self._text.slots:
            self._text.spellings = self._table = ffi.new("sf_spelling[]", 4 * self._text.slots)
            self._text.slots, missing = len(self._table), self._spellings
        for spelling in missing:
            lib.sf_add_spelling(self._text, *spelling)

    def measure(self, start: int) -> Run | None:
        """The longest run from this offset, if it has a term."""
        run = self._run
        check(lib.sf_measure_run(run, self._text, start))
        if not run.terms:
            return None
        return Run(start, run.end, run.terms, run.degree, run.digits, run.divisor_digits, run.slash)

    def read(
        self, runs: list[tuple[Run, int]], places: Array, exponents: Array, numbers: Array, divisors: Array | None
    ) -> None:
        """Fills the arrays of an `sf_term_rows` from runs, each of which comes with its first row."""
        table = np.array([(run.start, run.terms, row) for run, row in runs], np.uint64)
        below, limbs = (ffi.NULL, 0) if divisors is None else (words(divisors), divisors.shape[1])
        fields = words(exponents), words(numbers), below, exponents.shape[1], numbers.shape[1], limbs, words(places)
        check(lib.sf_read_runs(ffi.new("sf_term_rows *", fields), self._text, words(table), len(runs)))
