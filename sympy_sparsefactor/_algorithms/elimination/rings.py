"""Two forms in which an elimination can hold its polynomials, converted once.

The algorithms use only `+`, `-`, `*`, the test for zero, and the ring's exact quotient.
"""

from __future__ import annotations

import struct
from itertools import accumulate, islice, product
from math import inf
from operator import mul
from typing import Any

from gmpy2 import divexact, mpz

from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.kronecker import Substitution
from ..._polynomials.packed.poly import Packed
from ..._polynomials.packed.terms import FEW_TERMS
from ..._shared.deferred import np
from .bounds import Bound

# An mpz or a Polynomial, as its ring has it.
Element = Any

# Nanoseconds for one operation on short Polynomials, and for starting a packed product with long coefficients.
OPERATION_COST, _LONG_OPERATION_COST = 5000, 100_000
# A loop over this many pairs of terms takes as long as a packed product takes to start: with coefficients of one word,
# which the small path takes, and with longer ones.
_FEW_PAIRS, _FEW_LONG_PAIRS = 40, 150
# Kronecker substitution pays for the whole box. It may have this many bits, and this many slots for each likely term.
_MOST_BITS, _MOST_SLOTS_PER_TERM = 1 << 21, 8
# Minors with fewer bits than this in all take less on the small path than reading them back from integers does.
_LEAST_BITS = 300
# In more variables than this, minors are usually far sparser than their bound.
_MOST_VARIABLES = 3
# A loop reads this many slots sooner than NumPy does.
_FEW_SLOTS = 100


def pair_cost(bits: float, other_bits: float) -> float:
    """Nanoseconds for a product of two integers, or of two terms with such coefficients."""
    return 15 + 4 * (bits * other_bits / 64**2) ** 0.75


class OverBudget(Exception):
    """An elimination has taken as long as another method would."""


