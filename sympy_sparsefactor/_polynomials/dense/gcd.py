"""Greatest common divisors and square-free decomposition in ZZ[x]."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from gmpy2 import gcd

from ..._kernels import polynomials
from ..._kernels.field import prime_field
from ..._kernels.primes import PRIME_BITS, prime_below
from .arithmetic import Dense, derivative, from_integer, height_bits, primitive, quotient, subtract, to_integer, trimmed
from .modular import centered
from .remainders import Residues, chinese_remainders, reconstruct

# From this size of the packed operands on, a modular image costs less than their integer gcd.
IMAGE_FIRST_BITS = 20_000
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
    repeated, rest, derived = cofactors(a[zeros:], derivative(a[zeros:]))
    if len(repeated) == 1 and not zeros:
        return content, [(rest, 1)]
    multiplicity = 1
    while len(rest) > 1:
        slope = derivative(rest)
        # Where one multiplicity is left, `derived` is the derivative times its excess over the present one, plus 1.
        ratio = derived[-1] // slope[-1]
        if derived == [ratio * c for c in slope]:
            parts[multiplicity + ratio - 1] = rest
            break
        part, rest, derived = cofactors(rest, subtract(derived, slope))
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
    bits = max(height_bits(a), height_bits(b)) + length.bit_length() + 6
    if length == 1 or (IMAGE_FIRST_BITS < length * bits < bits**3 and _coprime_image(a, b)):
        return [1], a, b
    while max(len(a), len(b)) * bits <= MOST_HEURISTIC_BITS:
        of_a, of_b = to_integer(a, bits), to_integer(b, bits)
        of_both = gcd(of_a, of_b)
        content, common = primitive(from_integer(of_both, bits))
        if len(common) == 1:
            return common, a, b
        # The divisions are exact as integers. With no carry in the product, they are so as polynomials.
        of_common, most_bits = of_both // content, bits - height_bits(common) - len(common).bit_length() - 1
        rest_a, rest_b = from_integer(of_a // of_common, bits), from_integer(of_b // of_common, bits)
        if max(height_bits(rest_a), height_bits(rest_b)) <= most_bits:
            return common, rest_a, rest_b
        if (long_a := quotient(a, common)) and (long_b := quotient(b, common)):
            return common, long_a, long_b
        bits *= 2
    return _modular_cofactors(a, b)


def _modular_cofactors(a: Dense, b: Dense) -> tuple[Dense, Dense, Dense]:
    """Brown's algorithm. No image's gcd is too short, so a common divisor as long as one of them is the greatest."""

    def attempt(vectors: list[Dense], modulus: int) -> tuple[Dense, Dense, Dense] | None:
        candidate = [int(centered(c, modulus)) for c in vectors[0]]
        if height_bits(candidate) + _SETTLED_BITS < modulus.bit_length():
            _, common = primitive(candidate)
            if (rest_a := quotient(a, common)) and (rest_b := quotient(b, common)):
                return common, rest_a, rest_b
        return None

    # A shorter image shows that all the earlier primes were unlucky.
    for length, images in groupby(_shortest_images(a, b), lambda image: len(image[0][0])):
        if length == 1:
            break
        if found := reconstruct(chinese_remainders(images), attempt, growth=1.25):
            return found
    return [1], a, b


def _shortest_images(a: Dense, b: Dense) -> Iterator[Residues]:
    """The gcds modulo one prime after another, scaled alike, but for those that are longer than an earlier one."""
    lead, p, length = gcd(a[-1], b[-1]), 1 << PRIME_BITS, len(a)
    while True:
        p = prime_below(p)
        if a[-1] % p and b[-1] % p:
            field = prime_field(p)
            found = polynomials.gcd(field, field.elements(a), field.elements(b))
            if len(found) <= length:
                length = len(found)
                yield [field.integers(field.scalar.multiply(found, field.elements([lead])))], p


def _coprime_image(a: Dense, b: Dense) -> bool:
    p = prime_below(1 << PRIME_BITS)
    field = prime_field(p)
    return bool(a[-1] % p and b[-1] % p) and len(polynomials.gcd(field, field.elements(a), field.elements(b))) == 1
