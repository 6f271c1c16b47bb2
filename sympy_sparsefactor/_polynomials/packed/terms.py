"""A polynomial in packed form, with all that one pass over its terms can do. poly.py adds the arithmetic."""

from __future__ import annotations

import math
import operator
from array import array
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any, TypeVar

from ..._kernels import integers, small, terms
from ..._kernels.memory import batches, copied
from ..._kernels.native import Array
from ..._kernels.terms import Extents, TermsView
from ..._shared.deferred import np
from ..._shared.limits import MAX_EXPONENT, check_expansion, check_exponent, check_variables

if TYPE_CHECKING:
    from typing_extensions import Self


# Up to this many terms, plain Python beats NumPy's fixed costs, and a second copy as a record is worth keeping.
FEW_TERMS = 40
_KEPT_RECORD_TERMS = 1024
# Likewise for the exponents, with each coefficient counting as four.
_FEW_NUMBERS = 300
# Up to this many, the small path makes arrays canonical sooner than the general kernels do.
_MOST_CONVERTED_NUMBERS = 800

_new, _read_header = object.__new__, small.HEADER.unpack_from


def _as_limbs(coefficients: Array | Sequence[Any]) -> Array:
    if not isinstance(coefficients, np.ndarray):
        return integers.from_integers(coefficients)
    if coefficients.ndim == 2:
        return copied(coefficients, np.uint64)
    if np.can_cast(coefficients.dtype, np.int64):
        return copied(coefficients, np.int64).view(np.uint64).reshape(-1, 1)
    return integers.from_integers(coefficients.tolist())


