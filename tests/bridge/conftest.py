import pytest

import sympy_sparsefactor as sf
from sympy_sparsefactor._bridge.algebras import quicker, rational

ENGINE = ("sympy_sparsefactor._factoring.", "sympy_sparsefactor._gcd.")


@pytest.fixture(autouse=True)
def _disabled_afterwards():
    yield
    sf.disable()


@pytest.fixture
def strict():
    with sf.options(strict=True):
        yield


@pytest.fixture
def driver_calls(monkeypatch):
    """The names of the drivers that the bridge has called."""
    calls = []

    def recorded(driver):
        return lambda *args: calls.append(driver.__name__) or driver(*args)

    for module in (rational, quicker):
        for name, value in list(vars(module).items()):
            if getattr(value, "__module__", "").startswith(
                ("sympy_sparsefactor._factoring.", "sympy_sparsefactor._gcd.")
            ):
                monkeypatch.setattr(module, name, recorded(value))
    return calls
