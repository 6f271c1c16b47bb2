"""The public type for rational functions."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import lru_cache
from math import prod
from numbers import Rational
from typing import Any

from gmpy2 import mpq

from ._algorithms.fractions import terms
from ._algorithms.fractions.products import Product
from ._algorithms.fractions.substitution import derivative, substituted
from ._algorithms.fractions.terms import Monomial, Term, placed
from ._bridge.exchange import fractions, generators, polynomials
from ._bridge.exchange.generators import Generators
from ._bridge.exchange.text import Document
from ._polynomials.packed import exchange
from ._polynomials.packed.poly import Packed
from ._polynomials.packed.values import symmetric_hash
from ._sparse_poly import SparsePoly
from ._text.dialects import DIALECTS
from ._text.expansion import check_power
from ._text.writer import fraction_text

_FORMAT = 1
# A chain of additions is carried out once it has this many terms, so that it does not hold them all.
_MOST_PENDING = 1 << 16

_united = lru_cache(256)(generators.united)


class SparseFraction:
    """An immutable rational function over the rationals or modulo a prime, with its denominator held as factors.

    >>> r = SparseFraction.from_text("1/(x^2 - 1) + 1/(x + 1)")
    >>> r, r.factor_list()
    (x/(x**2 - 1), (1, [(x, 1), (x - 1, -1), (x + 1, -1)]))

    An operand is a rational number, a SparsePoly or a fraction, and names unite as those of SparsePolys do. A sum is
    carried out when its value is first needed, in an order of its own, and a product is multiplied out only then too.
    """

    # `_state` is a Product, or else a list of the terms and the fractions that are still to be added up. Variables
    # without names have their indices for names.
    __slots__ = ("_gens", "_hash", "_is_operand", "_modulus", "_names", "_pending", "_sides", "_state")
    _gens: Generators | None
    _names: Generators
    _modulus: int
    _state: Product | list[Any]
    _pending: int
    _is_operand: bool
    _sides: tuple[Packed, Packed]
    _hash: int
    __array_ufunc__ = None  # so that NumPy's integers leave their operators to this class
    _op_priority = 100  # and SymPy's too

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("build a SparseFraction with SparseFraction.from_text or from_sympy, or divide SparsePolys")

    @classmethod
    def _wrap(
        cls, state: Any, gens: Generators | None, modulus: int, nvars: int = 0, pending: int = 1
    ) -> SparseFraction:
        r = object.__new__(cls)
        r._state, r._gens, r._modulus, r._pending, r._is_operand = state, gens, modulus, pending, False
        r._names = tuple(range(nvars)) if gens is None else gens
        return r

    @classmethod
    def _of(cls, value: Product, gens: Generators | None) -> SparseFraction:
        return cls._wrap(value, gens, value.modulus, len(value.monomial))

    @classmethod
    def from_text(
        cls, text: str, gens: Any = None, modulus: int | None = None, *, dialect: str | None = None
    ) -> SparseFraction:
        """Read one expression, as `SparsePoly.from_text` does. I, roots and calls of functions are variables."""
        gens = None if gens is None else generators.read_generators(gens)
        p = exchange.read_modulus(modulus)
        return cls._wrap(*Document(text, gens, p, dialect, is_single=True).value(0), p)

    @classmethod
    def from_sympy(cls, value: Any, *gens: Any, modulus: int | None = None) -> SparseFraction:
        """Read an expression or an element of a ring or field, by default with its own generators and modulus."""
        return cls._of(*fractions.from_sympy(value, generators.read_arguments(gens), exchange.read_modulus(modulus)))

    @classmethod
    def sum(cls, iterable: Iterable[Any]) -> SparseFraction:
        """Add up fractions, SparsePolys and rational numbers, in whatever order is quickest."""
        operands = list(iterable)
        if (found := _sum(operands or [0])) is NotImplemented:
            stranger = next(each for each in operands if not _is_operand(each))
            raise TypeError(
                f"a term must be a SparseFraction, a SparsePoly or a rational number, not {type(stranger).__name__}"
            )
        return found

    @property
    def gens(self) -> Generators | None:
        """The SymPy generator of each variable, or None if the variables have no names."""
        return self._gens

    @property
    def modulus(self) -> int | None:
        """The prime, or None over the rationals."""
        return self._modulus or None

    @property
    def numerator(self) -> SparsePoly:
        """The numerator in lowest terms."""
        return SparsePoly._wrap(self._lowest_terms()[0], self._gens)

    @property
    def denominator(self) -> SparsePoly:
        """The denominator in lowest terms. Its leading coefficient is positive, or 1 modulo a prime."""
        return SparsePoly._wrap(self._lowest_terms()[1], self._gens)

    def factor_list(self) -> tuple[Any, list[tuple[SparsePoly, int]]]:
        """Return the content, an int or a Fraction, and the irreducible factors. Those below the line come last, with
        negative multiplicities."""
        self._state = value = self._product().factored()
        nvars = len(value.monomial)
        powers = [(Packed.variable(nvars, v, self._modulus), k) for v, k in enumerate(value.monomial) if k]
        powers += sorted(value.powers.items(), key=_order)
        powers.sort(key=lambda power: power[1] < 0)
        return _number(value.coefficient), [(SparsePoly._wrap(base, self._gens), k) for base, k in powers]

    def as_expr(self, *gens: Any) -> Any:
        """Return the numerator over the denominator, in its own generators or in one of `gens` for each variable."""
        return fractions.quotient_expression(*self._lowest_terms(), self.denominator._generators(gens))

    @property
    def _sympy_(self) -> Any:
        """What `sympify` calls, if the variables have names."""
        if self._gens is None:
            raise AttributeError("the variables have no names")
        return self.as_expr

    def diff(self, gen_or_index: Any) -> SparseFraction:
        """Return the derivative by a variable, given as its generator, its name or its index."""
        return self._of(derivative(self._product(), self._place(gen_or_index)), self._gens)

    def subs(self, values: Mapping[Any, Any]) -> SparseFraction:
        """Put in a value for each of some variables, all at once. A pole is a ZeroDivisionError.

        >>> SparseFraction.from_text("(x^2 - y^2)/(x - y)/z").subs({"x": SparsePoly.from_text("y"), "z": 6})
        y/3
        """
        if not isinstance(values, Mapping):
            raise TypeError(f"the values must be a mapping from generators, not {type(values).__name__}")
        given = {self._place(gen): self._substitute(value) for gen, value in values.items()}
        kept = self._gens and tuple([gen for v, gen in enumerate(self._gens) if v not in given])
        one = self._of(Product.number(1, len(self._names if kept is None else kept), self._modulus), kept)
        operands, ring = _in_one_ring([one, *given.values()])
        images = dict(zip(given, [placed((r._names, r._product()), ring._names) for r in operands[1:]]))
        variable = Product(mpq(1), (1,), {}, self._modulus, True)
        images |= {
            v: placed(((name,), variable), ring._names)
            for v, name in enumerate(operands[0]._names if kept is None else self._names)
            if v not in given
        }
        unit = Product.number(1, len(ring._names), self._modulus)
        return self._of(substituted(self._product(), [images[v] for v in sorted(images)], unit), ring._gens)

    def collect(self, *gens: Any) -> dict[tuple[int, ...], SparseFraction]:
        """Return the coefficient of each monomial in some variables, by its exponents, in descending lex order.

        >>> SparseFraction.from_text("a/x + (a + b)/(x + 1) + 3").collect("a", "b")
        {(1, 0): (2*x + 1)/(x**2 + x), (0, 1): 1/(x + 1), (0, 0): 3}
        """
        chosen = [self._names[self._place(gen)] for gen in generators.listed_arguments(gens)]
        generators.check_distinct(chosen)
        places, found = {name: place for place, name in enumerate(chosen)}, {}
        for monomial, coefficient in self._collected(chosen).items():
            exponents = [0] * len(chosen)
            for name, exponent in monomial:
                exponents[places[name]] = exponent
            found[tuple(exponents)] = coefficient
        return {key: found[key] for key in sorted(found, reverse=True)}

    def _collected(self, chosen: Iterable[Any]) -> dict[Monomial, SparseFraction]:
        """The terms of a sum are split one by one, unless some have these variables in a denominator."""
        chosen = set(chosen)
        found = terms.collected(self._terms(), chosen)
        if found is None and (found := terms.collected([(self._names, self._reduced())], chosen)) is None:
            raise polynomials.PolynomialError("a variable that is to be collected stands in a sum below the line")
        rest = tuple([name for name in self._names if name not in chosen])
        totals = {monomial: terms.total(parts, rest, self._modulus) for monomial, parts in found.items()}
        return {monomial: self._of(value, self._gens and rest) for monomial, value in totals.items() if value}

    def __call__(self, *point: Any) -> Any:
        """Return the value at a number for each variable. A pole is a ZeroDivisionError.

        >>> SparseFraction.from_text("(x^2 - 1)/(x - 1)/y")(1, 6)
        Fraction(1, 3)
        """
        value, p = self._reduced(), self._modulus
        nvars = len(value.monomial)
        powers = [(Packed.variable(nvars, v, p), k) for v, k in enumerate(value.monomial) if k]
        # The constant checks the point, if nothing else does.
        powers += [*value.powers.items(), (Packed.constant(nvars, 1, p), 1)]
        numbers = [(SparsePoly._wrap(base)(*point), k) for base, k in powers]
        if not all(number for number, k in numbers if k < 0):
            raise ZeroDivisionError("the point is a pole")
        if p:
            return int(value.coefficient) * prod([pow(number, k, p) for number, k in numbers]) % p
        exact = [(Fraction(number), k) for number, k in numbers if isinstance(number, Rational)]
        for number, k in exact:
            check_power(number, k)
        result = _number(value.coefficient) * prod([number**k for number, k in exact])
        if len(exact) == len(numbers):
            return _number(result)
        return result * prod([number**k for number, k in numbers if not isinstance(number, Rational)])

    def __bool__(self) -> bool:
        return bool(self._product())

    def __eq__(self, other: object) -> bool:
        if not _is_operand(other):
            return NotImplemented
        try:
            (a, b), ring = _in_one_ring([self, other])
        except (ValueError, ZeroDivisionError):
            return False
        f, g = (placed((r._names, r._reduced()), ring._names) for r in (a, b))
        if f.coefficient != g.coefficient or (f and f.monomial != g.monomial):
            return False
        # Normal bases multiply to a normal polynomial, so only those that differ are multiplied out.
        return not f or operator.eq(
            *Product(1, (0,) * len(f.monomial), (f * g**-1).powers, f.modulus, True).lowest_terms()
        )

    def __hash__(self) -> int:
        # The order of the variables cannot count, and it decides which term leads.
        if not hasattr(self, "_hash"):
            above, below = self._lowest_terms()
            if below == Packed.constant(below.nvars, 1, self._modulus):
                self._hash = symmetric_hash(above)
            elif not any(above.degrees() + below.degrees()):
                self._hash = hash(Fraction(above.coefficient(0), below.coefficient(0)))
            else:
                self._hash = hash(tuple(map(_hash_up_to_units, (above, below))))
        return self._hash

    def __str__(self) -> str:
        if self._gens is None:
            return repr(self)
        return fraction_text(self._reduced(), tuple(generators.plain_names(self._gens)), DIALECTS["python"], False)

    def __repr__(self) -> str:
        above, below = self.numerator, self.denominator
        if self._gens is None:
            return f"{above!r} / {below!r}"
        suffix = "".join(repr(above).rpartition(" (mod ")[1:]) if self._modulus else ""
        top, bottom = (repr(f).removesuffix(suffix) for f in (above, below))
        if below == 1:
            return top + suffix
        is_power = len(below) == 1 and "*" not in bottom.replace("**", "")
        return f"{top if len(above) == 1 else f'({top})'}/{bottom if is_power else f'({bottom})'}{suffix}"

    def _repr_latex_(self) -> str | None:
        """Return what a notebook shows."""
        if self._gens is None or self.denominator == 1:
            return self.numerator._repr_latex_()
        top, bottom = (
            str(f._repr_latex_()).removeprefix(r"$\displaystyle ")[:-1] for f in (self.numerator, self.denominator)
        )
        top, sign, modulus = top.partition(r" \pmod")
        return rf"$\displaystyle \frac{{{top}}}{{{bottom.removesuffix(sign + modulus)}}}{sign}{modulus}$"

    def __getstate__(self) -> tuple[Any, ...]:
        """Return (format, generators or None, powers), where each power is a SparsePoly's state and an exponent."""
        value = self._product()
        term = Product(value.coefficient, value.monomial, {}, self._modulus, True)
        powers = [*zip(term.lowest_terms(), (1, -1)), *value.powers.items()]
        return _FORMAT, self._gens, [(exchange.write_state(base, None), k) for base, k in powers]

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != _FORMAT:
            raise ValueError(
                f"this SparseFraction was stored in format {state[0]!r}, which needs a later sympy-sparsefactor"
            )
        _, gens, powers = state
        bases = [(exchange.read_state(base)[0], operator.index(k)) for base, k in powers]
        rings = {(base.nvars, base.modulus) for base, _ in bases}
        if len(rings) != 1 or (gens is not None and len(gens) != bases[0][0].nvars):
            raise ValueError("the stored SparseFraction is damaged")
        value = prod([Product.of(base) ** k for base, k in bases], start=Product.number(1, *rings.pop()))
        self._state, self._gens, self._modulus, self._pending, self._is_operand = value, gens, value.modulus, 1, False
        self._names = tuple(range(len(value.monomial))) if gens is None else gens

    def __pos__(self) -> SparseFraction:
        return self

    def __neg__(self) -> SparseFraction:
        if isinstance(self._state, Product):
            return self._of(-self._product(), self._gens)
        negated = [(names, -value) for names, value in self._terms()]
        return self._wrap(negated, self._gens, self._modulus, len(self._names), len(negated))

    def __add__(self, other: Any) -> SparseFraction:
        if (found := _sum([self, other])) is not NotImplemented and found._pending > _MOST_PENDING:
            found._product()
        return found

    def __radd__(self, other: Any) -> SparseFraction:
        return _sum([other, self])

    def __sub__(self, other: Any) -> SparseFraction:
        return self + -other if _is_operand(other) else NotImplemented

    def __rsub__(self, other: Any) -> SparseFraction:
        return _sum([other, -self])

    def __mul__(self, other: Any) -> SparseFraction:
        return _times(self, other, 1)

    def __rmul__(self, other: Any) -> SparseFraction:
        return _times(other, self, 1)

    def __truediv__(self, other: Any) -> SparseFraction:
        return _times(self, other, -1)

    def __rtruediv__(self, other: Any) -> SparseFraction:
        return _times(other, self, -1)

    def __pow__(self, exponent: int) -> SparseFraction:
        return self._of(self._product() ** exchange.read_integer(exponent, "the exponent"), self._gens)

    def _terms(self) -> list[Term]:
        """List the terms of the sum, without adding them up."""
        found: list[Term] = []
        pending: list[Any] = [self]
        while pending:
            if type(part := pending.pop()) is tuple:
                found.append(part)
            elif type(state := part._state) is list:
                pending += reversed(state)
            else:
                found.append((part._names, state))
        return found

    def _product(self) -> Product:
        if not isinstance(state := self._state, Product):
            state = terms.total(self._terms(), self._names, self._modulus)
            self._state, self._pending = state, 1
        return state

    def _reduced(self) -> Product:
        self._state = value = self._product().reduced()
        return value

    def _lowest_terms(self) -> tuple[Packed, Packed]:
        if not hasattr(self, "_sides"):
            self._sides = self._reduced().lowest_terms()
        return self._sides

    def _place(self, gen_or_index: Any) -> int:
        return generators.place_of(gen_or_index, self._gens, len(self._names))

    def _substitute(self, value: Any) -> Any:
        if _is_operand(value):
            return value
        if isinstance(value, str):
            return self.from_text(value, modulus=self.modulus)
        return self.from_sympy(value, modulus=self.modulus)


