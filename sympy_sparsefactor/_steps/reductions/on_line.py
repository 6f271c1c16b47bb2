"""Polynomials whose exponents lie on a line, which are univariate in one Laurent monomial."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from random import Random
from typing import Any

from ..._kernels import polynomials, univariate
from ..._kernels.field import Field, prime_field
from ..._kernels.native import Array
from ..._polynomials.dense import factor, gcd
from ..._polynomials.packed.poly import Factors, Packed
from ..._polynomials.packed.terms import FEW_TERMS
from ..._shared.allowance import expect
from ..._shared.deferred import np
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
    variable = int(abs(direction).argmax())
    steps = f.exponents_of(variable) * np.sign(direction[variable])
    powers = (steps - steps.min()) // abs(direction[variable])
    check_image(int(powers.max()))
    expect(estimates.DENSE_TERM * int(powers.max()))
    return _spread(powers.tolist(), f.coefficients())


def _spread(powers: list[int], coefficients: list[int]) -> list[int]:
    dense = [0] * (max(powers) + 1)
    for power, coefficient in zip(powers, coefficients):
        dense[power] = coefficient
    return dense


def from_dense(dense: Sequence[Any], direction: Array, modulus: int) -> Packed:
    """The primitive polynomial without monomial content that has these coefficients in x^direction, up to a unit."""
    powers = [power for power, coefficient in enumerate(dense) if coefficient]
    if len(powers) > FEW_TERMS:
        return onto_line(powers, [dense[k] for k in powers], direction, modulus)
    steps = direction.tolist()
    ends = [powers[0] if step > 0 else powers[-1] for step in steps]
    terms = {tuple([(k - end) * step for end, step in zip(ends, steps)]): int(dense[k]) for k in powers}
    return Packed.from_dict(len(steps), terms, modulus).primitive()[1]


def _checked_powers(
    dense: list[int], p: int, decompose: Callable[[Field, Array], list[tuple[Array, int]]]
) -> list[tuple[list[int], int]]:
    """The monic parts and multiplicities that `decompose` finds modulo p, once they multiply to the polynomial."""
    field = prime_field(p)
    scalar, whole = field.scalar, polynomials.monic(field, field.elements(dense))

    def attempt(number: int) -> list[tuple[list[int], int]]:
        parts = decompose(field, whole)
        powers = (polynomials.power(scalar, part, k) for part, k in parts)
        if reduce(partial(polynomials.multiply, scalar), powers).tobytes() != whole.tobytes():
            raise Unlucky("the parts do not multiply to the input")
        return [(field.integers(part), k) for part, k in parts]

    return retry(attempt)


@phase("univariate")
def factor_on_line(f: Packed, direction: Array, rng: Random) -> Factors:
    dense = to_dense(f, direction)
    expect(estimates.dense_factorization(len(dense) - 1, f.height_bits))
    if f.modulus:
        factors = _checked_powers(dense, f.modulus, partial(univariate.factor, rng=rng))
    else:
        factors = retry(lambda _: factor.factor_list(dense)[1])
    return [(from_dense(g, direction, f.modulus), k) for g, k in factors]


@phase("univariate")
def squarefree_on_line(f: Packed, direction: Array) -> Factors:
    dense = to_dense(f, direction)
    if f.modulus:
        parts = _checked_powers(dense, f.modulus, polynomials.squarefree)
    else:
        parts = retry(lambda _: gcd.sqf_list(dense)[1])
    return [(from_dense(g, direction, f.modulus), k) for g, k in parts]


@phase("univariate")
def cofactors_on_line(f: Packed, g: Packed, direction: Array) -> tuple[Packed, Packed, Packed]:
    dense = to_dense(f, direction), to_dense(g, direction)
    expect(estimates.dense_gcd([len(a) - 1 for a in dense]))
    if f.modulus:
        return retry(lambda _: _modular_cofactors(f, g, dense, direction))
    h, a, b = (from_dense(part, direction, 0) for part in retry(lambda _: gcd.cofactors(*dense)))
    return h, a, b


def _modular_cofactors(
    f: Packed, g: Packed, dense: Sequence[list[int]], direction: Array
) -> tuple[Packed, Packed, Packed]:
    field = prime_field(f.modulus)
    images = [field.elements(coefficients) for coefficients in dense]
    common = polynomials.gcd(field, *images)
    h = from_dense(field.integers(common), direction, f.modulus)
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
