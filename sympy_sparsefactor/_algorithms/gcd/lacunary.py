"""Gcds of lacunary polynomials, those with few terms for their degree, when one of them lies on a line.

Its divisors lie on that line too, so the problem is univariate. Euclid's algorithm can then work on the exponents, for
as long as the divisor is a binomial or has a low degree.
"""

from __future__ import annotations

from ..._kernels import primes
from ..._polynomials.packed.poly import Packed
from ..._shared.deferred import np
from ..._shared.limits import MAX_IMAGE_DEGREE
from ..._steps.attempts.retries import new_generator
from ..._steps.reductions import exponent_lattice
from ..._steps.reductions.lines import onto_line, parts_along
from ..._steps.reductions.monomials import Deflation, strip_monomial
from ..._steps.reductions.on_line import factor_on_line, from_dense, gcd_on_line, to_dense
from .divides import MOST_DIVISOR_DEGREE, divides, remainder_modulo

# A term that is reduced by repeated squaring costs as much as about this many coefficients of a dense polynomial.
_DEGREES_PER_TERM = 500
# Its products, against the one product for each degree that a dense division takes.
_PRODUCTS_PER_TERM = 32
_X = np.ones(1, np.int64)


def is_lacunary(f: Packed) -> bool:
    """Whether a dense image of `f` would cost more than reducing it term by term, or is past the limit."""
    return int(f.extents.high.max()) > min(_DEGREES_PER_TERM * len(f), MAX_IMAGE_DEGREE)


def gcd_with_line(f: Packed, g: Packed) -> Packed | None:
    """The gcd of primitive polynomials without monomial content, or None unless `g` lies on a line."""
    direction = exponent_lattice.direction(g)
    if direction is None:
        return None
    # The lowest degrees first: they shrink the gcd, and so cheapen the rest.
    common, *others = sorted([*parts_along(g, direction), *parts_along(f, direction)], key=_degree)
    for other in others:
        if len(common) > 1:
            common = _univariate_gcd(other, common)
    return onto_line(common.exponents_of(0).tolist(), common.coefficients(), direction, f.modulus)


def _degree(f: Packed) -> int:
    return int(f.extents.high[0])


def _univariate_gcd(f: Packed, g: Packed) -> Packed:
    """For primitive polynomials with constant terms."""
    f, g = sorted([f, g], key=lambda h: (_degree(h), len(h)), reverse=True)
    if len(g) == 1:
        return g
    if len(g) == 2 and (f.modulus or g.coefficient(0) == abs(g.coefficient(1)) == 1):
        rest = _modulo_binomial(f, g)
        return _univariate_gcd(g, strip_monomial(rest.primitive()[1])[0]) if len(rest) else g
    if (deflation := Deflation([f, g])).gains:
        return deflation.inflate(_univariate_gcd(deflation.deflate(f), deflation.deflate(g)))
    # The degrees are coprime by now, so a common root of binomials is rational. It is not 1 or -1, by the above, so its
    # powers show in the coefficients.
    if len(f) == len(g) == 2 and _degree(f) > max(f.height_bits, g.height_bits):
        return Packed.constant(1, 1)
    is_cheaper = is_lacunary(f) and _PRODUCTS_PER_TERM * len(f) * _degree(g) < _degree(f)
    if _degree(g) <= MOST_DIVISOR_DEGREE and (is_cheaper or _degree(f) > MAX_IMAGE_DEGREE):
        return _by_remainder(f, g)
    return gcd_on_line(f, g, _X, False)[0]


def _modulo_binomial(f: Packed, g: Packed) -> Packed:
    """`f` modulo g = x^n - c, where c is 1 or -1 unless there is a modulus."""
    turns, powers = np.divmod(f.exponents_of(0), _degree(g))
    c, p = -g.coefficient(1), f.modulus
    scales = [pow(c, k, p) if p else c ** (k % 2) for k in turns.tolist()]
    return Packed.from_terms(powers[:, None], [a * scale for a, scale in zip(f.coefficients(), scales)], p)


def _by_remainder(f: Packed, g: Packed) -> Packed:
    """The gcd for a `g` of low degree. Over ZZ a remainder is huge, so each factor of `g` is tried by itself."""
    rng, dense, p = new_generator(), to_dense(g, _X), f.modulus
    while not p or not (dense[0] % p and dense[-1] % p):
        p = primes.checking_field(rng).characteristic
    rest = remainder_modulo(p, f, dense)
    image = g.reduced(p).primitive()[1]
    common = _univariate_gcd(image, from_dense(rest, _X, p).primitive()[1]) if any(rest) else image
    if f.modulus:
        return common
    result = Packed.constant(1, 1)
    if len(common) > 1:
        for factor, most in factor_on_line(g, _X, rng):
            k = 0
            while k < most and divides(factor ** (k + 1), f, rng):
                k += 1
            result *= factor**k
    return result