def _is_operand(value: Any) -> bool:
    return isinstance(value, SparseFraction | SparsePoly | Rational)


def as_fraction(value: SparseFraction | SparsePoly) -> SparseFraction:
    return value if isinstance(value, SparseFraction) else SparseFraction._of(Product.of(value._packed), value._gens)


def _in_one_ring(operands: list[Any]) -> tuple[list[SparseFraction], SparseFraction]:
    """Return the operands as fractions whose names agree, and a zero with all their variables."""
    known = [r if type(r) is SparseFraction else None if isinstance(r, Rational) else as_fraction(r) for r in operands]
    typed = [r for r in known if r is not None]
    if len(moduli := {r._modulus for r in typed}) > 1:
        raise ValueError(
            f"the operands have different moduli: {' and '.join([str(p or None) for p in sorted(moduli)[:2]])}"
        )
    p, gens, last = max(moduli, default=0), None if typed else (), None
    for each in typed:
        if each._gens is not None and each._gens is not last and each._gens != gens:
            gens, last = each._gens if gens is None else _united(gens, each._gens), each._gens
    ring = SparseFraction._wrap([], gens, p, 0 if gens is not None else max([len(r._names) for r in typed]))
    for k, r in enumerate(known):
        if r is None:
            number = mpq(int(operands[k].numerator), int(operands[k].denominator))
            known[k] = SparseFraction._of(Product.number(number, 0, p), ())
        elif r._gens is None and (r._names or r):
            if len(r._names) != len(ring._names):
                raise ValueError(
                    f"the operands have different numbers of variables: {len(r._names)} and {len(ring._names)}"
                )
            known[k] = r if gens is None else SparseFraction._of(r._product(), gens)
    return known, ring  # type: ignore[return-value]


def _sum(operands: list[Any]) -> SparseFraction:
    if not all(map(_is_operand, operands)):
        return NotImplemented
    parts, result = _in_one_ring(operands)
    for part in parts:
        # A sum that is used twice is carried out, or else each of its users would do that again.
        if part._is_operand:
            part._product()
        part._is_operand = True
    result._state, result._pending = parts, sum([part._pending for part in parts])
    return result


def _times(first: Any, second: Any, exponent: int) -> SparseFraction:
    if not (_is_operand(first) and _is_operand(second)):
        return NotImplemented
    parts, result = _in_one_ring([first, second])
    f, g = (placed((r._names, r._product()), result._names) for r in parts)
    result._state = f * g**exponent
    return result


def _number(value: Any) -> int | Fraction:
    above, below = int(value.numerator), int(value.denominator)
    return above if below == 1 else Fraction(above, below)


def _order(power: tuple[Packed, int]) -> tuple[Any, ...]:
    base, k = power
    return base.length, abs(k), list(base.to_dict().items()) if base.length < 100 else base.long_record()


def _hash_up_to_units(f: Packed) -> int:
    if f.modulus:
        return symmetric_hash(f.with_coefficients([1] * f.length))
    return symmetric_hash(f) + symmetric_hash(-f)
