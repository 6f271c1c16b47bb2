"""Polynomials whose exponents lie on a line, which are univariate in one Laurent monomial.

A direction is primitive and lex-positive, so the highest power of that monomial is the leading term.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import compress
from random import Random
from typing import Any

from ..._kernels import polynomials, univariate
from ..._kernels.field import Field, prime_field
from ..._kernels.native import Array
from ..._polynomials.dense import factor, gcd
from ..._polynomials.packed.poly import Factors, Packed
from ..._shared.allowance import expect
from ..._shared.errors import Unlucky
from ..._shared.limits import check_image
from ..._shared.phases import phase
from ..attempts.check import is_product
from ..attempts.retries import new_generator, retry
from ..costs import estimates
from .lines import onto_line

# Up to this many products, a scalar division is quicker than a vector one and its check.
_MOST_SCALAR_PRODUCTS = 400_000


def to_dense(f: Packed, direction: Array) -> list[int]:
    """The coefficients of `f` in x^direction, from the lowest that is not zero."""
    variable = int(direction.nonzero()[0][0])
    step, exponents = int(direction[variable]), f.exponents_of(variable).tolist()
    check_image(degree := (exponents[0] - exponents[-1]) // step)
    expect(estimates.DENSE_TERM * degree)
    dense = [0] * (degree + 1)
    for exponent, coefficient in zip(exponents, f.coefficients()):
        dense[(exponent - exponents[-1]) // step] = coefficient
    return dense


def from_dense(dense: Sequence[Any], direction: Array, modulus: int) -> Packed:
    """The polynomial without monomial content that has these reduced coefficients in x^direction."""
    powers = list(compress(range(len(dense) - 1, -1, -1), reversed(dense)))
    return onto_line(powers, list(filter(None, reversed(dense))), direction, modulus)


def _checked_powers(
    dense: list[int], p: int, decompose: Callable[[Field, Array], list[tuple[Array, int]]]
) -> list[tuple[list[int], int]]:
    """The monic parts and multiplicities that `decompose` finds modulo p, once they multiply to the polynomial."""
    field = prime_field(p)
    scalar, whole = field.scalar, polynomials.monic(field, field.elements(dense))

    def attempt(number: int) -> list[tuple[list[int], int]]:
        parts = decompose(field, whole)
        if (
            polynomials.product(scalar, [polynomials.power(scalar, part, k) for part, k in parts]).tobytes()
            != whole.tobytes()
        ):
            raise Unlucky("the parts do not multiply to the input")
        return [(field.integers(part), k) for part, k in parts]

    return retry(attempt)


def _packed(f: Packed, powers: list[tuple[list[int], int]], direction: Array) -> Factors:
    """Return the powers whose product is `f`, a primitive polynomial without monomial content, in packed form."""
    if len(powers) == 1 == powers[0][1]:
        return [(f, 1)]
    return [(from_dense(g, direction, f.modulus), k) for g, k in powers]


@phase("univariate")
def factor_on_line(f: Packed, direction: Array, rng: Random) -> Factors:
    dense = to_dense(f, direction)
    expect(estimates.dense_factorization(len(dense) - 1, f.height_bits))
    if f.modulus:
        factors = _checked_powers(dense, f.modulus, partial(univariate.factor, rng=rng))
    else:
        factors = retry(lambda _: factor.factor_list(dense)[1])
    return _packed(f, factors, direction)


@phase("univariate")
def squarefree_on_line(f: Packed, direction: Array) -> Factors:
    dense = to_dense(f, direction)
    if f.modulus:
        parts = _checked_powers(dense, f.modulus, polynomials.squarefree)
    else:
        parts = retry(lambda _: gcd.sqf_list(dense)[1])
    return _packed(f, parts, direction)


@phase("univariate")
def gcd_on_line(f: Packed, g: Packed, direction: Array, with_cofactors: bool) -> tuple[Packed, ...]:
    """Return the gcd of two polynomials on parallel lines, and then both cofactors if they are wanted."""
    dense = to_dense(f, direction), to_dense(g, direction)
    expect(estimates.dense_gcd([len(a) - 1 for a in dense]))
    if f.modulus:
        return retry(lambda _: _modular_gcd(f, g, dense, direction, with_cofactors))
    parts = retry(lambda _: gcd.cofactors(*dense))
    return tuple([from_dense(part, direction, 0) for part in parts[: 3 if with_cofactors else 1]])


def _modular_gcd(
    f: Packed, g: Packed, dense: Sequence[list[int]], direction: Array, with_cofactors: bool
) -> tuple[Packed, ...]:
    field = prime_field(f.modulus)
    images = [field.elements(coefficients) for coefficients in dense]
    common = polynomials.gcd(field, *images)
    h = from_dense(field.integers(common), direction, f.modulus)
    if not with_cofactors:
        return (h,)
    if len(common) == 1:
        return h, f, g
    is_short = len(common) * max(map(len, images)) <= _MOST_SCALAR_PRODUCTS
    (a, a_rest), (b, b_rest) = (polynomials.divide(field.scalar if is_short else field, x, common) for x in images)
    if len(a_rest) or len(b_rest) or not (field.nonzero(a[-1:]) & field.nonzero(b[-1:]))[0]:
        raise Unlucky("the gcd leaves a remainder")
    of_f, of_g = (from_dense(field.integers(part), direction, f.modulus) for part in (a, b))
    if not is_short and not all(is_product(x, [(h, 1), (y, 1)], new_generator()) for x, y in ((f, of_f), (g, of_g))):
        raise Unlucky("the parts do not multiply to the input")
    return h, of_f, of_g
