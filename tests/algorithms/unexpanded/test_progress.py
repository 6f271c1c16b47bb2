import pytest
from sympy.abc import x, y, z

import sympy_sparsefactor as sf
from sympy_sparsefactor._shared import progress as _progress

from .cases import Probe, toeplitz

PRODUCT = ((x**2 * y + z * y - 3 * x + z**3 + 1) * (x * y * z + y**2 + z + x + 5)).expand()


def test_events_count_every_probe():
    events, probe = [], Probe(PRODUCT, (x, y, z))
    for algorithm in "auto", "cmshl":
        with sf.options(progress=events.append, algorithm=algorithm):
            sf.factor_blackbox(probe, (x, y, z))
        assert sum(done for stage, done, total in events if stage == "probing" and done == total) == probe.calls
    assert [(event.done, event.total) for event in events if event.stage == "lifting"] == [(0, 2), (1, 2), (2, 2)]


@pytest.mark.parametrize(
    ("algorithm", "stage"), [("cmshl", "lifting"), ("mtshl", "lifting"), ("onepass", "interpolating")]
)
def test_ordinary_factoring_reports(algorithm, stage):
    events = []
    with sf.options(progress=events.append, algorithm=algorithm):
        sf.factor(PRODUCT)
    counts = [event.done for event in events if event.stage == stage]
    assert counts[0] == 0 < counts[1]


def test_only_long_work_shows_a_bar(capsys, monkeypatch):
    for delay, setting, shown in [(1000, True, False), (0, False, False), (0, True, True)]:
        monkeypatch.setattr(_progress, "BAR_DELAY_SECONDS", delay)
        with sf.options(progress=setting):
            sf.factor_det(toeplitz(4))
        output = capsys.readouterr()
        assert ("lifting" in output.err, output.out) == (shown, "")


def test_a_listener_can_stop_the_work():
    def stop(event):
        raise TimeoutError

    with sf.options(progress=stop), pytest.raises(TimeoutError):
        sf.factor_det(toeplitz(4))


def test_bad_setting():
    with pytest.raises(TypeError, match="progress"):
        sf.options(progress="yes")
