"""Seeded calls of every kind with known answers, for the tests that disturb a call and then repeat it."""

import random
from collections import Counter
from collections.abc import Callable
from contextlib import nullcontext
from functools import cache
from math import prod
from typing import NamedTuple

import sympy

import sympy_sparsefactor as sf
from sympy_sparsefactor._shared.options import ALGORITHMS

from ..paths import general_path


class Problem(NamedTuple):
    call: Callable
    answer: object
    may_be_small: bool = False

    def solve(self):
        with sf.options(strict=True, seed=0), nullcontext() if self.may_be_small else general_path():
            return self.call()

    def is_solved(self):
        return self.solve() == self.answer


def irreducible(rng, nvars, degree, terms, bits=10, modulus=None):
    """Monic, and linear in the last variable with a coefficient that shares no factor with the rest."""
    head, linear, constant = (degree + 1, *[0] * (nvars - 1)), (*[0] * (nvars - 2), degree, 1), (0,) * nvars
    monomials = [(*(rng.randint(0, degree) for _ in range(nvars - 1)), 0) for _ in range(terms)]
    mapping = {m: rng.choice([-1, 1]) * rng.randint(1, 2**bits) for m in monomials}
    return sf.SparsePoly.from_dict(mapping | {head: 1, linear: 1, constant: 1}, modulus)


def parts(count, *shape, **settings):
    rng = random.Random(str(shape))
    return [irreducible(rng, *shape, **settings) for _ in range(count)]


def factoring(factors, algorithm="auto"):
    f = prod(factors)

    def call():
        with sf.options(algorithm=algorithm):
            content, found = f.factor_list()
        return content, dict(found)

    return Problem(call, (1, Counter(factors)))


def gcd(a, b, common):
    f, g = a * common, b * common
    return Problem(lambda: f.gcd(g), common)


def squarefree(a, b):
    f = a * b * b
    return Problem(f.sqf_list, (1, [(a, 1), (b, 2)]))


def root(a):
    f = a**3
    return Problem(lambda: f.root(3), a)


def product(a, b):
    return Problem(lambda: (a + b) * (a - b), a**2 - b**2)


def reading(f):
    """The terms are out of order, so that they have to be sorted."""
    terms = [f"({c})*u^{i}*v^{j}*w^{k}" for (i, j, k), c in f.to_dict().items()]
    text = f"({'+'.join(terms[::3] + terms[1::3] + terms[2::3])}) (u + 1)"
    return Problem(lambda: sf.SparsePoly.from_text(text), f * sf.SparsePoly.from_dict({(1, 0, 0): 1, (0, 0, 0): 1}))


def univariate(*coefficients, modulus=None):
    return sf.SparsePoly.from_dict({(e,): c for e, c in enumerate(reversed(coefficients))}, modulus)


def long_univariate(p, degree=260):
    """Its answer is that of an undisturbed run."""
    rng = random.Random(p)
    f = univariate(1, *(rng.randrange(p) for _ in range(degree)), modulus=p)
    return Problem(f.factor_list, f.factor_list())


def shifted_swinnerton_dyer(shift):
    return sum(c * univariate(1, shift) ** k for k, c in enumerate(reversed(_SWINNERTON_DYER)))


def on_expression(function, expression, answer, **arguments):
    def call():
        sympy.core.cache.clear_cache()
        return function(expression, **arguments)

    return Problem(call, answer)


def algebraic_gcd():
    K = sympy.QQ.algebraic_field(sympy.sqrt(2))
    R, t = sympy.ring("t", K)
    common = t**9 + t * K.new([3**70, 1]) + 1
    f, g = common * (t**7 + R(K.unit)), common * (t**8 - t + 5)

    def call():
        with sf.enabled():
            return f.gcd(g)

    return Problem(call, common)


def _toeplitz_probe(point, p):
    a, b, c = point
    return (a - c) * (a * a + a * c - 2 * b * b) % p


x, y, z = sympy.symbols("x y z")
_A, _B = x**2 * y + 3 * z + 1, x * z**2 - y**3 + 5
_TOEPLITZ_FACTORS = 1, [(x - z, 1), (x**2 + x * z - 2 * y**2, 1)]
_SWINNERTON_DYER = 1, 0, -40, 0, 352, 0, -960, 0, 576

