"""Numbers made from a polynomial: its value at a point, and a hash that ignores the order of its variables."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .._deferred import np
from .._kernels import integers
from .._kernels.memory import batches
from .poly import Packed

_BATCH_ITEMS = 1 << 16
_MIXER = 0x9E3779B97F4A7C15


def value_at(f: Packed, point: Sequence[Any]) -> Any:
    """In the arithmetic of the coordinates, which must be Python's integers if there is a modulus."""
    total, p = 0, f.modulus
    for rows in batches(len(f), f.nvars + f.limbs.shape[1], _BATCH_ITEMS):
        values = np.array(integers.to_integers(f.limbs[rows]), object)
        exponents = f.exponents(rows)
        for v in np.flatnonzero(exponents.any(axis=0)).tolist():
            distinct, which = np.unique(exponents[:, v], return_inverse=True)
            powers = [pow(point[v], e, p) if p else point[v] ** e for e in distinct.tolist()]
            values *= np.fromiter(powers, object, len(powers))[which]
            if p:
                values %= p
        total = sum(values.tolist(), total)
    return total % p if p else total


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
