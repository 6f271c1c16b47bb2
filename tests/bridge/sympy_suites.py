"""Runs SymPy's own tests, except the slow ones, with the backend on, and counts the calls that reach it.

    python -m tests.bridge.sympy_suites [--backend forced|enabled|off] [SUITE ...] [-- PYTEST_ARGUMENT ...]

"forced" takes problems of every size, and "enabled" is a plain enable(). This module is also the pytest plugin.
"""

import argparse
import os
import sys
import time
from collections import Counter

import pytest

SUITES = ("polys", "simplify", "solvers", "matrices", "integrals")

# The tests whose outcome the backend changes, and why.
DIFFERENCES = dict.fromkeys(
    ("test_dmp_factor_list", "test_dmp_sqf"), "it expects NotImplementedError in several variables over GF(p)"
)

calls = Counter()


def pytest_addoption(parser):
    # Stock SymPy fails some of its tests when it finds python-flint, so it finds none unless that is asked for.
    if os.environ.get("SYMPY_GROUND_TYPES") != "flint":
        sys.modules["flint"] = None
    parser.addoption("--backend", choices=("forced", "enabled", "off"), default="forced")


def pytest_configure(config):
    for marker in ("slow", "tooslow", "nocache_fail"):
        config.addinivalue_line("markers", marker)
    if config.getoption("backend") != "off":
        turn_on(config.getoption("backend"))


def turn_on(backend):
    import sympy_sparsefactor as sf
    from sympy_sparsefactor._algorithms import front
    from sympy_sparsefactor._bridge import plan
    from sympy_sparsefactor._bridge.patch import scope

    for name in "factor_list", "sqf_list", "gcd", "cofactors":
        setattr(front, name, counted(getattr(front, name)))
    sf.enable()
    if backend == "forced":
        scope.mode.set(scope.REQUESTED)
        # Ring arithmetic is no problem for the engine. Packing every product of two terms would take hours.
        plan.PRODUCT_PAIRS, plan.DIVIDEND_TERMS = 50, 20


def counted(solve):
    return lambda *args: calls.update([solve.__name__]) or solve(*args)


def pytest_collection_modifyitems(config, items):
    for item in items:
        if config.getoption("backend") != "off" and item.name in DIFFERENCES:
            item.add_marker(pytest.mark.xfail(reason=DIFFERENCES[item.name]))


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    calls.update(getattr(node, "workeroutput", {}).get("calls", {}))


def pytest_sessionfinish(session):
    if hasattr(session.config, "workeroutput"):  # a pytest-xdist worker
        session.config.workeroutput["calls"] = dict(calls)
    elif session.config.getoption("backend") == "forced" and not calls:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_terminal_summary(terminalreporter):
    counts = ", ".join(f"{name} {count:,}" for name, count in sorted(calls.items()))
    terminalreporter.write_line(f"calls that reached the backend: {counts or 'none'}")


def main(arguments, *plugins):
    split = arguments.index("--") if "--" in arguments else len(arguments)
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--backend", choices=("forced", "enabled", "off"), default="forced")
    parser.add_argument("suites", nargs="*", default=SUITES, help="packages or test modules under sympy")
    command = parser.parse_args(arguments[:split])
    status = pytest.main(
        [
            *("-q", "-c", os.devnull, "-p", "no:cacheprovider", "--disable-warnings", "--assert=plain"),
            *("-p", __spec__.name, *plugins),
            *("-m", "not slow and not tooslow", f"--backend={command.backend}", "--pyargs"),
            *(f"sympy.{suite}" for suite in command.suites),
            *arguments[split + 1 :],
        ]
    )
    print(f"processor time of this process: {time.process_time():.1f} s")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
