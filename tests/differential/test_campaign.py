"""The tool tells each kind of fault from the others, and finds none in a short run."""

import os
import signal
import sysconfig
import time
from collections import Counter
from functools import cache, lru_cache, partial

import pytest

from sympy_sparsefactor._polynomials.packed.arithmetic import total

from .. import cases
from ..safety.processes import is_sanitized
from . import unexpanded
from .__main__ import KINDS, main
from .campaign import Campaign
from .memory import malloc_bytes
from .sparse import unwrapped

_hoard = []


def spin():
    while True:
        pass


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def hoard_bytes(seed):
    _hoard.append(b"x" * 2**19)


def hoard_objects(seed):
    _hoard.extend(object() for _ in range(1000))


@cache
def unbounded_cache(seed):
    return b"x" * 2**19


@lru_cache(maxsize=100)
def small_cache(seed):
    return b"x" * 2**19


@lru_cache(maxsize=100)
def bloated_cache(seed):
    return b"x" * 2**22


KEEPERS = [small_cache, bloated_cache, unbounded_cache, hoard_bytes, hoard_objects]


def right(seed):
    assert (yield partial(pow, seed, 2)) == seed * seed


def wrong(seed):
    assert (yield partial(pow, seed, 3)) == seed * seed


def raises(seed):
    yield partial(divmod, seed, 0)


def crashes(seed):
    yield die


def spins(seed):
    yield spin


def blocks(seed):
    yield partial(time.sleep, 600)


def keeps(seed):
    yield partial(KEEPERS[seed % len(KEEPERS)], seed)


def oracle_crashes(seed):
    yield int
    die()


def oracle_spins(seed):
    yield spin()


def oracle_raises(seed):
    yield divmod(seed, 0)


@pytest.mark.parametrize(
    ("kind", "outcome", "clean"),
    [
        (right, "agreed", True),
        (wrong, "wrong", False),
        (raises, "exception", False),
        (crashes, "crash", False),
        (spins, "hang", False),
        (blocks, "hang", False),
        (oracle_crashes, "oracle crash", True),
        (oracle_spins, "oracle hang", True),
        (oracle_raises, "bad case", False),
    ],
)
def test_outcomes(kind, outcome, clean, capsys):
    limit = 0.2 if "hang" in outcome else 60
    campaign = Campaign(limit, limit)
    campaign.run(kind, 7)
    campaign.backend.limit = campaign.oracle.limit = 60
    campaign.run(right, 8)
    assert campaign.finish() == clean
    assert set(campaign.counts[kind.__name__]) == {outcome}
    assert kind is right or f"{kind.__name__} --seed 7" in capsys.readouterr().out


@pytest.mark.skipif(is_sanitized or not malloc_bytes(), reason="asks glibc's malloc")
@pytest.mark.skipif(bool(sysconfig.get_config_var("Py_GIL_DISABLED")), reason="its objects are in mimalloc's heaps")
@pytest.mark.parametrize("keeper", KEEPERS)
def test_growth_in_memory(keeper):
    campaign = Campaign(60, 60, cases_per_sample=4)
    for turn in range(16):
        campaign.run(keeps, turn * len(KEEPERS) + KEEPERS.index(keeper))
    assert campaign.finish() == (keeper is small_cache)


def test_a_factor_that_flint_misses():
    """The sum of a row divides a circulant determinant. python-flint 0.9 finds no factor in this one, and then fails in
    later calls, so it is not asked."""
    call = next(unexpanded.determinant(7000571))
    (first_row, *_), (_, factors) = call.args[1], unwrapped(call())
    assert [len(factor) for factor, _ in factors] == [6, 85]
    assert factors[0] == (total(first_row).primitive()[1], 1)


def test_more_factors_than_flint_finds_are_judged_by_their_product(monkeypatch):
    x, y = cases.ring(2).gens()
    monkeypatch.setattr(cases, "flint_factorization", lambda poly, modulus: (1, Counter([cases.packed(poly)])))
    cases.assert_factorization((x + y) ** 2, 1, [(cases.packed(x + y), 2)])
    with pytest.raises(AssertionError):
        cases.assert_factorization(x**2 + y**2, 1, [(cases.packed(x + y), 2)])


def test_every_kind_runs(capsys):
    assert main(["--count", "2"]) == 0
    counts = {line.split()[0]: line.split()[1] for line in capsys.readouterr().out.splitlines()}
    assert [counts[name] for name in KINDS] == ["2"] * len(KINDS)


def test_a_factor_that_a_walk_tracks_by_a_false_image():
    found, entries = unexpanded._rational_box(60452), unexpanded._random_entries(60452)
    assert len(found) == 3 and all(map(unexpanded.boxes.agrees, found, entries))
