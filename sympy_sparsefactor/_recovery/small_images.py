"""Short polynomials with long coefficients: the small path modulo many primes, and Chinese remainders (Brown 1971).

With primes of 62 bits, images that disagree are so rare that they simply leave the problem to the general path.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import chain, count
from typing import TypeVar

from gmpy2 import mpz

from .._allowance import expect
from .._costs import estimates
from .._dense.remainders import Residues, chinese_remainders, reconstruct
from .._kernels.primes import long_prime
from .._packed import small
from .._packed.poly import Packed

Result = TypeVar("Result")

# Residues that are this many bits shorter than the modulus are likely to be the integers themselves.
_SPARE_BITS = 10


def images_of(polys: Sequence[Packed]) -> Iterator[list[Packed]]:
    """The polynomials modulo one prime after another, but for those that divide a coefficient."""
    coefficients = [list(map(mpz, f.coefficients())) for f in polys]
    for p in map(long_prime, count()):
        residues = [[c % p for c in values] for values in coefficients]
        if all(map(all, residues)):
            yield [small.with_residues(f, values, p) for f, values in zip(polys, residues)]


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
            p = images[0].modulus
            unit = int(long_scale % p)
            yield [[c * unit % p for c in small.residues_of(image)] for image in images], p

    def attempt(vectors: list[list[int]], modulus: int) -> Result | None:
        half, limit = modulus >> 1, modulus >> _SPARE_BITS
        integers = [[c - modulus if c > half else c for c in vector] for vector in vectors]
        if not all(0 < abs(c) < limit for vector in integers for c in vector):
            return None
        return accept([image.with_coefficients(values).primitive()[1] for image, values in zip(first, integers)])

    return reconstruct(chinese_remainders(residues()), attempt, scale.bit_length(), height_bits * 5 // 4 + 128)
