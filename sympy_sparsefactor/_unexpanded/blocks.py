"""The finest block-triangular form of a pattern of nonzero entries (Dulmage and Mendelsohn 1958)."""

from __future__ import annotations

import numpy as np

from .._kernels.native import Array


def diagonal_blocks(nonzero: Array) -> tuple[int, list[tuple[Array, Array]]]:
    """A sign, and the rows and columns of blocks whose determinants multiply to the whole one times that sign.

    No block has a zero on its diagonal. The sign is 0 if the pattern alone makes the matrix singular.
    """
    rows = _matching(nonzero)
    if rows is None:
        return 0, []
    reaches = nonzero[rows].astype(np.float32)
    while not np.array_equal(further := np.sign(reaches @ reaches), reaches):
        reaches = further
    components = dict.fromkeys(tuple(mutual.nonzero()[0].tolist()) for mutual in reaches * reaches.T)
    inversions = int(np.triu(rows[:, None] > rows).sum())
    return (-1) ** inversions, [(rows[list(columns)], np.array(columns)) for columns in components]


def _matching(nonzero: Array) -> Array | None:
    """For each column a row of its own with a nonzero entry there, by augmenting paths."""
    size = len(nonzero)
    rows, columns = np.full(size, -1), np.full(size, -1)
    for first in range(size):
        came_from, queue = np.full(size, -1), [first]
        for row in queue:
            reached = (nonzero[row] & (came_from < 0)).nonzero()[0]
            came_from[reached] = row
            free = reached[rows[reached] < 0]
            if len(free):
                break
            queue += rows[reached].tolist()
        else:
            return None
        column = free[0]
        while column >= 0:
            row = rows[column] = came_from[column]
            columns[row], column = column, columns[row]
    return rows
