import pytest

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.domains import quicker, rational, small
from sympy_sparsefactor._kernels.small import COFACTORS, FACTORS, SQUAREFREE


@pytest.fixture(autouse=True)
def _disabled_afterwards():
    yield
    sf.disable()


@pytest.fixture
def strict():
    with sf.options(strict=True):
        yield


@pytest.fixture
def without_small_path(monkeypatch):
    monkeypatch.setattr("sympy_sparsefactor._packed.small.MOST_TERMS", -1)


@pytest.fixture
def engine_calls(monkeypatch):
    """The names of the engine's functions that the bridge has called, or whose work the small path has done."""
    calls = []

    def recorded(solve):
        return lambda *args: calls.append(solve.__name__) or solve(*args)

    for module in (rational, quicker):
        for name, value in list(vars(module).items()):
            if getattr(value, "__module__", "").startswith(
                ("sympy_sparsefactor._factoring.", "sympy_sparsefactor._gcd.")
            ):
                monkeypatch.setattr(module, name, recorded(value))

    def solve_small(operation, *args, solve=small._solve):
        found = solve(operation, *args)
        calls.append({COFACTORS: "cofactors", FACTORS: "factor_list", SQUAREFREE: "sqf_list"}[operation])
        return found

    monkeypatch.setattr(small, "_solve", solve_small)
    return calls
