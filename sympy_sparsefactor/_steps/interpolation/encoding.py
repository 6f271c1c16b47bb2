"""Ratios for a progression from which each term's exponents can be read back.

The exponents are packed into one number, by Kronecker's substitution. A term's ratio is that number in an additive
progression, and a fixed base to that power in a geometric one. If the number is too large for the field, the variables
are cut into blocks, and each further block takes another run along a progression that differs in that block alone.
"""

from __future__ import annotations

from random import Random

from ..._kernels.evaluation import Progression, term_values
from ..._kernels.field import Field
from ..._kernels.logarithms import logarithm_base
from ..._kernels.native import Array
from ..._shared.deferred import np
from ..._shared.errors import Unlucky
from .frame import Frame


def cut_blocks(frame: Frame, capacity: int) -> list[list[int]]:
    """The free variables, in blocks whose radices multiply to at most `capacity` where each alone allows that."""
    blocks: list[list[int]] = [[]]
    room = capacity
    for variable, radix in zip(frame.free, frame.radices[frame.free].tolist()):
        if radix > room and blocks[-1]:
            blocks.append([])
            room = capacity
        blocks[-1].append(variable)
        room //= radix
    return blocks


def additive_capacity(field: Field) -> int:
    return min(field.characteristic, 2**62)


class Encoding:
    """The ratios of each run, and the way from the nodes that Prony's method finds back to exponents."""

    def __init__(self, field: Field, frame: Frame, additive: bool, rng: Random) -> None:
        self.field, self.frame, self.additive = field, frame, additive
        self.blocks = cut_blocks(frame, additive_capacity(field) if additive else logarithm_base(field).capacity)
        self._strides = [np.append(1, frame.radices[block].cumprod()) for block in self.blocks]
        first = self._code(0)
        later = [variable for block in self.blocks[1:] for variable in block]
        if later:
            first[later] = field.random(len(later), rng)
        self.runs = [first, *(self._join(first, self._code(b)) for b in range(1, len(self.blocks)))]

    def _code(self, block: int) -> Array:
        strides = np.zeros((len(self.frame.radices), 1), np.int64)
        strides[self.blocks[block], 0] = self._strides[block][:-1]
        if self.additive:
            return self.field.elements(strides.ravel().tolist())
        return term_values(self.field, strides, Progression(logarithm_base(self.field).base))[0]

    def _join(self, a: Array, b: Array) -> Array:
        return self.field.add(a, b) if self.additive else self.field.multiply(a, b)

    def _remove(self, a: Array, b: Array) -> Array:
        return self.field.subtract(a, b) if self.additive else self.field.multiply(a, self.field.invert(b))

    def _ratios_of(self, exponents: Array, run: int) -> Array:
        return term_values(self.field, exponents, Progression(self.runs[run], self.runs[run], self.additive))[1]

    def decode(self, nodes: list[Array]) -> Array:
        """The exponents [terms, nvars] in the free variables, from each term's node in each run."""
        origin = self.frame.origin[None]
        nodes = [self._join(of_run, self._ratios_of(origin, run)) for run, of_run in enumerate(nodes)]
        exponents = np.zeros((len(nodes[0]), origin.size), np.int64)
        for block in range(1, len(nodes)):
            self._read(exponents, block, self._remove(nodes[block], nodes[0]))
        self._read(exponents, 0, self._remove(nodes[0], self._ratios_of(exponents, 0)) if len(nodes) > 1 else nodes[0])
        return exponents

    def _read(self, exponents: Array, block: int, codes: Array) -> None:
        if self.additive:
            numbers = codes.view(np.int64).reshape(len(codes), -1)[:, 0]
        else:
            numbers = logarithm_base(self.field).logarithms(codes)
        variables, strides = self.blocks[block], self._strides[block]
        if numbers.view(np.uint64).max() >= strides[-1]:
            raise Unlucky("a ratio is not that of a monomial")
        exponents[:, variables] = numbers[:, None] // strides[:-1] % self.frame.radices[variables]
