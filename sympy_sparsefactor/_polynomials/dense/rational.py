"""Recovering an integer vector from the residues of a multiple of it."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from math import gcd
from statistics import median_high
from typing import overload

from gmpy2 import invert

from ..._kernels import integers
from ..._kernels.lattice import centered_multiple
from ..._kernels.native import Array
from ..._shared.deferred import np
from .lattice import roughly_reduced
from .modular import centered

# k entries together determine a vector with up to (k - 1) / k of the bits of the modulus.
SAMPLE_SIZES = (2, 5, 12)
# Past this length of the modulus, the largest sample's lattice costs more than the primes that it could save.
MOST_BITS_FOR_LARGEST_SAMPLE = 1024
# A vector is convincing if chance would give one as small with probability about 2^-this.
EVIDENCE_BITS = 16
# The same for a step on the way, where a mistake only costs time.
HINT_BITS = 6
# The same for each entry, where the scale was not searched for.
LEAD_EVIDENCE_BITS = 12


@overload
def integer_multiple(residues: Array, modulus: int, lead: int = ...) -> Array | None: ...
@overload
def integer_multiple(residues: list[int], modulus: int, lead: int = ...) -> list[int] | None: ...
def integer_multiple(residues: Array | list[int], modulus: int, lead: int = 0) -> Array | list[int] | None:
    """The small primitive vector c with residues = c / d, or None if there is no convincing one.

    One residue is 1, so d is an entry of c; it comes out positive. An array holds residues in [0, modulus): as
    words for a modulus below 2^62, or else as rows of limbs. The answer is likely, not certain. A known positive
    multiple of d, `lead`, may save the search, and then a multiple of c may come out.

    >>> integer_multiple([1, -5 * pow(3, -1, 2**61 - 1), 7 * pow(3, -1, 2**61 - 1)], 2**61 - 1)
    [3, -5, 7]
    """
    modulus = int(modulus)
    if isinstance(residues, np.ndarray):
        residues = np.ascontiguousarray(residues)
    # Most scales fail on a few entries, and long residues are slow to scale.
    has_words = isinstance(residues, np.ndarray) and residues.ndim == 1
    screen = residues[:1] if has_words else _listed(residues[:: len(residues) // 32 + 1])
    if 0 < lead < modulus >> 2 and abs(_multiple(screen, lead, modulus)[1]) < modulus >> 3:
        vector, largest = _multiple(residues, lead, modulus)
        if max(abs(largest), lead) < modulus >> LEAD_EVIDENCE_BITS or _convincing(vector, abs(largest), lead, modulus):
            return vector
    for size in SAMPLE_SIZES if modulus.bit_length() <= MOST_BITS_FOR_LARGEST_SAMPLE else SAMPLE_SIZES[:-1]:
        if lead and (lead.bit_length() + 3) * size < modulus.bit_length():
            continue  # this sample needs more spare bits than `lead` does
        sample = _sample(residues, size, modulus)
        scale = _sample_scale(sample, modulus)
        while scale and gcd(scale, modulus) == 1:
            scale = abs(centered(scale, modulus))
            _, largest = _multiple(screen, scale, modulus)
            if abs(largest) < modulus >> 2:
                vector, largest = _multiple(residues, scale, modulus)
                if _convincing(vector, abs(largest), scale, modulus):
                    return vector
            # The sample's entries may share a factor, which the others now have as their denominator.
            missing = _denominator(largest, modulus)
            if missing <= 1 or missing * max(abs(centered(scale * r, modulus)) for r in sample) > modulus >> 2:
                break
            scale *= missing
        if len(residues) <= size:
            break
    return None


def _listed(vector: Array | list[int]) -> list[int]:
    """Residues in any of the forms that `integer_multiple` takes, as a list."""
    if not isinstance(vector, np.ndarray):
        return vector
    return vector.tolist() if vector.ndim == 1 else integers.to_integers(vector)


def _sample(residues: Array | list[int], size: int, modulus: int) -> list[int]:
    """Up to `size` nonzero residues that differ even up to sign, a unit first.

    They come from all over the vector, whose ends are often of untypical size.
    """
    step = max(1, len(residues) // (4 * size))
    values = [int(r % modulus) for r in _listed(residues[step // 2 :: step])]
    distinct = list({min(r, modulus - r): None for r in values if r})
    if len(distinct) < size:
        if isinstance(residues, np.ndarray):
            values = sorted(set(_listed(residues)))[: 2 * size + 1]
        else:
            values = [int(r % modulus) for r in residues]
        distinct = list({min(r, modulus - r): None for r in values if r})
    step = max(1, len(distinct) // size)
    sample = distinct[step // 2 :: step][:size]
    return sample if gcd(sample[0], modulus) == 1 else [1, *sample]


def _sample_scale(sample: list[int], modulus: int) -> int:
    """A multiplier that makes the sample unusually small, or 0."""
    unit = int(invert(sample[0], modulus))
    if len(sample) <= 2:
        return unit * _denominator(sample[-1] * unit, modulus)
    count = len(sample)
    rows = [[modulus * (i == j) for j in range(count)] for i in range(1, count)]
    rows.append([centered(r * unit, modulus) for r in sample])
    shortest = min(roughly_reduced(rows), key=lambda row: max(map(abs, row)))
    return unit * shortest[0] if (2 * max(map(abs, shortest))) ** count << HINT_BITS < modulus ** (count - 1) else 0


def _denominator(residue: int, modulus: int) -> int:
    """The likely denominator of a residue, or 0: that before the largest quotient in Euclid's algorithm (Monagan)."""
    a, b, previous, current = modulus, residue % modulus, 0, 1
    best, largest = 0, 1 << HINT_BITS
    while b and a > largest:
        q = a // b
        if q > largest:
            best, largest = current, q
        a, b, previous, current = b, a - q * b, current, previous + q * current
    return best


def _multiple(residues: Array | list[int], scale: int, modulus: int) -> tuple[Array | list[int], int]:
    if isinstance(residues, np.ndarray):
        return (centered_multiple if residues.ndim == 1 else integers.centered_multiple)(residues, scale, modulus)
    half = modulus // 2
    vector = [int((r * scale + half) % modulus - half) for r in residues]
    return vector, max(vector, key=abs)


def _convincing(vector: Array | list[int], height: int, scale: int, modulus: int) -> bool:
    if height * height << EVIDENCE_BITS < modulus:
        return True
    margin = (modulus // (2 * height)).bit_length() - 1
    if margin < 2:
        return False
    sizes = list({height, scale, *map(abs, _listed(vector[:: len(vector) // 256 + 1]))} - {0})

    def evidence(sizes: Iterable[int]) -> int:
        return sum(modulus.bit_length() - 1 - size.bit_length() for size in sizes)

    # Each size is evidence, less the freedom in the scale. The largest ones must also convince by themselves,
    # or they may be the few entries of a small vector that outgrew the modulus.
    if min(evidence(sizes) - modulus.bit_length(), margin * sum(size > height >> 6 for size in sizes)) < EVIDENCE_BITS:
        return False
    # Some multiple of such a vector always hides those few, so a factor that most entries share counts against it.
    shared = median_high(gcd(*sizes[start : start + 5]) for start in range(0, max(1, len(sizes) - 4), 5))
    if shared >> HINT_BITS == 0:
        return True
    others = set(islice((abs(c) for c in _listed(vector) if c % shared), 256))
    return evidence(others) - shared.bit_length() >= EVIDENCE_BITS
