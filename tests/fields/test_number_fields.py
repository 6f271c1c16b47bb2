"""ZZ_I, QQ_I and algebraic fields through SymPy's interface."""

import pytest

from .cases import check_case


@pytest.mark.parametrize("first", range(0, 80, 20))
def test_random_cases(first):
    for seed in range(first, first + 20):
        check_case(seed)
