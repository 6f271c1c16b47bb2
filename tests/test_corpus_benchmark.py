"""`python -m benchmarks --suites corpus`, on a small corpus of its own."""

import gzip
import json
import os
import time
from contextlib import closing, nullcontext
from dataclasses import asdict

import pytest

pytest.importorskip("flint")

from benchmarks import problems
from benchmarks.__main__ import main
from benchmarks.corpus import answers, report, timing
from benchmarks.corpus.entries import Entry, inputs_of
from benchmarks.corpus.suite import Result
from benchmarks.corpus.worker import CallFailed, Worker
from benchmarks.measure import Measurement
from sympy_sparsefactor import SparsePoly
from sympy_sparsefactor._shared.options import current_options

ENTRIES = {
    name: Entry(name, "made for this test", op, list(gens), modulus, terms, polys)
    for name, op, gens, modulus, terms, polys in [
        ("a/rational", "factor", "xy", 0, 6, ["-(2*x - 4*y)**2*(x*y + 1)/3"]),
        ("a/one-variable", "factor", "x", 0, 2, ["6 - 6*x**4"]),
        ("a/modular", "factor", "x", 7, 2, ["3*x**3 - 3*x"]),
        ("a/long-modulus", "factor", "x", 2**89 - 1, 2, ["2*x**2 - 2"]),
        ("a/overflow", "factor", "xy", 2**61 - 1, 6, ["(x + y + 2**60)*(x + y + 5)"]),
        ("b/gcd", "gcd", "xy", 0, 2, ["-6*(x**2 - y**2)", "4*(y - x)"]),
        ("b/large", "gcd", "xy", 5, 100, ["(x**10 - 1)/(x - 1)*(y**10 - 1)/(y - 1)", "2*x + 2"]),
    ]
}


@pytest.fixture(autouse=True)
def private_cache(monkeypatch, tmp_path):
    monkeypatch.setattr(problems, "CACHE", tmp_path / "cache")


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command, with its worker's calls in this process, and returns its status and its rows by name."""
    with gzip.open(tmp_path / "corpus.jsonl.gz", "wt") as file:
        file.writelines(json.dumps(asdict(entry)) + "\n" for entry in ENTRIES.values())
    monkeypatch.setattr(timing, "_alarm", lambda seconds: nullcontext())
    monkeypatch.setattr(timing, "_MOST_SAMPLES", 3)
    monkeypatch.setattr(Worker, "call", lambda self, function, *arguments: function(*arguments))

    def run(*arguments):
        status = main([*arguments, "--suites", "corpus", "--data", str(tmp_path), "--json", str(tmp_path / "out")])
        return status, {row["name"]: row for row in json.loads((tmp_path / "out").read_text())["rows"]}

    return run


def raising(error):
    def function(*arguments):
        raise error

    return function


def test_every_kind_of_problem(command):
    status, rows = command()
    assert status == 0 and list(rows) == list(ENTRIES)
    found = {(r["ours"]["auto"]["status"], r["peers"]["flint"]["status"], r["checked_by"]) for r in rows.values()}
    assert found == {("ok", "ok", "flint")}


def test_filters(command):
    assert list(command("b/*", "--most-terms", "99")[1]) == ["b/gcd"]
    assert list(command("--least-terms", "100")[1]) == ["b/large"]
    with pytest.raises(SystemExit):
        command("c/*")


def test_absent_data_is_skipped(tmp_path, capsys):
    assert main(["a/*", "--suites", "corpus", "--data", str(tmp_path / "absent")]) == 0
    assert "The corpus is skipped" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("gcd", "status", "outcome"),
    [(lambda f, g: g, 1, "wrong"), (raising(CallFailed("no")), 1, "failed"), (raising(TimeoutError()), 0, "timeout")],
)
def test_exit_status(command, monkeypatch, gcd, status, outcome):
    monkeypatch.setattr(SparsePoly, "gcd", gcd)
    found, rows = command("b/gcd")
    assert (found, rows["b/gcd"]["ours"]["auto"]["status"]) == (status, outcome)


def test_flint_is_reused_only_on_request_and_its_answer_outlasts_a_time_out(command, monkeypatch):
    first = command("b/gcd")[1]["b/gcd"]["peers"]
    monkeypatch.setattr("benchmarks.corpus.suite.time_flint", raising(TimeoutError()))
    assert command("b/gcd", "--reuse-peers")[1]["b/gcd"]["peers"] == first
    status, rows = command("b/*")
    assert status == 0 and [row["checked_by"] for row in rows.values()] == ["flint", "product"]
    assert [row["peers"]["flint"]["seconds"] for row in rows.values()] == [4, 4]


