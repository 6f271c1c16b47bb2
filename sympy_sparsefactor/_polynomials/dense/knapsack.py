"""Van Hoeij's knapsack, fed a few bits at a time (Hart, van Hoeij and Novocin, Practical polynomial factoring in
polynomial time)."""

from __future__ import annotations

from collections.abc import Iterator

from ..._kernels.lattice import gram_schmidt_bounds, reduce_lattice
from ..._kernels.native import Array
from ..._shared.deferred import np
from .arithmetic import Dense, height_bits
from .lattice import WORD_BITS, lll
from .traces import high_traces, low_traces

# The bits of a trace that one reduction takes in; more would outrun the floating-point kernel.
WINDOW_BITS = 36
LEAST_WINDOW_BITS = 8
# A stricter reduction costs more in swaps than it saves in columns.
LOVASZ = 0.75
# But it mends most ill-conditioned bases, and far sooner than an exact one.
STRICT_LOVASZ = 0.99
MOST_LAX_EXCESS_BITS = 4


class Knapsack:
    """A lattice that provably holds, for each true factor, a short vector that starts with its 0-1 vector."""

    def __init__(self, f: Dense, bounds: list[int], count: int) -> None:
        """`bounds` are the `trace_bits` of f, which has `count` modular factors."""
        self._f, self._bounds, self.count = f, bounds, count
        # The scale of the 0-1 part makes the rounding errors of the traces small beside it.
        self.scale_bits = count.bit_length()
        self._choices = np.identity(count, np.int64)  # that part, unscaled
        self.rows = self._choices << self.scale_bits
        self.square_bound = count << 2 * self.scale_bits
        # How far the longest entry lies above the bound. It uses up that much of the precision.
        self._excess_bits = 0

    def partitions(self, factors: list[Dense], modulus: int) -> Iterator[list[list[int]]]:
        """Ever coarser plausible groupings of the factors' indices. No group straddles two true factors."""
        offered = self.count + 1
        windows = self._windows(factors, modulus)
        while True:
            # Columns with different sums differ, which mostly spares the comparison.
            if len(set((np.arange(len(self.rows)) ** 2 @ self._choices).tolist())) <= len(self.rows):
                groups: dict[tuple[int, ...], list[int]] = {}
                for i, column in enumerate(self._choices.T.tolist()):
                    groups.setdefault(tuple(column), []).append(i)
                if len(groups) <= len(self.rows) and len(groups) < offered:
                    offered = len(groups)
                    yield list(groups.values())
            if not any(self._constrain(*window) for window in windows):
                return

    def _windows(self, factors: list[Dense], modulus: int) -> Iterator[tuple[list[int], int]]:
        """Runs of bits of trace / modulus, as (values, bits): over a true factor they nearly sum to 0 mod 2^bits."""
        f, bounds = self._f, self._bounds
        lows, highs = low_traces(f, factors, modulus), high_traces(f, factors, modulus)
        low, high = 0, len(f) - 3
        while low <= high:
            spare = modulus.bit_length() - 1 - min(bounds[low], bounds[high])
            if spare < LEAST_WINDOW_BITS:
                return
            if bounds[low] < bounds[high]:
                traces, low = next(lows), low + 1
            else:
                traces, high = next(highs), high - 1
            fractions = [int((trace << spare + self.scale_bits) // modulus) for trace in traces]
            while spare >= LEAST_WINDOW_BITS:
                step = min(max(WINDOW_BITS - self._excess_bits, LEAST_WINDOW_BITS), spare)
                spare, mask = spare - step, (1 << step + self.scale_bits) - 1
                yield [fraction >> spare & mask for fraction in fractions], step + self.scale_bits

    def _constrain(self, values: list[int], bits: int) -> bool:
        """Add a column and drop the rows that no short vector can use; False if the column would tell nothing."""
        # Words wrap around at a multiple of 2^bits.
        half = 1 << bits - 1
        column = (self._choices @ np.array(values, np.int64) + half & 2 * half - 1) - half
        if max(map(abs, column.tolist())) ** 2 <= self.square_bound * self.count:
            return False
        self.square_bound += ((1 << self.scale_bits) + self.count) ** 2
        rows = np.zeros((len(self.rows) + 1, self.rows.shape[1] + 1), self.rows.dtype)
        rows[0, -1], rows[1:, :-1], rows[1:, -1] = 1 << bits, self.rows, column
        self.rows, length = _short_rows(rows, self.square_bound, self._excess_bits > MOST_LAX_EXCESS_BITS)
        self._excess_bits = max(length - self.square_bound.bit_length() // 2, 0)
        self._choices = self.rows[:, : self.count] >> self.scale_bits
        return True


def _short_rows(rows: Array, square_bound: int, is_strict: bool) -> tuple[Array, int]:
    """A reduced basis of a sublattice that holds every vector of at most that squared length, and its entries' bits.

    A vector is no shorter than the Gram-Schmidt part of the last row that it uses.
    """
    for lovasz in (LOVASZ, STRICT_LOVASZ)[is_strict:] if rows.dtype != object else ():
        rows = reduce_lattice(rows, lovasz)
        squares = gram_schmidt_bounds(rows)
        if squares[-1]:
            while squares[-1] > square_bound:
                squares.pop()
            if (bits := int(abs(rows[: len(squares)]).max()).bit_length()) <= WORD_BITS:
                return rows[: len(squares)], bits
    exact, determinants = lll(rows.tolist())
    while determinants[len(exact)] > square_bound * determinants[len(exact) - 1]:
        exact.pop()
    bits = max(map(height_bits, exact))
    return np.array(exact, object if bits > WORD_BITS else np.int64), bits
