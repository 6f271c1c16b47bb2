"""Calls through SymPy: small ones against stock SymPy, for the form, and larger ones against python-flint."""

import random
from functools import partial

import sympy as sp

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.switch import requested
from sympy_sparsefactor._packed.poly import Packed

from ..bridge import agreement
from ..drivers import cases
from .sparse import settings


def _call(name, seed):
    return agreement.KINDS[name](random.Random(f"{name}/{seed}"))


def _shape_on_backend(name, seed):
    function, args, flags = _call(name, seed)
    with sf.options(seed=seed):
        if seed % 2:
            return agreement.shape(agreement.outcome(lambda: requested(function, *args, **flags)))
        with sf.enabled():
            return agreement.shape(agreement.outcome(lambda: function(*args, **flags)))


def stock_sympy(seed):
    name = random.Random(f"kind/{seed}").choice(list(agreement.KINDS))
    function, args, flags = _call(name, seed)
    # SymPy goes first: what the backend leaves to it would hang there too.
    expected = agreement.outcome(lambda: function(*args, **flags))
    found = yield partial(_shape_on_backend, name, seed)
    right = [expected]
    if function.__name__ in ("gcd", "cofactors", "lcm") and not isinstance(expected, type):
        right.append(tuple(-part for part in expected) if isinstance(expected, tuple) else -expected)
    assert found in map(agreement.shape, right), f"{function.__name__}{args} {flags}\nSymPy: {expected}\nours: {found}"


def _while_enabled(function, *args):
    sf.enable()
    try:
        return function(*args)
    finally:
        sf.disable()


def _powers_in(product, gens):
    if product.is_Add and sp.LC(product, *gens) < 0:  # SymPy multiplies a lone factor by a content of -1
        return -1, [(-product, 1)]
    content, rest = product.as_independent(*gens, as_Add=False)
    return content, [power.as_base_exp() for power in sp.Mul.make_args(rest) if power != 1]


FACTOR_ENTRIES = [
    lambda f, gens: sf.factor_list(f.as_expr(), *gens),
    lambda f, gens: sp.factor_list(f.as_expr(), method="sparse"),
    lambda f, gens: _while_enabled(sp.factor_list, f.as_expr()),
    lambda f, gens: _powers_in(sf.factor(f.as_expr()), gens),
    lambda f, gens: _powers_in(f.as_expr().factor(method="sparse"), gens),
    lambda f, gens: f.factor_list(method="sparse"),
    lambda f, gens: _while_enabled(f.factor_list),
    lambda f, gens: sp.Poly.from_dict(dict(f), *gens).factor_list(method="sparse"),
]

GCD_ENTRIES = [
    lambda f, g, gens: sf.cofactors(f.as_expr(), g.as_expr(), *gens),
    lambda f, g, gens: [sf.gcd(f.as_expr(), g.as_expr())],
    lambda f, g, gens: _while_enabled(f.cofactors, g),
    lambda f, g, gens: _while_enabled(sp.Poly.cofactors, *(sp.Poly.from_dict(dict(h), *gens) for h in (f, g))),
]


def _in_ring(*polys):
    ring = sp.ring(sp.symbols(f"x:{polys[0].nvars}"), sp.ZZ)[0]
    return *(ring(poly.to_dict()) for poly in polys), ring.symbols


def _read_back(value, like):
    return Packed.from_dict(like.ring.ngens, {m: int(c) for m, c in like.ring(sp.S(value.as_expr())).items()})


def _factor_through_sympy(seed, poly):
    f, gens = _in_ring(poly)
    with settings(seed):
        content, factors = random.Random(seed).choice(FACTOR_ENTRIES)(f, gens)
    return int(content), [(_read_back(factor, f), int(k)) for factor, k in factors]


def _gcd_through_sympy(seed, *pair):
    f, g, gens = _in_ring(*pair)
    with settings(seed):
        return [_read_back(part, f) for part in random.Random(seed).choice(GCD_ENTRIES)(f, g, gens)]


def sympy_factor(seed):
    poly = cases.random_product(seed)
    cases.assert_factorization(poly, *(yield partial(_factor_through_sympy, seed, cases.packed(poly))))


def sympy_gcd(seed):
    pair = cases.random_pair(seed)
    cases.assert_gcd(*pair, *(yield partial(_gcd_through_sympy, seed, *map(cases.packed, pair))))


KINDS = {stock_sympy: 1, sympy_factor: 4, sympy_gcd: 4}
