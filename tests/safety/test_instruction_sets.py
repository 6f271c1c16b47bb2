"""Every instruction set gives the same answers by the same steps. tests/kernels checks each against plain Python."""

import logging
import random

import numpy as np
import pytest

from sympy_sparsefactor._kernels import polynomials, power_sums, univariate
from sympy_sparsefactor._kernels.instruction_sets import AVAILABLE, ENVIRONMENT_VARIABLE
from sympy_sparsefactor._kernels.logarithms import LogarithmBase

from ..bridge.processes import python
from ..kernels.instruction_sets import NAMES, field_on, using
from ..kernels.plain_polynomials import LIFTING_PRIME
from . import problems

VECTORIZED = [name for name in NAMES if name != "portable"]


def kernel_results(field):
    """On sizes that reach the transforms and the trees."""
    rng, lengths = random.Random(0), np.array([2600])
    a, b, batch = field.random(2600, rng), field.random(1100, rng), field.random((30, 19), rng)
    sums = power_sums.evaluate(field, a, a, lengths, 2600)
    logarithms = LogarithmBase(field)
    results = [
        polynomials.multiply(field, a, b),
        *polynomials.divide(field, a, b),
        polynomials.invert_modulo(field, a[:900], b),
        polynomials.multiply(field, batch, batch),
        *(factor for factor, _ in univariate.factor(field, b[:70], rng)),
        sums,
        *power_sums.recurrences(field, sums),
        power_sums.solve_vandermonde(field, b[:700], np.array([700]), sums[None]),
        logarithms.logarithms(field.geometric(logarithms.base, 50)),
    ]
    return [result.tolist() for result in results]


@pytest.mark.parametrize("p", [2**31 - 1, LIFTING_PRIME, 2**50 - 27])
def test_same_kernel_results(p):
    expected = kernel_results(field_on(p, "portable"))
    for name in VECTORIZED:
        assert kernel_results(field_on(p, name)) == expected, name


def test_same_answers_and_same_retries(caplog):
    """A faulty kernel could hide behind a retry, so those are compared too."""
    logs = {}
    for name in NAMES:
        caplog.clear()
        with using(name), caplog.at_level(logging.DEBUG, "sympy_sparsefactor"):
            for problem in problems.NAMES:
                assert problems.problem(problem).is_solved(), (name, problem)
        logs[name] = caplog.messages
    assert logs == dict.fromkeys(NAMES, logs["portable"])


def test_each_set_has_its_own_kernels():
    tables = [field_on(LIFTING_PRIME, name).c.ops.scatter_powers for name in NAMES]
    assert len(set(tables)) == len(NAMES)


def test_the_environment_forces_a_set():
    code = """if True:
        from sympy_sparsefactor._kernels.field import Field
        print(Field(7).c.ops == Field(7, "portable").c.ops)
    """
    assert python("-c", code, **{ENVIRONMENT_VARIABLE: "portable"}).stdout.split() == ["True"]
    assert f"this machine has {', '.join(AVAILABLE)}" in python("-c", code, **{ENVIRONMENT_VARIABLE: "mmx"}).stderr
