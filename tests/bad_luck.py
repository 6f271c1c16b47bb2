"""Making random choices unlucky on purpose. Each kind of bad luck ends after a while, so a retry can succeed."""

import random
from itertools import count

from sympy_sparsefactor._algorithms.factoring import factor
from sympy_sparsefactor._kernels import primes
from sympy_sparsefactor._kernels.extension_fields import extension_field
from sympy_sparsefactor._kernels.field import Field
from sympy_sparsefactor._shared.errors import Inseparable, Unlucky
from sympy_sparsefactor._steps.attempts import fields
from sympy_sparsefactor._steps.costs import estimates
from sympy_sparsefactor._steps.interpolation.frame import Frame
from sympy_sparsefactor._steps.splitting.splitting import Splitting


def record_reasons(monkeypatch):
    """The messages of all the retries from now on."""
    reasons = []
    monkeypatch.setattr(Unlucky, "__init__", lambda error, reason: reasons.append(reason))
    monkeypatch.setattr(Inseparable, "__init__", lambda error: reasons.append("inseparable"))
    return reasons


def _on_calls(monkeypatch, owner, name, numbers, replacement):
    """Run `replacement(original, *args)` on the calls with these numbers. Returns the count of calls."""
    original, calls = getattr(owner, name), count()
    monkeypatch.setattr(
        owner, name, lambda *args: replacement(original, *args) if next(calls) in numbers else original(*args)
    )
    return calls


def tiny_points(monkeypatch, rng):
    """Some early draws of field elements give only a few tiny integers, so that values vanish and collide."""
    values = rng.choice([[1], [1, -1], [1, -1, 2], [1, 2, 4], [0, 1, -1, 2, -2, 3], [1, -1, 2, -2, 3, -3]])

    def draw(original, field, *args):
        like = original(field, *args)
        return field.elements(rng.choices(values, k=like.size)).reshape(like.shape)

    _on_calls(monkeypatch, Field, "random", {rng.randrange(3), *rng.sample(range(10), 3)}, draw)


def tiny_fields(monkeypatch, rng):
    """The first attempts modulo a small prime take their points from a field of a few dozen elements."""
    _on_calls(monkeypatch, fields, "extension_field", range(4), lambda _, p, order: extension_field(p, 12))


def first_prime_again(monkeypatch, rng):
    """One of the early random primes is the first prime, which inputs can be built on."""
    _on_calls(monkeypatch, primes, "lifting_field", {rng.randrange(3)}, lambda *_: primes.first_field())


def narrow_sections(monkeypatch, rng):
    """The first sections move hardly any variable, so that an irreducible polynomial may split on them."""
    _on_calls(monkeypatch, estimates, "section_span", range(1), lambda *_: 1)


def tiny_integer_points(monkeypatch, rng):
    """The first image over the integers is taken at some of the least primes."""
    draws, getrandbits = iter(rng.sample([1, 2, 4], 3)), random.Random.getrandbits

    def small(generator, bits):
        return next(draws, None) or getrandbits(generator, bits) if 5 <= bits < 32 else getrandbits(generator, bits)

    monkeypatch.setattr(random.Random, "getrandbits", small, raising=False)


def wrong_lifts(monkeypatch, rng, times=1):
    """The first coefficient of each interpolated polynomial is a random one. Returns the count of interpolations."""

    def spoil(original, frame, field, *args):
        lifts = original(frame, field, *args)
        for lifted in filter(None, lifts):
            lifted.coefficients[:1] = field.random(1, rng)
        return lifts

    return _on_calls(monkeypatch, Frame, "assemble", range(times), spoil)


def wrong_exponents(monkeypatch, rng):
    """The first interpolation finds exponents that are far too high."""

    def spoil(original, frame, field, point, layout, rows, exponents, values):
        return original(frame, field, point, layout, rows, exponents + 1000, values)

    _on_calls(monkeypatch, Frame, "assemble", range(1), spoil)


def wrong_groups(monkeypatch, rng):
    """The first recombination joins two groups of factors that it should have kept apart."""

    def spoil(original, splitting, groups, one_factor=None):
        groups = rng.sample(groups, len(groups))
        joined = [[index for group in groups[:2] for index in group], *groups[2:]]
        return original(splitting, joined, [False] * len(joined))

    _on_calls(monkeypatch, Splitting, "regrouped", range(1), spoil)


def wrong_face(monkeypatch, rng):
    """The first face that projective lifting factors loses its factors."""
    _on_calls(monkeypatch, factor, "factor_list", range(1), lambda *_: (1, []))
