"""What the exponents alone give away: monomial content, common strides and p-th powers."""

from __future__ import annotations

from collections.abc import Sequence

from ..._kernels.native import Array
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.deferred import np
from ..._shared.phases import phase

# From this degree on, an image costs more than a look for shortcuts.
HIGH_DEGREE = 256


@phase("degrees")
def strip_monomial(f: Packed) -> tuple[Packed, Array]:
    """`f` over the greatest monomial that divides it, and that monomial's exponents."""
    low = f.extents.low
    return f.shifted(-low), low


def monomial_factors(f: Packed, powers: Array) -> Factors:
    """The variables of a monomial, as polynomials like `f`, with their exponents."""
    return [(Packed.variable(f.nvars, v, f.modulus), k) for v, k in enumerate(powers.tolist()) if k]


class Deflation:
    """Replaces x^k by x, for the greatest k that divides every exponent of x and is coprime to a given prime."""

    def __init__(self, polys: Sequence[Packed], coprime_to: int = 0) -> None:
        strides = [np.gcd.reduce([np.gcd.reduce(f.exponents_of(v)) for f in polys]) for v in range(polys[0].nvars)]
        self._strides = np.maximum(strides, 1)
        while 0 < coprime_to <= self._strides.max() and (divisible := self._strides % coprime_to == 0).any():
            self._strides[divisible] //= coprime_to
        self.gains = bool((self._strides > 1).any())

    def deflate(self, f: Packed) -> Packed:
        return Packed.from_terms(f.exponents() // self._strides, f.limbs, f.modulus)

    def inflate(self, f: Packed) -> Packed:
        return Packed.from_terms(f.exponents() * self._strides, f.limbs, f.modulus)


def pth_root(f: Packed) -> Packed | None:
    """The polynomial whose p-th power is the nonconstant `f`, if that is modulo a prime p and there is one."""
    p = f.modulus
    if not p or p > f.extents.high.max() or any((f.exponents_of(v) % p).any() for v in range(f.nvars)):
        return None
    return Packed.from_terms(f.exponents() // p, f.limbs, p)
