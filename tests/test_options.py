import numpy as np
import pytest

from sympy_sparsefactor import options
from sympy_sparsefactor._shared.options import Options, current_options


@pytest.mark.parametrize(
    ("settings", "error", "message"),
    [
        ({"threads": 1.5}, TypeError, "threads must be an integer"),
        ({"threads": True}, TypeError, "threads must be an integer"),
        ({"threads": 0}, ValueError, "at least 1"),
        ({"seed": "1"}, TypeError, "seed must be an integer"),
        ({"algorithm": "wang"}, ValueError, "unknown algorithm 'wang'"),
        ({"lcc": "cmshl"}, ValueError, "unknown lcc 'cmshl'"),
        ({"strict": "yes"}, TypeError, "strict must be True or False"),
        ({"proof": None}, TypeError, "proof must be True or False"),
        ({"thread": 1}, TypeError, "unknown option 'thread'"),
    ],
)
def test_bad_settings_are_refused_at_the_call(settings, error, message):
    with pytest.raises(error, match=message):
        options(**settings)


def test_blocks_nest_and_end_with_an_error():
    with options(threads=np.int64(3), seed=1):
        with pytest.raises(KeyError), options(seed=2, proof=True):
            assert current_options() == Options(threads=3, seed=2, proof=True)
            raise KeyError
        assert current_options() == Options(threads=3, seed=1)
    assert current_options() == Options()
