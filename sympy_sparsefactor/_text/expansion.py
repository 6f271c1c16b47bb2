"""The polynomial that a parsed text stands for."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2
from typing import Any

from gmpy2 import gcd, lcm, mpq

from .._kernels.memory import reserve_for_gmp
from .._kernels.text import Run
from .._polynomials.packed import arithmetic
from .._polynomials.packed.poly import Packed
from .._shared.deferred import np
from .._shared.limits import MAX_COEFFICIENT_BITS, check_expansion, check_exponent
from .collector import Monomial, Piece, collected
from .parser import Parser
from .source import TextZeroDivision
from .tree import Decimal, Name, Negative, Node, Number, Power, Product, Steps, Sum, finish

FLOAT = "a floating-point number; write an integer or a fraction"

# A sum, its positive exponent, and the offset to blame for the size of that power.
PowerOfSum = tuple[Sum, int, int]


class _Fractions(Exception):
    """A denominator has turned up modulo a prime, where it cannot be brought to lowest terms."""


def expanded(
    parser: Parser, root: Node, nvars: int, columns: Sequence[int], modulus: int, clear_denominators: bool
) -> Packed:
    """The polynomial in `nvars` variables that has the text's variable v in columns[v]."""
    f, denominator, slash = polynomial(parser, root, nvars, columns, modulus)
    if denominator != 1 and not clear_denominators:
        cause = "a denominator; pass clear_denominators=True to multiply the polynomial by the common one"
        raise parser.source.error(slash, cause)
    if modulus and denominator % modulus == 0:
        raise parser.source.error(slash, "the common denominator is a multiple of the modulus")
    return f


def polynomial(parser: Parser, root: Node, nvars: int, columns: Any, modulus: int) -> tuple[Packed, int, int]:
    """Return the numerator of a polynomial with fractions, its denominator, and the offset of its first division."""
    expansion = _Expansion(parser, nvars, columns)
    with parser.source.limits_at(root.start):
        try:
            f, denominator = finish(expansion.value(root, modulus))
        except _Fractions:
            f, denominator = finish(expansion.value(root, 0))
    return f if f.modulus == modulus else f.reduced(modulus), denominator, expansion.first_division


