"""Rational functions over QQ or GF(p) as unexpanded products of packed polynomials. Only a sum expands anything.

With denominators held as irreducible factors, their least common multiple needs no gcd, and Henrici's (1956)
cancellation becomes a trial division by each factor that two terms share.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import add, mul, neg, sub
from typing import TYPE_CHECKING, Any, ClassVar

from gmpy2 import gcd, lcm, mpq

from ..._kernels import fractions
from ..._polynomials.packed import arithmetic, small
from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Factors, Packed
from ..._polynomials.packed.terms import FEW_TERMS
from ..._shared.errors import InexactDivision
from ..._shared.limits import check_expansion, check_exponent
from .. import front
from .known_factors import affordable_factors, irreducible_factors

if TYPE_CHECKING:
    from typing_extensions import Self

# A numerator of this many terms is worth gcds with unfactored denominators. Elimination leaves common factors that
# double at every step.
_REDUCED_TERMS = 32
# Up to this many pairs of a numerator's and a denominator's bases, their small gcds beat one large gcd.
_GCD_PAIRS = 12
# Up to this many parts, of this many terms in all, the small path adds one at a time sooner than NumPy joins them.
_ADDED_IN_TURN, _ADDED_IN_TURN_TERMS = 12, 200
# Up to this exponent and this many terms, repeated products take less than sizing up a power does.
_MULTIPLIED_IN_TURN = 6
_MOST_REMEMBERED, _MOST_SHARED_BYTES = 4096, 300
# What the small path may take for each operand of a sum, before the general path's kernels would have been quicker.
_MOST_ENCODED_TERMS, _SMALL_STEPS = 1000, 300_000

_shared_base = lru_cache(_MOST_REMEMBERED)(Packed.from_record)  # a table repeats its denominators

Powers = dict[Packed, int]


@dataclass(eq=False, slots=True)
class Product:
    """coefficient * monomial * the product of the powers. Exponents may be negative, and zero has no powers.

    The bases have two terms or more and no monomial content. They are primitive with positive leading coefficients, or
    monic modulo a prime. Nothing changes a product once it is made.
    """

    coefficient: Any  # an mpq, which modulo a prime is a residue
    monomial: tuple[int, ...]
    powers: Powers
    modulus: int = 0
    is_reduced: bool = False  # whether the bases above the line are known to be coprime to those below
    _encoding: bytes | None = None

    factors_denominators: ClassVar[bool] = True

    @classmethod
    def of(cls, poly: Packed) -> Self:
        content, poly = poly.primitive()
        if not content:
            return cls.number(0, poly.nvars, poly.modulus)
        low = tuple(poly.valuations())
        powers = {poly.shifted(tuple(map(neg, low))): 1} if poly.length > 1 else {}
        return cls(mpq(content), low, powers, poly.modulus, True)

    @classmethod
    def number(cls, value: Any, nvars: int, modulus: int = 0) -> Self:
        """Return a rational number. Modulo a prime that divides its denominator, raise ZeroDivisionError."""
        return cls(_residue(mpq(value), modulus), (0,) * nvars, {}, modulus, True)

    @classmethod
    def decoded(cls, found: fractions.Factored, modulus: int = 0, is_reduced: bool = False) -> Self:
        """Return a result of the small path. If it `is_reduced`, its bases below the line are irreducible."""
        above, below, monomial, records = found
        if not above:
            return cls.number(0, len(monomial), modulus)
        powers: Powers = {}
        for record, exponent in records:
            base = _shared_base(record) if len(record) < _MOST_SHARED_BYTES else Packed.from_record(record)
            if is_reduced and exponent < 0:
                base.is_irreducible = True
            if exponent := exponent + powers.pop(base, 0):
                powers[base] = exponent
        return cls(mpq(above, below), monomial, powers, modulus, is_reduced)

    def _suits_small_path(self) -> bool:
        return self.factors_denominators and not self.modulus >> 61 and small.MOST_TERMS > 0

    def _encoded(self) -> bytes:
        """Return the form that the small path takes, with an irreducible denominator, or nothing if there is none."""
        if self._encoding is None:
            value, self._encoding = self._with_factors(affordable_factors, False), b""
            if all(
                base.length <= _MOST_ENCODED_TERMS and (e > 0 or base.is_irreducible)
                for base, e in value.powers.items()
            ):
                records = [(base.record, e) for base, e in value.powers.items()]
                self._encoding = fractions.encoded(
                    self.coefficient.numerator, self.coefficient.denominator, self.monomial, records
                )
        return self._encoding

    @classmethod
    def _by_small_path(cls, factors: Sequence[Self], count: int) -> Self | None:
        """Add up the products of each `count` nonzero factors in turn, and reduce the sum."""
        nvars, p = len(factors[0].monomial), factors[0].modulus
        if not factors[0]._suits_small_path():
            return None
        if not all(encodings := [factor._encoding or factor._encoded() for factor in factors]):
            return None
        found = fractions.added(encodings, count, nvars, p, _SMALL_STEPS * len(factors))
        if not found:
            return None
        result = cls.decoded(found[0], p, True)
        result._encoding = found[1]
        return result

    @classmethod
    def dot(cls, pairs: Sequence[tuple[Self, Self]], scale: Self | None = None) -> Self:
        """Return the sum of the products of some pairs, times any `scale`, in lowest terms. None of them is zero."""
        factors = [f for pair in pairs for f in pair] if scale is None else [f for a, b in pairs for f in (a, b, scale)]
        if (found := cls._by_small_path(factors, 2 if scale is None else 3)) is not None:
            return found
        result = cls.total([a * b for a, b in pairs])
        return (result if scale is None else result * scale).reduced()

    def __bool__(self) -> bool:
        return bool(self.coefficient)

    def __neg__(self) -> Self:
        coefficient = _residue(-self.coefficient, self.modulus)
        return type(self)(coefficient, self.monomial, self.powers, self.modulus, self.is_reduced)

    def __add__(self, other: Self) -> Self:
        return self.total([self, other])

    def __sub__(self, other: Self) -> Self:
        return self.total([self, -other])

    def __mul__(self, other: Self) -> Self:
        if not (coefficient := _residue(self.coefficient * other.coefficient, self.modulus)):
            return other if self else self
        monomial = tuple(map(add, self.monomial, other.monomial))
        if not (self.powers and other.powers):
            sums = self if self.powers else other
            return type(self)(coefficient, monomial, sums.powers, self.modulus, sums.is_reduced)
        powers = dict(self.powers)
        for base, exponent in other.powers.items():
            _raise(powers, base, exponent)
        return type(self)(coefficient, monomial, powers, self.modulus)

    def __pow__(self, exponent: int) -> Self:
        if exponent == 1:
            return self
        if exponent < 0 and not self:
            raise ZeroDivisionError("division by zero")
        degree = max([*map(abs, self.monomial), *map(abs, self.powers.values())], default=0)
        check_exponent(degree * abs(exponent))
        if self.modulus:
            coefficient = mpq(pow(self.coefficient.numerator, exponent, self.modulus))
        else:
            height = max(abs(self.coefficient.numerator), self.coefficient.denominator)
            check_expansion(1, 0, (height.bit_length() - 1) * abs(exponent))
            coefficient = self.coefficient ** (exponent if height > 1 or not exponent else 2 - exponent % 2)
        powers = {base: e * exponent for base, e in self.powers.items() if exponent}
        monomial = tuple([e * exponent for e in self.monomial])
        return type(self)(coefficient, monomial, powers, self.modulus, self.is_reduced)

    def moved(self, nvars: int, targets: tuple[int, ...]) -> Self:
        """Return this in `nvars` variables, with variable i as targets[i]. That is -1 for one that is absent."""
        monomial = [0] * (nvars + 1)
        for target, exponent in zip(targets, self.monomial):
            monomial[target] = exponent
        coefficient, powers, p = self.coefficient, {}, self.modulus
        for base, exponent in self.powers.items():
            unit, new = (moved_base if base.length <= FEW_TERMS else moved_base.__wrapped__)(base, nvars, targets)
            if unit != 1:
                coefficient = _residue(coefficient * (self.number(unit, 0, p) ** exponent).coefficient, p)
            new.is_irreducible |= base.is_irreducible
            powers[new] = exponent
        return type(self)(coefficient, tuple(monomial[:-1]), powers, p, self.is_reduced)

    def modulo(self, p: int) -> Self:
        """Return the image of a value over QQ, or raise ZeroDivisionError if a base below the line vanishes."""
        image = type(self)(_residue(self.coefficient, p), self.monomial, {}, p)
        for base, exponent in self.powers.items():
            image *= self.of(base.reduced(p)) ** exponent
        return image if image else self.number(0, len(self.monomial), p)

    def expanded(self) -> Packed:
        """Multiply out the powers with positive exponents, without the coefficient and the monomial."""
        return self._multiplied(self._side(1))

    def polynomial(self) -> Packed:
        """Multiply out a value that has nothing below the line."""
        return self.expanded().shifted(self.monomial).scaled(self.coefficient.numerator)

    def lowest_terms(self) -> tuple[Packed, Packed]:
        """Return the coprime numerator and denominator, the second monic or with a positive leading coefficient."""
        encoding = self.is_reduced and self and self._suits_small_path() and (self._encoding or self._encoded())
        if encoding and (sides := fractions.expanded(encoding, len(self.monomial), self.modulus, _SMALL_STEPS)):
            return Packed.from_record(sides[0]), Packed.from_record(sides[1])
        above, below = self._side(1), self._side(-1)
        if not self.is_reduced:
            if len(above) * len(below) > _GCD_PAIRS:
                above, below = [self._multiplied(above)], [self._multiplied(below)]
            for i in range(len(above)):
                for j in range(len(below)):
                    if len(above[i]) > 1 and len(below[j]) > 1:
                        _, above[i], below[j] = self._cofactors(above[i], below[j])
        up, down = ([max(sign * e, 0) for e in self.monomial] for sign in (1, -1))
        return (
            self._multiplied(above).shifted(up).scaled(self.coefficient.numerator),
            self._multiplied(below).shifted(down).scaled(self.coefficient.denominator),
        )

    def reduced(self) -> Self:
        """Return the same value with its denominator factored, and with all that cancels cancelled."""
        value = self._with_factors(affordable_factors, False)
        if value.is_reduced:
            return value
        powers = dict(value.powers)
        above, below = ([base for base, e in powers.items() if e * sign > 0] for sign in (1, -1))
        if above and not all(base.is_irreducible for base in below):
            numerator, denominator = value.lowest_terms()
            quotient = self.of(numerator) * self.of(denominator) ** -1
            return type(self)(quotient.coefficient, quotient.monomial, quotient.powers, self.modulus, True)
        for base in above:
            if not base.is_irreducible and powers.get(base, 0) > 0:
                exponent = powers.pop(base)
                _raise(powers, _cancelled(powers, base, exponent, below), exponent)
        return type(self)(self.coefficient, self.monomial, powers, self.modulus, True)

    def factored(self) -> Self:
        """Return the same value with irreducible bases."""
        return self._with_factors(irreducible_factors, True)

    def _with_factors(self, factors_of: Callable[[Packed], Factors], above_too: bool) -> Self:
        due = [(base, e) for base, e in self.powers.items() if not base.is_irreducible and (above_too or e < 0)]
        if not due:
            return self
        powers = dict(self.powers)
        for base, _ in due:
            del powers[base]
        for base, exponent in due:
            for factor, k in factors_of(base):
                _raise(powers, factor, k * exponent)
        return type(self)(self.coefficient, self.monomial, powers, self.modulus, above_too or self.is_reduced)

    def _side(self, sign: int) -> list[Packed]:
        return [_power(base, e * sign) for base, e in self.powers.items() if e * sign > 0]

    def _multiplied(self, parts: list[Packed]) -> Packed:
        if len(parts) == 1:
            return parts[0]
        if not parts:
            return Packed.constant(len(self.monomial), 1, self.modulus)
        # The longest first, so that each step multiplies by few terms.
        return arithmetic.product(sorted(parts, key=len, reverse=True))

    @classmethod
    def total(cls, terms: Sequence[Self]) -> Self:
        """Return the sum of one or more terms, with the factors that they visibly share kept outside it.

        Terms with equal denominators are added first. The others are added by halves, with like denominators side by
        side, so that a factor is multiplied in as seldom as can be.
        """
        groups: dict[frozenset[tuple[Packed, int]], list[Self]] = {}
        for term in terms:
            if term.coefficient:
                term = term._with_factors(affordable_factors, False) if cls.factors_denominators else term
                groups.setdefault(frozenset([power for power in term.powers.items() if power[1] < 0]), []).append(term)
        if len(groups) < 2:
            return cls._combined(*groups.values()) if groups else terms[0]
        sums = list(map(cls._combined, groups.values()))
        if len(sums) > 2:
            counts = Counter([base for key in groups for base, _ in key])
            ranks = {base: rank for rank, (base, _) in enumerate(counts.most_common())}
            sums.sort(key=lambda term: sorted([(ranks[b], e) for b, e in term.powers.items() if e < 0 and b in ranks]))
        return cls._by_halves(sums)

    @classmethod
    def _by_halves(cls, terms: list[Self]) -> Self:
        if len(terms) == 1:
            return terms[0]
        first, second = cls._by_halves(terms[: len(terms) // 2]), cls._by_halves(terms[len(terms) // 2 :])
        return cls._combined([first, second]) if first and second else first or second

    @classmethod
    def _combined(cls, terms: list[Self]) -> Self:
        """Add two nonzero terms over their least common denominator, or any number with equal denominators."""
        first = terms[0]
        if len(terms) == 1:
            return first.reduced() if cls.factors_denominators else first
        if (found := cls._by_small_path(terms, 1)) is not None:
            return found
        nvars, p = len(first.monomial), first.modulus
        candidates = dict.fromkeys([*first.powers, *[base for base, e in terms[-1].powers.items() if e < 0]])
        shared = {base: low for base in candidates if (low := min([term.powers.get(base, 0) for term in terms]))}
        monomial = tuple(map(min, *[term.monomial for term in terms]))
        numbers = [term.coefficient for term in terms]
        scale = mpq(gcd(*[c.numerator for c in numbers]), lcm(*[c.denominator for c in numbers]))
        multiples: dict[frozenset[tuple[Packed, int]], Counter[tuple[int, ...]]] = {}
        for term in terms:
            rest = dict(term.powers)
            for base, low in shared.items():
                _raise(rest, base, -low)
            if (key := frozenset(rest.items())) not in multiples:
                multiples[key] = Counter()
            multiples[key][tuple(map(sub, term.monomial, monomial))] += int(term.coefficient / scale)
        factors = [sorted([_power(base, e) for base, e in key], key=len, reverse=True) for key in multiples]
        cls._check_sum(factors, [max(map(abs, poly.values())) for poly in multiples.values()], numbers)
        parts = [_times(polys, Packed.from_dict(nvars, poly, p)) for polys, poly in zip(factors, multiples.values())]
        is_short = len(parts) <= _ADDED_IN_TURN and sum(map(len, parts)) <= _ADDED_IN_TURN_TERMS
        result = cls.of(reduce(add, parts) if is_short or len(parts) == 2 else arithmetic.total(parts))
        if not result:
            return result
        below = [base for base, e in shared.items() if e < 0]
        is_factored = all(base.is_irreducible for base in below)
        were_reduced = all(term.is_reduced for term in terms)
        # In terms that were not reduced, a common factor above the line may still cancel.
        is_reduced = is_factored and (were_reduced or len(below) == len(shared))
        for numerator in result.powers:
            if not is_factored:
                cls._include(shared, numerator)
                continue
            if were_reduced:
                below = [base for base in below if first.powers.get(base) == terms[-1].powers.get(base)]
            _raise(shared, _cancelled(shared, numerator, 1, below), 1)
        monomial = tuple(map(add, result.monomial, monomial))
        return cls(_residue(result.coefficient * scale, p), monomial, shared, p, is_reduced)

    @classmethod
    def _include(cls, powers: Powers, numerator: Packed) -> None:
        """Multiply `powers` by a numerator, cancelling a large one against denominators that may not be irreducible."""
        pending = [base for base, exponent in powers.items() if exponent < 0]
        if len(numerator) >= _REDUCED_TERMS:
            # In elimination a whole denominator, the previous pivot, divides. That is quicker to try than a gcd. But a
            # sparse multiple may have a huge quotient, as x**1000000 - 1 does.
            numerator = _cancelled(powers, numerator, 1, [base for base in pending if len(base) <= len(numerator)])
        while pending and len(numerator) >= _REDUCED_TERMS:
            denominator = pending.pop()
            if powers.get(denominator, 0) >= 0:
                continue
            common, quotient, rest = cls._cofactors(numerator, denominator)
            if len(common) > 1:
                numerator, exponent = quotient, powers.pop(denominator)
                _raise(powers, common, exponent + 1)
                _raise(powers, rest, exponent)
                pending.append(common)
        _raise(powers, numerator, 1)

    @staticmethod
    def _cofactors(f: Packed, g: Packed) -> front.Cofactors:
        return front.cofactors(f, g)

    @staticmethod
    def _check_sum(factors: list[list[Packed]], multiples: list[int], coefficients: list[Any]) -> None:
        """Let a subclass refuse to add up multiples of some products, which come from terms with these coefficients."""


@lru_cache(_MOST_REMEMBERED)
def moved_base(base: Packed, nvars: int, targets: tuple[int, ...]) -> tuple[int, Packed]:
    """Return a base in other variables as a unit and a base, since another term may then lead."""
    kept, new = [target for target in targets if target >= 0], base.moved(nvars, targets)
    return (1, new) if kept == sorted(kept) else new.primitive()


def _residue(number: Any, p: int) -> Any:
    if not p:
        return number
    if number.denominator == 1:
        return mpq(number.numerator % p)
    if number.denominator % p == 0:
        raise ZeroDivisionError("division by a multiple of the modulus")
    return mpq(number.numerator * pow(number.denominator, -1, p) % p)


def _power(base: Packed, exponent: int) -> Packed:
    if exponent == 1:
        return base
    is_short = exponent <= _MULTIPLIED_IN_TURN and len(base) <= _MULTIPLIED_IN_TURN
    return reduce(mul, [base] * exponent) if is_short else base**exponent


def _times(descending: list[Packed], multiple: Packed) -> Packed:
    """Multiply some polynomials, the longest first, by another."""
    if not descending or not multiple.length:
        return multiple
    if multiple.length > 1:
        return arithmetic.product(sorted([*descending, multiple], key=len, reverse=True))
    *others, last = descending
    ((monomial, number),) = multiple.to_dict().items()
    if not any(monomial) and number == 1:
        return arithmetic.product(descending)
    return arithmetic.product(
        [*others, last * multiple if last.length < 500 else last.shifted(monomial).scaled(number)]
    )


def _raise(powers: Powers, base: Packed, exponent: int) -> None:
    exponent += powers.pop(base, 0)
    if exponent and base.length > 1:
        powers[base] = exponent


def _cancelled(powers: Powers, numerator: Packed, exponent: int, divisors: Iterable[Packed]) -> Packed:
    """Divide a base by the divisors for as long as they are below the line, and put what it loses into `powers`."""
    for divisor in divisors:
        try:
            while powers.get(divisor, 0) < 0 and numerator.length > 1:
                numerator = exact_quotient(numerator, divisor)
                _raise(powers, divisor, exponent)
        except InexactDivision:
            pass
    return numerator
