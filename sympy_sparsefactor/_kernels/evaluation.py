"""Passes over a polynomial's terms: evaluation along a progression, and weighted degrees."""

from __future__ import annotations

from typing import Any, NamedTuple

from .._shared.deferred import np
from .._shared.options import thread_count
from . import integers, power_sums
from .field import Field
from .native import Array, check, ffi, lib, pointer, words
from .terms import TermsView

ROW_ALIGN: int = lib.SF_ROW_ALIGN

_SUBSTITUTION = ffi.typeof("sf_substitution *")
_TERMS = ffi.typeof("sf_terms *")
MOST_FACE_INDICES = 256
_SORTED_AT_ONCE = 1 << 19


class Axis(NamedTuple):
    """Files a term x^m under the index weights . m + offset, of which there are `size`."""

    weights: Array | None
    offset: int
    size: int


NO_AXIS = Axis(None, 0, 1)


class Progression(NamedTuple):
    """The points start * ratios^j, at which x^m has the values start^m (ratios^m)^j.

    An additive one stands for the series x = start * exp(ratios * z) instead: the coefficient of z^j / j! in x^m is
    start^m (ratios . m)^j. Either way a polynomial's values are sums of powers.
    """

    start: Array
    ratios: Array | None = None
    additive: bool = False


class Face(NamedTuple):
    """The least and greatest weighted degree, how many terms reach the greatest, and the first of those."""

    low: int
    high: int
    size: int
    indices: Array


def aligned(count: float) -> int:
    """The number of steps that a kernel takes when asked for `count`."""
    return -(-int(count) // ROW_ALIGN) * ROW_ALIGN


def _substitution(
    progression: Progression, rows: Axis, columns: Axis, divisor: int, bits: int, in_field: bool
) -> tuple[Any, Any]:
    """The struct, and the pointers that keep its arrays alive."""
    start, ratios, additive = progression
    pointers = (
        words(start),
        ffi.NULL if ratios is None else words(ratios),
        additive,
        ffi.NULL if rows.weights is None else pointer(rows.weights),
        ffi.NULL if columns.weights is None else pointer(columns.weights),
    )
    sizes = rows.offset, columns.offset, rows.size, columns.size
    return ffi.new(_SUBSTITUTION, (*pointers, *sizes, divisor, bits, in_field)), pointers


def evaluate(
    field: Field,
    terms: TermsView,
    progression: Progression,
    rows: Axis = NO_AXIS,
    columns: Axis = NO_AXIS,
    steps: range = range(1),
    divisor: int = -1,
    in_field: bool = False,
) -> Array:
    """[columns, rows, steps]: the values of the terms in each cell. Columns wrap around, and rows must not.

    With the index of a `divisor`, every term is divided by that one first. Coefficients `in_field` are elements.
    """
    count = len(steps)
    if steps.stop == 1:
        progression, width = Progression(progression.start), 1
    else:
        width = aligned(count)
    shape = columns.size, rows.size
    substitution, _pointers = _substitution(progression, rows, columns, divisor, terms.bits, in_field)
    if power_sums.is_quasi_linear(min(terms.c.length, _SORTED_AT_ONCE) // (columns.size * rows.size), count):
        return _by_transforms(field, terms, substitution, columns.size * rows.size, steps).reshape(*shape, count)
    table = field.zeros((*shape, width))
    check(lib.sf_evaluate(words(table), steps.start, width, terms.c, substitution, thread_count(), field.c))
    return table[:, :, :count]


def _by_transforms(field: Field, terms: TermsView, substitution: Any, cell_count: int, steps: range) -> Array:
    """[cells, steps]. A long progression repays sorting the terms by cell, for the transposed multipoint evaluation."""
    sums = field.zeros((cell_count, len(steps)))
    for first in range(0, terms.c.length, _SORTED_AT_ONCE):
        size = min(_SORTED_AT_ONCE, terms.c.length - first)
        (starts, ratios), cells = field.empty((2, size)), np.zeros(size, np.uint32)
        outputs = words(starts), words(ratios), pointer(cells)
        check(lib.sf_substitute(*outputs, first, size, terms.c, substitution, field.c))
        starts, order = field.multiply(starts, field.power(ratios, steps.start)), cells.argsort()
        lengths = np.bincount(cells, minlength=cell_count)
        sums = field.add(sums, power_sums.evaluate(field, starts[order], ratios[order], lengths, len(steps)))
    return sums


def term_values(
    field: Field, exponents: Array, progression: Progression, coefficients: Array | None = None, divisor: int = -1
) -> tuple[Array, Array]:
    """The starts and the ratios of terms given by nonnegative exponents int64[T, nvars] and field coefficients."""
    length, nvars = exponents.shape
    buffers = words(np.ascontiguousarray(exponents)), ffi.NULL if coefficients is None else words(coefficients)
    terms = ffi.new(_TERMS, (*buffers, length, nvars, 64, nvars, 0))
    bits = int(exponents.max(initial=0)).bit_length()
    substitution, _pointers = _substitution(progression, NO_AXIS, NO_AXIS, divisor, bits, True)
    starts, ratios = field.empty(length), field.empty(length)
    check(lib.sf_substitute(words(starts), words(ratios), ffi.NULL, 0, length, terms, substitution, field.c))
    return starts, ratios


def integer_image(terms: TermsView, point: list[int], rows: Axis, bits: int) -> list[int]:
    """The exact sum of the terms in each row, at signed integers of one word, given that it has at most `bits`."""
    image = np.zeros((rows.size, integers.limbs_for(bits + 1)), np.uint64)
    assert rows.weights is not None
    axis = pointer(rows.weights), rows.offset
    check(lib.sf_integer_image(words(image), *image.shape, terms.c, point, *axis, thread_count()))
    return integers.to_integers(image)


def top_face(terms: TermsView, weights: Array) -> Face:
    face, indices = ffi.new("sf_face *"), np.empty(MOST_FACE_INDICES, np.int64)
    check(lib.sf_top_face(face, pointer(indices), len(indices), terms.c, pointer(weights), thread_count()))
    return Face(face.low, face.high, face.count, indices[: face.count])