class _Expansion:
    def __init__(self, parser: Parser, nvars: int, columns: Sequence[int]) -> None:
        self._source, self._scanner = parser.source, parser.scanner
        self._nvars, self._columns = nvars, np.array(columns, np.int64)
        self.first_division = len(parser.source.data)

    def value(self, root: Node, modulus: int) -> Steps[tuple[Packed, int]]:
        """A numerator and a denominator in lowest terms.

        A term that multiplies a single sum is handed down to that sum's terms, so Horner's form costs no more than
        the expanded one.
        """
        pieces, parts = [], []
        pending: list[tuple[Node | Run, Any, Monomial]] = [(root, 1, {})]
        while pending:
            node, coefficient, monomial = pending.pop()
            if isinstance(node, Run):
                pieces.append(Piece(coefficient, monomial, node))
                if node.divisor_digits:
                    self.first_division = min(self.first_division, node.slash)
            elif isinstance(node, Sum):
                pending += [(term, coefficient * sign, monomial) for sign, term in reversed(node.terms)]
            else:
                coefficient, monomial, powers = yield from self._factors(node, coefficient, dict(monomial))
                if not powers:
                    pieces.append(Piece(coefficient, monomial, None))
                elif len(powers) == 1 and powers[0][1] == 1:
                    pending.append((powers[0][0], coefficient, monomial))
                else:
                    parts.append((yield from self._product(Piece(coefficient, monomial, None), powers, modulus)))
        if pieces:
            parts.append(self._collected(pieces, modulus))
        return _total(parts)

    def _collected(self, pieces: list[Piece], modulus: int) -> tuple[Packed, int]:
        f, denominator = collected(self._scanner, pieces, self._nvars, self._columns)
        if modulus and denominator != 1:
            raise _Fractions
        return f.reduced(modulus) if modulus else f, denominator

    def _product(self, term: Piece, powers: list[PowerOfSum], modulus: int) -> Steps[tuple[Packed, int]]:
        f, denominator = self._collected([term], modulus)
        factors = []
        for base, exponent, start in powers:
            above, below = yield self.value(base, modulus)
            with self._source.limits_at(start):
                factors.append(above**exponent)
                denominator *= int(_raised(mpq(below), exponent))
        with self._source.limits_at(powers[0][2]):
            return arithmetic.product([f, *factors]), denominator

    def _factors(
        self, root: Node, coefficient: Any, monomial: Monomial
    ) -> Steps[tuple[Any, Monomial, list[PowerOfSum]]]:
        """A product times a term, as a term and powers of sums."""
        powers = []
        # Each node comes with its exponent, and the offset of the operator that gave it that.
        pending: list[tuple[Node, int, int]] = [(root, 1, root.start)]
        while pending:
            node, exponent, start = pending.pop()
            if isinstance(node, Product):
                for slash, factor in reversed(node.factors):
                    pending.append((factor, exponent, start) if slash is None else (factor, -exponent, slash))
            elif isinstance(node, Power):
                pending.append((node.base, exponent * (yield from self._exponent(node)), node.start))
            elif isinstance(node, Negative):
                coefficient = -coefficient if exponent % 2 else coefficient
                pending.append((node.operand, exponent, start))
            elif isinstance(node, Decimal):
                raise self._source.error(node.start, FLOAT)
            elif isinstance(node, Name) and exponent >= 0:
                assert node.variable is not None
                monomial[node.variable] = total = monomial.get(node.variable, 0) + exponent
                if total >> 31:
                    with self._source.limits_at(start):
                        check_exponent(total)
            elif isinstance(node, Sum) and exponent >= 0:
                powers.append((node, exponent, start))
            else:
                number = None if isinstance(node, Name) else (yield from self._constant(node))
                coefficient = self._scaled(coefficient, number, exponent, start)
        return coefficient, monomial, powers

    def _scaled(self, coefficient: Any, number: Any, exponent: int, start: int) -> Any:
        if exponent < 0:
            self.first_division = min(self.first_division, start)
            if number is None:
                raise self._source.error(start, "a variable in a denominator, so this is no polynomial")
            if not number:
                raise self._source.error(start, "division by zero", TextZeroDivision)
        if exponent == 1 and coefficient == 1:
            return number
        with self._source.limits_at(start):
            product = coefficient * _raised(mpq(number), exponent)
            check_expansion(1, 0, max(product.numerator.bit_length(), product.denominator.bit_length()))
        return product

    def _constant(self, node: Node) -> Steps[Any]:
        """The value of a node, or None if it is no number."""
        if isinstance(node, Number):
            return node.value
        f, denominator = yield self.value(node, 0)
        return None if any(f.degrees()) else mpq(f.coefficient(0) if len(f) else 0, denominator)

    def _exponent(self, power: Power) -> Steps[int]:
        division = self.first_division
        exponent = yield from self._constant(power.exponent)
        self.first_division = division
        if exponent is None or exponent.denominator != 1:
            raise self._source.error(power.start, "the exponent is no integer")
        if abs(exponent.numerator) >> 31:
            with self._source.limits_at(power.start):
                check_exponent(abs(exponent.numerator))
        return int(exponent.numerator)


def check_power(number: Any, exponent: Any) -> None:
    """Refuse a rational number's power that is too long, before it is computed."""
    if (height := max(abs(int(number.numerator)), int(number.denominator))) > 1:
        bits = int(log2(height) * int(min(abs(exponent), 2 * MAX_COEFFICIENT_BITS)))
        check_expansion(1, 0, bits)
        reserve_for_gmp(bits)


def _raised(number: Any, exponent: int) -> Any:
    check_exponent(abs(exponent))
    check_power(number, exponent)
    return number**exponent


def _total(parts: list[tuple[Packed, int]]) -> tuple[Packed, int]:
    denominator = lcm(*[below for _, below in parts])
    total = arithmetic.total([above.scaled(denominator // below) for above, below in parts])
    common = 1 if denominator == 1 else gcd(total.content(), denominator)
    return total.divided(int(common)), int(denominator // common)
