import pytest

import sympy_sparsefactor as sf
from sympy_sparsefactor._algorithms import front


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
    monkeypatch.setattr("sympy_sparsefactor._polynomials.packed.small.MOST_TERMS", -1)


@pytest.fixture
def engine_calls(monkeypatch):
    """The names of the engine's functions that have given the bridge a result."""
    calls = []

    def recorded(solve):
        return lambda *args: (solve(*args), calls.append(solve.__name__))[0]

    for name in "factor_list", "sqf_list", "gcd", "cofactors":
        monkeypatch.setattr(front, name, recorded(getattr(front, name)))
    return calls
