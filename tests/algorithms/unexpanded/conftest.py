import pytest

import sympy_sparsefactor as sf


@pytest.fixture(autouse=True)
def _strict():
    with sf.options(strict=True, seed=1):
        yield
