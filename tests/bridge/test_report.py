"""A report says what the backend served, what it left to SymPy, why, and on which line."""

import re
import threading

import pytest
import sympy as sp
from sympy.abc import x, y, z

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.patch import reports

from .processes import python

OPERATOR = sp.Symbol("A", commutative=False)
EXPR = (x + y) ** 2 * (z + OPERATOR) + 1


def row(report, operation):
    (line,) = [line for line in str(report).splitlines() if line.startswith(operation + " ")]
    served, _, left, _ = line.split()[1:]
    return int(served), int(left)


def test_a_call_that_is_left_has_its_reason_cause_and_line():
    with sf.enabled(), sf.report() as report:
        sp.factor(x**2 - y**2)
        sp.together(EXPR)
    assert (row(report, "factor"), row(report, "together")) == ((1, 0), (0, 1))
    found = re.search(r"together, 1 call: (.*)\n +cause: (.*)\n +line: test_report.py:\d+  (.*)", str(report))
    assert "not commutative" in found[1]
    assert found.groups()[1:] == ("A", "sp.together(EXPR)")
    assert report._repr_html_().startswith("<pre>operation")


def test_reports_nest_and_see_other_threads():
    sf.enable()
    with sf.report() as outer:
        sp.factor(x**2 - y**2)
        with sf.report() as inner:
            worker = threading.Thread(target=sp.factor, args=(x**2 - z**2,))
            worker.start()
            worker.join()
    sp.factor(y**2 - z**2)
    assert (row(outer, "factor"), row(inner, "factor")) == ((2, 0), (1, 0))


def test_an_exception_passes_through():
    with sf.enabled(), pytest.raises(sp.PolynomialError), sf.report() as report:
        sp.factor_list(x / (y + 1) + 1)
    assert row(report, "factor")[1] == 1
    assert not reports.open_reports


def test_without_the_backend_it_says_so():
    with sf.report() as report:
        sp.factor(x**2 - y**2)
    assert "enable()" in str(report)


def test_nothing_is_recorded_while_no_report_is_open(monkeypatch):
    monkeypatch.setattr("sympy_sparsefactor._bridge.patch.seams.recorded", None)
    with sf.enabled():
        assert sp.factor(x**2 - y**2) == (x - y) * (x + y)


@pytest.mark.parametrize("ending", ["", "raise SystemExit(3)"])
def test_the_command_prints_it_to_standard_error(ending, tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"import sys, sympy\nprint(sympy.factor('x**2 - 1'), sys.argv[1:])\n{ending}")
    run = python("-m", "sympy_sparsefactor", "--report", script, "--report")
    assert (run.returncode, run.stdout) == (3 * bool(ending), "(x - 1)*(x + 1) ['--report']\n")
    assert re.search(r"^factor +1 ", run.stderr, re.MULTILINE)
