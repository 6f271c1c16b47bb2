"""Rational functions over QQ as unexpanded products of packed polynomials. Only a sum expands anything."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from operator import add, mul, neg, sub
from typing import Any

from gmpy2 import gcd, lcm, mpq

from ..._polynomials.packed import arithmetic
from ..._polynomials.packed.division import exact_quotient
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import InexactDivision
from ..._shared.limits import check_expansion, check_exponent
from .. import plan
from .quicker import cofactors

# A numerator of this many terms is reduced at once. Elimination leaves common factors that double at every step.
_REDUCED_TERMS = 32
# Up to this many pairs of a numerator's and a denominator's bases, their small gcds beat one large gcd.
_GCD_PAIRS = 12
# Up to this many parts, of this many terms in all, the small path adds one at a time sooner than NumPy joins them.
_ADDED_IN_TURN, _ADDED_IN_TURN_TERMS = 12, 200
# Up to this exponent and this many terms, repeated products take less than sizing up a power does.
_MULTIPLIED_IN_TURN = 6


@dataclass(eq=False, slots=True)
class Product:
    """coefficient * monomial * the product of the powers. Exponents may be negative, and zero has no powers.

    The bases are primitive, have positive leading coefficients, two terms or more, and no monomial content.
    """

    coefficient: Any  # an mpq
    monomial: tuple[int, ...]
    powers: dict[Packed, int]

    @classmethod
    def of(cls, poly: Packed) -> Product:
        content, poly = poly.primitive()
        if not content:
            return cls(mpq(0), (0,) * poly.nvars, {})
        low = tuple(poly.valuations())
        return cls(mpq(content), low, {poly.shifted(tuple(map(neg, low))): 1} if len(poly) > 1 else {})

    def __bool__(self) -> bool:
        return bool(self.coefficient)

    def __neg__(self) -> Product:
        return Product(-self.coefficient, self.monomial, self.powers)

    def __add__(self, other: Product) -> Product:
        return total([self, other])

    def __sub__(self, other: Product) -> Product:
        return total([self, -other])

    def __mul__(self, other: Product) -> Product:
        if not (coefficient := self.coefficient * other.coefficient):
            return other if self else self
        powers = dict(self.powers)
        for base, exponent in other.powers.items():
            _raise(powers, base, exponent)
        return Product(coefficient, tuple(map(add, self.monomial, other.monomial)), powers)

    def __pow__(self, exponent: int) -> Product:
        if exponent == 1:
            return self
        degree = max([*map(abs, self.monomial), *map(abs, self.powers.values())], default=0)
        height = max(abs(self.coefficient.numerator), self.coefficient.denominator)
        check_exponent(degree * abs(exponent))
        check_expansion(1, 0, (height.bit_length() - 1) * abs(exponent))
        powers = {base: e * exponent for base, e in self.powers.items()}
        return Product(self.coefficient**exponent, tuple([e * exponent for e in self.monomial]), powers)

    def expanded(self) -> Packed:
        """The product of the powers with positive exponents, without the coefficient and the monomial."""
        return self._multiplied(self._side(1))

    def modulo(self, p: int) -> Packed:
        """The image of a value that is a polynomial over ZZ."""
        constant = Packed.constant(len(self.monomial), int(self.coefficient.numerator), p)
        powers = [_power(base.reduced(p), exponent) for base, exponent in self.powers.items()]
        return arithmetic.product([constant, *powers]).shifted(self.monomial)

    def lowest_terms(self) -> tuple[Packed, Packed]:
        """The coprime numerator and denominator over ZZ, the second with a positive leading coefficient."""
        above, below = self._side(1), self._side(-1)
        if len(above) * len(below) > _GCD_PAIRS:
            above, below = [self._multiplied(above)], [self._multiplied(below)]
        for i in range(len(above)):
            for j in range(len(below)):
                if len(above[i]) > 1 and len(below[j]) > 1:
                    _, above[i], below[j] = cofactors(above[i], below[j])
        up, down = ([max(sign * e, 0) for e in self.monomial] for sign in (1, -1))
        return (
            self._multiplied(above).shifted(up).scaled(self.coefficient.numerator),
            self._multiplied(below).shifted(down).scaled(self.coefficient.denominator),
        )

    def _side(self, sign: int) -> list[Packed]:
        return [_power(base, e * sign) for base, e in self.powers.items() if e * sign > 0]

    def _multiplied(self, parts: list[Packed]) -> Packed:
        if len(parts) == 1:
            return parts[0]
        return arithmetic.product(parts) if parts else Packed.constant(len(self.monomial), 1)


def _power(base: Packed, exponent: int) -> Packed:
    is_short = exponent <= _MULTIPLIED_IN_TURN and len(base) <= _MULTIPLIED_IN_TURN
    return reduce(mul, [base] * exponent) if is_short else base**exponent


def total(terms: list[Product]) -> Product:
    """The sum of one or more terms, with the factors that they visibly share kept outside it."""
    terms = [term for term in terms if term] or terms[:1]
    if len(terms) == 1:
        return terms[0]
    if not any(term.powers for term in terms) and len({term.monomial for term in terms}) == 1:
        return Product(sum([term.coefficient for term in terms]), terms[0].monomial, {})
    denominators = [base for term in terms for base, e in term.powers.items() if e < 0]
    if len(terms) > 2 and denominators:
        # By halves, so that n different denominators cost n log n products and not n^2.
        return total(terms[: len(terms) // 2]) + total(terms[len(terms) // 2 :])
    candidates = dict.fromkeys([*terms[0].powers, *denominators])
    shared = {base: low for base in candidates if (low := min(term.powers.get(base, 0) for term in terms))}
    monomial = tuple(map(min, *[term.monomial for term in terms]))
    scale = mpq(gcd(*[t.coefficient.numerator for t in terms]), lcm(*[t.coefficient.denominator for t in terms]))
    parts = []
    for term in terms:
        rest = dict(term.powers)
        for base, low in shared.items():
            _raise(rest, base, -low)
        parts.append(Product(scale, monomial, rest).expanded().shifted(tuple(map(sub, term.monomial, monomial))))
    multiples = [int(term.coefficient / scale) for term in terms]
    _check_heights(parts, multiples, terms)
    parts = list(map(Packed.scaled, parts, multiples))
    is_short = len(parts) <= _ADDED_IN_TURN and sum(map(len, parts)) <= _ADDED_IN_TURN_TERMS
    result = Product.of(reduce(add, parts) if is_short else arithmetic.total(parts))
    if not result:
        return result
    for numerator in result.powers:
        _include(shared, numerator)
    return Product(result.coefficient * scale, tuple(map(add, result.monomial, monomial)), shared)


def _check_heights(parts: list[Packed], multiples: list[int], terms: list[Product]) -> None:
    """Decline a sum of multiples of the parts if its longest coefficient dwarfs those that the terms really have."""
    bits = max([part.height_bits + multiple.bit_length() for part, multiple in zip(parts, multiples)])
    if bits > plan.SPARE_BITS:
        own = [t.coefficient.numerator.bit_length() + t.coefficient.denominator.bit_length() for t in terms]
        total_bits = sum(len(part) * (part.height_bits + extra) for part, extra in zip(parts, own))
        plan.check_coefficients(bits, total_bits / sum(map(len, parts)))


def _raise(powers: dict[Packed, int], base: Packed, exponent: int) -> None:
    exponent += powers.pop(base, 0)
    if exponent and len(base) > 1:
        powers[base] = exponent


def _include(powers: dict[Packed, int], numerator: Packed) -> None:
    """Multiply `powers` by a numerator, cancelling a large one against the denominators."""
    if len(numerator) >= _REDUCED_TERMS:
        # In elimination a whole denominator, the previous pivot, divides. That is quicker to try than a gcd.
        for denominator in [base for base, exponent in powers.items() if exponent < 0]:
            while powers.get(denominator, 0) < 0 and (quotient := _quotient(numerator, denominator)) is not None:
                numerator = quotient
                _raise(powers, denominator, 1)
    pending = [base for base, exponent in powers.items() if exponent < 0]
    while pending and len(numerator) >= _REDUCED_TERMS:
        denominator = pending.pop()
        if powers.get(denominator, 0) >= 0:
            continue
        common, quotient, rest = cofactors(numerator, denominator)
        if len(common) > 1:
            numerator, exponent = quotient, powers.pop(denominator)
            _raise(powers, common, exponent + 1)
            _raise(powers, rest, exponent)
            pending.append(common)
    _raise(powers, numerator, 1)


def _quotient(numerator: Packed, denominator: Packed) -> Packed | None:
    # A sparse multiple of a polynomial may have a huge quotient, as x**1000000 - 1 does.
    if len(numerator) < len(denominator):
        return None
    try:
        return exact_quotient(numerator, denominator)
    except InexactDivision:
        return None
