"""Prony's method on many rows at once: between sums of powers, sum_i coefficient_i node_i^j, and their terms.

Nodes and coefficients are flat arrays, of which row r owns the next lengths[r] entries. Here 0^0 is 1.
"""

from __future__ import annotations

from random import Random

from .._shared.deferred import np
from .._shared.options import thread_count
from .field import Field
from .native import Array, check, lib, pointer, words


def is_quasi_linear(terms: int, count: int) -> bool:
    """Whether `evaluate` takes transforms for a row of this length, given roots of unity of order 4 * count."""
    return bool(min(terms, count) >= lib.SF_FAST_SUMS_CROSSOVER)


def _checked_lengths(lengths: Array, rows: int, most: int) -> Array:
    lengths = np.ascontiguousarray(lengths, np.int64)
    # A negative length is huge when read as unsigned.
    if lengths.shape != (rows,) or (rows and lengths.view(np.uint64).max() > most):
        raise ValueError(f"expected {rows} lengths between 0 and {most}")
    return lengths


def recurrences(field: Field, sequences: Array) -> tuple[Array, Array]:
    """Berlekamp-Massey on each row of [R, M]: linear complexities [R], and characteristic polynomials [R, M // 2 + 1].

    The polynomials are monic and padded with zeros. A row with 2 L >= M is unsettled: its L is only a lower bound, and
    its polynomial means nothing.
    """
    rows, count = sequences.shape
    lengths, polynomials = np.empty(rows, np.int64), field.zeros((rows, count // 2 + 1))
    terms = words(np.ascontiguousarray(sequences))
    check(lib.sf_recurrences(pointer(lengths), words(polynomials), terms, rows, count, thread_count(), field.c))
    return lengths, polynomials


def roots(field: Field, polynomials: Array, lengths: Array, rng: Random) -> Array:
    """The roots of monic polynomials [R, any] of degrees `lengths`, row after row, in no fixed order within a row.

    Unlucky unless each splits into distinct linear factors.
    """
    rows, stride = polynomials.shape
    lengths = _checked_lengths(lengths, rows, stride - 1)
    nodes = field.empty(int(lengths.sum()))
    polys, seed = words(np.ascontiguousarray(polynomials)), rng.getrandbits(64)
    check(lib.sf_roots_of_rows(words(nodes), polys, pointer(lengths), rows, stride, seed, thread_count(), field.c))
    return nodes


def vandermonde_inverse(field: Field, nodes: Array) -> Array:
    """The matrix that takes the sums of c_i node_i^j to the c_i. Its transpose interpolates values at the nodes."""
    inverse = field.empty((len(nodes), len(nodes)))
    check(lib.sf_invert_vandermonde(words(inverse), words(np.ascontiguousarray(nodes)), len(nodes), field.c))
    return inverse


def solve_vandermonde(field: Field, nodes: Array, lengths: Array, sequences: Array) -> Array:
    """Solves transposed Vandermonde systems: sum_i c_i node_i^j = sequence[j], for j below the number of nodes.

    Row r has its own lengths[r] of the nodes [T], and K right-hand sides in the sequences [R, K, M]. Returns c [T, K].
    Unlucky if two nodes of a row coincide.
    """
    rows, sides, count = sequences.shape
    lengths = _checked_lengths(lengths, rows, count)
    if nodes.shape != (lengths.sum(),):
        raise ValueError("the lengths must add up to the number of nodes")
    if count == 1:
        return sequences[lengths > 0, :, 0]
    out = field.empty((len(nodes), sides))
    inputs = words(np.ascontiguousarray(nodes)), pointer(lengths), words(np.ascontiguousarray(sequences))
    check(lib.sf_solve_vandermonde(words(out), *inputs, rows, sides, count, thread_count(), field.c))
    return out


def evaluate(field: Field, starts: Array, ratios: Array, lengths: Array, count: int) -> Array:
    """[R, count]: for each row, the sums of starts_i ratios_i^j over its terms."""
    lengths = _checked_lengths(lengths, len(lengths), len(starts))
    if not starts.shape == ratios.shape == (lengths.sum(),):
        raise ValueError("the lengths must add up to the number of terms")
    out = field.zeros((len(lengths), count))
    terms = words(np.ascontiguousarray(starts)), words(np.ascontiguousarray(ratios)), pointer(lengths)
    check(lib.sf_evaluate_sums(words(out), *terms, len(lengths), count, thread_count(), field.c))
    return out
