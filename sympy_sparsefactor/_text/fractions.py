"""The rational function that a parsed text stands for, as terms that have not been added up."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from operator import mul
from typing import Any

from gmpy2 import mpq

from .._algorithms.fractions import products
from .._algorithms.fractions.terms import Term, placed, total
from .._kernels.text import Run
from .._shared.deferred import np
from .expansion import FLOAT, polynomial
from .parser import Parser
from .source import TextZeroDivision
from .tree import Decimal, Name, Negative, Node, Number, Power, Product, Quotient, Steps, Sum, finish


class Fractions:
    """Evaluates the expressions of a text that has been parsed to its end. Its variable v gets the name ranks[v]."""

    def __init__(self, parser: Parser, ranks: list[int], modulus: int) -> None:
        self._parser, self._source, self._ranks, self._modulus = parser, parser.source, ranks, modulus
        self._read = parser.scanner.quotient_reader(ranks)
        self._variables: dict[Node | Run, frozenset[int] | None] = {}

    def terms(self, root: Node) -> list[Term]:
        """Return the terms of the outermost sum, each in the ascending names of its own variables."""
        try:
            with self._source.limits_at(root.start):
                return finish(self._terms(root))
        finally:
            self._variables.clear()

    def _terms(self, root: Node) -> Steps[list[Term]]:
        found = []
        pending: list[tuple[int, Node | Run]] = [(1, root)]
        while pending:
            sign, node = pending.pop()
            if type(node) is Sum:
                pending += [(sign * inner, term) for inner, term in reversed(node.terms)]
                continue
            names, value = (type(node) is Quotient and self._quotient(node)) or (yield self._term(node))
            found.append((names, value if sign > 0 else -value))
        return found

    def _quotient(self, node: Quotient) -> Term | None:
        if not (found := self._read(node.start)):
            return None
        names, value = found[0], products.Product.decoded(found[1])
        try:
            return names, value.modulo(self._modulus) if self._modulus else value
        except ZeroDivisionError:
            return None

    def _term(self, node: Node | Run) -> Steps[Term]:
        if isinstance(node, Quotient):
            return self._quotient(node) or (yield self._term(self._parser.reparsed(node)))
        if isinstance(node, Number):
            return (), products.Product.number(node.value, 0, self._modulus)
        if isinstance(node, Decimal):
            raise self._source.error(node.start, FLOAT)
        if isinstance(node, Name):
            assert node.variable is not None
            return (self._ranks[node.variable],), products.Product(mpq(1), (1,), {}, self._modulus, True)
        if isinstance(node, Negative):
            names, value = yield self._term(node.operand)
            return names, -value
        if isinstance(node, Power):
            assert isinstance(node.exponent, Number)
            return self._raised((yield self._term(node.base)), int(node.exponent.value), node.start)
        if isinstance(node, Product):
            factors = []
            for slash, factor in node.factors:
                term = yield self._term(factor)
                factors.append(term if slash is None else self._raised(term, -1, slash))
            names = united(factors)
            return names, reduce(mul, [placed(term, names) for term in factors])
        assert isinstance(node, Sum | Run)
        if (variables := (yield self._polynomial_variables(node))) is not None:
            return self._polynomial(node if isinstance(node, Sum) else Sum(node.start, [(1, node)]), variables)
        assert isinstance(node, Sum)
        terms = yield self._terms(node)
        return (names := united(terms)), total(terms, names, self._modulus)

    def _raised(self, term: Term, exponent: int, start: int) -> Term:
        if exponent < 0 and not term[1]:
            raise self._source.error(start, "division by zero", TextZeroDivision)
        with self._source.limits_at(start):
            return term[0], term[1] ** exponent

    def _polynomial(self, node: Sum, variables: frozenset[int]) -> Term:
        listed = sorted(variables, key=self._ranks.__getitem__)
        columns = np.zeros(max(listed, default=0) + 1, np.int64)
        columns[listed] = range(len(listed))
        f, denominator, slash = polynomial(self._parser, node, len(listed), columns, self._modulus)
        below = self._raised(((), products.Product.number(denominator, f.nvars, self._modulus)), -1, slash)[1]
        return tuple([self._ranks[v] for v in listed]), products.Product.of(f) * below

    def _polynomial_variables(self, node: Node | Run) -> Steps[frozenset[int] | None]:
        """Return the variables of a node, or None if it divides by one."""
        if isinstance(node, Run):
            return frozenset(self._parser.scanner.variables_of(node))
        if isinstance(node, Name):
            return frozenset([node.variable] if node.variable is not None else [])
        if node in self._variables or isinstance(node, Quotient):
            return self._variables.get(node)
        found: set[int] = set()
        for divides, operand in _operands(node):
            if (inner := (yield self._polynomial_variables(operand))) is None or (divides and inner):
                self._variables[node] = None
                return None
            found |= inner
        return frozenset(found)


def _operands(node: Node) -> Iterable[tuple[bool, Node | Run]]:
    """List the operands of a node, and whether it divides by each."""
    if isinstance(node, Sum):
        return [(False, term) for _, term in node.terms]
    if isinstance(node, Product):
        return [(slash is not None, factor) for slash, factor in node.factors]
    if isinstance(node, Power):
        return [(isinstance(node.exponent, Number) and node.exponent.value < 0, node.base)]
    return [(False, node.operand)] if isinstance(node, Negative) else []


def united(terms: Iterable[Term]) -> tuple[Any, ...]:
    """Return the ascending names of all the variables of some terms."""
    return tuple(sorted(set[Any]().union(*[names for names, _ in terms])))
