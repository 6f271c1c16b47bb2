import copy
import pickle
from fractions import Fraction
from pathlib import Path

import gmpy2
import numpy as np
import pytest
import sympy

from sympy_sparsefactor import SparsePoly, options

from_dict, from_arrays = SparsePoly.from_dict, SparsePoly.from_arrays
x, y = from_dict({(1, 0): 1}), from_dict({(0, 1): 1})


def test_arithmetic():
    assert ((x + y) * (x - y)).to_dict() == {(2, 0): 1, (0, 2): -1}
    assert (1 - 2 * (-x + 3) ** 2).to_dict() == {(2, 0): -2, (1, 0): 12, (0, 0): -17}
    assert (from_dict({(1,): 1, (0,): -1}, 5) ** 5 * 7).to_dict() == {(5,): 2, (0,): 3}
    assert (len(x + y), x.nvars, x.modulus, from_dict({}, 5).modulus) == (2, 2, None, 5)


@pytest.mark.parametrize("modulus", [None, 101])
def test_algorithms(modulus):
    a, b, c = (from_dict(f.to_dict(), modulus) for f in (x * y + 3, x**2 - y, x + y + 1))
    with options(strict=True):
        content, factors = (6 * a * b * c**2).factor_list()
        assert (type(content), content, set(factors)) == (int, 6, {(a, 1), (b, 1), (c, 2)})
        assert (6 * a * b * c**2).sqf_list() == (6, [(a * b, 1), (c, 2)])
        assert (4 * a * b).gcd(-6 * a * c) == (a if modulus else 2 * a)
        assert (a - a).gcd(-b) == b.gcd(from_dict({}, modulus)) == b.gcd(0) == b
        assert ((-2 * a * b) ** 3).root(3) == -2 * a * b
        assert (a - a).factor_list() == from_dict({}, modulus).sqf_list() == (0, [])
        assert from_dict({(): 6}, modulus).factor_list() == from_dict({(): 6}, modulus).sqf_list() == (6, [])
        assert from_dict({(): 9}, modulus).root(2) == from_dict({(): 3}, modulus)


@pytest.mark.parametrize("kind", [np.int8, np.uint64, gmpy2.mpz, sympy.Integer])
def test_integer_types(kind):
    f = from_dict({(kind(2), kind(0)): kind(9)}, modulus=kind(7))
    assert f == from_arrays([[kind(2), kind(0)]], [kind(9)], 7) == from_dict({(2, 0): 2}, 7)
    assert type(f.modulus) is int
    assert kind(2) * x == x * kind(2) == x + x
    assert x ** kind(2) == x * x


@pytest.mark.parametrize("dtype", [np.uint8, np.int16, ">i4", np.uint64, object])
def test_array_types_and_layouts(dtype):
    exponents = np.array([[0, 9, 1], [3, 9, 0]], dtype, order="F")[:, ::2]
    assert from_arrays(exponents, np.array([4, 0, 5], dtype)[::2]) == 4 * y + 5 * x**3


@pytest.mark.parametrize(("value", "dtype"), [(-(2**63), np.int64), (2**63 - 1, np.int64), (2**63, object)])
def test_to_arrays(value, dtype):
    f = value * x + y
    exponents, coefficients = f.to_arrays()
    assert (exponents.dtype, coefficients.dtype) == (np.int64, dtype)
    assert (exponents.tolist(), coefficients.tolist()) == ([[1, 0], [0, 1]], [value, 1])
    assert from_arrays(exponents, coefficients) == from_arrays([[1, 0], [0, 1]], [value, 1]) == f
    exponents[:], coefficients[:] = 0, 0
    assert f.to_dict() == {(1, 0): value, (0, 1): 1}


def test_zero():
    zero = from_dict({})
    assert (zero.nvars, len(zero), bool(zero)) == (0, 0, False)
    assert zero == x - x == from_arrays([], []) != from_dict({}, 3)
    assert hash(zero) == hash(x - x)
    assert zero + x == x - zero == x
    assert (zero * x).nvars == from_arrays(*(x - x).to_arrays()).nvars == from_dict({(1, 1): 0}).nvars == 2


def test_equality_and_hash():
    assert len({x, (x + 2**99 * y**999) - 2**99 * y**999, y, from_dict({(1, 0): 1}, 3), from_dict({(1,): 1})}) == 4
    assert x != "x"


def test_repr():
    for f in (x - 3 * y, from_dict({(2,): -1}, 5), from_dict({(): 4}), from_dict({})):
        assert eval(repr(f)) == f
    assert repr((x + y) ** 100) == "<SparsePoly: terms=101, nvars=2>"
    assert all(len(repr(f)) < 50 for f in (x * 10**5000, from_dict({(1,) * 2000: 1})))


