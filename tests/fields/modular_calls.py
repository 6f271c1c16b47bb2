"""Seeded calls on expressions modulo a prime, in which contents, denominators and whole terms may vanish."""

import sympy as sp
from sympy.abc import x, y, z

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.switch import requested

from ..bridge.agreement import outcome, shape


def _polynomial(rng, gens, p):
    def term():
        return rng.choice((1, 1, -1, 2, 3, p, p + 1, p // 2 + 1)) * sp.Mul(*[v ** rng.randint(0, 2) for v in gens])

    return sp.Add(*[term() for _ in range(rng.randint(1, 3))])


def _expression(rng, gens, p, common=1):
    parts = [_polynomial(rng, gens, p) ** rng.choice((1, 1, 1, 2)) for _ in range(rng.randint(1, 2))]
    scale = rng.choice((1, 1, 1, -1, 2, -6, p, sp.Rational(3, 5), sp.Rational(1, 2), 1 / gens[0]))
    product = sp.Mul(scale, common, *parts)
    return rng.choice((product.expand(), product.expand(), product, product + 1, product / _polynomial(rng, gens, p)))


def random_call(rng):
    """The function, its arguments and its flags."""
    p, gens = rng.choice((2, 3, 5, 7, 32003, 2**61 - 1)), rng.sample((x, y, z, sp.sin(x)), rng.randint(1, 3))
    function = rng.choice((sp.factor, sp.factor_list, sp.sqf, sp.sqf_list, sp.gcd, sp.cofactors))
    flags = rng.choice(({"modulus": p}, {"modulus": p, "symmetric": False}, {"domain": sp.GF(p)}))
    if function in (sp.gcd, sp.cofactors):
        common = _polynomial(rng, gens, p)
        arguments = [_expression(rng, gens, p, common) for _ in "fg"]
        flags = flags if rng.random() < 0.8 else rng.choice(({}, {"domain": "QQ"}))
    else:
        arguments = [_expression(rng, gens, p)]
        flags |= {"frac": True} if function in (sp.factor_list, sp.sqf_list) and rng.random() < 0.5 else {}
    too_few = gens[1:] if flags else []  # without a modulus that means QQ[a], which strict mode refuses
    return function, arguments + rng.choice(([], [], gens, [gens], [*gens, sp.Symbol("w")], too_few)), flags


def answer(function, arguments, flags, through_poly=False):
    """`expand=True` is SymPy's default, but naming it leaves the trees, the signs and the order to SymPy's own code."""
    with sf.options(strict=True):
        return shape(
            outcome(lambda: requested(function, *arguments, **flags, **{"expand": True} if through_poly else {}))
        )