_MAKERS = {
    **{f"factor-{name}": lambda name=name: factoring(parts(2, 4, 2, 6), name) for name in ALGORITHMS},
    "factor-huge-coefficients": lambda: factoring(parts(2, 3, 2, 5, bits=90)),
    "factor-repeated": lambda: factoring(parts(2, 4, 2, 5) + parts(1, 4, 2, 5)),
    "factor-univariate": lambda: factoring([univariate(*_SWINNERTON_DYER), univariate(1, 0, 0, 3**60, 3)]),
    **{f"factor-mod-{p}": lambda p=p: factoring(parts(2, 4, 3, 8, modulus=p)) for p in (2, 3, 32003)},
    **{f"factor-univariate-mod-{p}": lambda p=p: long_univariate(p) for p in (2, 3, 32003, 2**61 - 1)},
    "factor-many-modular-factors": lambda: factoring([shifted_swinnerton_dyer(k) for k in range(1, 5)]),
    "factor-mod-large": lambda: factoring(parts(2, 3, 2, 5, modulus=2**127 - 1)),
    "gcd": lambda: gcd(*parts(3, 5, 4, 15, bits=70)),
    "gcd-mod-3": lambda: gcd(*parts(3, 3, 3, 8, modulus=3)),
    "gcd-algebraic": algebraic_gcd,
    "squarefree": lambda: squarefree(*parts(2, 4, 3, 10)),
    "root": lambda: root(*parts(1, 4, 3, 10)),
    "product": lambda: product(*parts(2, 9, 9, 60, bits=70)),
    "text": lambda: reading(*parts(1, 3, 9, 60, bits=70)),
    "expression": lambda: on_expression(sf.factor, (_A * _B).expand(), _A * _B),
    "cancel": lambda: on_expression(sf.cancel, (_A**2 - _B**2).expand() / (_A + _B), _A - _B),
    "gaussian": lambda: on_expression(sf.factor, x**2 + y**2, (x - sympy.I * y) * (x + sympy.I * y), gaussian=True),
    "determinant": lambda: on_expression(sf.factor_det, sympy.Matrix([[x, y], [y, x]]), (1, [(x - y, 1), (x + y, 1)])),
    "blackbox": lambda: on_expression(sf.factor_blackbox, _toeplitz_probe, _TOEPLITZ_FACTORS, gens=(x, y, z)),
}
# These are large enough for the small path to allocate and to poll.
_SMALL_MAKERS = {
    "small-factor": lambda: factoring(parts(2, 5, 4, 22)),
    "small-factor-mod-3": lambda: factoring(parts(2, 5, 4, 30, modulus=3)),
    "small-univariate": lambda: long_univariate(32003, 60),
    "small-gcd": lambda: gcd(*parts(3, 5, 4, 20)),
    "small-squarefree": lambda: squarefree(*parts(2, 4, 3, 10)),
}
NAMES = [*_MAKERS, *_SMALL_MAKERS]


@cache
def problem(name):
    return (_MAKERS | _SMALL_MAKERS)[name]()._replace(may_be_small=name in _SMALL_MAKERS)


@cache
def wide_problem():
    """With enough terms and lanes for the kernels to share among threads."""
    return factoring(parts(2, 6, 6, 150))


def hungry_calls():
    """Calls in which NumPy, GMP, BLAS or the kernels each take several megabytes."""
    rng, (s, t) = random.Random(0), (sf.SparsePoly.from_dict({monomial: 1}) for monomial in [(1, 0), (0, 1)])
    a, b, c = (univariate(*(rng.getrandbits(12000) for _ in range(size))) for size in (400, 401, 9))
    left, right, skewed = a * c, b * c, (s**301 * t**200 + s**3 * t**2 + 1) * (s**150 * t**99 + s**3 * t**2 + 5)
    wide = prod(parts(2, 7, 7, 400))

    def in_other_coordinates():
        with general_path():
            return skewed.factor_list()

    return {
        "dense product": lambda: a * b,
        "dense gcd": lambda: left.gcd(right),
        "power of a binomial": lambda: (3 * s + t) ** 3000,
        "power of a term": lambda: (3 * s) ** (5 * 10**6),
        "other coordinates": in_other_coordinates,
        "sparse factors": wide.factor_list,
    }
