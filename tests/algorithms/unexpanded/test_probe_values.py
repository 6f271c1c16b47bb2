"""The error for a probe that returns something else than integers names the value at fault."""

from fractions import Fraction
from itertools import count

import gmpy2
import numpy as np
import pytest
import sympy
from sympy.abc import x

from sympy_sparsefactor._kernels.field import prime_field
from sympy_sparsefactor._steps.probing.boxes import FunctionBox, Grid


@pytest.mark.parametrize("integer", [sympy.Integer(2), gmpy2.mpz(2)])
@pytest.mark.parametrize(
    ("wrong", "named"),
    [(sympy.Rational(2, 3), r"Rational \(2/3\)"), (Fraction(2, 3), "Fraction"), (x, r"Symbol \(x\)")],
)
@pytest.mark.parametrize("batch", [None, list, lambda values: np.array(values, object)])
def test_a_wrong_value_among_integers(integer, wrong, named, batch):
    field, values, calls = prime_field(101), [integer, wrong, integer], count()
    box = FunctionBox(lambda points, p: batch(values) if batch else values[next(calls)], [None], bool(batch))
    with pytest.raises(TypeError, match=f"must return integers, not {named}"):
        box.values(field, Grid.line(field.elements([2]), field.elements([3]), range(3)))
