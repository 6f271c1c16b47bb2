"""Remainders of images, for short operands whose degrees would let a quotient run on and on. All are scalar."""

from __future__ import annotations

from random import Random

from ..._kernels import polynomials, primes
from ..._kernels.evaluation import Axis, Progression, evaluate, term_values
from ..._kernels.extension_fields import extension_field
from ..._kernels.field import Field
from ..._kernels.native import Array
from ..._shared.deferred import np
from .poly import Packed


def _kept_variable(g: Packed) -> int:
    present = np.flatnonzero(g.extents.high)
    return int(present[g.extents.high[present].argmin()])


def refutation_cost(f: Packed, g: Packed) -> int:
    """Roughly how many words of a quotient cost as much as `may_divide`."""
    return f.bits * (len(f) + 1) * (int(g.extents.high[_kept_variable(g)]) + 200)


def may_divide(f: Packed, g: Packed) -> bool:
    """False only if the nonconstant g does not divide f: their images in one variable leave a remainder."""
    field = extension_field(f.modulus, 2**30) if f.modulus else primes.first_field()
    return leaves_remainder(field, f, g, _kept_variable(g), Random(0)) is not True


def leaves_remainder(field: Field, f: Packed, g: Packed, variable: int, rng: Random) -> bool | None:
    """Whether f modulo g is nonzero with the other variables at a random point. None if g loses degree there."""
    field, point = field.scalar, field.random(f.nvars, rng)
    point[variable] = field.ones(1)[0]
    rows = Axis((np.arange(f.nvars) == variable).astype(np.int64), 0, int(g.extents.high[variable]) + 1)
    divisor = evaluate(field, g.view, Progression(point), rows).ravel()
    if not field.nonzero(divisor[-1:])[0]:
        return None
    values, _ = term_values(field, f.exponents(), Progression(point, point), field.elements(f.coefficients()))
    return bool(field.nonzero(sparse_remainder(field, values, f.exponents_of(variable).tolist(), divisor)).any())


def sparse_remainder(field: Field, coefficients: Array, exponents: list[int], divisor: Array) -> Array:
    """The sum of the terms c x^e modulo a dense nonconstant polynomial, with leading zeros, by repeated squaring."""
    field, divisor = field.scalar, polynomials.monic(field, divisor)

    def product(a: Array, b: Array) -> Array:
        return polynomials.divide(field, polynomials.multiply(field, a, b), divisor)[1]

    squares = [field.elements([0, 1])]
    while max(exponents) >> len(squares):
        squares.append(product(squares[-1], squares[-1]))
    total = field.zeros(len(divisor) - 1)
    for index, exponent in enumerate(exponents):
        term = coefficients[index : index + 1]
        for bit, square in enumerate(squares):
            if exponent >> bit & 1:
                term = product(term, square)
        total[: len(term)] = field.add(total[: len(term)], term)
    return total