def test_each_call_is_strict_on_one_thread_with_new_objects(command, monkeypatch):
    calls, gcd = [], SparsePoly.gcd
    monkeypatch.setattr(SparsePoly, "gcd", lambda f, g: calls.append((f, current_options())) or gcd(f, g))
    monkeypatch.setattr(timing, "_SLOW_SECONDS", 1000)
    command("b/gcd")
    assert len({id(f._packed) for f, _ in calls}) == len(calls)
    assert {(given.strict, given.threads, given.seed) for _, given in calls} == {(True, 1, seed) for seed in range(3)}


def test_checks_without_flints_answer():
    def is_right(name, unit, *factors, expected=None):
        answer = unit, [(tuple(factor.items()), 1) for factor in factors]
        return answers.is_right(ENTRIES[name], inputs_of(ENTRIES[name]), answer, expected)

    minus, plus, square = {(1,): 1, (0,): -1}, {(1,): 1, (0,): 1}, {(2,): 1, (0,): 1}
    assert is_right("a/one-variable", -6, minus, plus, square, expected="overflow")
    assert not is_right("a/one-variable", 6, minus, plus, square)
    assert not is_right("a/one-variable", -3, minus, plus, {(2,): 2, (0,): 2})
    assert not is_right("a/one-variable", -6, {(2,): 1, (0,): -1}, square, expected="overflow")
    assert is_right("b/gcd", 1, {(1, 0): 2, (0, 1): -2})
    assert not is_right("b/gcd", 1, {(1, 0): 4, (0, 1): -4})


def test_the_median_of_batches_leaves_out_the_harness(monkeypatch):
    clock, costs = [0.0], iter([1e-3, 1e-4, *[5e-6] * 1000])

    def spend(seconds):
        clock[0] += seconds

    monkeypatch.setattr(timing, "perf_counter", lambda: clock[0])
    monkeypatch.setattr(timing, "_alarm", lambda seconds: nullcontext())
    results = []
    seconds = timing.median_seconds(
        spend, lambda: spend(1) or [next(costs)], lambda i: nullcontext(), lambda r: results.append(spend(1)), 4
    )
    assert seconds == pytest.approx(5e-6) and len(results) > 100


def never_ends():
    return timing.median_seconds(time.sleep, lambda: [600], lambda i: nullcontext(), print, 0.01)


def test_a_worker_is_replaced_only_when_it_ends():
    with closing(Worker()) as worker:
        first = worker.call(os.getpid)
        with pytest.raises(CallFailed, match="ValueError"):
            worker.call(int, "x")
        assert worker.call(os.getpid) == first != os.getpid()
        with pytest.raises(TimeoutError):
            worker.call(never_ends)
        with pytest.raises(CallFailed, match="code 3"):
            worker.call(os._exit, 3)
        assert worker.call(os.getpid) != first


def test_summary():
    def result(name, op, terms, ours, flint, status="ok"):
        return Result(
            name, op, terms, 0, "flint", {"auto": Measurement(status, ours)}, {"flint": Measurement("ok", flint)}
        )

    lines = report.summary(
        [
            result("a/quick", "gcd", 99, 0.01, 0.0001),
            result("a/twice", "factor", 100, 2, 1),
            result("b/capped", "gcd", 1000, 4, 0.5, "timeout"),
            result("b/won", "factor", 1001, 0.1, 1.6),
            result("b/wrong", "factor", 1001, 0.1, 3, "wrong"),
        ]
    )
    assert lines[0].endswith(": 1") and lines[1].startswith("b/capped")
    assert {
        "| under 100 terms | 1 | 0.01x | - | 0.01x on 1 | 0 |",
        "| 100 to 1,000 | 2 | 0.25x | 0.5x on 1 | 0.125x on 1 | 1 |",
        "| above 1,000 | 1 | 16x | 16x on 1 | - | 0 |",
        "| all | 4 | 0.316x | 2.83x on 2 | 0.0354x on 2 | 1 |",
        "| `b` | 2 | 1.41x | 0.125x | 1 |",
        "Wrong or failed, and in no mean: 1",
    } <= set(lines)
