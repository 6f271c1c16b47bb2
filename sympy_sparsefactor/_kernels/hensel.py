"""Hensel lifting of monic polynomials in t over power series in z, in many lanes at once."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod
from operator import mul
from random import Random

from gmpy2 import mpz, pack, unpack

from .._shared.deferred import np
from .._shared.limits import check_image, check_lift
from .._shared.options import thread_count
from .field import Field
from .native import Array, check, ffi, lib, pointer, words


class RowLayout:
    """Where several monic polynomials in t lie in one array, which has a row for each coefficient of each of them.

    Polynomial i has the rows from starts[i], its constant term, to starts[i] + degrees[i], its leading 1. `owners`
    gives the polynomial of each row.
    """

    def __init__(self, degrees: Sequence[int], multiplicities: Sequence[int]) -> None:
        self.degrees, self.multiplicities = np.array(degrees, np.int64), np.array(multiplicities, np.int64)
        self.degree = sum(map(mul, degrees, multiplicities))  # of the product of their powers
        ends = (self.degrees + 1).cumsum()
        self.starts, self.rows = ends - self.degrees - 1, int(ends[-1])
        self.owners = np.arange(len(ends)).repeat(self.degrees + 1)
        # How many rows below its polynomial's leading coefficient each row is.
        self.depths = ends[self.owners] - np.arange(1, self.rows + 1)

    def __len__(self) -> int:
        return len(self.degrees)

    def split(self, stacked: Array) -> list[Array]:
        return [stacked[start : start + size + 1] for start, size in zip(self.starts.tolist(), self.degrees.tolist())]


def hensel_lift(field: Field, series: Array, factors: Array, layout: RowLayout, rng: Random) -> Array:
    """Solves series = the product of factor^multiplicity modulo z^order, in each lane, given the `factors` at z = 0.

    The series is [order, degree + 1, lanes], the factors are [layout.rows, lanes], and the result is [order,
    layout.rows, lanes]. All are monic in t.
    """
    order, length, lanes = series.shape
    if factors.shape != (layout.rows, lanes) or length != layout.degree + 1:
        raise ValueError("the factors do not match the series")
    check_lift(length - 1, layout.rows * (3 * length + order * (lanes + 3)) * field.dtype.itemsize)
    out = field.zeros((order, layout.rows, lanes))
    pointers = words(np.ascontiguousarray(factors)), pointer(layout.degrees), pointer(layout.multiplicities)
    inputs = words(np.ascontiguousarray(series)), ffi.new("sf_factors *", (*pointers, len(layout)))
    check(lib.sf_hensel_lift(words(out), *inputs, order, lanes, rng.getrandbits(64), thread_count(), field.c))
    return out


def to_series(field: Field, columns: Array, low: int, order: int) -> Array:
    """From the coefficients of u^low, u^(low + 1), ... along the first axis to those of 1, z, ..., where z = u - 1."""
    check_image(len(columns) - 1)
    out, shape = field.zeros((order, *columns.shape[1:])), (len(columns), low, prod(columns.shape[1:]))
    check(lib.sf_to_series(words(out), order, words(np.ascontiguousarray(columns)), *shape, thread_count(), field.c))
    return out


def to_columns(field: Field, series: Array, low: int) -> Array:
    """The inverse of `to_series`, for as many columns as the series has terms."""
    out, shape = field.empty(series.shape), (len(series), low, prod(series.shape[1:]))
    check(lib.sf_to_columns(words(out), words(np.ascontiguousarray(series)), *shape, thread_count(), field.c))
    return out


def lift_linearly(field: Field, power: int, order: int, target: list[int], factors: list[list[int]]) -> list[int]:
    """Lift two or more monic factors from modulo p to modulo q^order, and return their coefficients one after another.

    q is that power of the field's prime p, and under 2^50. The factors are square-free and coprime modulo p.
    """
    limbs, stacked = power * order * field.characteristic.bit_length() // 64 + 1, [c for g in factors for c in g]
    whole, out = (
        np.frombuffer(pack(numbers, 64 * limbs).to_bytes(8 * limbs * len(numbers), "little"), "<u8").astype(np.uint64)
        for numbers in (target, stacked)
    )
    degrees = [len(g) - 1 for g in factors]
    check(lib.sf_lift_padically(words(out), degrees, len(degrees), words(whole), limbs, order, power, field.scalar.c))
    lifted: list[int] = unpack(mpz.from_bytes(out.astype("<u8").tobytes(), "little"), 64 * limbs)
    return lifted
