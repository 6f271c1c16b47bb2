"""Writing rational functions, and lists and rules of them, as a dialect spells them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from gmpy2 import mpz

from .._algorithms.fractions.known_factors import irreducible_factors
from .._algorithms.fractions.products import Product
from .._polynomials.packed.poly import Packed
from .._polynomials.packed.terms import FEW_TERMS
from .._shared.limits import MAX_ARGUMENT_NESTING
from .dialects import Dialect
from .printer import whole_text
from .spelling import key_in

_MOST_REMEMBERED = 4096


def fraction_text(
    value: Product, names: tuple[str, ...], dialect: Dialect, factored: bool, is_operand: bool = False
) -> str:
    """Write a value as one quotient in lowest terms, either multiplied out or as a product of irreducible factors.

    A sum that stands alone has parentheses only if it `is_operand` of a product.
    """
    power, sums = dialect.power, dict[str, int]()
    if factored:
        above, below, monomial = value.coefficient.numerator, value.coefficient.denominator, value.monomial
        for base, exponent in value.powers.items():
            for text, k in (factor_texts if base.length <= FEW_TERMS else factor_texts.__wrapped__)(base, names, power):
                sums[text] = sums.get(text, 0) + k * exponent
    else:
        numbers, monomial = [], (0,) * len(names)
        for k, f in zip((1, -1), value.reduced().lowest_terms()):
            numbers.append(mpz(f.coefficient(0) if f.length == 1 else min(f.length, 1)))
            if f.length > 1:
                sums[f"({whole_text(f, names, power)})"] = k
            elif f.length:
                monomial = tuple([e + k * degree for e, degree in zip(monomial, f.degrees())])
        above, below = numbers
    top = [] if above in (1, -1) else [str(abs(above))]
    bottom = [] if below == 1 else [str(below)]
    if bottom and dialect.has_short_monomials:  # Singular would read x^2/3 as x^(2/3)
        top, bottom = [f"{abs(above)}/{below}"], []
    powers = [*zip(names, monomial), *(sums.items() if len(sums) < 2 else sorted(sorted(sums.items()), key=_length))]
    for factor, k in powers:
        if k > 0:
            top.append(factor if k == 1 else f"{factor}{power}{k}")
        elif k:
            bottom.append(factor if k == -1 else f"{factor}{power}{-k}")
    text = "-" * (above < 0) + ("*".join(top) or "1")
    if not bottom:
        return text[1:-1] if sums.get(text) == 1 and not is_operand else text
    return f"{text}{dialect.slash}({'*'.join(bottom)})" if len(bottom) > 1 else text + dialect.slash + bottom[0]


def _length(power: tuple[str, int]) -> int:
    return len(power[0])


@lru_cache(_MOST_REMEMBERED)
def factor_texts(base: Packed, names: tuple[str, ...], power: str) -> list[tuple[str, int]]:
    """Write the irreducible factors of a base, each in parentheses. A table has the same ones again and again."""
    factors = irreducible_factors(base)
    if len(factors) > 1 and base.length <= FEW_TERMS:
        return [(factor_texts(factor, names, power)[0][0], k) for factor, k in factors]
    return [(f"({whole_text(factor, names, power)})", k) for factor, k in factors]


def document_text(value: Any, dialect: Dialect, leaf: Callable[[Any], str]) -> str:
    """Write lists and dicts, with `leaf` for all else. A dict is statements where the dialect has no rules."""
    if isinstance(value, Mapping) and value and not dialect.rules:
        lines = [
            dialect.statement.format(key_in(dialect, key), _nested(each, dialect, leaf, 1))
            for key, each in value.items()
        ]
        return "\n".join(lines)
    return _nested(value, dialect, leaf, 0)


def _nested(value: Any, dialect: Dialect, leaf: Callable[[Any], str], depth: int) -> str:
    if not isinstance(value, Mapping | list | tuple):
        return leaf(value)
    if depth == MAX_ARGUMENT_NESTING:
        raise ValueError(f"lists exceed the nesting limit of {MAX_ARGUMENT_NESTING} levels")
    is_one_line = depth > 0 or dialect.name == "pari"  # which ends a statement at any line break
    if not isinstance(value, Mapping):
        return _listed([_nested(each, dialect, leaf, depth + 1) for each in value], *dialect.lists, is_one_line)
    if not dialect.rules or not (value or dialect.no_rules):
        raise ValueError(f"{dialect.name} cannot spell {'a dict inside another value' if value else 'an empty dict'}")
    opening, closing, rule = dialect.rules
    items = [rule.format(key_in(dialect, key)) + _nested(each, dialect, leaf, depth + 1) for key, each in value.items()]
    return _listed(items, opening, closing, is_one_line) if items else dialect.no_rules


def _listed(items: Sequence[str], opening: str, closing: str, is_one_line: bool) -> str:
    """Write a list with a line for each item, unless it is short."""
    return opening + (", " if is_one_line or sum(map(len, items)) < 80 else ",\n ").join(items) + closing
