"""The public polynomial type, for inputs too large for SymPy's objects."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from numbers import Number, Rational
from typing import TYPE_CHECKING, Any

from ._algorithms.front import cofactors, factor_list, gcd, sqf_list
from ._bridge.exchange import generators, polynomials
from ._bridge.exchange.generators import Generators
from ._bridge.exchange.text import from_text
from ._kernels.memory import copied
from ._polynomials.packed import exchange
from ._polynomials.packed.division import exact_quotient
from ._polynomials.packed.poly import Factors, Packed
from ._polynomials.packed.values import symmetric_hash, value_at
from ._shared.deferred import imported, np
from ._shared.errors import InexactDivision
from ._text import printer
from ._text.expansion import check_power

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_MOST_SHOWN_NUMBERS = 100
_MOST_SHOWN_BITS = 4000
_new = object.__new__


class SparsePoly:
    """An immutable sparse polynomial over the integers or modulo a prime, whose variables may have names.

    >>> f = SparsePoly.from_text("x - y")
    >>> f * (f + 2)
    x**2 - 2*x*y + 2*x + y**2 - 2*y

    An operand is an integer, or a polynomial with the same `modulus`. Two with names are brought to the union of their
    generators. One without names goes by position, and must have the other's `nvars`. An empty dictionary does not tell
    its number of variables, so the zero that it gives goes with any.
    """

    __slots__ = ("_gens", "_hash", "_packed")
    _packed: Packed
    _gens: Generators | None
    _hash: int
    __array_ufunc__ = None  # so that NumPy's integers leave their operators to this class
    _op_priority = 100  # and SymPy's too

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("build a SparsePoly with SparsePoly.from_text, from_sympy, from_dict or from_arrays")

    @classmethod
    def _wrap(cls, packed: Packed, gens: Generators | None = None) -> SparsePoly:
        poly = _new(cls)
        poly._packed, poly._gens = packed, gens
        return poly

    @classmethod
    def _named(cls, packed: Packed, gens: Any) -> SparsePoly:
        if gens is None:
            return cls._wrap(packed)
        gens = polynomials.fitting(packed, generators.read_generators(gens))
        return cls._wrap(_with_nvars_if_unknown(packed, len(gens)), gens)

    @classmethod
    def from_text(
        cls,
        text: str,
        gens: Any = None,
        modulus: int | None = None,
        clear_denominators: bool = False,
        *,
        dialect: str | None = None,
    ) -> SparsePoly:
        """From text as people and other algebra systems write it. A ValueError tells where and why text is bad.

        `gens` are the variables in order, by default the text's own in Poly's order. With `clear_denominators`, a
        polynomial with fractions is multiplied by their least common denominator. A `dialect`, such as "singular",
        settles what would be ambiguous.

        >>> SparsePoly.from_text("F := (x[1] - 2 y)^2 / 3;", clear_denominators=True)
        4*y**2 - 4*y*x[1] + x[1]**2
        """
        gens = None if gens is None else generators.read_generators(gens)
        return cls._wrap(*from_text(text, gens, exchange.read_modulus(modulus), clear_denominators, dialect))

    @classmethod
    def from_sympy(
        cls, value: Any, *gens: Any, modulus: int | None = None, clear_denominators: bool = False
    ) -> SparsePoly:
        """From an expression, a Poly or a ring element, by default with the generators and modulus that it has.

        >>> from sympy.abc import x, y
        >>> SparsePoly.from_sympy((x + y)**2, y, x, modulus=2)
        y**2 + x**2 (mod 2)
        """
        gens = generators.read_arguments(gens)
        return cls._wrap(*polynomials.from_sympy(value, gens, exchange.read_modulus(modulus), clear_denominators))

    @classmethod
    def from_dict(
        cls, terms: Mapping[tuple[int, ...], int], modulus: int | None = None, *, gens: Any = None
    ) -> SparsePoly:
        """From a mapping of exponent tuples, all of one length, to integer coefficients."""
        return cls._named(exchange.read_mapping(terms, exchange.read_modulus(modulus)), gens)

    @classmethod
    def from_arrays(
        cls, exponents: ArrayLike, coefficients: ArrayLike, modulus: int | None = None, *, gens: Any = None
    ) -> SparsePoly:
        """From integer arrays of shapes (terms, nvars) and (terms,), in any order. Repeated monomials are summed.

        >>> SparsePoly.from_arrays([[0, 1], [2, 0], [0, 1]], [3, -1, 5], modulus=7)
        SparsePoly.from_dict({(2, 0): 6, (0, 1): 1}, modulus=7)
        """
        return cls._named(exchange.read_arrays(exponents, coefficients, exchange.read_modulus(modulus)), gens)

    def as_expr(self, *gens: Any) -> Any:
        """As a SymPy expression, in its own generators or in one of `gens` for each variable."""
        return polynomials.as_expression(self._packed, self._generators(gens))

    @property
    def _sympy_(self) -> Any:
        """What `sympify` calls, if the variables have names."""
        if self._gens is None:
            raise AttributeError("the variables have no names")
        return self.as_expr

    def as_poly(self, *gens: Any) -> Any:
        """As a Poly over ZZ or GF(p), in its own generators or in one of `gens` for each variable."""
        return polynomials.as_poly(self._packed, self._generators(gens))

    def to_dict(self) -> dict[tuple[int, ...], int]:
        """The terms in descending lex order. Modulo p, the coefficients are in range(p)."""
        return self._packed.to_dict()

    def to_arrays(self) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """New arrays of the exponents and coefficients. The coefficients are int64 if all fit, else Python integers."""
        f = self._packed
        if f.limbs.shape[1] == 1:
            return f.exponents(), copied(f.limbs[:, 0], np.int64)
        return f.exponents(), np.array(f.coefficients(), object)

    @property
    def gens(self) -> Generators | None:
        """The SymPy generator of each variable, or None if the variables have no names."""
        return self._gens

    @property
    def nvars(self) -> int:
        """The number of variables."""
        return self._packed.nvars

    @property
    def modulus(self) -> int | None:
        """The prime, or None over the integers."""
        return self._packed.modulus or None

    def factor_list(self) -> tuple[int, list[tuple[SparsePoly, int]]]:
        """The content, and the irreducible factors with their multiplicities.

        The factors are primitive with a positive leading coefficient in lex order, or monic modulo a prime.

        >>> SparsePoly.from_dict({(2, 0): -3, (1, 1): -6, (0, 2): -3}).factor_list()
        (-3, [(SparsePoly.from_dict({(1, 0): 1, (0, 1): 1}), 2)])
        """
        return self._wrap_powers(factor_list(self._packed))

    def sqf_list(self) -> tuple[int, list[tuple[SparsePoly, int]]]:
        """As `factor_list`, but with one square-free part for each multiplicity, in ascending order."""
        return self._wrap_powers(sqf_list(self._packed))

    def gcd(self, other: SparsePoly | int) -> SparsePoly:
        """The greatest common divisor, content included, with a positive leading coefficient; monic modulo a prime."""
        f, g, gens = self._operands(other)
        return self._wrap(gcd(f, g), gens)

    def cofactors(self, other: SparsePoly | int) -> tuple[SparsePoly, SparsePoly, SparsePoly]:
        """The gcd, and this polynomial and the other divided by it."""
        f, g, gens = self._operands(other)
        common, first, second = cofactors(f, g)
        return self._wrap(common, gens), self._wrap(first, gens), self._wrap(second, gens)

    def exquo(self, other: SparsePoly | int) -> SparsePoly:
        """The exact quotient. If there is none, SymPy's ExactQuotientFailed is raised.

        >>> SparsePoly.from_text("x^3 - y^3").exquo(SparsePoly.from_text("x - y"))
        x**2 + x*y + y**2
        """
        f, g, gens = self._operands(other)
        try:
            return self._wrap(exact_quotient(f, g), gens)
        except InexactDivision:
            raise polynomials.inexact_division(repr(self), repr(self._wrap(g, gens))) from None

    def diff(self, gen_or_index: Any) -> SparsePoly:
        """The derivative by a variable, given as its generator, its name or its index."""
        index = generators.place_of(gen_or_index, self._gens, self.nvars)
        return self._wrap(self._packed.derivative(index), self._gens) if self else self

    def subs(self, values: Mapping[Any, Any]) -> Any:
        """Put in a value for each of some variables, all at once. A denominator makes the result a SparseFraction.

        >>> SparsePoly.from_text("x^2 - y").subs({"x": SparsePoly.from_text("y + 1"), "y": 3})
        y**2 + 2*y - 2
        """
        r = self._as_fraction().subs(values)
        return r.numerator if r.denominator == 1 else r

    def collect(self, *gens: Any) -> dict[tuple[int, ...], SparsePoly]:
        """Return the coefficient of each monomial in some variables, by its exponents, in descending lex order.

        >>> SparsePoly.from_text("(x + y + 1)^2").collect("x")
        {(2,): 1, (1,): 2*y + 2, (0,): y**2 + 2*y + 1}
        """
        return {exponents: r.numerator for exponents, r in self._as_fraction().collect(*gens).items()}

    def degree_list(self) -> tuple[Any, ...]:
        """The degree in each variable. Those of zero are minus infinity."""
        return tuple(self._packed.degrees()) if self else (-math.inf,) * self.nvars

    def root(self, k: int) -> SparsePoly:
        """The polynomial whose k-th power this is, or a ValueError if there is none.

        Of several, it is the one with the least positive leading coefficient.

        >>> SparsePoly.from_dict({(2,): 4, (1,): -4, (0,): 1}).root(2)
        SparsePoly.from_dict({(1,): 2, (0,): -1})
        """
        from ._algorithms.gcd.root import root

        k = exchange.read_integer(k, "k")
        if k < 1:
            raise ValueError("k must be at least 1")
        found = root(self._packed, k)
        if found is None:
            raise ValueError("the polynomial has no root of this order")
        return self._wrap(found, self._gens)

    def __call__(self, *point: Any) -> Any:
        """The value at a number for each variable. Modulo p, the numbers are integers and the value is in range(p).

        >>> SparsePoly.from_text("x^2 - 3*y")(10, 1)
        97
        """
        f = _with_nvars_if_unknown(self._packed, len(point))
        if len(point) != f.nvars:
            raise ValueError(f"there are {f.nvars} variables but {len(point)} coordinates")
        return value_at(f, [_coordinate(value, degree, f.modulus) for value, degree in zip(point, f.degrees())])

    def __len__(self) -> int:
        return len(self._packed)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparsePoly):
            try:
                return self._constant() == operator.index(other)  # type: ignore[arg-type]
            except TypeError:
                return NotImplemented
        if len(self) != len(other) or self.modulus != other.modulus:
            return False
        if (constant := self._constant()) is not None:
            return constant == other._constant()
        f, g, _ = self._operands(other)
        return f == g

    def __hash__(self) -> int:
        # Names cannot count, since a polynomial without them equals one with any.
        if not hasattr(self, "_hash"):
            self._hash = symmetric_hash(self._packed)
        return self._hash

    def __str__(self) -> str:
        if self._gens is None:
            return repr(self)
        return printer.whole_text(self._packed, generators.plain_names(self._gens))

    def _repr_latex_(self) -> str | None:
        """What a notebook shows."""
        if self._gens is None:
            return None
        text = printer.abridged_text(self._packed, generators.latex_names(self._gens), printer.LATEX)
        return rf"$\displaystyle {text}$"

    def __repr__(self) -> str:
        if self._gens is not None:
            return printer.abridged_text(self._packed, generators.plain_names(self._gens), printer.PLAIN)
        f = self._packed
        if f.modulus.bit_length() > _MOST_SHOWN_BITS:
            return f"<SparsePoly: terms={len(f)}, nvars={f.nvars}, a modulus of {f.modulus.bit_length()} bits>"
        modulus = f", modulus={f.modulus}" if f.modulus else ""
        if len(f) * (f.nvars + 1) > _MOST_SHOWN_NUMBERS or len(f) * f.height_bits > _MOST_SHOWN_BITS:
            return f"<SparsePoly: terms={len(f)}, nvars={f.nvars}{modulus}>"
        return f"SparsePoly.from_dict({f.to_dict()}{modulus})"

    def __getstate__(self) -> tuple[Any, ...]:
        return exchange.write_state(self._packed, self._gens)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._packed, self._gens = exchange.read_state(state)

    def __neg__(self) -> SparsePoly:
        return self._wrap(-self._packed, self._gens)

    def __add__(self, other: SparsePoly | int) -> SparsePoly:
        return self._combine(Packed.__add__, other)

    def __sub__(self, other: SparsePoly | int) -> SparsePoly:
        return self._combine(Packed.__sub__, other)

    def __rsub__(self, other: int) -> SparsePoly:
        return self._combine(lambda f, g: g - f, other)

    def __mul__(self, other: SparsePoly | int) -> SparsePoly:
        return self._combine(Packed.__mul__, other)

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Any) -> Any:
        return self._as_fraction().__truediv__(other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._as_fraction().__rtruediv__(other)

    def _as_fraction(self) -> Any:
        return imported("._sparse_fraction", __package__).as_fraction(self)

    def __pow__(self, exponent: int) -> SparsePoly:
        return self._wrap(self._packed ** exchange.read_integer(exponent, "the exponent"), self._gens)

    def _wrap_powers(self, found: tuple[int, Factors]) -> tuple[int, list[tuple[SparsePoly, int]]]:
        powers = []
        for base, multiplicity in found[1]:  # a comprehension would cost a call
            powers.append((self._wrap(base, self._gens), multiplicity))
        return found[0], powers

    def _generators(self, given: tuple[Any, ...]) -> Generators:
        return polynomials.fitting(self._packed, generators.read_arguments(given) if given else self._gens)

    def _constant(self) -> int | None:
        """The value, if it does not depend on the variables."""
        f = self._packed
        if len(f) > 1 or f.exponent_words.any():
            return None
        return f.coefficient(0) if len(f) else 0

    def _operands(self, other: SparsePoly | int) -> tuple[Packed, Packed, Generators | None]:
        """Both polynomials in the same variables, if they can be, and the names of those."""
        f, gens = self._packed, self._gens
        if not isinstance(other, SparsePoly):
            value = exchange.read_integer(other, "an operand that is no SparsePoly")
            return f, Packed.constant(f.nvars, value, f.modulus), gens
        g = other._packed
        if gens is None or other._gens is None or gens == other._gens:
            if f.nvars != g.nvars:
                f = f if gens is not None else _with_nvars_if_unknown(f, g.nvars)
                g = g if other._gens is not None else _with_nvars_if_unknown(g, f.nvars)
            return f, g, other._gens if gens is None else gens
        both = generators.united(gens, other._gens)
        f, g = (h.embedded(len(both), generators.places_among(own, both)) for h, own in [(f, gens), (g, other._gens)])
        return f, g, both

    def _combine(self, operation: Callable[[Packed, Packed], Packed], other: SparsePoly | int) -> Any:
        if not isinstance(other, SparsePoly) and not hasattr(other, "__index__"):
            return NotImplemented
        f, g, gens = self._operands(other)
        return self._wrap(operation(f, g), gens)


def _coordinate(value: Any, degree: int, modulus: int) -> Any:
    if modulus or hasattr(value, "__index__") or not isinstance(value, Number):
        value = exchange.read_integer(value, "a coordinate" if modulus else "a coordinate that is no fraction or float")
    if isinstance(value, Rational) and not modulus:
        check_power(value, degree)
    return value


def _with_nvars_if_unknown(f: Packed, nvars: int) -> Packed:
    return f if f.nvars or len(f) else Packed.constant(nvars, 0, f.modulus)
