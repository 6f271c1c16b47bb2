"""Van Hoeij's knapsack, fed a few bits at a time (Hart, van Hoeij and Novocin, Practical polynomial factoring in
polynomial time)."""

from __future__ import annotations

from collections.abc import Iterator
from operator import mul

from .arithmetic import Dense
from .lattice import lll
from .modular import centered
from .traces import high_traces, low_traces, trace_bits

# The bits of a trace that one reduction takes in; more would outrun the floating-point kernel.
WINDOW_BITS = 36
LEAST_WINDOW_BITS = 8


class Knapsack:
    """A lattice that provably holds, for each true factor, a short vector that starts with its 0-1 vector."""

    def __init__(self, count: int) -> None:
        self.count = count
        # The scale of the 0-1 part makes the rounding errors of the traces small beside it.
        self.scale_bits = count.bit_length()
        self.rows = [[int(i == j) << self.scale_bits for j in range(count)] for i in range(count)]
        self.square_bound = count << 2 * self.scale_bits

    def partitions(self, f: Dense, factors: list[Dense], modulus: int) -> Iterator[list[list[int]]]:
        """Ever coarser plausible groupings of the factors' indices. No group straddles two true factors."""
        offered = self.count + 1
        windows = self._windows(f, factors, modulus)
        while True:
            groups: dict[tuple[int, ...], list[int]] = {}
            for i, column in zip(range(self.count), zip(*self.rows)):
                groups.setdefault(column, []).append(i)
            if len(groups) <= len(self.rows) and len(groups) < offered:
                offered = len(groups)
                yield list(groups.values())
            if not any(self._constrain(*window) for window in windows):
                return

    def _windows(self, f: Dense, factors: list[Dense], modulus: int) -> Iterator[tuple[list[int], int]]:
        """Runs of bits of trace / modulus, as (values, bits): over a true factor they nearly sum to 0 mod 2^bits."""
        bounds = trace_bits(f)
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
            for start in range(0, spare - LEAST_WINDOW_BITS + 1, WINDOW_BITS):
                bits = min(WINDOW_BITS, spare - start) + self.scale_bits
                yield [int((trace << start + bits) // modulus % (1 << bits)) for trace in traces], bits

    def _constrain(self, values: list[int], bits: int) -> bool:
        """Add a column and drop the rows that no short vector can use; False if the column would tell nothing."""
        column = [centered(sum(map(mul, row, values)) >> self.scale_bits, 1 << bits) for row in self.rows]
        if max(map(abs, column)) ** 2 <= self.square_bound * self.count:
            return False
        self.square_bound += ((1 << self.scale_bits) + self.count) ** 2
        wrap = [0] * len(self.rows[0]) + [1 << bits]
        self.rows, determinants = lll([wrap] + [[*row, entry] for row, entry in zip(self.rows, column)])
        while determinants[len(self.rows)] > self.square_bound * determinants[len(self.rows) - 1]:
            self.rows.pop()
        return True
