"""Greatest common divisors and square-free decomposition in ZZ[x]."""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import gcd

from .._kernels import polynomials
from .._kernels.field import prime_field
from .._kernels.primes import PRIME_BITS, prime_below
from .arithmetic import Dense, derivative, from_integer, height_bits, primitive, quotient, subtract, to_integer, trimmed
from .remainders import Remainders

# From this size of the packed operands on, a modular image costs less than their integer gcd.
IMAGE_FIRST_BITS = 8000
# GMP's gcd cannot be interrupted, so it gets no longer operands than this.
MOST_HEURISTIC_BITS = 1 << 20
# Chinese remainders that fall this far short of their modulus are worth a trial division.
_SETTLED_BITS = 16


def cofactors(a: Sequence[int], b: Sequence[int]) -> tuple[Dense, Dense, Dense]:
    """(h, a / h, b / h) for the gcd h, which has a positive leading coefficient and includes the integer content."""
    a, b = trimmed(a), trimmed(b)
    if not a or not b:
        sign = -1 if (a or b or [0])[-1] < 0 else 1
        return _scaled(a or b, sign), [sign] if a else [], [sign] if b else []
    (content_a, a), (content_b, b) = primitive(a), primitive(b)
    content = gcd(content_a, content_b)
    common, a, b = _primitive_cofactors(a, b)
    return _scaled(common, content), _scaled(a, content_a // content), _scaled(b, content_b // content)


def sqf_list(a: Sequence[int]) -> tuple[int, list[tuple[Dense, int]]]:
    """The signed content and the primitive square-free parts, by ascending multiplicity (Yun's algorithm)."""
    a = trimmed(a)
    if len(a) <= 1:
        return int(a[0]) if a else 0, []
    content, a = primitive(a)
    zeros = next(i for i, c in enumerate(a) if c)
    parts: dict[int, Dense] = {}
    repeated, rest, slope = cofactors(a[zeros:], derivative(a[zeros:]))
    if len(repeated) == 1 and not zeros:
        return content, [(rest, 1)]
    multiplicity = 1
    while len(rest) > 1:
        part, rest, slope = cofactors(rest, subtract(slope, derivative(rest)))
        if len(part) > 1:
            parts[multiplicity] = part
        multiplicity += 1
    if zeros:
        parts[zeros] = [0, *parts.get(zeros, [1])]
    return content, [(parts[k], k) for k in sorted(parts)]


def _scaled(a: Dense, k: int) -> Dense:
    return list(map(int, a)) if k == 1 else [int(c * k) for c in a]


def _primitive_cofactors(a: Dense, b: Dense) -> tuple[Dense, Dense, Dense]:
    """Char, Geddes and Gonnet's GCDHEU.

    At a point above twice the height, a candidate that divides both is the gcd. The spurious factor of the integer
    gcd divides the cofactors' resultant, so some point is large enough.
    """
    length = min(len(a), len(b))
    bits = max(height_bits(a), height_bits(b)) + 8
    if length == 1 or (IMAGE_FIRST_BITS < length * bits < bits**3 and _coprime_image(a, b)):
        return [1], a, b
    while max(len(a), len(b)) * bits <= MOST_HEURISTIC_BITS:
        _, common = primitive(from_integer(gcd(to_integer(a, bits), to_integer(b, bits)), bits))
        if len(common) == 1:
            return common, a, b
        if (rest_a := quotient(a, common)) and (rest_b := quotient(b, common)):
            return common, rest_a, rest_b
        bits *= 2
    return _modular_cofactors(a, b)


def _modular_cofactors(a: Dense, b: Dense) -> tuple[Dense, Dense, Dense]:
    """Brown's algorithm. No image's gcd is too short, so a common divisor as long as one of them is the greatest."""
    lead, p = gcd(a[-1], b[-1]), 1 << PRIME_BITS
    length, count, next_try = len(a) + 1, 0, 1
    while True:
        p = prime_below(p)
        if not (a[-1] % p and b[-1] % p):
            continue
        field = prime_field(p)
        found = polynomials.gcd(field, field.elements(a), field.elements(b))
        if len(found) == 1:
            return [1], a, b
        if len(found) < length:
            length, residues, count, next_try = len(found), Remainders(len(found)), 0, 1
        if len(found) > length:
            continue
        residues.include(field.integers(field.scalar.multiply(found, field.elements([lead]))), p)
        count += 1
        if count == next_try:
            next_try += count // 4 + 1
            candidate = residues.balanced()
            if height_bits(candidate) + _SETTLED_BITS < residues.modulus.bit_length():
                _, common = primitive(candidate)
                if (rest_a := quotient(a, common)) and (rest_b := quotient(b, common)):
                    return common, rest_a, rest_b


def _coprime_image(a: Dense, b: Dense) -> bool:
    p = prime_below(1 << PRIME_BITS)
    field = prime_field(p)
    return bool(a[-1] % p and b[-1] % p) and len(polynomials.gcd(field, field.elements(a), field.elements(b))) == 1
