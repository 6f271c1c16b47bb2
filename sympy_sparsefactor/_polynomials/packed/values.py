"""Numbers made from a polynomial: its value at a point, and a hash that ignores the order of its variables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..._kernels import integers
from ..._kernels.evaluation import Axis, Progression, evaluate, integer_image
from ..._kernels.field import prime_field
from ..._kernels.memory import batches
from ..._shared.deferred import np
from .poly import Packed

_BATCH_ITEMS = 1 << 16
# The kernel multiplies by one word at a time.
_MOST_SCHOOLBOOK_BITS = 20_000
_MIXER = 0x9E3779B97F4A7C15


def value_at(f: Packed, point: Sequence[Any]) -> Any:
    """Evaluate in the arithmetic of the coordinates, which must be Python's integers if there is a modulus."""
    if f.length and f.modulus:
        field = prime_field(f.modulus).scalar
        return field.integers(evaluate(field, f.view, Progression(field.elements(point))))[0]
    if f.length and all(type(c) is int and c.bit_length() < 64 for c in point):
        growth = sum([d * (abs(c) - 1).bit_length() for c, d in zip(point, f.degrees()) if c])
        if growth <= _MOST_SCHOOLBOOK_BITS:
            one_row = Axis(np.zeros(f.nvars, np.int64), 0, 1)
            return integer_image(f.view, list(point), one_row, f.height_bits + f.length.bit_length() + growth)[0]
    total = 0
    for rows in batches(len(f), f.nvars + f.limbs.shape[1], _BATCH_ITEMS):
        values = np.array(integers.to_integers(f.limbs[rows]), object)
        exponents = f.exponents(rows)
        for v in np.flatnonzero(exponents.any(axis=0)).tolist():
            distinct, which = np.unique(exponents[:, v], return_inverse=True)
            values *= np.fromiter([point[v] ** e for e in distinct.tolist()], object, len(distinct))[which]
        total = sum(values.tolist(), total)
    return total


def symmetric_hash(f: Packed) -> int:
    """It stays the same if variables are permuted, or idle ones added. That of a constant is the integer's own."""
    if len(f) <= 1 and not f.exponent_words.any():
        return hash(f.coefficient(0) if len(f) else 0)
    # A variable is known by its exponents in all the terms, and a term by those of its variables.
    parts, weights, total = batches(len(f), f.nvars), np.zeros(f.nvars, np.uint64), 0
    for rows in parts:
        weights += _mixed(f.limbs[rows, 0]) @ _mixed(f.exponents(rows).view(np.uint64))
    weights = _mixed(weights) | np.uint64(1)
    for rows in parts:
        total += int(_mixed(f.exponents(rows).view(np.uint64) @ weights + f.limbs[rows, 0]).sum())
    return hash(total % 2**64)


def _mixed(words: Any) -> Any:
    """Scrambles each word, and keeps zeros."""
    words = words * np.uint64(_MIXER)
    return words ^ words >> np.uint64(29)
