"""The expression that a parsed text stands for, by the operations that `sympify` would make, but in linear time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from gmpy2 import mpq
from sympy import Add, Float, Integer, Mul, S

from ..._kernels.text import Run
from ..._text.collector import Piece, collected
from ..._text.expansion import check_power
from ..._text.parser import Parser
from ..._text.source import TextZeroDivision
from ..._text.tree import Decimal, Name, Negative, Node, Number, Power, Product, Quotient, Steps, Sum, finish
from ..expr import writer
from ..expr.generators import is_variable
from ..patch.internals import evaluating

# SymPy multiplies a number into a sum that stands alone, so the first factors are taken one at a time, as Python does.
_FACTORS_IN_TURN = 32


class Translation:
    """`meaning(name, arguments)` gives the expression for a name. The text's variable v is `gens[v]`."""

    def __init__(self, parser: Parser, meaning: Callable[[Name, list[Any]], Any]) -> None:
        self.gens: list[Any] = []
        self._parser, self._meaning = parser, meaning
        self._spelt: dict[str, Any] = {}

    def expression(self, root: Node) -> Any:
        return finish(self._value(root))

    def _value(self, node: Node) -> Steps[Any]:
        if isinstance(node, Number):
            return Integer(int(node.value))
        if isinstance(node, Decimal):
            return Float(node.spelling)
        if isinstance(node, Negative):
            return -(yield self._value(node.operand))
        if isinstance(node, Name):
            return (yield from self._name(node))
        if isinstance(node, Quotient):
            return (yield self._value(self._parser.reparsed(node)))
        if isinstance(node, Power):
            return (yield from self._power(node))
        assert isinstance(node, Product | Sum)
        return (yield from self._product(node) if isinstance(node, Product) else self._sum(node))

    def _name(self, name: Name) -> Steps[Any]:
        if name.variable is not None:
            return self.gens[name.variable]
        if name.spelling in self._spelt:
            return self._spelt[name.spelling]
        arguments = []
        for argument in () if name.is_opaque else name.arguments:
            arguments.append((yield self._value(argument)))
        self._spelt[name.spelling] = found = self._meaning(name, arguments)
        return found

    def _power(self, node: Power) -> Steps[Any]:
        base, exponent = (yield self._value(node.base)), (yield self._value(node.exponent))
        if exponent.is_Rational:
            with self._parser.source.limits_at(node.start):
                for factor in Mul.make_args(base):
                    number, own = factor.as_base_exp()
                    if number.is_Rational and own.is_Rational:
                        check_power(number, abs(exponent.p * own.p) // (exponent.q * own.q))
        with self._division_at(node.start):
            return base**exponent

    @contextmanager
    def _division_at(self, offset: int) -> Iterator[None]:
        """SymPy gives zoo for an exact division by zero, but raises for one of floats."""
        try:
            yield
        except ZeroDivisionError:
            raise self._parser.source.error(offset, "division by zero", TextZeroDivision) from None

    def _product(self, node: Product) -> Steps[Any]:
        result, rest = (yield self._value(node.factors[0][1])), []
        for slash, factor in node.factors[1:]:
            value = yield self._value(factor)
            if result.is_Mul and len(result.args) > _FACTORS_IN_TURN:
                rest.append(value if slash is None else 1 / value)
            elif slash is None:
                result = result * value
            else:
                with self._division_at(slash):
                    result = result / value
        return Mul(result, *rest) if rest else result

    def _sum(self, node: Sum) -> Steps[Any]:
        pieces, terms = [], []
        for sign, term in node.terms:
            if isinstance(term, Run):
                pieces.append(Piece(1, {}, term))
            else:
                value = yield self._value(term)
                terms.append(value if sign > 0 else -value)
        if pieces:
            with self._parser.source.limits_at(node.start):
                f, denominator = collected(self._parser.scanner, pieces, len(self.gens), range(len(self.gens)))
            present = [v for v, degree in enumerate(f.degrees()) if degree]
            if present and not (evaluating() and all(is_variable(self.gens[v]) for v in present)):
                gens = tuple(self.gens)
                terms += [Mul(c, *map(pow, gens, row)) / denominator for row, c in f.to_dict().items()]
            elif present:
                gens = tuple([self.gens[v] for v in present])
                terms.append(writer.expression(f.with_variables(present), gens, mpq(1, denominator)))
            else:
                terms.append(writer.number(mpq(f.coefficient(0), denominator)) if len(f) else S.Zero)
        return _sum_in_turn(terms) if self._parser.has_decimals else Add(*terms)


def _sum_in_turn(terms: list[Any]) -> Any:
    """Like terms are added from left to right, since floats are rounded at each step."""
    sums: dict[Any, Any] = {}
    for term in terms:
        for part in Add.make_args(term):
            monomial = part.as_coeff_Mul()[1]
            sums[monomial] = sums[monomial] + part if monomial in sums else part
    return Add(*sums.values())
