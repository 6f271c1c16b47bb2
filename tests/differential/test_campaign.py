"""The tool tells each kind of fault from the others, and finds none in a short run."""

import os
import signal
import time
from functools import partial

import pytest

from .__main__ import KINDS, main
from .campaign import Campaign

_hoard = []


def spin():
    while True:
        pass


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def hoard():
    _hoard.append(b"x" * 2**21)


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


def leaks(seed):
    yield hoard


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
    campaign = Campaign(limit, limit, 32)
    campaign.run(kind, 7)
    campaign.backend.limit = campaign.oracle.limit = 60
    campaign.run(right, 8)
    assert campaign.finish() == clean
    assert set(campaign.counts[kind.__name__]) == {outcome}
    assert kind is right or f"{kind.__name__} --seed 7" in capsys.readouterr().out


@pytest.mark.parametrize("kind", [right, leaks])
def test_growth_in_memory(kind):
    campaign = Campaign(60, 60, 8, cases_per_sample=4)
    for seed in range(16):
        campaign.run(kind, seed)
    assert campaign.finish() == (kind is right)


def test_every_kind_runs(capsys):
    assert main(["--count", "2"]) == 0
    counts = {line.split()[0]: line.split()[1] for line in capsys.readouterr().out.splitlines()}
    assert [counts[name] for name in KINDS] == ["2"] * len(KINDS)
