import random
from itertools import product
from math import prod

import pytest

from sympy_sparsefactor._kernels import integers
from sympy_sparsefactor._kernels.primes import prime_below
from sympy_sparsefactor._shared.errors import InexactDivision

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


@pytest.mark.parametrize("bits", [8, 50, 62])
def test_chinese_remainders_and_centring_against_python(bits):
    rng, p = random.Random(bits), 2**bits
    for _ in range(3):
        moduli = [p := prime_below(p) for _ in range(rng.randint(2, 9))] + [2]
        whole = prod(moduli)
        values = [0, 1, whole // 2, whole // 2 + 1, whole - 1, *(rng.randrange(whole) for _ in range(50))]
        known, modulus = integers.from_integers([0] * len(values)), 1
        for q in moduli:
            known = integers.combined(known, modulus, integers.from_integers([value % q for value in values]), q)
            modulus *= q
            assert integers.to_integers(known) == [value % modulus for value in values]
            scale = rng.choice([1, rng.randrange(modulus)])
            residues = [value * scale % modulus for value in values]
            expected = [r - modulus if 2 * r > modulus else r for r in residues]
            vector, largest = integers.centered_multiple(known, scale, modulus)
            assert integers.to_integers(vector) == expected
            assert largest == max(expected, key=abs)
