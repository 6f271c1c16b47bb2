"""Writing a polynomial as text, in descending lex order."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpz

from .._kernels import integers
from .._kernels.memory import batches
from .._polynomials.packed.poly import Packed
from .._polynomials.packed.terms import FEW_TERMS
from .._shared.deferred import np

# An abridged polynomial has at most this many terms, and else the first and last few. Likewise for digits and powers.
_MOST_TERMS, _FIRST_TERMS, _LAST_TERMS = 20, 6, 2
_MOST_DIGITS, _END_DIGITS = 60, 10
_MOST_POWERS, _FIRST_POWERS = 20, 10


class Style(NamedTuple):
    """Templates for a power, a gap with a note of what is left out, and a modulus; and the sign of a product."""

    power: str
    gap: str
    modulus: str
    times: str


PLAIN = Style("{}**{}", "<{}>", " (mod {})", "*")
LATEX = Style("{}^{{{}}}", r"\langle\text{{{}}}\rangle", r" \pmod{{{}}}", " ")


def whole_text(f: Packed, names: Sequence[str], power: str = "**") -> str:
    """All the terms, as `x**2 - 3*x*y + 1`."""
    if f.length > FEW_TERMS:
        style = PLAIN._replace(power=f"{{}}{power}{{}}")
        return _joined([_terms(f, rows, names, style) for rows in batches(len(f), f.nvars + 4 * f.limbs.shape[1])])
    terms = []
    for row, c in f.to_dict().items():
        factors = [name if e == 1 else f"{name}{power}{e}" for name, e in zip(names, row) if e]
        factors[:0] = [_digits(abs(c))] if c not in (1, -1) or not factors else []
        terms.append((" + " if c > 0 else " - ") + "*".join(factors))
    return _joined(terms)


def _terms(f: Packed, rows: slice, names: Sequence[str], style: Style) -> str:
    """Some terms, each after its sign. Python takes a step for each term and each distinct power, and no others."""
    exponents, numbers = f.exponents(rows), integers.to_integers(f.limbs[rows])
    terms, variables = exponents.nonzero()
    codes, which = np.unique(exponents[terms, variables] * f.nvars + variables, return_inverse=True)
    powers = ["*" + _power(names[code % f.nvars], code // f.nvars, style) for code in codes.tolist()]
    digits = str if f.limbs.shape[1] == 1 else _digits
    is_head = np.ones(len(numbers) + len(terms), bool)
    is_head[np.arange(len(terms)) + terms + 1] = False
    pieces = np.empty(len(is_head), object)
    # A zero byte, which no name has, marks a coefficient of 1 until the product sign after it can go too.
    heads = [(" + " if c > 0 else " - ") + ("\0" if abs(c) == 1 else digits(abs(c))) for c in numbers]
    pieces[is_head], pieces[~is_head] = np.array(heads, object), np.array(powers, object)[which]
    return "".join(pieces.tolist()).replace("\0*", "").replace("\0", "1")


def abridged_text(f: Packed, names: Sequence[str], style: Style) -> str:
    """For reading: with the modulus, and without the middle of what is long."""
    is_long = len(f) > _MOST_TERMS
    rows = [*range(_FIRST_TERMS), *range(len(f) - _LAST_TERMS, len(f))] if is_long else range(len(f))
    terms = [_abridged_term(f, row, names, style) for row in rows]
    if is_long:
        terms.insert(_FIRST_TERMS, " + " + style.gap.format(f"{len(f) - len(rows):,} more terms"))
    return _joined(terms) + (style.modulus.format(_abridged_number(f.modulus, style)) if f.modulus else "")


def _abridged_number(number: int, style: Style) -> str:
    digits = _digits(number)
    if len(digits) <= _MOST_DIGITS:
        return digits
    return digits[:_END_DIGITS] + style.gap.format(f"{len(digits) - 2 * _END_DIGITS:,} digits") + digits[-_END_DIGITS:]


def _abridged_term(f: Packed, row: int, names: Sequence[str], style: Style) -> str:
    c, exponents = f.coefficient(row), f.exponents([row])[0].tolist()
    factors = [_power(names[v], e, style) for v, e in enumerate(exponents) if e]
    if len(factors) > _MOST_POWERS:
        factors[_FIRST_POWERS:] = [style.gap.format(f"{len(factors) - _FIRST_POWERS:,} more factors")]
    if abs(c) != 1 or not factors:
        factors.insert(0, _abridged_number(abs(c), style))
    return (" + " if c > 0 else " - ") + style.times.join(factors)


def _digits(number: int) -> str:
    """Python's own conversion is quadratic, and refuses long numbers."""
    return str(mpz(number))


def _power(name: str, exponent: int, style: Style) -> str:
    return name if exponent == 1 else style.power.format(name, exponent)


def _joined(parts: list[str]) -> str:
    if not parts:
        return "0"
    return "".join(["-" * parts[0].startswith(" - ") + parts[0][3:], *parts[1:]])
