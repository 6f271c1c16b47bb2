"""Whole eliminations under enable() give stock SymPy's results."""

import pytest

from .processes import python


@pytest.mark.parametrize(("ground_types", "first"), [("python", 0), ("gmpy", 100), ("flint", 200)])
def test_random_calls(ground_types, first):
    if ground_types == "flint":
        pytest.importorskip("flint")
    run = python("-m", "tests.bridge.eliminations", first, 10, SYMPY_GROUND_TYPES=ground_types)
    assert run.returncode == 0, run.stdout + run.stderr
