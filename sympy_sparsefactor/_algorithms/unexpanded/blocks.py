"""The finest block-triangular form of a pattern of nonzero entries (Dulmage and Mendelsohn 1958)."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence


def diagonal_blocks(pattern: Sequence[Collection[int]]) -> tuple[int, list[tuple[list[int], list[int]]]]:
    """A sign, and the rows and columns of blocks whose determinants multiply to the whole one times that sign.

    `pattern[i]` has the columns of row i's nonzero entries. No block has a zero on its diagonal. The sign is 0 if the
    pattern alone makes the matrix singular.
    """
    rows = _matching(pattern)
    if rows is None:
        return 0, []
    cycles = sum(1 for _ in components([[row] for row in rows]))
    blocks = [([rows[column] for column in columns], columns) for columns in components([pattern[r] for r in rows])]
    return (-1) ** (len(rows) - cycles), blocks


def _matching(pattern: Sequence[Collection[int]]) -> list[int] | None:
    """For each column a row of its own with a nonzero entry there, by augmenting paths."""
    rows, columns = [-1] * len(pattern), [-1] * len(pattern)
    for first in range(len(pattern)):
        came_from: dict[int, int] = {}
        queue = [first]
        for row in queue:
            reached = [column for column in pattern[row] if column not in came_from]
            came_from.update(dict.fromkeys(reached, row))
            if (column := next((column for column in reached if rows[column] < 0), -1)) >= 0:
                break
            queue += [rows[column] for column in reached]
        else:
            return None
        while column >= 0:
            row = rows[column] = came_from[column]
            columns[row], column = column, columns[row]
    return rows


def components(successors: Sequence[Collection[int]]) -> Iterator[list[int]]:
    """The strongly connected components of a graph, each in ascending order (Tarjan 1972)."""
    finished = len(successors)
    lowest: dict[int, int] = {}  # the lowest place on the stack that a vertex is known to reach
    stack: list[int] = []
    path: list[tuple[int, int, Iterator[int]]] = []

    def enter(vertex: int) -> None:
        lowest[vertex] = len(stack)
        path.append((vertex, len(stack), iter(successors[vertex])))
        stack.append(vertex)

    for root in range(len(successors)):
        if root not in lowest:
            enter(root)
        while path:
            vertex, place, rest = path[-1]
            if (unseen := next((other for other in rest if other not in lowest), None)) is not None:
                enter(unseen)
                continue
            path.pop()
            lowest[vertex] = min([place, *map(lowest.__getitem__, successors[vertex])])
            if lowest[vertex] == place:
                yield sorted(stack[place:])
                lowest.update(dict.fromkeys(stack[place:], finished))
                del stack[place:]
