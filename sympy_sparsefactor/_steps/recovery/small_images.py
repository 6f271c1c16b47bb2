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

from ..._kernels.field import Field, prime_field
from ..._kernels.primes import long_prime
from ..._polynomials.dense.rational import integer_multiple
from ..._polynomials.dense.remainders import Residues, chinese_remainders, reconstruct
from ..._polynomials.packed import small
from ..._polynomials.packed.poly import Packed
from ..._shared.allowance import expect
from ..costs import estimates

Result = TypeVar("Result")

# Residues that are this many bits shorter than the modulus are likely to be the integers themselves.
_SPARE_BITS = 10
# So many tries at reading off divisors cost about as much as one more prime.
_MOST_LOOKUPS = 1500
# For fewer terms than this, further primes cost less than a search for short coefficients.
_MOST_TERMS_WITHOUT_SEARCH = 100
# GMP combines many primes at once far sooner than one by one. A batch has this fraction of the primes before it.
_BATCHES_PER_DOUBLING = 12
# One division by the product of this many primes repays converting the coefficients.
_LEAST_SHORTENING_PRIMES = 32


def _batch_sizes() -> Iterator[int]:
    done = 0
    while True:
        yield (size := done // _BATCHES_PER_DOUBLING + 1)
        done += size


def images_of(polys: Sequence[Packed]) -> Iterator[list[Packed]]:
    """Yield the polynomials modulo one prime after another that divides none of their coefficients."""
    primes = map(long_prime, count())
    for size in _batch_sizes():
        batch = list(islice(primes, size))
        vectors = [_shortened(f, batch).limbs for f in polys]
        for p in batch:
            field = (prime_field if p == long_prime(0) else Field)(p).scalar
            residues = list(map(field.residues, vectors))
            if all(values.all() for values in residues):
                yield [Packed(f.nvars, f.bits, f.exponent_words, v[:, None], p) for f, v in zip(polys, residues)]


def _shortened(f: Packed, primes: list[int]) -> Packed:
    """Return a polynomial with the same terms and the same residues modulo some primes, which is quicker to reduce."""
    if not _LEAST_SHORTENING_PRIMES <= len(primes) < f.limbs.shape[1] // 2:
        return f
    modulus = prod(map(mpz, primes))
    return f.with_coefficients([int(c % modulus or modulus) for c in f.coefficients()])


def evident_lifts(images: Sequence[Packed], polys: Sequence[Packed]) -> list[Packed | None]:
    """For each monic image of a divisor of the `polys`, return its primitive lift, if one prime shows that.

    It does if the divisor's coefficients are short. And a sparse product has those coefficients, times a constant,
    wherever no products of terms collide, so that they can be read off at any height. That method is our own.
    """
    p, field = images[0].modulus, prime_field(images[0].modulus).scalar
    is_short = sum(map(len, polys)) <= _MOST_LOOKUPS
    places = {c: (f, i) for f in polys if is_short for i, c in enumerate(field.residues(f.limbs).tolist())}

    def lift(image: Packed) -> Packed | None:
        ratios = small.residues_of(image)
        for lead in islice(places, _MOST_LOOKUPS // len(images)):
            if lead * ratios[-1] % p in places and all(lead * ratio % p in places for ratio in ratios):
                return primitive_with(image, [f.coefficient(i) for f, i in (places[lead * r % p] for r in ratios)])
        values = integer_multiple(ratios, p) if len(places) > _MOST_TERMS_WITHOUT_SEARCH or not is_short else None
        return (values and primitive_with(image, values)) or None

    return list(map(lift, images))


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
