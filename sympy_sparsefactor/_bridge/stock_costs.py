"""What SymPy's own algorithms are likely to cost, in the nanoseconds of the engine's cost model.

Each formula follows the steps of SymPy's code, with prices fitted to random problems, and errs on the low side.
`python -m benchmarks.choice` prints them beside measured times.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping, Sequence
from enum import Enum, auto
from itertools import chain
from math import inf, prod
from operator import itemgetter
from typing import Any, NamedTuple

from gmpy2 import lcm

from .._polynomials.packed.poly import Packed
from .._shared.deferred import np
from .patch.internals import USES_FLINT

MICROSECOND = 1000
# Longer than anyone waits, and small enough that no formula overflows.
_VAST = 10**18
# zip makes an iterator for each monomial, and more than this many set off the garbage collector.
_ZIPPED_TERMS = 300


class Form(Enum):
    """How SymPy holds a problem."""

    RING = auto()
    DENSE = auto()
    POLY = auto()  # dense lists too, but in one variable python-flint's polynomials if SymPy has that
    PARAMETERS = auto()  # dense lists whose coefficients are polynomials or fractions in the last variables


class Size(NamedTuple):
    """A polynomial's degree in each variable, its terms, and the bits of its coefficients.

    `bits` are those of the longest over a common denominator, which packing gives to every term.
    """

    degrees: list[int]
    terms: int
    bits: int
    mean_bits: float

    @property
    def box(self) -> int:
        """The terms of a dense polynomial of these degrees."""
        return min(prod([degree + 1 for degree in self.degrees]), _VAST)

    def times(self, other: Size) -> Size:
        """That of a product in which no terms combine, unless they must."""
        degrees = [a + b for a, b in zip(self.degrees, other.degrees)]
        size = Size(degrees, self.terms * other.terms, self.bits + other.bits, self.mean_bits + other.mean_bits)
        return size._replace(terms=min(size.terms, size.box))


def _degrees(monomials: Collection[tuple[int, ...]]) -> list[int]:
    if len(monomials) < _ZIPPED_TERMS:
        return list(map(max, zip(*monomials)))
    return [max(map(itemgetter(index), monomials)) for index in range(len(next(iter(monomials))))]


def size_of(terms: Mapping[tuple[int, ...], Any], domain: Any) -> Size:
    degrees, values = _degrees(terms), terms.values()
    if domain.is_FiniteField:
        bits = int(domain.mod).bit_length()
        return Size(degrees, len(terms), bits, bits)
    if domain.is_ZZ:
        return Size(degrees, len(terms), *integer_bits(values))
    if domain.is_QQ:
        numbers = values
    elif domain.is_AlgebraicField:
        numbers = [c for element in values for c in element.to_list()]  # type: ignore[assignment]
    else:
        numbers = [c for element in values for c in (element.x, element.y)]  # type: ignore[assignment]
    return Size(degrees, len(terms), *rational_bits([c.numerator for c in numbers], [c.denominator for c in numbers]))


def sizes_of_packed(polys: Sequence[Packed]) -> list[Size]:
    """In the variables that occur in any of them."""
    present = [column for column in zip(*[f.extents.high.tolist() for f in polys]) if any(column)]
    return [Size(list(degrees), len(f), f.height_bits, f.height_bits) for f, degrees in zip(polys, zip(*present))]


def deflated(sizes: list[Size], polys: Sequence[Any]) -> list[Size]:
    """The sizes once each variable's exponents are divided by their gcd, which matters only if they are sparse."""
    if all(max(f.degrees, default=0) <= 8 * f.terms for f in sizes):
        return sizes
    if isinstance(polys[0], Packed):
        steps = list(filter(None, np.gcd.reduce([np.gcd.reduce(f.exponents()) for f in polys]).tolist()))
    elif all(type(exponent) is int for f in polys for monomial in f for exponent in monomial):
        steps = [math.gcd(*column) or 1 for column in zip(*chain(*polys))]
    else:
        return sizes
    return [f._replace(degrees=[degree // step for degree, step in zip(f.degrees, steps)]) for f in sizes]


def integer_bits(values: Collection[Any]) -> tuple[int, float]:
    """The greatest and the mean bit length."""
    lengths = [value.bit_length() for value in values] or [0]
    return max(lengths), sum(lengths) / len(lengths)


def rational_bits(numerators: Collection[Any], denominators: Collection[Any]) -> tuple[int, float]:
    """The greatest bit length over a common denominator, and the mean of those of the fractions as they are."""
    bits, mean_bits = integer_bits(numerators)
    parts = list(map(int, set(denominators)))
    if parts in ([], [1]):
        return bits, mean_bits
    while len(parts) > 1:
        parts = [lcm(*parts[i : i + 8]) for i in range(0, len(parts), 8)]
    return bits + parts[0].bit_length(), mean_bits + integer_bits(denominators)[1]


def is_rational(domain: Any) -> bool:
    return bool(domain.is_ZZ or domain.is_QQ)


def _coefficient_step(domain: Any) -> float:
    """A product and a sum of two short coefficients, inside a Python loop."""
    if domain.is_FiniteField:
        return 300 if USES_FLINT else 2000
    return 300 if domain.is_ZZ else 700 if domain.is_QQ else 10_000 if domain.is_AlgebraicField else 4000


def field_degree(domain: Any) -> int:
    return len(domain.mod.to_list()) - 1 if domain.is_AlgebraicField else 1


def field_slowness(polys: Sequence[Any], domain: Any) -> float:
    """How much a field of high degree slows each step. One irrational coefficient soon fills every coordinate."""
    slowness = field_degree(domain) ** 2 / 30
    return slowness if slowness > 1 and any(len(c.to_list()) > 1 for f in polys for c in f.values()) else 1


def _by_flint(f: Size, domain: Any, form: Form) -> bool:
    return USES_FLINT and form is Form.POLY and len(f.degrees) == 1 and (is_rational(domain) or domain.is_FiniteField)


def gcd(f: Size, g: Size, domain: Any, form: Form) -> float:
    """SymPy's heuristic gcd over ZZ and QQ, and elsewhere a remainder sequence."""
    count, terms = len(f.degrees), f.terms + g.terms
    if _by_flint(f, domain, form):
        return MICROSECOND * (f.box + g.box) / 4
    if not is_rational(domain) or form is Form.PARAMETERS:
        return _remainder_sequence(f, g, domain)
    integers = _heuristic_integers(f, g)
    if form is Form.RING:
        return integers + MICROSECOND * (50 + 45 * count + 4 * count**2 + terms * (3 + count**2 / 8 + terms / 200))
    degree = min(max(f.degrees + g.degrees), _VAST)
    lists = 30 + 12 * count**2 + terms * (3 * count**2 if count > 1 else 1) + degree * (1.5 + degree / 1000)
    return integers + MICROSECOND * lists


def _heuristic_integers(f: Size, g: Size) -> float:
    """The heuristic gcd sets each variable in turn to about the root of the smaller height, and ends in GMP's gcd."""
    first, second = f.bits, g.bits
    for of_f, of_g in zip(f.degrees, g.degrees):
        point_bits = min(first, second) // 2 + 4
        first, second = min(first + of_f * point_bits, _VAST), min(second + of_g * point_bits, _VAST)
    return min(first, second) ** 1.4 / 2 + 2 * max(first, second)


def _remainder_sequence(f: Size, g: Size, domain: Any) -> float:
    """Few terms may end it after few steps, and each step of a multivariate one takes gcds of coefficients."""
    count, (smaller, larger) = len(f.degrees), sorted((f.box, g.box))
    steps = larger * (min(smaller, f.terms * g.terms) + 8) * (1 if count == 1 else 4)
    return MICROSECOND * (250 * count - 200 + 6 * min(larger, 1000)) + _coefficient_step(domain) * steps


def _has_no_algorithm(f: Size, domain: Any) -> bool:
    return bool(domain.is_FiniteField and len(f.degrees) > 1)


def square_free(f: Size, domain: Any, form: Form) -> float:
    """Yun's algorithm on dense lists, which is one gcd for a square-free input."""
    return inf if _has_no_algorithm(f, domain) else 1.5 * gcd(f, f, domain, Form.DENSE)


def factorization(f: Size, domain: Any, form: Form) -> float:
    """The least that it takes, which is for an irreducible input. Lifting takes far longer, but cannot be foreseen."""
    if _has_no_algorithm(f, domain):
        return inf
    if domain.is_FiniteField and _by_flint(f, domain, form):
        return MICROSECOND * f.box * (1 + f.box * f.bits / 1000)
    count, degree = len(f.degrees), min(next(filter(None, f.degrees), 0), _VAST)
    if not (is_rational(domain) or domain.is_FiniteField):
        return 100 * MICROSECOND * (f.box**2 + 5) * max(field_degree(domain) / 2, 1) ** 3  # Trager's algorithm
    if USES_FLINT and is_rational(domain) and count == 1:  # Wang's algorithm factors its images in Python
        univariate = MICROSECOND * (30 + degree * (2 + degree / 20))
    else:
        univariate = MICROSECOND * (30 + 20 * degree**2) * (1 + f.bits / 100)
    if count == 1:
        return univariate
    # Wang's algorithm starts with contents and a square-free part, and a search for a prime above Mignotte's bound.
    # Under python-flint its primality test runs on Python's own integers.
    prime_bits = min(f.bits + sum(f.degrees), _VAST)
    search = prime_bits**3 * max(1 / 100, prime_bits / (4000 if USES_FLINT else 40_000))
    return 10 * MICROSECOND * f.terms * count**2 + 3 * gcd(f, f, domain, Form.DENSE) + search + 3 * univariate


def product(f: Size, g: Size, domain: Any) -> float:
    """That of two ring elements, a pair of terms at a time."""
    short, long = sorted((f.mean_bits / 64, g.mean_bits / 64))
    return f.terms * g.terms * (_coefficient_step(domain) + 15 * len(f.degrees) + long * min(short, 5 * short**0.5) / 2)


def quotient(f: Size, g: Size, domain: Any) -> float:
    """That of two ring elements. For each term of the quotient, SymPy searches the remainder for its leading term."""
    box = Size([max(a - b, 0) for a, b in zip(f.degrees, g.degrees)], 0, 0, 0).box
    terms = max(f.terms / g.terms, box * f.terms / f.box if f.box < _VAST else 0)
    return terms * ((20 + 5 * len(f.degrees)) * f.terms + 2 * _coefficient_step(domain) * g.terms)
