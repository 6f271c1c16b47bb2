"""The runs and the quotients in a text, as c_kernels/include/text.h defines them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from .._shared.deferred import np
from .fractions import ROOM, Factored, decoded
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
    """Finds and reads the runs and the quotients of one text, whose names it is told one by one."""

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

    def variables_of(self, run: Run) -> list[int]:
        """List the variables that a run names."""
        found = np.empty((run.end - run.start) // 2 + 1, np.uint32)
        count = lib.sf_list_variables(self._text, run.start, run.end, ffi.from_buffer("uint32_t[]", found))
        return np.unique(found[:count]).tolist()

    def measure_quotient(self, start: int) -> tuple[int, int]:
        """Return the end of the quotient at this offset, or 0, and whether it divides by a variable."""
        return divmod(lib.sf_measure_quotient(self._text, start), 2)

    def quotient_reader(self, ranks: list[int]) -> Callable[[int], tuple[tuple[int, ...], Factored] | None]:
        """Return a function that reads the quotient at an offset, as the ranks of its variables and a product.

        That gives None if the quotient is too much for it.
        """
        text, order, out = self._text, ffi.new("uint32_t[]", ranks), ffi.new("int64_t[]", ROOM)

        def read(start: int) -> tuple[tuple[int, ...], Factored] | None:
            if status := lib.sf_read_quotient(text, start, order, out, ROOM):
                if status != lib.SF_DECLINED:
                    check(status)
                return None
            return tuple(ffi.unpack(out + 1, nvars := out[0])), decoded(out + (1 + nvars), nvars)[0]

        return read
