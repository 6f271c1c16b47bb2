"""Hensel lifting of many factors over ZZ: linear in a kernel while the modulus is short, and then quadratic on a tree
(von zur Gathen and Gerhard, Modern Computer Algebra, 15.5)."""

from __future__ import annotations

from itertools import islice

from gmpy2 import invert, mpz

from ..._kernels import polynomials
from ..._kernels.field import PRIME_BITS, prime_field
from ..._kernels.hensel import lift_linearly
from .arithmetic import Dense
from .modular import Divisor, multiply, product

# Linear lifting is the quicker up to this many digits in all the coefficients, for each level of the tree.
MOST_LINEAR_DIGITS = 12_000


class _Node:
    """A monic factor; unless it is a leaf, the product of a smaller and a larger one."""

    def __init__(self, poly: Dense, *children: _Node) -> None:
        self.poly, self.children = poly, children
        self.inverse: Dense = []  # of the larger child modulo the smaller, one step behind in precision


class FactorTree:
    """Monic factors, coprime modulo p, of a polynomial modulo p^exponent."""

    def __init__(self, factors: list[Dense], p: int, exponent: int = 1) -> None:
        self.p, self.exponent, self.modulus = p, exponent, mpz(p) ** exponent
        self._leaves = [_Node(factor) for factor in factors]
        self._branches: list[_Node] = []  # parents first
        self._inverse_exponent = 0

    @property
    def factors(self) -> list[Dense]:
        return [leaf.poly for leaf in self._leaves]

    def lift(self, f: Dense, exponent: int) -> None:
        """Raise the precision to at least p^exponent. The factors multiply to f over its leading coefficient."""
        if exponent <= self.exponent:
            return
        power = PRIME_BITS // self.p.bit_length()
        digits = -(-exponent // power)
        if not self._branches and len(f) * digits <= MOST_LINEAR_DIGITS * (len(self._leaves) - 1).bit_length():
            self._lift_linearly(f, power, digits)
            return
        self.lift(f, (exponent + 1) // 2)
        if exponent <= self.exponent:
            return
        if not self._branches:
            self._grow()
        modulus, step = mpz(self.p) ** exponent, mpz(self.p) ** (exponent - self.exponent)
        scale = invert(f[-1], modulus)
        self._branches[0].poly = [c * scale % modulus for c in f]
        refinements = ((exponent - self.exponent - 1) // self._inverse_exponent).bit_length()
        self._inverse_exponent = max(self._inverse_exponent, exponent - self.exponent)
        for node in self._branches:
            _lift_children(node, self.modulus, step, refinements)
        self.exponent, self.modulus = exponent, modulus

    def _lift_linearly(self, f: Dense, power: int, count: int) -> None:
        """To `count` digits in base p^power. Starting again from the first costs little, as the counts double."""
        modulus = mpz(self.p) ** (exponent := power * count)
        scale = invert(f[-1], modulus)
        each = iter(lift_linearly(prime_field(self.p), power, count, [c * scale % modulus for c in f], self.factors))
        for leaf in self._leaves:
            leaf.poly = list(islice(each, len(leaf.poly)))
        self.exponent, self.modulus = exponent, modulus

    def _grow(self) -> None:
        """Join the two smallest each time, which keeps the large factors near the root."""
        field, nodes = prime_field(self.p).scalar, self._leaves[:]
        while len(nodes) > 1:
            nodes.sort(key=lambda node: -len(node.poly))
            small, large = nodes.pop(), nodes.pop()
            parent = _Node(multiply(small.poly, large.poly, self.modulus), small, large)
            divisor = field.elements(small.poly)
            _, rest = polynomials.divide(field, field.elements(large.poly), divisor)
            inverse = field.integers(polynomials.invert_modulo(field, rest, divisor))
            parent.inverse = inverse + [0] * (len(divisor) - 1 - len(inverse))
            nodes.append(parent)
            self._branches.append(parent)
        self._branches.reverse()
        self._inverse_exponent = 1


def _lift_children(node: _Node, modulus: int, step: int, refinements: int) -> None:
    """From `modulus` to `modulus * step`. All but one product need only the precision `step`."""
    small, large = node.children
    g, h = [c % step for c in small.poly], [c % step for c in large.poly]
    divisor = Divisor(g, step, len(h) - 1)
    if refinements:
        rest = divisor.remainder(h)
        for _ in range(refinements):
            defect = [-c % step for c in divisor.remainder(product(rest, node.inverse))]
            defect[0] = (defect[0] + 2) % step
            node.inverse = divisor.remainder(product(node.inverse, defect))
    error = [(c - d) // modulus % step for c, d in zip(node.poly[:-1], product(small.poly, large.poly))]
    change_g = divisor.remainder(product(divisor.remainder(error), node.inverse))
    change_h = divisor.quotient([c - d for c, d in zip(error, product(change_g, h))])
    small.poly = [c + modulus * d for c, d in zip(small.poly, [*change_g, 0])]
    large.poly = [c + modulus * d for c, d in zip(large.poly, [*change_h, 0])]
