import pytest

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.adapters import quicker, rational


@pytest.fixture(autouse=True)
def _disabled_afterwards():
    yield
    sf.disable()


@pytest.fixture
def strict():
    with sf.options(strict=True):
        yield


@pytest.fixture
def engine_calls(monkeypatch):
    """The names of the engine's functions that the bridge has called."""
    calls = []

    def recorded(solve):
        return lambda *args: calls.append(solve.__name__) or solve(*args)

    for module in (rational, quicker):
        for name, value in list(vars(module).items()):
            if getattr(value, "__module__", "").startswith(
                ("sympy_sparsefactor._factoring.", "sympy_sparsefactor._gcd.")
            ):
                monkeypatch.setattr(module, name, recorded(value))
    return calls
