"""The answers are right in any floating-point environment, and the kernels leave it as they found it."""

import ctypes
import platform
import random
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import sympy_sparsefactor as sf
from sympy_sparsefactor._kernels import integers, polynomials
from sympy_sparsefactor._kernels.lattice import reduce_lattice
from sympy_sparsefactor._kernels.native import ffi, lib, words

from ..bad_luck import record_reasons
from ..kernels.instruction_sets import NAMES, compiled, field_on, using
from ..kernels.plain_polynomials import LIFTING_PRIME as P
from . import problems

ROUNDINGS = ["nearest", "downward", "upward", "toward zero"]
SETTINGS = [*ROUNDINGS, "flush to zero", "traps", "all traps"]
X86 = pytest.mark.skipif(platform.machine() != "x86_64", reason="only there does the helper set these")


@cache
def helper():
    library = compiled("environments.c")
    library.environment.restype = library.environment_at_poll.restype = ctypes.c_uint64
    return library


@contextmanager
def environment(name):
    helper().change_environment(SETTINGS.index(name))
    try:
        yield
    finally:
        helper().restore_environment()


@pytest.mark.parametrize("instruction_set", NAMES)
@pytest.mark.parametrize("setting", [*ROUNDINGS, *(pytest.param(name, marks=X86) for name in SETTINGS[4:6])])
def test_answers_need_no_more_retries(setting, instruction_set, monkeypatch):
    """A retry could hide kernels that go wrong, since late attempts are scalar."""
    names = ["factor-auto", "factor-huge-coefficients", "factor-univariate", "gcd", "squarefree", "root", "expression"]
    reasons = record_reasons(monkeypatch)
    with using(instruction_set):
        assert all(problems.problem(name).is_solved() for name in names)
        usual = reasons.copy()
    with using(instruction_set), environment(setting):
        modes = helper().modes()
        assert all(problems.problem(name).is_solved() for name in names)
        assert helper().modes() == modes
    assert reasons == 2 * usual


@pytest.mark.threaded
@pytest.mark.parametrize("instruction_set", NAMES)
def test_threads_with_their_own_roundings(instruction_set, magnified_work, monkeypatch):
    problem, reasons = problems.factoring(problems.parts(2, 5, 4, 30)), record_reasons(monkeypatch)

    def solve(rounding):
        with environment(rounding), sf.options(threads=3):
            modes = helper().modes()
            return problem.is_solved() and helper().modes() == modes

    helper()
    with using(instruction_set), ThreadPoolExecutor(4) as pool:
        assert all(pool.map(solve, ROUNDINGS))
    assert not reasons


@pytest.mark.parametrize("instruction_set", NAMES)
@pytest.mark.parametrize("setting", [*ROUNDINGS, *(pytest.param(name, marks=X86) for name in SETTINGS[4:])])
def test_kernels_keep_modes_masks_and_flags(setting, instruction_set, magnified_work):
    """With all traps on, any inexact operation ends the process, so only kernels run inside the block."""
    field, rng = field_on(P, instruction_set), random.Random(0)
    a, b, long = ([rng.randrange(bound) for _ in range(70)] for bound in (P, P, 2**100))
    x, y, limbs, out = field.elements(a), field.elements(b), integers.from_integers(long), field.empty((4, 70))
    rows, x, y, long_words = list(map(words, out)), words(x), words(y), words(limbs)
    read = helper().environment
    with environment(setting):
        before = read()
        lib.sf_field_add(rows[0], x, y, 70, field.c)
        lib.sf_field_subtract(rows[1], x, y, 70, field.c)
        status = lib.sf_multiply_all(rows[2], x, y, 70, field.c)
        lib.sf_field_from_integers(rows[3], long_words, 2, 70, field.c)
        after = read()
    assert (status, after) == (0, before)
    expected = [[(u + v) % P, (u - v) % P, u * v % P, w % P] for u, v, w in zip(a, b, long)]
    assert out.T.tolist() == expected


@pytest.mark.parametrize("rounding", ROUNDINGS[1:])
def test_the_poll_callback_runs_in_the_callers_environment(rounding, magnified_work):
    field, rng = field_on(P, NAMES[0]), random.Random(0)
    a, b = field.random(300, rng), field.random(300, rng)
    lib.sf_set_poll(ffi.cast("int (*)(void)", ctypes.cast(helper().note_environment, ctypes.c_void_p).value))
    try:
        with environment(rounding):
            before, product = helper().environment(), polynomials.multiply(field, a, b)
    finally:
        lib.sf_set_poll(lib.sf_python_poll)
    assert helper().environment_at_poll() == before
    assert product.tolist() == (np.convolve(a.astype(object), b.astype(object)) % P).tolist()


def test_lattice_reduction_ignores_the_rounding():
    rng, found = random.Random(0), []
    rows = [[*(int(i == j) for j in range(20)), rng.getrandbits(55)] for i in range(20)]
    for rounding in ROUNDINGS:
        with environment(rounding):
            found.append(reduce_lattice(rows).tolist())
    assert found == [found[0]] * 4 and found[0] != rows


def test_python_calls_no_kernel_through_a_pointer():
    """Such a call would skip the wrapper that changes the environment."""
    sources = list(Path(sf.__file__).parent.rglob("*.py"))
    assert sources and [path for path in sources if re.search(r"ops\.\w+\(", path.read_text(encoding="utf-8"))] == []
