import random
from itertools import product

import pytest

from sympy_sparsefactor._errors import InexactDivision
from sympy_sparsefactor._kernels import integers

EDGE_WORDS = [0, 1, 2**63 - 1, 2**63, 2**64 - 2, 2**64 - 1]


def edge_values(limbs):
    """Words that drive long division to its rare corrections."""
    return [sum(word << 64 * i for i, word in enumerate(words)) for words in product(EDGE_WORDS, repeat=limbs)]


@pytest.mark.parametrize(("limbs", "divisor_limbs"), [(1, 1), (1, 2), (3, 1), (3, 2), (4, 3)])
def test_against_python_on_edge_words(limbs, divisor_limbs):
    rng = random.Random(limbs)
    values = [value - (value >> 64 * limbs - 1 << 64 * limbs) for value in edge_values(limbs)]
    values = rng.sample(values, min(len(values), 200))
    vector = integers.from_integers(values)
    assert integers.to_integers(vector) == values
    assert integers.to_integers(integers.negated(vector)) == [-value for value in values]
    for divisor in [3, 10, *filter(None, edge_values(divisor_limbs))]:
        assert integers.to_integers(integers.reduced(vector, divisor)) == [value % divisor for value in values]
        multiples = integers.scaled(vector, integers.from_integers([-divisor]))
        assert integers.to_integers(multiples) == [-divisor * value for value in values]
        assert integers.to_integers(integers.divided(multiples, -divisor)) == values
        if any(value % divisor for value in values):
            with pytest.raises(InexactDivision):
                integers.divided(vector, divisor)
