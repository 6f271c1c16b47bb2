"""Terms over ZZ_I or QQ_I that stay packed, since SymPy takes microseconds to make each Gaussian number."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from gmpy2 import mpq
from sympy import ZZ_I

from .._deferred import np
from .._number_fields.field import Poly
from .._packed.poly import Packed

Monomial = tuple[int, ...]


def gaussian_content(elements: Iterable[Any]) -> Any:
    """The gcd of elements of ZZ_I. It reads no more of them once that is one."""
    content = ZZ_I.zero
    for element in elements:
        if (content := ZZ_I.gcd(content, element)) == ZZ_I.one:
            break
    return content


class GaussianTerms(Mapping[Monomial, Any]):
    """A nonzero polynomial, from its leading term down. The dictionary is built only if a caller looks a term up."""

    def __init__(self, poly: Poly, denominator: int, domain: Any) -> None:
        """Each row of `poly` is the real and the imaginary part of a coefficient, times `denominator`."""
        self.poly, self._denominator, self._domain = poly, denominator, domain
        self._built: dict[Monomial, Any] = {}

    @classmethod
    def of(cls, numerator: Packed, denominator: int, domain: Any) -> GaussianTerms | None:
        """From a nonzero polynomial whose last variable is I. None if its terms then add up to zero."""
        exponents = numerator.exponents()
        monomials, powers = exponents[:, :-1], exponents[:, -1]
        is_first = np.concatenate([[True], (monomials[1:] != monomials[:-1]).any(axis=1)])
        rows, signs = np.zeros((np.count_nonzero(is_first), 2), object), 1 - (powers & 2)
        np.add.at(rows, (is_first.cumsum() - 1, powers & 1), np.array(numerator.coefficients(), object) * signs)
        return cls(Poly.from_terms(monomials[is_first], rows), denominator, domain) if rows.any() else None

    def values(self) -> Any:
        """They are made one at a time, for callers that stop early."""
        new, number, below = self._domain.dtype.new, self._domain.dom.dtype, self._denominator
        if below == 1:
            return (new(number(x), number(y)) for x, y in self.poly.rows)
        return (new(number(x, below), number(y, below)) for x, y in self.poly.rows)

    def parts(self) -> Iterator[tuple[Any, Any]]:
        """The real and the imaginary part of each coefficient."""
        rows = self.poly.rows
        return zip(*(rows if self._denominator == 1 else rows * mpq(1, self._denominator)).T.tolist())

    def items(self) -> Any:
        return self._dictionary.items()

    @property
    def _dictionary(self) -> dict[Monomial, Any]:
        self._built = self._built or dict(zip(self.poly.support.to_dict(), self.values()))
        return self._built

    def __len__(self) -> int:
        return len(self.poly.rows)

    def __iter__(self) -> Iterator[Monomial]:
        return iter(self._built or self.poly.support.to_dict())

    def __getitem__(self, monomial: Monomial) -> Any:
        return self._dictionary[monomial]