class Integers:
    """Kronecker substitution: each polynomial is its value at one point, from which a minor can be read back.

    Evaluation respects products and exact quotients, so only the results, and what is tested for zero, need to fit.
    """

    zero, one = mpz(0), mpz(1)
    exquo = staticmethod(divexact)

    def __init__(self, bound: Bound) -> None:
        self._nvars = len(bound.degrees)
        self._substitution = Substitution(np.array(bound.degrees), bound.signed_bits)
        sides = [degree + 1 for degree in bound.degrees[:0:-1]]
        self._shifts = list(accumulate(sides, mul, initial=self._substitution.slot_bits))[::-1]
        self._first_monomials = list(
            islice(product(*[range(min(degree + 1, _FEW_SLOTS)) for degree in bound.degrees]), _FEW_SLOTS)
        )
        # The operands of an elimination have a third of the full length on average.
        self.operation_cost = 200 + pair_cost(self._substitution.bits / 3, self._substitution.bits / 3)

    def element(self, f: Packed) -> Element:
        return sum([mpz(c) << sum(map(mul, row, self._shifts)) for row, c in f.to_dict().items()], self.zero)

    def packed(self, value: Element) -> Packed:
        slot_bits = self._substitution.slot_bits
        if value.bit_length() < _FEW_SLOTS * slot_bits:
            terms, rest, half = {}, int(value), 1 << slot_bits - 1
            for monomial in self._first_monomials[: value.bit_length() // slot_bits + 1]:
                rest, c = divmod(rest + half, 2 * half)
                if c != half:
                    terms[monomial] = c - half
            return Packed.from_dict(self._nvars, terms)
        found = self._substitution.terms(value, np.zeros(self._nvars, np.int64))
        if found is None:
            raise OverflowError("a minor does not fit its substitution")
        return Packed.from_terms(*found)


class Polynomials:
    """Sparse polynomials, which raise OverBudget once their arithmetic has taken about `budget` nanoseconds."""

    operation_cost: float = OPERATION_COST

    def __init__(self, nvars: int, budget: float = inf, bits: float = 0) -> None:
        """`bits` are those of the coefficients of the results."""
        self.nvars, self.lanes = nvars, struct.Struct(f">{nvars}Q")
        self._budget, self.pair_cost = budget, pair_cost(bits / 2, bits / 2)
        self.few_pairs = _FEW_PAIRS if bits < 62 else _FEW_LONG_PAIRS
        self.zero, self.one = Polynomial(self, {}), Polynomial(self, {0: 1})

    def element(self, f: Packed) -> Element:
        if len(f) > FEW_TERMS:
            return Polynomial(self, None, f)
        terms = {int.from_bytes(self.lanes.pack(*row), "big"): c for row, c in f.to_dict().items()} if f else {}
        return Polynomial(self, terms, f)

    def packed(self, value: Element) -> Packed:
        return value.packed()

    def exquo(self, f: Element, g: Element) -> Element:
        return f // g

    def spend(self, pairs: int) -> None:
        is_long = self.few_pairs == _FEW_LONG_PAIRS < pairs
        self._budget -= (_LONG_OPERATION_COST if is_long else OPERATION_COST) + self.pair_cost * pairs
        if self._budget < 0:
            raise OverBudget


class Polynomial:
    """A dictionary while it is short, and packed once it has been through a large operation.

    A key has 64 bits for each exponent, so that a product of monomials is a sum, and their order is that of integers.
    """

    __slots__ = ("_packed", "length", "ring", "terms")

    def __init__(self, ring: Polynomials, terms: dict[int, int] | None, packed: Packed | None = None) -> None:
        self.ring, self.terms, self._packed = ring, terms, packed
        self.length = len(terms or packed or ())

    def packed(self) -> Packed:
        if self._packed is None:
            lanes, terms = self.ring.lanes, self.terms or {}
            rows = {lanes.unpack(monomial.to_bytes(lanes.size, "big")): c for monomial, c in terms.items()}
            self._packed = Packed.from_dict(self.ring.nvars, rows)
        return self._packed

    def __len__(self) -> int:
        return self.length

    def __neg__(self) -> Polynomial:
        if self.terms is None:
            return Polynomial(self.ring, None, -self.packed())
        return Polynomial(self.ring, {monomial: -c for monomial, c in self.terms.items()})

    def __add__(self, other: Polynomial) -> Polynomial:
        return self._plus(other, 1) if self.length else other

    def __sub__(self, other: Polynomial) -> Polynomial:
        return self._plus(other, -1) if self.length else -other

    def _plus(self, other: Polynomial, sign: int) -> Polynomial:
        if not other.length:
            return self
        if self.terms is None or other.terms is None:
            f, g = self.packed(), other.packed()
            return Polynomial(self.ring, None, f + g if sign > 0 else f - g)
        terms = self.terms.copy()
        _add_multiple(terms, other.terms, 0, sign)
        return Polynomial(self.ring, terms)

    def __mul__(self, other: Polynomial) -> Polynomial:
        ring, pairs = self.ring, self.length * other.length
        if not pairs:
            return ring.zero
        ring.spend(pairs)
        f, g = (self.terms, other.terms) if self.length <= other.length else (other.terms, self.terms)
        if f is None or g is None or pairs > ring.few_pairs:
            return Polynomial(ring, None, self.packed() * other.packed())
        terms: dict[int, int] = {}
        for monomial, c in f.items():
            _add_multiple(terms, g, monomial, c)
        return Polynomial(ring, terms)

    def __floordiv__(self, other: Polynomial) -> Polynomial:
        """The quotient of a division that is known to be exact."""
        if not self.length or other is self.ring.one:
            return self
        self.ring.spend(self.length + other.length**2)
        f, g = self.terms, other.terms
        if f is None or g is None or len(f) * len(g) > self.ring.few_pairs:
            return Polynomial(self.ring, None, exact_quotient(self.packed(), other.packed()))
        lead, divisor = max(g.items())
        if len(g) == 1:
            return Polynomial(self.ring, {monomial - lead: c // divisor for monomial, c in f.items()})
        rest, quotient = f.copy(), {}
        while rest:
            top = max(rest)
            c = quotient[top - lead] = rest[top] // divisor
            _add_multiple(rest, g, top - lead, -c)
        return Polynomial(self.ring, quotient)


def _add_multiple(total: dict[int, int], terms: dict[int, int], shift: int, factor: int) -> None:
    for monomial, c in terms.items():
        monomial += shift
        if c := total.get(monomial, 0) + c * factor:
            total[monomial] = c
        else:
            del total[monomial]


Ring = Integers | Polynomials


def ring_for(bound: Bound, budget: float = inf) -> Ring:
    """The quicker form for an elimination whose results are within the bound."""
    box, present = bound.box, sum(map(bool, bound.degrees))
    fits = present <= _MOST_VARIABLES and _LEAST_BITS <= box * bound.signed_bits <= _MOST_BITS
    if fits and box <= _MOST_SLOTS_PER_TERM * bound.terms:
        return Integers(bound)
    return Polynomials(len(bound.degrees), budget, bound.bits)
