"""The short route for the commonest calls of factor and cancel: expanded polynomials in symbols, with no options.

It goes from the terms to one call of the small path and back. The routes in factoring.py and quotients.py give the same
results, and take whatever this one passes on.
"""

from __future__ import annotations

from math import lcm
from typing import Any

from sympy import Add, Integer, Mul, Pow, Rational, S, Symbol

from ..._kernels.small import MODULUS_LIMIT, terms_of, unpacked_record
from ..._limits import MAX_EXPONENT
from ..domains import small
from ..expr import writer
from ..expr.generators import sorted_generators
from ..patch.internals import evaluating

# Past these, the other routes' fixed costs no longer matter.
_MOST_TERMS, _MOST_SYMBOLS = 64, 32

# The coefficient of a term, and the exponents of the symbols of each name. SymPy's own hash is a Python call.
_Term = tuple[Any, dict[str, int]]


class _NotPlain(Exception):
    """The expression is one for the other routes."""


def _terms(expr: Any, symbols: dict[str, Any]) -> list[_Term]:
    """Those of a sum, whose symbols are added to `symbols`."""
    if len(expr.args) > _MOST_TERMS or not expr.is_commutative:
        raise _NotPlain
    terms = []
    for term in expr.args:
        factors = term.args if type(term) is Mul else (term,)
        coefficient, exponents = S.One, {}
        if isinstance(factors[0], Rational):
            coefficient, factors = factors[0], factors[1:]
        for factor in factors:
            base, exponent = factor, 1
            if type(factor) is Pow:
                base, power = factor.args
                if type(power) is not Integer or not 1 < (exponent := power.p) <= MAX_EXPONENT:
                    raise _NotPlain
            if type(base) is not Symbol or (
                (known := symbols.setdefault(base.name, base)) is not base and known != base
            ):
                raise _NotPlain
            exponents[base.name] = exponent
        if len(exponents) < len(factors) or not coefficient.p or coefficient.q >= MODULUS_LIMIT:
            raise _NotPlain
        terms.append((coefficient, exponents))
    return terms


def _generators(symbols: dict[str, Any]) -> tuple[Any, ...]:
    if len(symbols) > _MOST_SYMBOLS or not evaluating() or not (gens := sorted_generators(list(symbols.values()))):
        raise _NotPlain
    return gens


def _record(terms: list[_Term], gens: tuple[Any, ...], denominator: int) -> bytes:
    """That of the terms times a common denominator."""
    names, zeros = [gen.name for gen in gens], [0] * len(gens)
    cleared = {tuple(map(exponents.get, names, zeros)): c.p * (denominator // c.q) for c, exponents in terms}
    if len(cleared) < len(terms) or not (record := unpacked_record(len(gens), cleared, cleared.values())):
        raise _NotPlain
    return record


def factor(expr: Any, gens: Any, args: Any, method: str) -> Any:
    if type(expr) is not Add or gens or args or method != "factor":
        return NotImplemented
    symbols: dict[str, Any] = {}
    try:
        terms, gens = _terms(expr, symbols), _generators(symbols)
        denominator = lcm(*[c.q for c, _ in terms])
        content, pieces = small.factors_of_record(_record(terms, gens, denominator), len(terms))
    except (_NotPlain, small.TooLarge):
        return NotImplemented
    if len(pieces) == pieces[0][1] == 1 and content == -denominator:  # SymPy multiplies a lone sum by -1
        return writer.from_integers(*terms_of(pieces[0][0]), gens, -1)
    powers = [(writer.from_integers(*terms_of(record), gens), multiplicity) for record, multiplicity in pieces]
    return writer.product_of_powers(writer.ratio(content, denominator), powers)


def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    if type(f) is not Mul or gens or args or len(f.args) != 2:
        return NotImplemented
    inverse, above = f.args
    if type(above) is not Add or type(inverse) is not Pow or inverse.exp is not S.NegativeOne:
        return NotImplemented
    if type(below := inverse.base) is not Add:
        return NotImplemented
    symbols: dict[str, Any] = {}
    try:
        first, second, gens = _terms(above, symbols), _terms(below, symbols), _generators(symbols)
        common, count = lcm(*[c.q for c, _ in first + second]), len(first) + len(second)
        _, *records = small.cofactors_of_records(_record(first, gens, common), _record(second, gens, common), count)
    except (_NotPlain, small.TooLarge):
        return NotImplemented
    (rows, numbers), (other_rows, other_numbers) = map(terms_of, records)
    if other_numbers[0] < 0:
        numbers, other_numbers = [-c for c in numbers], [-c for c in other_numbers]
    return writer.quotient(dict(zip(rows, numbers)), dict(zip(other_rows, other_numbers)), gens)
