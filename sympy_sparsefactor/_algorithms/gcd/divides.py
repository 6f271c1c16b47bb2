"""Whether one polynomial divides another, without building a quotient that dwarfs both."""

from __future__ import annotations

from math import ceil, log2
from random import Random

from ..._kernels import primes
from ..._kernels.extension_fields import extension_field
from ..._kernels.field import prime_field
from ..._kernels.native import Array
from ..._polynomials.dense.arithmetic import quotient, trimmed
from ..._polynomials.dense.cyclotomic import cyclotomic, cyclotomic_indices
from ..._polynomials.packed.divisibility import leaves_remainder, sparse_remainder
from ..._polynomials.packed.division import LongQuotient, exact_quotient
from ..._polynomials.packed.poly import Packed
from ..._shared.errors import InexactDivision
from ..._shared.limits import SECURITY_BITS
from ..._shared.options import current_options
from ..._shared.phases import phase
from ..._steps.reductions import exponent_lattice
from ..._steps.reductions.lines import parts_along
from ..._steps.reductions.on_line import to_dense

# A remainder by a dense polynomial costs the square of its degree, for each bit of each exponent of the dividend.
MOST_DIVISOR_DEGREE = 10_000
_LARGEST_EXTENSION = 2**48


@phase("divide")
def divides(g: Packed, f: Packed, rng: Random) -> bool:
    """Whether `g`, primitive and without monomial content, divides `f`.

    Wrongly so with probability under 2^-80, or never with `proof`.
    """
    try:
        exact_quotient(f, g, only_short=g.extents.high.max() <= MOST_DIVISOR_DEGREE)
    except InexactDivision:
        return False
    except LongQuotient:
        return _divides_with_long_quotient(g, f, rng)
    return True


def _divides_with_long_quotient(g: Packed, f: Packed, rng: Random) -> bool:
    direction = exponent_lattice.direction(g)
    verdict = None if direction is None else _divides_on_line(g, f, direction)
    if verdict is None and not current_options().proof:
        verdict = _divides_at_random_points(g, f, rng)
    if verdict is not None:
        return verdict
    try:
        exact_quotient(f, g)
    except InexactDivision:
        return False
    return True


def _divides_on_line(g: Packed, f: Packed, direction: Array) -> bool | None:
    """The exact verdict modulo p, and over ZZ if all roots of `g` are roots of unity; else None."""
    dense = to_dense(g, direction)
    if f.modulus:
        return not any(any(remainder_modulo(f.modulus, part, dense)) for part in parts_along(f, direction))
    indices = cyclotomic_indices(dense if dense[-1] > 0 else [-c for c in dense])
    if indices is None:
        return None
    return all(_vanishes(part, *root) for part in parts_along(f, direction) for root in indices)


def remainder_modulo(p: int, f: Packed, dense: list[int]) -> list[int]:
    """The coefficients of a univariate `f` modulo p and a dense polynomial that keeps its degree modulo p."""
    field = prime_field(p)
    terms = field.elements(f.coefficients()), f.exponents_of(0).tolist()
    return field.integers(sparse_remainder(field, *terms, field.elements(dense)))


def _vanishes(f: Packed, index: int, multiplicity: int) -> bool:
    """Whether a univariate `f` vanishes so many times at the roots of unity of order `index`."""
    terms = list(zip(f.exponents_of(0).tolist(), f.coefficients()))
    for order in range(multiplicity):
        # (x d/dx)^order f, modulo x^index - 1
        folded = [0] * index
        for exponent, coefficient in terms:
            folded[exponent % index] += coefficient * exponent**order
        if any(folded) and not quotient(trimmed(folded), cyclotomic(index)):
            return False
    return True


def _divides_at_random_points(g: Packed, f: Packed, rng: Random) -> bool | None:
    """The verdict of images in each variable of `g`, or None if the degrees are too high for the fields.

    If `g` does not divide `f`, their pseudo-remainder in some variable is not zero. It then has few roots (Schwartz and
    Zippel), and few large prime divisors.
    """
    steps = int(f.extents.high.max()) + 1
    degree = int(f.extents.high.sum()) + (steps + 1) * int(g.extents.high.sum())
    if f.modulus:
        extension = extension_field(f.modulus, min(max(degree << 10, 2**30), _LARGEST_EXTENSION))
        miss = degree / min(extension.order, degree << SECURITY_BITS)
    else:
        height = f.height_bits + len(f).bit_length() + (steps + 1) * (g.height_bits + len(g).bit_length() + 1)
        miss = primes.chance_of_vanishing(degree, height)
    if miss > 1 / 4:
        return None
    for variable in g.extents.high.nonzero()[0].tolist():
        # A point at which `g` loses degree counts as a miss: the bounds allow for its leading coefficient.
        for _ in range(ceil(SECURITY_BITS / -log2(miss))):
            if leaves_remainder(extension if f.modulus else primes.checking_field(rng), f, g, variable, rng):
                return False
    return True
