"""The public polynomial type, for inputs too large for SymPy's objects."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._factoring.factor import factor_list
from ._gcd.gcd import gcd
from ._gcd.root import root
from ._gcd.squarefree import sqf_list
from ._kernels.memory import copied
from ._packed import exchange
from ._packed.arithmetic import check_same_ring
from ._packed.poly import Factors, Packed

_MOST_SHOWN_NUMBERS = 100
_MOST_SHOWN_BITS = 4000


class SparsePoly:
    """An immutable sparse polynomial over the integers or modulo a prime, in `nvars` unnamed variables.

    >>> f = SparsePoly.from_dict({(1, 0): 1, (0, 1): -1})
    >>> f * (f + 2)
    SparsePoly.from_dict({(2, 0): 1, (1, 1): -2, (1, 0): 2, (0, 2): 1, (0, 1): -2})

    An operand is an integer, or a polynomial with the same `nvars` and `modulus`. An empty dictionary does not tell its
    number of variables, so the zero that it gives goes with any, and all zeros of one modulus are equal.
    """

    __slots__ = ("_packed",)
    _packed: Packed
    __array_ufunc__ = None  # so that NumPy's integers leave their operators to this class

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("build a SparsePoly with SparsePoly.from_dict or SparsePoly.from_arrays")

    @classmethod
    def _wrap(cls, packed: Packed) -> SparsePoly:
        poly = object.__new__(cls)
        poly._packed = packed
        return poly

    @classmethod
    def from_dict(cls, terms: Mapping[tuple[int, ...], int], modulus: int | None = None) -> SparsePoly:
        """From a mapping of exponent tuples, all of one length, to integer coefficients."""
        return cls._wrap(exchange.read_mapping(terms, exchange.read_modulus(modulus)))

    @classmethod
    def from_arrays(cls, exponents: ArrayLike, coefficients: ArrayLike, modulus: int | None = None) -> SparsePoly:
        """From integer arrays of shapes (terms, nvars) and (terms,), in any order. Repeated monomials are summed.

        >>> SparsePoly.from_arrays([[0, 1], [2, 0], [0, 1]], [3, -1, 5], modulus=7)
        SparsePoly.from_dict({(2, 0): 6, (0, 1): 1}, modulus=7)
        """
        return cls._wrap(exchange.read_arrays(exponents, coefficients, exchange.read_modulus(modulus)))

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
        return self._wrap_powers(*factor_list(self._packed))

    def sqf_list(self) -> tuple[int, list[tuple[SparsePoly, int]]]:
        """As `factor_list`, but with one square-free part for each multiplicity, in ascending order."""
        return self._wrap_powers(*sqf_list(self._packed))

    def gcd(self, other: SparsePoly | int) -> SparsePoly:
        """The greatest common divisor, content included, with a positive leading coefficient; monic modulo a prime."""
        f, g = self._operands(other)
        check_same_ring(f, g)
        return self._wrap(gcd(f, g))

    def root(self, k: int) -> SparsePoly:
        """The polynomial whose k-th power this is, or a ValueError if there is none.

        Of several, it is the one with the least positive leading coefficient.

        >>> SparsePoly.from_dict({(2,): 4, (1,): -4, (0,): 1}).root(2)
        SparsePoly.from_dict({(1,): 2, (0,): -1})
        """
        k = exchange.read_integer(k, "k")
        if k < 1:
            raise ValueError("k must be at least 1")
        found = root(self._packed, k)
        if found is None:
            raise ValueError("the polynomial has no root of this order")
        return self._wrap(found)

    def __len__(self) -> int:
        return len(self._packed)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparsePoly):
            return NotImplemented
        return self._packed == other._packed if self or other else self.modulus == other.modulus

    def __hash__(self) -> int:
        return hash(self._packed) if self else hash(self._packed.modulus)

    def __repr__(self) -> str:
        f = self._packed
        if f.modulus.bit_length() > _MOST_SHOWN_BITS:
            return f"<SparsePoly: terms={len(f)}, nvars={f.nvars}, a modulus of {f.modulus.bit_length()} bits>"
        modulus = f", modulus={f.modulus}" if f.modulus else ""
        if len(f) * (f.nvars + 1) > _MOST_SHOWN_NUMBERS or len(f) * f.height_bits > _MOST_SHOWN_BITS:
            return f"<SparsePoly: terms={len(f)}, nvars={f.nvars}{modulus}>"
        return f"SparsePoly.from_dict({f.to_dict()}{modulus})"

    def __getstate__(self) -> tuple[Any, ...]:
        return exchange.write_state(self._packed)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._packed = exchange.read_state(state)

    def __neg__(self) -> SparsePoly:
        return self._wrap(-self._packed)

    def __add__(self, other: SparsePoly | int) -> SparsePoly:
        return self._combine(Packed.__add__, other)

    def __sub__(self, other: SparsePoly | int) -> SparsePoly:
        return self._combine(Packed.__sub__, other)

    def __rsub__(self, other: int) -> SparsePoly:
        return self._combine(lambda f, g: g - f, other)

    def __mul__(self, other: SparsePoly | int) -> SparsePoly:
        return self._combine(Packed.__mul__, other)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: int) -> SparsePoly:
        return self._wrap(self._packed ** exchange.read_integer(exponent, "the exponent"))

    def _wrap_powers(self, content: int, powers: Factors) -> tuple[int, list[tuple[SparsePoly, int]]]:
        return int(content), [(self._wrap(base), int(multiplicity)) for base, multiplicity in powers]

    def _operands(self, other: SparsePoly | int) -> tuple[Packed, Packed]:
        f = self._packed
        if not isinstance(other, SparsePoly):
            return f, Packed.constant(
                f.nvars, exchange.read_integer(other, "an operand that is no SparsePoly"), f.modulus
            )
        g = other._packed
        if f.nvars == g.nvars:
            return f, g
        return _with_nvars_if_unknown(f, g.nvars), _with_nvars_if_unknown(g, f.nvars)

    def _combine(self, operation: Callable[[Packed, Packed], Packed], other: SparsePoly | int) -> Any:
        if not isinstance(other, SparsePoly) and not hasattr(other, "__index__"):
            return NotImplemented
        f, g = self._operands(other)
        return self._wrap(operation(f, g))


def _with_nvars_if_unknown(f: Packed, nvars: int) -> Packed:
    return f if f.nvars or len(f) else Packed.constant(nvars, 0, f.modulus)
