"""Calls through SymPy: small ones against stock SymPy, for the form, and larger ones against python-flint."""

import random
from functools import partial
from itertools import count

import sympy as sp
import sympy.physics.units  # simplify imports it late, which would pass for growth in memory
from sympy.polys.polyerrors import HeuristicGCDFailed

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.switch import requested
from sympy_sparsefactor._polynomials.packed.poly import Packed

from .. import cases
from ..bridge import agreement, passes
from ..fields import cases as fields
from ..fields import modular_calls
from .sparse import any_modulus, settings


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
    if expected is HeuristicGCDFailed:  # our gcds do not fail
        return
    right = [expected]
    if seed % 2 and function.__name__ in ("gcd", "cofactors", "lcm") and not isinstance(expected, type):
        right.append(tuple(-part for part in expected) if isinstance(expected, tuple) else -expected)
    if found not in map(agreement.shape, right) and function in (sp.sqf, sp.sqf_list):
        ours = agreement.outcome(lambda: requested(function, *args, **flags))
        right += [ours] * agreement.is_correction(function, args, expected, ours)
    assert found in map(agreement.shape, right), f"{function.__name__}{args} {flags}\nSymPy: {expected}\nours: {found}"


def _pass_outcome(seed):
    return passes.outcome(random.Random(seed).choice(list(passes.PASSES)), seed)


def sympy_passes(seed):
    assert (verdict := (yield partial(_pass_outcome, seed))) in ("agreed", "declined"), verdict


def _shapes_over_fields(seed):
    return [agreement.shape(call()) for call in fields.small_calls(random.Random(seed))[2]]


def _on_backend(seed, function):
    with sf.enabled(), settings(seed):
        return function(seed)


def fields_stock(seed):
    expected = _shapes_over_fields(seed)
    assert (yield partial(_on_backend, seed, _shapes_over_fields)) == expected


def _modular_answer(seed, through_poly=False):
    return modular_calls.answer(*modular_calls.random_call(random.Random(seed)), through_poly)


def modular_forms(seed):
    expected = _modular_answer(seed, through_poly=True)
    assert (yield partial(_modular_answer, seed)) == expected


def fields_planted(seed):
    yield partial(fields.check_planted, random.Random(seed))


def _while_enabled(function, *args, **flags):
    sf.enable()
    try:
        return function(*args, **flags)
    finally:
        sf.disable()


def _powers_in(product, gens):
    if product.is_Add and sp.LC(product, *gens) < 0:  # SymPy multiplies a lone factor by a content of -1
        return -1, [(-product, 1)]
    content, rest = product.as_independent(*gens, as_Add=False)
    return content, [power.as_base_exp() for power in sp.Mul.make_args(rest) if not power.is_number]


def _as_poly(f):
    return sp.Poly.from_dict(dict(f), *f.ring.symbols, domain=f.ring.domain)


FACTOR_ENTRIES = [
    lambda f, **flags: sf.factor_list(f.as_expr(), *f.ring.symbols, **flags),
    lambda f, **flags: sp.factor_list(f.as_expr(), method="sparse", **flags),
    lambda f, **flags: _while_enabled(sp.factor_list, f.as_expr(), **flags),
    lambda f, **flags: _powers_in(sf.factor(f.as_expr(), **flags), f.ring.symbols),
    lambda f, **flags: _powers_in(f.as_expr().factor(method="sparse", **flags), f.ring.symbols),
    lambda f, **flags: f.factor_list(method="sparse"),
    lambda f, **flags: _while_enabled(f.factor_list),
    lambda f, **flags: _as_poly(f).factor_list(method="sparse"),
]

GCD_ENTRIES = [
    lambda f, g, **flags: sf.cofactors(f.as_expr(), g.as_expr(), *f.ring.symbols, **flags),
    lambda f, g, **flags: [sf.gcd(f.as_expr(), g.as_expr(), *f.ring.symbols, **flags)],
    lambda f, g, **flags: _while_enabled(f.cofactors, g),
    lambda f, g, **flags: _while_enabled(_as_poly(f).cofactors, _as_poly(g)),
]


def _through_sympy(seed, entries, *polys):
    """What a random entry point returns, and a function that takes each polynomial in that back to packed form."""
    nvars, modulus = polys[0].nvars, polys[0].modulus
    integers = sp.ring(sp.symbols(f"x:{nvars}"), sp.ZZ)[0]
    ring, flags = (integers.clone(domain=sp.GF(modulus)), {"modulus": modulus}) if modulus else (integers, {})

    def read(value):
        return Packed.from_dict(nvars, {m: int(c) for m, c in integers(sp.S(value.as_expr())).items()}, modulus)

    with settings(seed):
        return random.Random(seed).choice(entries)(*(ring(poly.to_dict()) for poly in polys), **flags), read


def _factor_through_sympy(seed, poly):
    (content, factors), read = _through_sympy(seed, FACTOR_ENTRIES, poly)
    return int(content) % poly.modulus if poly.modulus else int(content), [(read(g), int(k)) for g, k in factors]


def _gcd_through_sympy(seed, *pair):
    """Under `enable()` the sign is stock SymPy's, which test_gcd_signs.py checks."""
    parts, read = _through_sympy(seed, GCD_ENTRIES, *pair)
    polys = list(map(read, parts))
    return [-f for f in polys] if len(polys) > 1 and polys[0].coefficient(0) < 0 else polys


def _modest(draw, seed):
    """SymPy builds expressions so slowly that a large case would look like a hang.

    Zero is left to `stock_sympy`, since SymPy's gcds with it are not normalised as FLINT's are.
    """
    modulus = any_modulus(seed)
    drawn = (draw(other, modulus) for other in count(seed, 10**9))
    return modulus, next(polys for polys in drawn if all(map(len, polys)) and sum(map(len, polys)) < 1000)


def sympy_factor(seed):
    modulus, [poly] = _modest(lambda *args: [cases.random_product(*args)], seed)
    answer = yield partial(_factor_through_sympy, seed, cases.packed(poly, modulus))
    cases.assert_factorization(poly, *answer, modulus)


def sympy_gcd(seed):
    modulus, pair = _modest(cases.random_pair, seed)
    cases.assert_gcd(*pair, *(yield partial(_gcd_through_sympy, seed, *(cases.packed(f, modulus) for f in pair))))


KINDS = {
    stock_sympy: 1,
    sympy_passes: 1,
    sympy_factor: 4,
    sympy_gcd: 4,
    modular_forms: 2,
    fields_stock: 10,
    fields_planted: 10,
}
