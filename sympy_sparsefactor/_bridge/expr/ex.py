"""Elements of the domain EX that are rational functions of independent generators."""

from __future__ import annotations

from collections.abc import Iterable
from operator import truediv
from typing import Any

from sympy import EX, ZZ, Add, pi

from ..._errors import Declined
from ..._packed.poly import Packed
from ..domains.entries import Entries, cleared
from ..domains.fractions import Quotient
from ..domains.products import Product
from ..patch.internals import EX_HINTS
from . import writer
from .generators import is_variable, sorted_generators
from .shared import read_values
from .values import Variables


class Expressions(Entries):
    """The conversions for some elements of EX, and for what arithmetic makes of them. Declines any other elements."""

    def __init__(self, elements: Iterable[Any]) -> None:
        exprs = list({element.ex: None for element in elements})
        forest, terms = read_values(*exprs)
        gens = sorted_generators(forest.generators_in(terms))
        if not (gens and EX_HINTS and all(map(_is_independent, gens))):
            raise Declined("an element of EX is no rational function of independent generators")
        self.values = dict(zip(exprs, map(Variables(forest, gens, is_rewriting=True).value, terms)))
        # SymPy's shortcuts look for 0 as it is written.
        if any(expr.args and not value for expr, value in self.values.items()):
            raise Declined("an element of EX is zero in disguise")
        super().__init__(ZZ, len(gens), dict)
        self._gens = gens

    def quotient(self, element: Any) -> Quotient:
        return self.values[element.ex].lowest_terms()

    def cleared(self, elements: Iterable[Any]) -> tuple[list[Packed], Packed]:
        """Without asking an element whether it is zero, for which SymPy would search the assumptions of every term."""
        return cleared(list(map(self.quotient, elements)))

    def element(self, numerator: Packed, denominator: Product) -> Any:
        return self.written(Product.of(numerator) * denominator**-1)

    def written(self, value: Product) -> Any:
        """In the form that each operation in EX leaves: cancelled, and then each term over the denominator."""
        return EX.dtype(writer.quotient(*value.lowest_terms(), self._gens).expand(**EX_HINTS))


def has_symbols(elements: Iterable[Any]) -> bool:
    """A quick look before converting, since EX often holds mere numbers."""
    return not all(element.ex.is_number for element in elements)


def _is_independent(gen: Any) -> bool:
    """Whether SymPy knows no relation that involves a generator, and `cancel` leaves its arguments alone."""
    is_plain = gen.is_Symbol or gen is pi or not (gen.is_number or gen.has(Add) or gen.is_zero or gen.is_infinite)
    return is_plain and is_variable(gen)


class Coefficient:
    """What SymPy's algorithms run on in place of an element of EX. It takes the same shortcuts, but writes nothing."""

    __slots__ = ("original", "value")

    def __init__(self, value: Product, original: Any = None) -> None:
        """`original` is the element, as long as it has been through no operation that cancels."""
        self.value, self.original = value, original

    def __bool__(self) -> bool:
        return bool(self.value)

    def __eq__(self, other: Any) -> bool:
        return not self.value - other.value

    def __neg__(self) -> Coefficient:
        return Coefficient(-self.value, None if self.original is None else -self.original)

    def __add__(self, other: Coefficient) -> Coefficient:
        return self if not other else Coefficient(self.value + other.value) if self else other

    def __sub__(self, other: Coefficient) -> Coefficient:
        return self if not other else Coefficient(self.value - other.value) if self else -other

    def __mul__(self, other: Coefficient) -> Coefficient:
        return Coefficient(self.value * other.value)

    def __pow__(self, exponent: int) -> Coefficient:
        return Coefficient(self.value**exponent)

    def __truediv__(self, other: Coefficient) -> Coefficient:
        return Coefficient(self.value * other.value**-1)


class Coefficients:
    """The domain of such coefficients, with as much of a field's interface as division and Euclid's algorithm use."""

    is_Field = True
    is_Exact = is_EX = is_ZZ = False
    quo = exquo = staticmethod(truediv)

    def __init__(self, elements: Iterable[Any]) -> None:
        self._entries = entries = Expressions(elements)
        self.zero, self.one = Coefficient(Product.of(entries.zero)), Coefficient(Product.of(entries.one))

    def is_one(self, c: Coefficient) -> bool:
        return c == self.one

    def read(self, f: Iterable[Any]) -> list[Coefficient]:
        return [Coefficient(self._entries.values[c.ex], c) for c in f]

    def written(self, f: Iterable[Coefficient]) -> list[Any]:
        return [self._entries.written(c.value) if c.original is None else c.original for c in f]
