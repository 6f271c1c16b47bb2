"""Short polynomials with long coefficients: the small path modulo many primes, and Chinese remainders (Brown 1971).

With primes of 62 bits, images that disagree are so rare that they simply leave the problem to the general path.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count, islice
from math import prod
from typing import TypeVar

from gmpy2 import gcd, mpz

from .._allowance import expect
from .._costs import estimates
from .._dense.remainders import Residues, chinese_remainders, reconstruct
from .._kernels.primes import long_prime
from .._packed import small
from .._packed.poly import Packed

Result = TypeVar("Result")

# Residues that are this many bits shorter than the modulus are likely to be the integers themselves.
_SPARE_BITS = 10
# So many tries at reading off divisors cost about as much as one more prime.
_MOST_LOOKUPS = 1500
# GMP divides by many primes at once far sooner than by each. A batch has this fraction of the primes before it.
_BATCHES_PER_DOUBLING = 12


def _batch_sizes() -> Iterator[int]:
    done = 0
    while True:
        yield (size := done // _BATCHES_PER_DOUBLING + 1)
        done += size


def long_coefficients_of(f: Packed) -> list[int]:
    """As GMP's integers."""
    return list(map(mpz, f.coefficients()))


def images_of(polys: Sequence[Packed], coefficients: list[list[int]]) -> Iterator[list[Packed]]:
    """The polynomials, whose coefficients these are, modulo one prime after another that divides none of them."""
    primes = map(long_prime, count())
    for size in _batch_sizes():
        batch = list(islice(primes, size))
        modulus = mpz(prod(batch))
        shortened = [[c % modulus for c in values] for values in coefficients] if size > 1 else coefficients
        for p in batch:
            residues = [[c % p for c in values] for values in shortened]
            if all(map(all, residues)):
                yield [small.with_residues(f, values, p) for f, values in zip(polys, residues)]


def read_off(images: Sequence[Packed], coefficients: list[int]) -> list[Packed | None]:
    """For each monic image, a primitive polynomial that has it, if a multiple of that is among these coefficients.

    A sparse product has a divisor's coefficients, times a constant, wherever none of those products of terms collide.
    So one prime is enough at any height. The method is our own.
    """
    p = images[0].modulus
    by_residue = {int(c % p): c for c in coefficients}

    def find(image: Packed) -> Packed | None:
        ratios = small.residues_of(image)
        for lead in islice(by_residue, _MOST_LOOKUPS // len(images)):
            if lead * ratios[-1] % p in by_residue and all(lead * ratio % p in by_residue for ratio in ratios):
                return primitive_with(image, [by_residue[lead * ratio % p] for ratio in ratios])
        return None

    return list(map(find, images))


def primitive_with(image: Packed, values: list[int]) -> Packed:
    """The primitive part of the polynomial with the monomials of `image` and these coefficients."""
    content = gcd(*values) if values[0] > 0 else -gcd(*values)
    return image.with_coefficients([int(c // content) for c in values])


def lifted(
    first: list[Packed],
    further: Iterator[list[Packed]],
    scale: int,
    height_bits: int,
    accept: Callable[[list[Packed]], Result | None],
) -> Result | None:
    """What `accept` makes of the primitive polynomials over ZZ that have these monic images, prime after prime.

    `scale` is a multiple of their leading coefficients, and `height_bits` about the most that they then need. None if
    the images end or change their monomials, or if nothing is accepted by then.
    """
    expect(estimates.small_images(height_bits, sum(map(len, first))))
    long_scale, monomials = mpz(scale), list(map(small.monomials_of, first))

    def residues() -> Iterator[Residues]:
        for images in chain([first], further):
            if list(map(small.monomials_of, images)) != monomials:
                return
            yield list(map(small.residues_of, images)), images[0].modulus

    def batches(each: Iterator[Residues]) -> Iterator[Residues]:
        for size in _batch_sizes():
            if not (combined := deque(chinese_remainders(islice(each, size)), maxlen=1)):
                return
            vectors, modulus = combined[0][0], mpz(combined[0][1])
            unit = long_scale % modulus
            yield [[c * unit % modulus for c in vector] for vector in vectors], modulus

    def attempt(vectors: list[list[int]], modulus: int) -> Result | None:
        half, limit = modulus >> 1, modulus >> _SPARE_BITS
        integers = [[c - modulus if c > half else c for c in vector] for vector in vectors]
        if not all(0 < abs(c) < limit for vector in integers for c in vector):
            return None
        return accept(list(map(primitive_with, first, integers)))

    approximations = chinese_remainders(batches(residues()))
    return reconstruct(approximations, attempt, scale.bit_length(), height_bits * 5 // 4 + 128, growth=1)
