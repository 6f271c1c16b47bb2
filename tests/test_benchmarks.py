import json
import time

import pytest

pytest.importorskip("flint")

from benchmarks import contestants, problems, report, text
from benchmarks.__main__ import main
from benchmarks.measure import Job, Measurement, measure
from benchmarks.programs import __main__ as programs
from benchmarks.suites import SUITES, Row
from sympy_sparsefactor import options
from sympy_sparsefactor._bridge.patch import scope


@pytest.fixture(autouse=True)
def private_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(problems, "CACHE", tmp_path / problems.CACHE.parent.name / problems.CACHE.name)


def drops_a_factor(problem):
    trial = contestants.our_factor(problem)
    unit, factors = trial.run()
    return contestants.Trial(lambda: (unit, factors[1:]), trial.is_right)


def never_ends(problem):
    return contestants.Trial(lambda: time.sleep(600), bool)


def test_command(tmp_path, capsys):
    assert main(["sparse-3-4-5", "--suites", "factor", "--json", str(tmp_path / "results.json")]) == 0
    (row,) = json.loads((tmp_path / "results.json").read_text())["rows"]
    statuses = {name: result["status"] for name, result in (row["ours"] | row["peers"]).items()}
    assert statuses == {"auto": "ok", "flint": "ok", "yardstick": "ok"}
    assert "sparse-3-4-5" in capsys.readouterr().out


def test_text(capsys, monkeypatch):
    monkeypatch.setattr(text, "SHAPES", {"shuffled": (3, 20, 70, True)})
    text.main(["--terms", "3000"])
    assert "| shuffled | 0 MB |" in capsys.readouterr().out


def test_wrong_answers_and_time_outs_are_seen():
    assert measure(Job(drops_a_factor, "sparse-3-4-5", 0, 60)).status == "wrong"
    assert measure(Job(never_ends, "sparse-3-4-5", 0, 0.05)) == Measurement("timeout", 0.05)


def test_reference_is_checked_against_the_input():
    problem = problems.build("cyclic-8", 0)
    unit, factors = problem.answer
    assert sorted(map(len, factors)) == [8, 8, 20, 86]
    assert not problems.multiplies_to((-unit, factors), problem.inputs[0])


def test_means_count_a_time_out_as_its_cap():
    def row(name, terms, ours, flint):
        return Row("factor", name, terms, 0, 0, {"auto": ours}, {"flint": flint})

    rows = [
        row("a", 1000, Measurement("ok", 1), Measurement("timeout", 100)),
        row("b", 5000, Measurement("ok", 2), Measurement("ok", 8)),
        row("small", 999, Measurement("ok", 9), Measurement("ok", 1)),
        row("bad", 5000, Measurement("wrong", 1), Measurement("ok", 8)),
    ]
    assert "geometric mean 20x on 2 of 3 problems, worst 4x on b" in report.summary(rows)[0]


@pytest.mark.parametrize(
    ("suite", "name", "other"),
    [
        ("gcd", "gcd-polybench-5", "gcd-coprime-5-30-45"),
        ("modular", "polybench-5-mod-2", "polybench-5-mod-3"),
        ("expression", "sparse-3-4-5", "sparse-3-4-5"),
        ("reading", "sparse-3-4-5", "sparse-3-4-5"),
    ],
)
def test_contestants_accept_only_their_own_problem(suite, name, other):
    problem, other_problem = problems.build(name, 0), problems.build(other, 1)
    for contestant in [SUITES[suite].ours, *SUITES[suite].peers.values()]:
        trial = contestant(problem)
        with options(strict=True):
            result = trial.run()
        assert trial.is_right(result)
        assert not contestant(other_problem).is_right(result)


def test_programs_are_compared_with_stock(capsys):
    def another_result_when_enabled():
        return scope.active()

    assert programs.compare("groebner_robot", programs.suites()["programs"]["groebner_robot"], 60, "") > 0
    assert programs.compare("changed", another_result_when_enabled, 60, "") is None
    assert "DIFFERS" in capsys.readouterr().out