class PackedTerms:
    """An immutable polynomial over ZZ (modulus 0) or modulo a prime, laid out as c_kernels/include/terms.h says.

    It is canonical: distinct monomials in descending lex order, nonzero coefficients (in [0, p) modulo p), and the
    fewest bits and limbs that hold them. The constructor trusts that; the class methods establish it.

    A result of the small path is held as its record, and gets its arrays only if they are asked for. One that has a
    record of few terms is worked on as Python's tuples and integers.
    """

    __slots__ = (
        "_arrays",
        "_content",
        "_degrees",
        "_extents",
        "_height_bits",
        "_view",
        "bits",
        "is_irreducible",
        "kept_record",
        "length",
        "modulus",
        "nvars",
    )

    def __init__(self, nvars: int, bits: int, exponent_words: Array, limbs: Array, modulus: int = 0) -> None:
        exponent_words.setflags(write=False)
        limbs.setflags(write=False)
        self.nvars, self.bits, self.modulus, self.length = nvars, bits, modulus, len(limbs)
        self._arrays: tuple[Array, Array] | None = exponent_words, limbs
        self.kept_record: bytes | None = None
        self._view: TermsView | None = None
        self._extents: Extents | None = None
        self._height_bits: int | None = None
        self._content: int | None = None
        self._degrees: list[int] | None = None
        self.is_irreducible = False  # until somebody has found that it is

    @classmethod
    def from_record(cls, record: bytes) -> Self:
        """From a canonical record."""
        f = _new(cls)
        f.length, f.bits, f.nvars, f.modulus = _read_header(record)
        f.kept_record, f.is_irreducible = record, False
        f._arrays = f._view = f._extents = f._height_bits = f._content = f._degrees = None
        return f

    @classmethod
    def from_long_record(cls, record: bytes) -> Self:
        """From a nonzero result in one variable, which may have several words to a coefficient."""
        length, bits, _, _ = small.HEADER.unpack_from(record)
        if len(record) == small.HEADER.size + 16 * length:
            return cls.from_record(record)
        words = np.frombuffer(record, np.uint64, offset=small.HEADER.size)
        return cls.from_sorted(1, bits, words[:length].reshape(length, 1), words[length:].reshape(length, -1))

    @classmethod
    def from_sorted(cls, nvars: int, bits: int, exponent_words: Array, limbs: Array, modulus: int = 0) -> Self:
        """From arrays that are canonical but for spare bits and limbs. They are not copied."""
        tight = terms.exponent_bits(exponent_words, bits)
        if tight != bits:
            exponent_words = terms.repack(TermsView(nvars, bits, exponent_words, limbs), tight)
        return cls(nvars, tight, exponent_words, integers.trimmed(limbs), modulus)

    @classmethod
    def from_words(cls, nvars: int, bits: int, exponent_words: Array, limbs: Array, modulus: int = 0) -> Self:
        """From packed terms in any order, with any integer coefficients. They may not be copied."""
        exponent_words, limbs = terms.collect(TermsView(nvars, bits, exponent_words, limbs))
        if modulus and not (limbs.shape[1] == 1 and int(limbs.max(initial=0)) < min(modulus, 2**63)):
            exponent_words, limbs = terms.collect(
                TermsView(nvars, bits, exponent_words, integers.reduced(limbs, modulus))
            )
        return cls.from_sorted(nvars, bits, exponent_words, limbs, modulus)

    @classmethod
    def from_terms(cls, exponents: Array, coefficients: Array | Sequence[Any], modulus: int = 0) -> Self:
        """From exponents [N, nvars] in any order, and int64 [N], limbs [N, limbs] or integers. Repeats are summed."""
        length, nvars = exponents.shape
        check_variables(nvars)
        limbs = _as_limbs(coefficients)
        if len(limbs) != length:
            raise ValueError(f"there are {length} rows of exponents but {len(limbs)} coefficients")
        seen = int(np.bitwise_or.reduce(exponents, axis=None)) if exponents.size else 0
        if seen < 0:
            raise ValueError("exponents must not be negative")
        check_exponent(seen)
        if length * (nvars + 4) <= _MOST_CONVERTED_NUMBERS and (
            record := small.record_of_arrays(exponents, limbs, modulus)
        ):
            return cls.from_record(record)
        bits = seen.bit_length() or 1
        return cls.from_words(nvars, bits, terms.pack(exponents, bits), limbs, modulus)

    @classmethod
    def from_dict(cls, nvars: int, mapping: Mapping[tuple[int, ...], Any], modulus: int = 0) -> Self:
        if len(mapping) <= FEW_TERMS and (record := small.canonical_record(nvars, mapping, modulus)):
            return cls.from_record(record)
        try:
            flat = np.frombuffer(array("q", list(chain.from_iterable(mapping))), np.int64)
        except OverflowError:
            flat = np.array([max(-1, min(int(e), MAX_EXPONENT + 1)) for e in chain.from_iterable(mapping)])
        return cls.from_terms(flat.reshape(len(mapping), nvars), list(mapping.values()), modulus)

    @classmethod
    def constant(cls, nvars: int, value: int, modulus: int = 0) -> Self:
        check_variables(nvars)
        value = value % modulus if modulus else value
        if record := small.constant_record(nvars, value, modulus):
            return cls.from_record(record)
        limbs = integers.from_integers([value] if value else [])
        return cls(nvars, 1, np.zeros((len(limbs), terms.words_for(nvars, 1)), np.uint64), limbs, modulus)

    @classmethod
    def variable(cls, nvars: int, index: int, modulus: int = 0) -> Self:
        check_variables(nvars)
        if nvars <= 64 and modulus < small.MODULUS_LIMIT:
            return cls.from_record(small.variable_record(nvars, int(index), modulus))
        monomial = np.zeros((1, terms.words_for(nvars, 1)), np.uint64)
        monomial[0, index // 64] = 1 << (63 - int(index) % 64)
        return cls(nvars, 1, monomial, integers.from_integers([1]), modulus)

    @property
    def exponent_words(self) -> Array:
        """uint64[N, words]."""
        return (self._arrays or self._arrays_of_record())[0]

    @property
    def limbs(self) -> Array:
        """uint64[N, limbs]."""
        return (self._arrays or self._arrays_of_record())[1]

    def _arrays_of_record(self) -> tuple[Array, Array]:
        words = np.frombuffer(self.record, np.uint64, offset=small.HEADER.size)
        width, end = terms.words_for(self.nvars, self.bits), len(words) - self.length
        limbs = words[end:].reshape(self.length, 1)
        if self.modulus >> 63:  # limbs are signed
            limbs = integers.trimmed(np.hstack([limbs, np.zeros_like(limbs)]))
        self._arrays = words[:end].reshape(self.length, width), limbs
        return self._arrays

    @property
    def record(self) -> bytes:
        """The form that the small path takes. It is empty if a coefficient or the modulus is too long for that."""
        if self.kept_record is not None:
            return self.kept_record
        exponent_words, limbs = self._arrays or self._arrays_of_record()
        record = b""
        if self.modulus < small.MODULUS_LIMIT and (self.modulus or limbs.size == self.length):
            header = small.HEADER.pack(self.length, self.bits, self.nvars, self.modulus)
            parts: tuple[Any, ...] = header, exponent_words, limbs if limbs.size == self.length else limbs[:, 0].copy()
            record = b"".join(parts)
        if self.length <= _KEPT_RECORD_TERMS:
            self.kept_record = record
        return record

    def long_record(self) -> tuple[bytes, int]:
        """As `record`, but with any number of words to a coefficient, and that number."""
        if self.kept_record:
            return self.kept_record, 1
        exponent_words, limbs = self._arrays or self._arrays_of_record()
        header = small.HEADER.pack(self.length, self.bits, self.nvars, self.modulus)
        return b"".join((header, exponent_words.tobytes(), limbs.tobytes())), limbs.shape[1]

    def _short_record(self) -> bytes | None:
        """The record, if there is one already and its terms are few."""
        return self.kept_record if self.length * (self.nvars + 4) <= _FEW_NUMBERS else None

    @property
    def view(self) -> TermsView:
        if self._view is None:
            self._view = TermsView(self.nvars, self.bits, self.exponent_words, self.limbs)
        return self._view

    @property
    def extents(self) -> Extents:
        if self._extents is None:
            self._extents = terms.extents(self.view)
        return self._extents

    def degrees(self) -> list[int]:
        """The highest exponent of each variable."""
        if self._extents is None and self.length and (record := self._short_record()):
            return list(map(max, zip(*small.terms_of(record)[0])))
        return self.extents.high.tolist()

    def has_any_of(self, variables: Sequence[int]) -> bool:
        """Tell whether one of these variables occurs."""
        if self._degrees is None:
            self._degrees = self.degrees()
        return any(map(self._degrees.__getitem__, variables))

    def valuations(self) -> list[int]:
        """The lowest exponent of each variable."""
        if self._extents is None and self.length and (record := self._short_record()):
            return list(map(min, zip(*small.terms_of(record)[0])))
        return self.extents.low.tolist()

    @property
    def height_bits(self) -> int:
        """The bit length of the largest |coefficient|, or one more."""
        if self._height_bits is None:
            if self._arrays is None and self.length and self._short_record():
                self._height_bits = max([c if c > 0 else ~c for c in self.coefficients()]).bit_length() + 1
            else:
                self._height_bits = integers.signed_bits(self.limbs)
        return self._height_bits

    def __len__(self) -> int:
        return self.length

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PackedTerms):
            return NotImplemented
        if self.kept_record and other.kept_record:
            return self.kept_record == other.kept_record
        return (
            self.modulus == other.modulus and np.array_equal(self.limbs, other.limbs) and self.has_monomials_of(other)
        )

    def __hash__(self) -> int:
        if self.length <= _KEPT_RECORD_TERMS and (record := self.kept_record or self.record):
            return hash(record)
        sample = slice(None, None, len(self) // 1024 + 1)
        return hash((self.nvars, self.modulus, self.exponent_words[sample].tobytes(), self.limbs[sample].tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.nvars, self.bits, self.exponent_words, self.limbs, self.modulus)

    def __repr__(self) -> str:
        shown = self.to_dict() if len(self) <= 20 and self.height_bits <= 1000 else f"<{len(self)} terms>"
        return f"Packed.from_dict({self.nvars}, {shown}, {self.modulus})"

    def has_monomials_of(self, other: PackedTerms) -> bool:
        same_layout = self.nvars == other.nvars and self.bits == other.bits
        return same_layout and np.array_equal(self.exponent_words, other.exponent_words)

    def exponents(self, rows: Any = None) -> Array:
        """int64[N, nvars], of all terms or of those that a slice, mask or list of rows selects."""
        if rows is None:
            return terms.unpack(self.view)
        return terms.unpack(TermsView(self.nvars, self.bits, *self._rows(rows)))

    def exponents_of(self, variable: int, rows: slice = slice(None)) -> Array:
        """int64[N]: one variable's exponent in each term, or in those of some rows."""
        per_word = 64 // self.bits
        word, place = divmod(int(variable), per_word)
        column = self.exponent_words[rows, word] >> np.uint64((per_word - 1 - place) * self.bits)
        column &= np.uint64((1 << self.bits) - 1)
        return column.view(np.int64)

    def coefficients(self) -> list[int]:
        if record := self._short_record():
            return small.coefficients_of(record, self.length)
        return integers.to_integers(self.limbs)

    def coefficient(self, index: int) -> int:
        if record := self._short_record():
            return small.coefficients_of(record, self.length)[index]
        return integers.integer_at(self.limbs, index)

    def to_dict(self) -> dict[tuple[int, ...], int]:
        if self.length <= FEW_TERMS and (record := self.record):
            return dict(zip(*small.terms_of(record)))
        mapping: dict[tuple[int, ...], int] = {}
        for rows in batches(len(self), self.nvars + self.limbs.shape[1]):
            exponents = self.exponents(None if rows.stop - rows.start == len(self) else rows)
            monomials = zip(*exponents.T.tolist()) if self.nvars else [()]
            mapping.update(zip(monomials, integers.to_integers(self.limbs[rows])))
        return mapping

    def content(self) -> int:
        """The positive gcd of the coefficients, or 0 for the zero polynomial."""
        if self._content is None:
            is_short = self._short_record() or self.limbs.size <= FEW_TERMS
            self._content = math.gcd(*self.coefficients()) if is_short else integers.content(self.limbs)
        return self._content

    def primitive(self) -> tuple[int, Self]:
        """The signed content and the part with a positive leading coefficient, which is monic modulo p."""
        if not len(self):
            return 0, self
        unit = self.coefficient(0)
        if self.modulus:
            return unit, self.divided(unit)
        unit = self.content() if unit > 0 else -self.content()
        part = self.divided(unit)
        part._content = 1
        return unit, part

    def scaled(self, factor: int) -> Self:
        factor = operator.index(factor)
        if self.modulus:
            factor %= self.modulus
        if factor == 1:
            return self
        if factor == 0:
            return self.constant(self.nvars, 0, self.modulus)
        if factor.bit_length() <= 64 and (record := self._short_record()):
            products = [c * factor for c in self.coefficients()]
            if self.modulus:
                products = [c % self.modulus for c in products]
            if record := small.with_coefficients(record, products):
                return self.from_record(record)
        if factor == -1:
            return self._with_limbs(integers.negated(self.limbs))
        if factor.bit_length() > 64:
            check_expansion(len(self), self.exponent_words.shape[1], factor.bit_length())
        limbs = integers.scaled(self.limbs, integers.from_integers([factor]))
        return self._with_limbs(integers.reduced(limbs, self.modulus) if self.modulus else limbs)

    def divided(self, divisor: int) -> Self:
        """The exact quotient by an integer; InexactDivision if there is none."""
        divisor = operator.index(divisor)
        if (divisor % self.modulus if self.modulus else divisor) == 0:
            raise ZeroDivisionError("polynomial division by zero")
        if self.modulus:
            return self.scaled(pow(divisor, -1, self.modulus))
        if divisor == 1:
            return self
        if record := self._short_record():
            numbers = self.coefficients()
            found = small.with_coefficients(record, [c // divisor for c in numbers])
            if found and not math.gcd(*numbers) % divisor:
                return self.from_record(found)
        return self._with_limbs(integers.divided(self.limbs, divisor))

    def reduced(self, modulus: int) -> Self:
        """The image modulo a prime; modulus 0 reads the residues as integers."""
        modulus = operator.index(modulus)
        if self._short_record():
            return self.from_dict(self.nvars, self.to_dict(), modulus)
        return self.from_words(self.nvars, self.bits, self.exponent_words, self.limbs, modulus)

    def with_coefficients(self, coefficients: Array | Sequence[Any]) -> Self:
        """The same monomials over the integers, with other nonzero coefficients."""
        return type(self)(self.nvars, self.bits, self.exponent_words, integers.trimmed(_as_limbs(coefficients)))

    def take(self, rows: Any) -> Self:
        """The sum of the terms that a slice, mask or list of distinct rows selects."""
        return self.from_words(self.nvars, self.bits, *self._rows(rows), self.modulus)

    def shifted(self, vector: Any) -> Self:
        """The product with a Laurent monomial that leaves every exponent nonnegative."""
        if isinstance(vector, tuple | list):
            if not any(vector):
                return self
            if self._short_record() and len(vector) == self.nvars:
                shifted = {tuple(map(operator.add, row, vector)): c for row, c in self.to_dict().items()}
                return self.from_dict(self.nvars, shifted, self.modulus)
        vector = np.asarray(vector, np.int64)
        if not self.length or not any(steps := vector.tolist()):
            return self
        extents = self.extents
        low, high = extents.low + vector, extents.high + vector
        if min(low.tolist()) < 0:
            raise ValueError("exponents must not be negative")
        check_exponent(degree := max(high.tolist()))
        tight = degree.bit_length() or 1
        bits = max(self.bits, tight)
        moved = terms.repack(self.view, bits) + terms.pack_few([steps], bits)
        if tight < bits:
            moved = terms.repack(TermsView(self.nvars, bits, moved, self.limbs), tight)
        result = type(self)(self.nvars, tight, moved, self.limbs, self.modulus)
        result._extents = Extents(low, high, extents.terms_at_low, extents.terms_at_high)
        result._height_bits, result._content = self._height_bits, self._content
        return result

    def with_variables(self, indices: Any) -> Self:
        """In the variables `indices`, in that order. The others must be absent."""
        targets = [-1] * self.nvars
        for place, index in enumerate(indices):
            targets[index] = place
        return self.moved(len(indices), targets)

    def embedded(self, nvars: int, indices: Any) -> Self:
        """In `nvars` variables, with variable i as variable indices[i]."""
        check_variables(nvars)
        targets = list(map(int, indices))
        if len(targets) != self.nvars or not all(0 <= target < nvars for target in targets):
            raise ValueError(f"each of the {self.nvars} variables needs an index below {nvars}")
        return self.moved(nvars, targets)

    def moved(self, nvars: int, targets: Sequence[int]) -> Self:
        """Return this in `nvars` variables, with variable i as targets[i]. That is -1 for one that is absent."""
        kept = [target for target in targets if target >= 0]
        is_ordered = all(map(operator.lt, kept, kept[1:]))
        if is_ordered and nvars == self.nvars == len(kept):
            return self
        if is_ordered and self.kept_record:
            return self.from_record(small.moved_record(self.kept_record, nvars, targets))
        if self._short_record() and nvars <= _FEW_NUMBERS:
            return self.from_dict(
                nvars, dict(zip(*small.terms_of(small.moved_record(self.record, nvars, targets)))), self.modulus
            )
        words = terms.move_variables(self.view, nvars, self.bits, np.array(targets, np.int64))
        return self.from_words(nvars, self.bits, words, self.limbs, self.modulus)

    def derivative(self, variable: int) -> Self:
        powers = self.exponents_of(variable)
        rows = np.flatnonzero(powers)
        exponent_words, limbs = self._rows(rows)
        exponent_words -= terms.repack(self.variable(self.nvars, variable).view, self.bits)
        limbs = integers.scaled(limbs, powers[rows].view(np.uint64).reshape(-1, 1))
        return self.from_words(self.nvars, self.bits, exponent_words, limbs, self.modulus)

    def _rows(self, rows: Any) -> tuple[Array, Array]:
        if isinstance(rows, slice):
            return self.exponent_words[rows].copy(), self.limbs[rows].copy()
        rows = np.asarray(rows)
        rows = np.flatnonzero(rows) if rows.dtype == bool else rows.astype(np.intp, copy=False).ravel()
        return self.exponent_words.take(rows, axis=0), self.limbs.take(rows, axis=0)

    def _with_limbs(self, limbs: Array) -> Self:
        """The same monomials with other nonzero coefficients."""
        result = type(self)(self.nvars, self.bits, self.exponent_words, integers.trimmed(limbs), self.modulus)
        result._extents = self._extents
        return result


# Arithmetic returns the class of its operands.
Poly = TypeVar("Poly", bound=PackedTerms)