@pytest.mark.parametrize(
    ("build", "error", "message"),
    [
        (lambda: from_dict({(1, 2): 1, (1,): 1, (1, 2, 3): 1}), ValueError, "ragged"),
        (lambda: from_arrays([[1, 2], [1]], [1, 1]), ValueError, "ragged"),
        (lambda: from_dict({(-1,): 1}), ValueError, "negative"),
        (lambda: from_arrays(np.array([[-1]], np.int8), [1]), ValueError, "negative"),
        (lambda: from_dict({(2**64,): 1}), ValueError, "degree limit"),
        (lambda: from_arrays(np.array([[2**63]], np.uint64), [1]), ValueError, "degree limit"),
        (lambda: from_dict({(0,) * 100_001: 1}), ValueError, "variables"),
        (lambda: from_dict({(1.0,): 1}), TypeError, "exponent must be an integer"),
        (lambda: from_dict({1: 1}), TypeError, "tuple"),
        (lambda: from_dict({(1,): Fraction(1, 2)}), TypeError, "coefficient must be an integer"),
        (lambda: from_dict({(1,): sympy.Rational(1, 2)}), TypeError, "coefficient must be an integer"),
        (lambda: from_dict({(1,): "3"}), TypeError, "coefficient must be an integer"),
        (lambda: from_dict([((1,), 1)]), TypeError, "mapping"),
        (lambda: from_arrays(np.ones((1, 1)), [1]), TypeError, "exponents must be integers"),
        (lambda: from_arrays([[1]], np.ones(1)), TypeError, "coefficients must be integers"),
        (lambda: from_arrays([[1]], np.ones((1, 1), int)), ValueError, "shape"),
        (lambda: from_arrays(np.ones(1, int), [1]), ValueError, "shape"),
        (lambda: from_arrays([[1]], np.ma.array([1], mask=True)), TypeError, "masked"),
        (lambda: from_arrays([[1]], 1), TypeError, "sequence"),
        (lambda: from_arrays([[1]], [1, 2]), ValueError, "1 rows of exponents but 2 coefficients"),
        (lambda: from_dict({}, 561), ValueError, "561 is not prime"),
        (lambda: from_dict({}, 0), ValueError, "not prime"),
        (lambda: from_dict({}, -7), ValueError, "not prime"),
        (lambda: from_dict({}, 7.0), TypeError, "modulus must be an integer"),
        (lambda: x * from_dict({(1,): 1}), ValueError, "numbers of variables: 2 and 1"),
        (lambda: x + from_dict({(1, 0): 1}, 5), ValueError, "moduli: None and 5"),
        (lambda: x * 0.5, TypeError, "unsupported operand"),
        (lambda: x**0.5, TypeError, "exponent must be an integer"),
        (lambda: x**-1, ValueError, "negative"),
        (lambda: x.gcd(from_dict({(1, 0): 1}, 5)), ValueError, "moduli"),
        (lambda: x.gcd(from_dict({(1,): 1})), ValueError, "numbers of variables"),
        (lambda: x.gcd("x"), TypeError, "must be an integer"),
        (lambda: (x**2 + y**2).root(2), ValueError, "no root"),
        (lambda: x.root(10**30), ValueError, "no root"),
        (lambda: x.root(0), ValueError, "at least 1"),
        (lambda: x.root(2.0), TypeError, "k must be an integer"),
        (lambda: SparsePoly({}), TypeError, "from_dict"),
    ],
)
def test_bad_input(build, error, message):
    with pytest.raises(error, match=message):
        build()


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickle_round_trip(protocol):
    for f in (x - x, from_dict({(): -1}), (x**70000 - 3 * y) ** 50, from_dict({(1,) * 99: -1}, 2**127 - 1)):
        stored = pickle.dumps(f, protocol)
        assert b"numpy" not in stored
        assert pickle.loads(stored) == copy.deepcopy(f) == f
        assert pickle.loads(stored).nvars == f.nvars


@pytest.mark.parametrize("protocol", [0, 5])
def test_pickles_of_the_first_format_open(protocol):
    """Commit 08bba2e wrote these files."""
    stored = pickle.loads(
        Path(__file__).with_name("stored").joinpath(f"format-1-protocol-{protocol}.pickle").read_bytes()
    )
    assert [(f.to_dict(), f.nvars, f.modulus, f.gens) for f in stored["polys"]] == [
        ({(300, 1): -(2**64), (0, 2): 5}, 2, None, None),
        ({(1,): 3}, 1, 7, None),
        ({}, 0, None, None),
        ({}, 2, None, None),
        ({(): -4}, 0, None, None),
        ({(70000, 0, 1): 2**127 - 2, (0, 0, 0): 2}, 3, 2**127 - 1, None),
    ]
    assert stored["by key"][5 * y**2 - 2**64 * x**300 * y] == "found"
    assert stored["polys"][0].factor_list() == (-1, [(y, 1), (2**64 * x**300 - 5 * y, 1)])


def test_state_of_a_later_format():
    with pytest.raises(ValueError, match="format 3"):
        object.__new__(SparsePoly).__setstate__((3,))
