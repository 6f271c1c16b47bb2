"""The engine's small path alone, which is tried before a problem is weighed against SymPy.

Weighing takes longer than most small problems do. So a try gets about the least time that SymPy would take, and raises
TooLarge for a problem that needs more.
"""

from __future__ import annotations

from math import lcm
from typing import Any

from ..._kernels import small as kernel
from ..._options import current_options
from ..._packed import small
from ..._packed.poly import Factors, Packed
from .grounds import Integers, Terms

# Steps, each about a nanosecond, for a call and for each term.
_GCD_STEPS = 200_000, 10_000
_FACTORING_STEPS = 1_000_000, 30_000
# Past this many terms in a dictionary, weighing costs little beside packing it in vain.
_MOST_PACKED_TERMS = 400


class TooLarge(Exception):
    """The problem is one for the general path, or for SymPy."""


def pack(ground: Integers, nvars: int, terms: Terms) -> tuple[Any, Packed]:
    """As `ground.pack`, for few terms with coefficients of one word."""
    if len(terms) > min(_MOST_PACKED_TERMS, small.MOST_TERMS) or ground.modulus >= kernel.MODULUS_LIMIT:
        raise TooLarge
    scale, values = ground.domain.one, terms.values()
    if ground.modulus:
        terms = dict(zip(terms, map(int, values)))
    elif ground.domain.is_QQ:
        common, denominators = 1, [int(c.denominator) for c in values]
        for denominator in set(denominators):
            if (common := lcm(common, denominator)) >= kernel.MODULUS_LIMIT:
                raise TooLarge
        scale = ground.domain.dtype(1, common)
        terms = {m: int(c.numerator) * (common // q) for m, c, q in zip(terms, values, denominators)}
    if (record := kernel.canonical_record(nvars, terms, ground.modulus)) is None:
        raise TooLarge
    return scale, Packed.from_record(record)


def product(f: Packed, g: Packed) -> Packed:
    return _arithmetic(kernel.PRODUCT, f, g)


def quotient(f: Packed, g: Packed) -> Packed:
    """Raises InexactDivision if there is a remainder."""
    return _arithmetic(kernel.QUOTIENT, f, g)


def _arithmetic(operation: int, f: Packed, g: Packed) -> Packed:
    if (found := small.arithmetic(operation, f, g)) is None:
        raise TooLarge
    return found


def _solve(
    operation: int, f: bytes, g: bytes, modulus: int, terms: int, steps: tuple[int, int]
) -> tuple[int, kernel.Results]:
    allowed = min(steps[0] + steps[1] * terms, small.algebra_steps(terms))
    found = kernel.solve_for_several(operation, f, g, modulus, allowed)
    if found is None or any(multiplicity < 0 for _, multiplicity in found[1]):
        raise TooLarge
    return found


def _record(f: Packed) -> bytes:
    if len(f) > small.MOST_TERMS or not (record := f.record):
        raise TooLarge
    return record


def cofactors_of_records(f: bytes, g: bytes, terms: int, modulus: int = 0) -> list[bytes]:
    if terms > small.MOST_TERMS:
        raise TooLarge
    return [record for record, _ in _solve(kernel.COFACTORS, f, g, modulus, terms, _GCD_STEPS)[1]]


def factors_of_record(f: bytes, terms: int, modulus: int = 0) -> tuple[int, kernel.Results]:
    if terms > small.MOST_TERMS or current_options().names_method:
        raise TooLarge
    return _solve(kernel.FACTORS, f, b"", modulus, terms, _FACTORING_STEPS)


def cofactors(f: Packed, g: Packed) -> tuple[Packed, Packed, Packed]:
    common, first, second = cofactors_of_records(_record(f), _record(g), len(f) + len(g), f.modulus)
    return Packed.from_record(common), Packed.from_record(first), Packed.from_record(second)


def factor_list(f: Packed) -> tuple[int, Factors]:
    content, factors = factors_of_record(_record(f), len(f), f.modulus)
    return content, [(Packed.from_record(record), multiplicity) for record, multiplicity in factors]


def sqf_list(f: Packed) -> tuple[int, Factors]:
    """With one part for each multiplicity, in ascending order."""
    content, pieces = _solve(kernel.SQUAREFREE, _record(f), b"", f.modulus, len(f), _GCD_STEPS)
    parts: dict[int, Packed] = {}
    for record, multiplicity in pieces:
        part = Packed.from_record(record)
        parts[multiplicity] = parts[multiplicity] * part if multiplicity in parts else part
    return content, [(parts[multiplicity], multiplicity) for multiplicity in sorted(parts)]
