"""The small path on packed polynomials.

Each function gives None for a problem that is one for the general path, once it has asked whether that is allowed.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ..._kernels import small
from ..._shared.allowance import current_allowance, expect
from ..._shared.options import current_options
from .terms import PackedTerms, Poly

# Past this many terms in all, converting them to try would be a noticeable part of the general path's time.
MOST_TERMS = 30_000
_MOST_ARITHMETIC_TERMS = _MOST_TERMS_FOR_CRITERIA = 1000
# Longer gcds in ZZ[x] repay the general path's vector kernels.
_MOST_LONG_GCD_TERMS = 800

# The steps allowed, each about a nanosecond, follow what the general path takes at least: so many for a call, and so
# many for each term. Gcds and factors get twice that, but a hard one is mostly given up early, at a stage that would
# take over half of them.
# `python -m benchmarks.handover` shows the times on both sides.
_ARITHMETIC_STEPS, _ARITHMETIC_STEPS_PER_TERM = 60_000, 40
_ALGEBRA_STEPS, _ALGEBRA_STEPS_PER_TERM = 8_000_000, 800
_UNIVARIATE_FACTORING_STEPS = 1_000_000
# From here on the general path's vector kernels make further terms nearly free.
_MOST_PRICED_TERMS = 12_000
_LONG_GCD_STEPS, _LONG_GCD_STEPS_PER_TERM = 150_000, 2000
# The general path's quickest kernels need primes of its own choice.
_MODULAR_SLOWNESS = 3

_MONOMIAL_BITS = 128
# Beyond this, a derivative or a trial division may outgrow the small path's 61 bits.
_MOST_ROOMY_BITS = 45
_SEED_MASK = 2**64 - 1


def arithmetic(operation: int, f: Poly, g: Poly) -> Poly | None:
    """A sum, difference, product or quotient. Operands in different rings are left to the general path's error."""
    terms = f.length + g.length
    is_short = terms <= _MOST_ARITHMETIC_TERMS and terms <= MOST_TERMS
    if is_short and (first := f.kept_record or f.record) and (second := g.kept_record or g.record):
        steps = _ARITHMETIC_STEPS + _ARITHMETIC_STEPS_PER_TERM * terms
        if found := small.solve(operation, first, second, f.modulus, steps):
            return f.from_record(found)
    expect()
    return None


def gcd(f: Poly, g: Poly, share: float = 1) -> Poly | None:
    """Return the gcd of two polynomials, or None if it takes the small path more than `share` of its usual steps."""
    if found := _solved(small.GCD, f, g, f.modulus, share):
        return f.from_record(found)
    terms = f.length + g.length
    if not f.nvars == g.nvars == 1 or f.modulus or g.modulus or terms > min(_MOST_LONG_GCD_TERMS, MOST_TERMS):
        return None
    steps = _LONG_GCD_STEPS + _LONG_GCD_STEPS_PER_TERM * terms
    record = small.long_gcd(*f.long_record(), *g.long_record(), steps) if f.length and g.length else None
    return f.from_long_record(record) if record else None


def cofactors(f: Poly, g: Poly) -> tuple[Poly, Poly, Poly] | None:
    if not (found := _solved(small.COFACTORS, f, g, f.modulus)):
        return None
    (common, _), (first, _), (second, _) = small.listed(found, 0, f.from_record)[1]
    return common, first, second


def _solved(
    operation: int, f: PackedTerms, g: PackedTerms | None, priced_modulus: int, share: float = 1
) -> bytes | None:
    """Run a gcd of two operands, or a factorization of one, for the steps that it may take with that modulus.

    A fixed seed is safe, since every answer is checked exactly, and bad luck ends in the general path.
    """
    terms = f.length if g is None else f.length + g.length
    if (
        terms <= MOST_TERMS
        and (first := f.kept_record or f.record)
        and (second := first if g is None else g.kept_record or g.record)
    ):
        steps = share * algebra_steps(terms, priced_modulus, operation if f.nvars == 1 else None)
        seed = (current_options().seed or 0) & _SEED_MASK
        if (allowance := current_allowance()) and (first_steps := allowance.glance(terms)) < steps:
            if found := small.solve(operation, first, second, f.modulus, first_steps, seed):
                return found
            expect()
        if found := small.solve(operation, first, second, f.modulus, steps, seed):
            return found
    expect()
    return None


def pieces(
    operation: int, f: Poly, is_image: bool = False
) -> tuple[int, list[tuple[Poly, int]], list[tuple[Poly, int]]] | None:
    """Return the content, the finished factors or square-free parts, and the pieces left to the general path.

    An image of an integer polynomial gets the steps that the polynomial would.
    """
    if not (data := _solved(operation, f, None, 0 if is_image else f.modulus)):
        return None
    if (found := small.listed(data, f.modulus, f.from_record))[2]:
        expect()
    return found


def by_multiplicity(coprime: Iterable[tuple[Poly, int]]) -> list[tuple[Poly, int]]:
    """Multiply together the square-free parts of each multiplicity, and list them in ascending order."""
    parts: dict[int, Any] = {}
    for part, k in coprime:
        parts[k] = parts[k] * part if k in parts else part
    return [(parts[k], k) for k in sorted(parts)]


def is_evidently_irreducible(f: PackedTerms, steps: float = 0) -> bool:
    """Tell whether the exponents alone show a polynomial without monomial content irreducible, constants aside.

    With `steps` to spend, shadows of its Newton polytope are tried too.
    """
    if not 2 <= f.length <= _MOST_TERMS_FOR_CRITERIA:
        return False
    return small.is_evidently_irreducible(f.view, f.extents.high.nonzero()[0].tolist(), f.modulus, steps)


def is_out_of_reach(f: PackedTerms) -> bool:
    """Whether the modulus, the coefficients or the monomials are evidently too long for the small path."""
    bits = sum([degree.bit_length() + 1 for degree in f.degrees() if degree])
    return (f.modulus >= small.MODULUS_LIMIT if f.modulus else f.height_bits > 63) or bits > _MONOMIAL_BITS


def has_long_coefficients(*polys: PackedTerms) -> bool:
    """Tell whether the terms are few enough for the small path, but the integers may have left it too little room."""
    is_short = not polys[0].modulus and sum(map(len, polys)) <= MOST_TERMS
    return is_short and max([f.height_bits for f in polys]) > _MOST_ROOMY_BITS


@lru_cache(maxsize=1024)
def algebra_steps(terms: int, modulus: int = 0, in_one_variable: int | None = None) -> int:
    """Return the steps that the small path may spend on a gcd or a factorization of this many terms.

    `in_one_variable` is the operation, if the problem has one variable. A gcd then gets more steps, since the general
    path's is quadratic too. Factoring over the integers gets fewer, since the general path does it in few calls.
    """
    per_term = _ALGEBRA_STEPS_PER_TERM + (terms if in_one_variable in (small.GCD, small.COFACTORS) else 0)
    base = _UNIVARIATE_FACTORING_STEPS if in_one_variable == small.FACTORS and not modulus else _ALGEBRA_STEPS
    return (base + per_term * min(terms, _MOST_PRICED_TERMS)) * (_MODULAR_SLOWNESS if modulus else 1)


def residues_of(f: PackedTerms) -> list[int]:
    """The coefficients of a nonzero result of the small path."""
    return small.coefficients_of(f.record, f.length)


def monomials_of(f: PackedTerms) -> bytes:
    """Equal for two such results just if they have the same monomials, whatever their moduli."""
    return bytes([f.bits]) + f.record[small.HEADER.size : -8 * f.length]
